"""Plots, and the files and tables of the features that a study may use. All data are invented."""

import base64
import io
import json
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook
from scipy.special import ndtr

from studies import StudyError, load_results, load_study, run_study, write_results
from studies.report.drawing.chart import short
from studies.report.plots.kinds import KINDS, chart_of
from studies.report.plots.plot_results import plot_results
from studies.results.schema import FragilityPoint
from tests.problems import FIXTURES
from tests.studies.helpers import PLAIN, REQUIREMENT, SOIL, contents, replaced

EVERYTHING = f"""
years = {{ start = 2025, end = 2045 }}
flood.shape = "block"
tables.exit_points = "points.csv"
map.file = "map.json"
{replaced(SOIL, water_level_rise='"10 mm/year"', peak_duration='"2 day"', aquifer_thickness=15)}
[[sections]]
name = "$x^$"
length = 300
start_chainage = 5000
survived_level = 2.5
{REQUIREMENT}"""


def changed(record, **fields):
    return record.model_copy(update=fields)


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    folder = tmp_path_factory.mktemp("everything")
    line = {"type": "LineString", "coordinates": [[1000, 0], [1300, 0]]}
    features = [{"properties": {"id": "$x^$"}, "geometry": line}]
    (folder / "map.json").write_text(json.dumps({"features": features}))
    (folder / "points.csv").write_text(
        "section,exit_point,chainage,exit_level\n$x^$,ditch,5060,-1\n$x^$,toe,5240,0\n"
    )
    (folder / "study.toml").write_text(EVERYTHING)
    write_results(run_study(load_study(folder / "study.toml")), folder / "out")
    return folder / "out"


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "convergence"])
def test_every_plot_is_a_figure_that_saves_under_any_style(demo, everything, kind):
    result = (
        demo.result
        if kind in ("plan", "campaigns", "investigation", "soil")
        else load_results(everything)
    )
    with mpl.rc_context({"text.parse_math": True}):
        figure = plot_results(result, kind)
        figure.savefig(io.BytesIO(), format="png", dpi=40)  # $x^$ is no valid formula
    assert any(axes.lines or axes.collections for axes in figure.axes)


def test_figures_are_independent_and_show_their_own_section(demo):
    sections = demo.result.sections[:2]
    figures = [plot_results(demo.result, "fragility", section=each.name) for each in sections]
    for figure, section in zip(figures, sections, strict=True):
        levels, pf = figure.axes[0].lines[0].get_data()
        assert (levels[2], pf[2]) == (section.fragility[2].water_level, section.fragility[2].pf)
    assert figures[0]._repr_png_().startswith(b"\x89PNG")


def test_convergence_is_drawn_only_where_there_were_steps(demo):
    section = demo.result.sections[0]
    steps = tuple((n, section.governing.pf, n**-0.5) for n in (100, 1000))
    for history, is_drawn in ((steps[:1], False), (steps, True)):
        own = changed(section, scenarios=(changed(section.governing, history=history),))
        assert bool(chart_of(demo.result, "convergence", own)) == is_drawn


@pytest.mark.parametrize(
    ("kind", "section", "message"),
    [
        ("pie", None, "unknown plot 'pie'; choose from beta, map"),
        ("sensitivity", "Fery", "unknown section 'Fery'; did you mean 'Ferry'"),
        ("map", "Ferry", "leave out section"),
        ("years", None, r"it needs \[years\]"),
    ],
)
def test_a_plot_that_cannot_be_made_says_why(demo, kind, section, message):
    with pytest.raises(StudyError, match=message):
        plot_results(demo.result, kind, section=section)


def test_the_page_shows_years_floods_the_history_and_exit_points(everything):
    page, result = (everything / "report.html").read_text("utf-8"), load_results(everything)
    first = page.split("</header>")[0]
    for said in (
        "In 2045 the chance",
        "instantaneous pf",
        "count the dike&#39;s history",
        "no upper bound",
    ):
        assert said in first
    section = result.sections[0]
    for pf in (section.years[-1].lifetime_pf, *(each.pf for each in section.exit_points)):
        assert f"{pf:.2e}" in page
    drawn = {path.name: ElementTree.parse(path) for path in (everything / "plots").glob("*.svg")}
    assert drawn.keys() >= {"years.svg", "growth-001--x.svg", "cross-section-001--x.svg"}
    assert set(result.to_frame("inputs")["exit_point"]) == {"ditch", "toe"}


def test_exit_points_lie_at_their_distance_from_the_sections_start(everything):
    features = json.loads((everything / "exit-points.geojson").read_text("utf-8"))["features"]
    assert [each["geometry"]["coordinates"][0] for each in features] == pytest.approx([1060, 1240])
    lines = plot_results(load_results(everything), "beta").axes[0].lines
    assert [0.06, 0.24] in [list(each.get_xdata()) for each in lines]


def with_curve(*points):
    result = load_results(FIXTURES / "format-1")
    curve = tuple(FragilityPoint(water_level=h, pf=ndtr(-beta), beta=beta) for h, beta in points)
    return changed(result, sections=(changed(result.sections[0], fragility=curve),))


def test_exchanged_curves_are_linear_in_beta_and_never_extrapolated():
    table = with_curve((0.95, 5.0), (1.35, 1.0)).to_frame("fragility_exchange")
    assert table["hydraulicload"].tolist() == [1.0, 1.1, 1.2, 1.3]
    expected = ndtr(-np.array([4.5, 3.5, 2.5, 1.5]))
    assert table["failure_probability"].tolist() == pytest.approx(expected, rel=1e-9, abs=0)


def test_exchanged_curves_keep_a_pf_of_0_and_1():
    table = with_curve((1.0, np.inf), (1.2, 0.0), (1.4, -np.inf)).to_frame("fragility_exchange")
    assert table["failure_probability"].tolist() == pytest.approx([0, 0.25, 0.5, 0.75, 1])


def test_a_chosen_grid_is_exchanged_as_it_is(write, tmp_path):
    study = write(f"fragility = {{ lowest = 3, highest = 8, step = 0.25 }}\n{PLAIN}")
    write_results(result := run_study(load_study(study), explain=False), tmp_path / "out")
    table = pd.read_csv(tmp_path / "out/tables/fragility_exchange.csv")
    stored = [(each.water_level, each.pf) for each in result.sections[0].fragility]
    assert table.iloc[:, :2].to_numpy() == pytest.approx(np.array(stored), rel=1e-12, abs=0)


def with_files(result, files):
    return changed(result, stretch_plan=changed(result.stretch_plan, reinforced_files=files))


def test_the_reinforced_study_is_written_without_a_report_too(demo, tmp_path):
    files = {
        "study.toml": "name = 'é'",
        "in/a.xlsx": f"base64:{base64.b64encode(bytes(3)).decode()}",
    }
    for _ in range(2):
        write_results(with_files(demo.result, files), tmp_path, report=False)
    assert (tmp_path / "reinforced/study.toml").read_text("utf-8") == files["study.toml"]
    assert (tmp_path / "reinforced/in/a.xlsx").read_bytes() == bytes(3)


@pytest.mark.parametrize(
    "files",
    [
        {name: ""}
        for name in ("../results.json", "/a", "a/../../b", "..\\a", "C:a", "", "a\nb", ".. ")
    ]
    + [{"a.xlsx": "base64:?"}],
)
def test_a_reinforced_file_cannot_leave_its_folder(demo, tmp_path, files):
    with pytest.raises(StudyError, match="no file was changed"):
        write_results(with_files(demo.result, files), tmp_path / "out", report=False)
    assert contents(tmp_path) == {}


def test_a_report_starts_no_other_python(demo, tmp_path):
    """Inside QGIS, sys.executable is QGIS. This runs in a process that has drawn nothing yet."""
    script = (
        "import sys, studies; started = []; "
        "sys.addaudithook(lambda event, a: event == 'subprocess.Popen' and started.append(a[0])); "
        "studies.write_results(studies.load_results(sys.argv[1]), sys.argv[2]); "
        "print(sys.executable in started)"
    )
    said = subprocess.check_output([sys.executable, "-c", script, demo.folder, tmp_path])
    assert said.strip() == b"False"
    assert (tmp_path / "plots/beta.png").read_bytes().startswith(b"\x89PNG")


def test_a_run_without_a_report_imports_nothing_that_only_reports_need(write, tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "studies", "run", write(PLAIN)]
    options = ["--no-report", "--out", tmp_path / "out"]
    done = subprocess.run([*command, *options], capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "numpy" in imported
    assert not imported & {"pandas", "matplotlib", "jinja2", "xlsxwriter"}


@pytest.mark.parametrize("form", ["Northern river dike {}", "Northern dike {} by the old ferry"])
@pytest.mark.parametrize("most", [12, 16, 20])
def test_names_that_start_alike_stay_apart(form, most):
    names = {short(form.format(end), most) for end in (*range(300), "12.5", "12a")}
    assert len(names) == 302
    assert max(map(len, names)) <= most


def test_no_meaning_in_the_workbook_only_repeats_its_name(demo, everything):
    meanings = {
        row[:2]: row[2]
        for folder in (demo.folder, everything)
        for row in load_workbook(folder / "report.xlsx", read_only=True)["about"].values
        if row[2]
    }
    assert not [key for key, text in meanings.items() if text.lower() == key[1].replace("_", " ")]
    assert "worst year, under the assembly beside it" in meanings["build_order", "pf"]

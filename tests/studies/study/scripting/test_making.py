import copy
import pickle
import shutil
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import distributions as d
from distributions.marginals.adapters import as_distribution
from studies import StudyError, load_study, make_study, run_study, save_study, vary_study
from studies.study import kept_map
from studies.study.model import every_scenario

DEMO = Path(__file__).parents[4] / "studies/examples/demo"
U = np.array([-4.5, -1.234, 0, 0.777, 4.5])
VARIABLES = {
    "seepage_length": {"distribution": "lognormal", "mean": 60, "cov": 0.1},
    "water_level": {"distribution": "gumbel", "location": 2, "scale": 0.35},
    "exit_level": 0,
}


def settings(**variables):
    return {"model": "bligh", "method": "form", "variables": VARIABLES | variables}


def one_section(**columns):
    return pd.DataFrame({"section": ["A"], "length": [100]} | columns)


def inputs(study, name="seepage_length"):
    return [scenario.input(name) for scenario in every_scenario(study.sections)]


def numbers(study):
    return [
        (scenario.name, scenario.weight, each.name, each.distribution.from_standard(U).tolist())
        for scenario in every_scenario(study.sections)
        for each in scenario.inputs
    ]


def refusal(*arguments, **frames):
    with pytest.raises(StudyError) as caught:
        make_study(*arguments, **frames)
    return str(caught.value)


def test_frames_give_the_study_that_their_files_give(monkeypatch):
    monkeypatch.chdir(DEMO)
    keys = tomllib.loads((DEMO / "study.toml").read_text())
    frames = {name: pd.read_csv(file, comment="#") for name, file in keys.pop("tables").items()}
    before = copy.deepcopy((keys, frames))
    made, loaded = make_study(keys, **frames), load_study("study.toml")
    assert (numbers(made), made.settings, made.lines) == (
        numbers(loaded),
        loaded.settings,
        loaded.lines,
    )
    assert keys == before[0]
    assert all(frames[name].equals(frame) for name, frame in before[1].items())


def test_names_digits_and_empty_cells_survive_saving(tmp_path):
    names = ["01", "1,5", '=a "b"', "NA", "é\nx"]
    frame = pd.DataFrame(
        {
            "length": np.float32([100.1, 1.234, 3, 4, 5]),
            "seepage_length": [61.2345678901234, None, np.nan, pd.NA, np.int64(70)],
        },
        index=pd.Index(names, name="section"),
    )
    keys = settings() | {"seed": np.int64(3), "mechanisms": ("piping",), "plan": None}
    study = make_study(keys, sections=frame)
    saved = load_study(save_study(study, tmp_path / "saved"))
    for each in (study, saved):
        assert [s.name for s in each.sections] == [*names[:-1], "é x"]
        assert [s.length for s in each.sections[:2]] == [100.1, 1.234]
        assert [i.position for i in inputs(each)] == [61.2345678901234, 60, 60, 60, 70]
    first, second = (run_study(each, explain=False) for each in (study, saved))
    assert (first.stretch, first.sections) == (second.stretch, second.sections)


def test_problems_name_the_frame_row_and_column():
    frame = pd.DataFrame({"section": ["A", "B"], "length": [1, "x"], "colour": 1}, index=[10, 20])
    line = pd.DataFrame({"level": [1, 2, 3], "probability": [0.1, 0.2, 1e-3]})
    said = refusal(settings(water_level=None) | {"sed": 1}, sections=frame, water_levels=line)
    assert "frame sections, row 20, column length: 'x' is not a number" in said
    assert "frame sections, header: unknown column 'colour'" in said
    assert "frame water_levels, row 1, column probability" in said
    assert "level 1 on row 0" in said
    assert "settings, sed" in said
    assert ".csv" not in said


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (stats.poisson(60), "continuous"),
        (stats.norm, "continuous"),
        (d.Normal(mean=[50, 60], sd=1), "single numbers"),
        (stats.norm(60, 40), "use a lognormal"),
        (stats.multivariate_normal([50, 60]), "cannot hold"),
        ({1, 2}, "cannot hold a set"),
        (float("nan"), "not a finite number"),
        ({"distribution": "scipy", "family": "describe"}, "no continuous distribution"),
        ({"distribution": "scipy", "family": "gamma"}, "takes shape_1"),
        ({"distribution": "scipy", "family": "gamma", "shape_1": -1}, "invalid parameters"),
    ],
)
def test_what_is_no_distribution_is_refused(value, words):
    said = refusal(settings(seepage_length=value), sections=one_section())
    assert said.startswith("settings, variables.seepage_length")
    assert words in said


def test_a_frame_and_a_file_for_one_table_are_refused():
    assert "frame" in refusal(settings() | {"tables": {"sections": "a"}}, sections=one_section())
    assert "DataFrame" in refusal(settings(), sections="sections.csv")


NORMAL = stats.Normal(mu=60, sigma=4)
HISTOGRAM = stats.rv_histogram(([1, 2, 1], [40, 50, 60, 70]), density=False)
FAMILIES = [
    ("constant", d.Constant(value=60)),
    ("normal", d.Normal(mean=60, cov=0.1)),
    ("lognormal", d.LogNormal(mean=60, sd=5, shift=10)),
    ("gumbel", d.Gumbel(mean=60, sd=5).with_moments(mean=70, sd=3)),
    ("weibull", d.Weibull(scale=60, shape=9)),
    ("log-student-t", d.LogStudentT(median=60, log_scale=0.1, dof=30)),
    ("normal", d.Truncated(d.Truncated(d.Normal(mean=60, sd=9), lower=50), lower=40, upper=70)),
    ("uniform", d.Truncated(d.Uniform(lower=40, upper=80), lower=50, upper=90)),
    ("exponential", d.Truncated(d.Exponential(rate=0.1, lower=40), lower=50, upper=90)),
    ("scipy", d.Truncated(d.Beta(a=2, b=3, lower=40, upper=80), lower=50)),
    ("scipy", d.Truncated(d.Triangular(lower=40, mode=50, upper=80), upper=70)),
    ("lognormal", stats.lognorm(0.2, 10, scale=50)),
    ("gev", stats.genextreme(0.1, loc=60, scale=4)),
    ("gumbel", stats.gumbel_r(60, 4)),
    ("weibull", d.from_scipy(stats.weibull_min(c=3, loc=20, scale=40))),
    ("exponential", stats.expon(50, 10)),
    ("triangular", stats.triang(0.25, 40, 40)),
    ("beta", stats.beta(2, 3, 40, 40)),
    ("student-t", stats.t(30, 60, 2)),
    ("normal", stats.truncnorm(-1, np.inf, 60, 10)),
    ("scipy", stats.gamma(30, scale=2)),
    ("normal", NORMAL),
    ("uniform", stats.Uniform(a=40, b=80)),
    ("normal", stats.truncate(2 * NORMAL - 60, lb=55)),
    ("lognormal", stats.exp(stats.Normal(mu=4, sigma=0.1))),
    ("scipy", 2 * stats.make_distribution(stats.gamma)(a=30)),
    ("quantiles", stats.Mixture([NORMAL, stats.Normal(mu=70, sigma=6)])),
    ("quantiles", 200 - stats.exp(stats.Normal(mu=4, sigma=0.1))),
    ("quantiles", HISTOGRAM()),
    ("quantiles", HISTOGRAM),
]


@pytest.mark.parametrize(("family", "given"), FAMILIES)
def test_distributions_are_kept_saved_moved_and_pickled(family, given, tmp_path):
    frame = pd.DataFrame({"section": list("ABC"), "length": 1})
    frame["seepage_length"] = [None, given, {"distribution": "constant", "value": 55}]
    study = make_study(settings(seepage_length=given), sections=frame)
    wanted = as_distribution(given() if given is HISTOGRAM else given).from_standard(U)
    tolerance = 2e-5 if family == "quantiles" else 1e-10
    *found, constant = inputs(study)
    assert constant.describe() == "55"
    for each in pickle.loads(pickle.dumps(found)):
        assert dict(each.parameters)["distribution"] == family
        assert each.distribution.from_standard(U) == pytest.approx(wanted, rel=tolerance)
        assert each.moved(10).position == pytest.approx(each.position + 10)
        assert wanted[1] - 15 < each.position < wanted[3] + 5
        assert each.describe().startswith("60" if family == "constant" else family)
    assert numbers(load_study(save_study(study, tmp_path / "saved"))) == numbers(study)


def test_a_column_s_unit_holds_for_the_distributions_in_it():
    cells = [d.Exponential(rate=0.001, lower=5000), 6500, stats.norm(6000, 100), {"mean": 7000}]
    frame = pd.DataFrame(
        {"section": list("ABCD"), "length": 1, "seepage_length [cm]": cells}
        | {"seepage_length.sd [mm]": [None, 2000, None, None]}
    )
    found = [each.distribution for each in inputs(make_study(settings(), sections=frame))]
    assert [each.mean for each in found] == pytest.approx([60, 65, 60, 70])
    assert [each.sd for each in found] == pytest.approx([10, 2, 1, 7])
    frame.loc[2, "seepage_length.sd [mm]"] = 1
    assert "row 2, column seepage_length [cm]: its sd is also" in refusal(
        settings(), sections=frame
    )


def test_an_exceedance_line_does_not_hide_a_file_of_the_same_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("exceedance.csv").write_text("level,beta\n3,1\n5,4\n")
    line = d.Truncated(d.ExceedanceLine(levels=[2, 4], probability=[0.1, 1e-4]), upper=4.5)
    from_file = {"distribution": "exceedance", "file": Path("exceedance.csv")}
    frame = pd.DataFrame({"section": ["A", "B"], "length": 1, "water_level": [line, None]})
    study = make_study(settings(water_level=from_file), sections=frame)
    own, other = (each.distribution for each in inputs(study, "water_level"))
    assert own.from_standard(U) == pytest.approx(line.from_standard(U), rel=1e-12)
    assert other.from_standard(4) == 5
    assert numbers(load_study(save_study(study, "saved"))) == numbers(study)


def test_scipy_s_families_reach_the_results():
    given = (stats.gamma(30, scale=2), stats.Mixture([NORMAL, NORMAL]), NORMAL)
    frame = pd.DataFrame({"section": list("ABC"), "length": 1, "seepage_length": given})
    result = run_study(make_study(settings(), sections=frame), explain=False)
    assert result.complete
    _, tabulated, normal = result.to_frame()["cross_section_beta"]
    assert tabulated == pytest.approx(normal, abs=1e-4)
    assert "scipy gamma: shape_1 30, location 0, scale 2" in result.model_dump_json()


def test_saving_keeps_a_user_s_files(tmp_path):
    study, folder = make_study(settings(), sections=one_section()), tmp_path / "saved"
    assert save_study(study, folder) == save_study(study, str(folder)) == folder / "study.toml"
    (folder / "study.toml").unlink()
    (folder / "sections.csv").write_text("mine")
    with pytest.raises(StudyError, match=r"sections\.csv: exists with other content"):
        save_study(study, folder)
    assert {file.name: file.read_text() for file in folder.iterdir()} == {"sections.csv": "mine"}
    assert numbers(load_study(save_study(study, folder, overwrite=True))) == numbers(study)


@pytest.mark.parametrize("largest_map", [0, 10**7])
def test_a_variation_wins_over_tables_and_is_saved(tmp_path, monkeypatch, largest_map):
    monkeypatch.setattr(kept_map, "_LARGEST_KEPT", largest_map)
    study = load_study(shutil.copytree(DEMO, tmp_path / "old") / "study.toml")
    shutil.rmtree(tmp_path / "old")
    varied = vary_study(study, seepage_length={"mean": np.float64(80)})
    assert {each.describe() for each in inputs(varied)} == {"lognormal: mean 80, cov 0.08"}
    line = d.ExceedanceLine(levels=[5, 7], beta=[1, 4])
    varied = vary_study(varied, section="ferry", seepage_length=70, water_level=line)
    is_ferry = [each.name == "Ferry" for each in varied.sections for _ in every_scenario([each])]
    assert [each.position for each in inputs(varied)] == [70 if it else 80 for it in is_ferry]
    levels = [each.distribution.from_standard(4) for each in inputs(varied, "water_level")]
    assert [level == 7 for level in levels] == is_ferry
    assert inputs(study)[0].position == 105
    assert dict(varied.checksums)["study.toml"] != dict(study.checksums)["study.toml"]
    saved = load_study(save_study(varied, tmp_path / "new"))
    assert (numbers(saved), saved.lines, varied.lines) == (
        numbers(varied),
        study.lines,
        study.lines,
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"seepage_length": -1}, "vary_study, variables.seepage_length"),
        ({"seepage_lenght": 50}, "seepage_length"),
        ({"section": "Z", "seepage_length": 50}, "vary_study: .*'Z'"),
        ({"grain_size": "0.2 mm"}, "do not use grain_size"),
        ({}, "give each variable a value"),
    ],
)
def test_a_variation_is_checked(change, words):
    with pytest.raises(StudyError, match=words):
        vary_study(make_study(settings(), sections=one_section()), **change)


def test_a_notebook_shows_names_as_text():
    study = make_study(settings() | {"name": "<b>"}, sections=one_section(section=["<script>"]))
    page = study._repr_html_()
    assert "<td>&lt;script&gt;</td><td>100</td><td>base (100%)</td>" in page
    assert "<b>" not in page

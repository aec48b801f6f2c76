import subprocess
import sys
from pathlib import Path

import pytest

from studies import StudyError, load_results, load_study, run_study, write_results
from tests.studies.helpers import ONE_SECTION, PLAIN, REQUIREMENT, contents, replaced, stored

# In section B the exit lies beyond the hinterland, where the response factor has no value.
HALF_FAILING = (
    replaced(
        f'mechanisms = ["heave", "piping"]\n{PLAIN}',
        aquifer_thickness=20,
        cover_thickness=2,
        dike_base_length=40,
        hinterland_length=100,
        hinterland_resistance='"50 day"',
    )
    + '[[sections]]\nname = "B"\nlength = 100\nvariables.exit_distance = 200\n'
    + REQUIREMENT
)


def test_from_init_to_the_report(sandboil, tmp_path):
    assert [sandboil("init").status, sandboil("check", "study.toml").status] == [0, 0]
    assert sandboil("run", "study.toml", "--out", "out").status == 0
    written = {path.name for path in contents(tmp_path / "out")}
    assert written >= {"results.json", "report.html", "report.xlsx", "sensitivity.png"}
    results = stored(tmp_path / "out")
    assert results["format"] == 1
    assert results["stretch"].keys() >= {"pf", "beta", "required_pf", "verdict"}
    assert results["sections"][1]["scenarios"][1]["weight"] == 0.2


def test_init_keeps_an_existing_study(sandboil, write):
    path = write(PLAIN)
    assert sandboil("init").status == 2
    assert path.read_text() == PLAIN


def test_demo_leaves_a_study_that_repeats_it(sandboil, demo, tmp_path):
    assert "invented data" in sandboil("demo").out
    assert stored(tmp_path / "sandboil-demo")["plan"] == stored(demo.folder)["plan"]
    assert sandboil("check", "sandboil-demo/study/study.toml").status == 0


def test_options_override_the_study(sandboil, tmp_path):
    options = ("--model", "bligh", "--method", "form", "--seed", 7, "--no-report")
    assert sandboil("run", ONE_SECTION, *options).status == 0
    results = stored(tmp_path / "one-section-results")
    assert (results["model"], results["method"], results["seed"]) == ("bligh", "form", 7)
    assert not (tmp_path / "one-section-results/report.html").exists()
    assert "did you mean 'sorm'" in sandboil("run", ONE_SECTION, "--method", "sorn").err


def test_a_run_never_overwrites_its_own_input(sandboil, write, tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables/sections.csv").write_text("section,length\nB,100\n")
    study = write(f'tables.sections = "tables/sections.csv"\n{PLAIN}')
    before, ran = contents(tmp_path), sandboil("run", study, "--out", ".")
    assert (ran.status, contents(tmp_path)) == (2, before)
    assert "sections.csv: is not from an earlier run" in ran.err


def test_a_closed_pipe_loses_no_results(tmp_path):
    command = [
        sys.executable,
        "-m",
        "studies",
        "run",
        ONE_SECTION,
        "--no-report",
        "--out",
        tmp_path,
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    assert (process.returncode, load_results(tmp_path).complete) == (0, True)


def test_a_failed_calculation_never_counts_as_safe(sandboil, write, tmp_path):
    sandboil("run", write(PLAIN), "--out", "out", "--no-report")
    earlier = (tmp_path / "out/results.json").read_bytes()
    assert sandboil("run", write(HALF_FAILING), "--out", "out").status == 1
    results = stored(tmp_path / "out")
    good, bad = results["sections"]
    assert (good["verdict"], bad["verdict"], bad["pf"]) == ("pass", "incomplete", None)
    assert (results["stretch"]["pf"], results["stretch"]["verdict"]) == (None, "incomplete")
    assert results["stretch"]["pf_at_least"] == good["pf"]
    assert "does not count as safe" in (tmp_path / "out/report.html").read_text("utf-8")
    assert (tmp_path / "out/results.last-complete.json").read_bytes() == earlier


def test_a_failed_run_leaves_earlier_results_whole(sandboil, write, tmp_path, monkeypatch):
    sandboil("run", write(PLAIN), "--out", "out")
    earlier = contents(tmp_path / "out")
    assert sandboil("run", write(replaced(PLAIN, grain_size=0.25)), "--out", "out").status == 2
    move = Path.replace

    def locked_workbook(self, target):
        if Path(target).name == "report.xlsx":
            raise PermissionError(13, "in use", str(target))
        return move(self, target)

    monkeypatch.setattr(Path, "replace", locked_workbook)
    done = sandboil("run", write(replaced(PLAIN, exit_level=1)), "--out", "out")
    assert (done.status, "report.xlsx: cannot be written" in done.err) == (2, True)
    assert contents(tmp_path / "out") == earlier


def test_a_new_run_removes_the_old_report_but_no_file_of_the_user(sandboil, write, tmp_path):
    sandboil("run", write(PLAIN), "--out", "out")
    (tmp_path / "out/plots/mine.txt").write_text("mine")
    sandboil("run", write(PLAIN), "--out", "out", "--no-report")
    left = {path.name for path in contents(tmp_path / "out")}
    assert left == {".sandboil-files", "results.json", "mine.txt"}


def test_an_output_folder_that_is_a_file(sandboil, write):
    done = sandboil("run", write(PLAIN), "--out", "study.toml")
    assert (done.status, "cannot be written" in done.err) == (2, True)


def test_report_renders_again_without_computing(sandboil, demo, tmp_path, monkeypatch):
    monkeypatch.delattr("reliability.problem.Problem.call")
    assert sandboil("report", demo.folder / "results.json", "--out", "again").status == 0
    again, first = contents(tmp_path / "again"), contents(demo.folder)
    assert {name for name in first if again[name] != first[name]} <= {Path("report.xlsx")}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "not strict JSON"),
        ('{"format": 2}', "newer"),
        ('{"format": 1}', "name"),
        ("[]", "top"),
    ],
)
def test_damaged_results_are_refused(tmp_path, text, message):
    (tmp_path / "results.json").write_text(text)
    with pytest.raises(StudyError, match=message):
        load_results(tmp_path)


def test_compare_shows_what_changed(sandboil, write, tmp_path):
    for name, text in {"a": PLAIN, "b": replaced(PLAIN, exit_level=0.5), "c": PLAIN}.items():
        result = run_study(load_study(write(text), seed=1 + (name == "c")))
        write_results(result, tmp_path / name, report=False)
    assert "Nothing changed" in sandboil("compare", "a", "a").out
    changed = sandboil("compare", "a", "b/results.json").out
    assert "exit_level" in changed
    assert "grain_size" not in changed
    assert "within sampling error" not in changed
    assert "within sampling error" in sandboil("compare", "a", "c").out


def test_solve_gives_the_laboratory_case_under_every_model(sandboil, tmp_path):
    rows = [line.split() for line in sandboil("solve").out.splitlines()]
    heads = {row[0]: float(row[1]) for row in rows if row and row[0] in ("full-solver", "bligh")}
    assert heads == pytest.approx({"full-solver": 0.2807, "bligh": 0.8 / 18}, rel=1e-3)
    assert {path.name for path in contents(tmp_path)} == {"head.png", "profiles.png"}
    assert (
        "full-solver-finite" in sandboil("solve", ONE_SECTION, "--set", "aquifer_thickness=9").out
    )
    assert sandboil("solve", "--set", "grain_size=0.25").status == 2


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "studies", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "scipy", "pydantic", "matplotlib"}


def test_no_report_leaves_out_only_the_explanations(sandboil):
    for folder, options in (("quick", ()), ("whole", ("--explain",))):
        assert sandboil("run", ONE_SECTION, "--out", folder, "--no-report", *options).status == 0
    quick, whole = load_results("quick"), load_results("whole")
    assert whole.sections == run_study(load_study(ONE_SECTION)).sections
    assert quick.stretch == whole.stretch
    assert quick.sections[0].governing.alpha == whole.sections[0].governing.alpha
    assert quick.to_frame("sensitivity").empty
    assert "left out Sobol" in sandboil("report", "quick").out
    assert "left out the Sobol" in Path("quick/report.html").read_text("utf-8")
    assert "left out" not in sandboil("report", "whole").out

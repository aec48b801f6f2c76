"""The folder of a run repeats it."""

import shlex
import shutil
import tomllib

import pandas as pd
import pytest

from studies import StudyError, load_results, make_study, run_study, write_results
from studies.results.stored_files import contents_of, stored_files
from tests.studies.helpers import PLAIN, SOIL, contents, quick, replaced, stored

LINE = "\ufefflevel,return_period\r\n3,10\r\n4,100\r\n6,10000\r\n".encode()


def numbers(folder):
    result = stored(folder)
    return [result[key] for key in ("name", "model", "method", "seed", "stretch", "sections")]


def test_a_moved_folder_reruns_to_the_same_numbers(sandboil, tmp_path, monkeypatch):
    (tmp_path / "old/study").mkdir(parents=True)
    (tmp_path / "old/line.csv").write_bytes(LINE)
    (tmp_path / "old/study/sections.csv").write_text("section,length\nA,300\n")
    line = '{ distribution = "exceedance", file = "../line.csv" }'
    soil = replaced(SOIL, water_level=line, aquifer_thickness=20)
    (tmp_path / "old/study/dike.toml").write_text(f'tables.sections = "sections.csv"\n{soil}')
    options = ("--model", "sellmeijer-2011", "--method", "importance-sampling", "--seed", "7")
    sandboil("run", "old/study/dike.toml", "--out", "old/out", *options)
    moved = (tmp_path / "old/out").rename(tmp_path / "moved")
    shutil.rmtree(tmp_path / "old")
    assert (moved / "inputs/files/line.csv").read_bytes() == LINE
    command = stored(moved)["provenance"]["command"]
    assert command in (moved / "report.html").read_text("utf-8")
    monkeypatch.chdir(moved)
    sandboil(*shlex.split(command)[1:])
    assert numbers(moved)[:4] == ["dike", "sellmeijer-2011", "importance-sampling", 7]
    assert str(numbers(moved / "repeat")) == str(numbers(moved)).replace("../line", "files/line")


def test_stored_results_of_a_study_from_python_bring_their_inputs(sandboil, tmp_path):
    frame = pd.DataFrame({"section": ["A"], "length": [100 / 3]})
    result = run_study(make_study(tomllib.loads(SOIL), sections=frame), explain=False)
    write_results(result, tmp_path / "out", report=False)
    assert not (tmp_path / "out/inputs").exists()
    sandboil("report", "out")
    assert quick(tmp_path / "out/inputs/study.toml").sections == result.sections
    assert load_results(tmp_path / "out").provenance == result.provenance


def test_a_user_s_own_inputs_folder_is_left_alone(write, tmp_path):
    (tmp_path / "inputs").mkdir()
    path = write(PLAIN).rename(tmp_path / "inputs/study.toml")
    before = contents(tmp_path / "inputs")
    write_results(quick(path), tmp_path)
    assert contents(tmp_path / "inputs") == before
    assert (tmp_path / "inputs-2/study.toml").is_file()
    assert "run inputs-2/study.toml" in (tmp_path / "report.html").read_text("utf-8")


def test_a_stored_input_cannot_leave_its_folder(write, tmp_path):
    result = quick(write(PLAIN))
    provenance = result.provenance.model_copy(update={"inputs": {"../a.txt": ""}})
    with pytest.raises(StudyError, match="no file was changed"):
        write_results(result.model_copy(update={"provenance": provenance}), tmp_path / "out")


@pytest.mark.parametrize("data", [b"a\r\nb", LINE, b"\xe9", b"base64:", "e\u0301".encode(), b"\0"])
def test_any_bytes_are_stored_exactly(data):
    assert contents_of(stored_files({"a": data})["a"]) == data


def test_a_plan_is_repeated_as_a_plan(demo):
    assert demo.result.provenance.command == "sandboil plan inputs/study.toml --out repeat"


def test_a_study_file_that_needs_no_change_keeps_its_comments(write):
    text = f'# Checked in the field.\nname = "Dike"\n{PLAIN}'
    assert quick(write(text)).provenance.inputs == {"study.toml": text}
    assert "seed = 2" in quick(write(text), seed=2).provenance.inputs["study.toml"]

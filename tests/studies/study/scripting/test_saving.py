import shutil
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

from studies import load_study, vary_study
from studies.study.model import every_scenario
from studies.study.scripting.save import study_files
from studies.study.toml_text import toml_text

DEMO = Path(__file__).parents[4] / "studies/examples/demo"
LINE = "level,return_period\n{},10\n5,100\n6,10000\n"


def inputs(study):
    return [
        (each.name, each.parameters, float(each.distribution.ppf(0.9)))
        for scenario in every_scenario(study.sections)
        for each in scenario.inputs
    ]


def reloaded(study, folder, **changes):
    for name, data in study_files(study, **changes).items():
        assert (folder / name).resolve().is_relative_to(folder.resolve())
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return load_study(folder / "study.toml")


def test_overrides_name_and_changes_are_kept_when_the_files_are_gone(tmp_path):
    folder = shutil.copytree(DEMO, tmp_path / "old")
    study = replace(load_study(folder / "study.toml", model="design-formula"), name='A "dike" \\')
    shutil.rmtree(folder)
    again = reloaded(study, tmp_path / "new", plan=None, seed=7)
    assert (again.name, again.settings.model) == (study.name, "design-formula")
    assert (again.settings.plan, again.settings.seed) == (None, 7)
    assert (inputs(again), again.lines) == (inputs(study), study.lines)
    text = (tmp_path / "new/study.toml").read_text()
    assert 'grain_size = { distribution = "lognormal", mean = "0.25 mm", cov = 0.15 }\n' in text


@pytest.mark.parametrize("table", ["sections.csv", "sections.xlsx"])
def test_files_from_outside_the_folder_are_brought_in(tmp_path, table):
    import pandas as pd

    old = tmp_path / "old"
    for number, folder in enumerate(("a", "b c", "study/files", "study")):
        (old / folder).mkdir(parents=True, exist_ok=True)
        (old / folder / "line.csv").write_text(LINE.format(4 + number / 10))
    names = ["..\\a\\line.csv", str(old / "b c/line.csv"), "files/line.csv", "files/../line.csv"]
    frame = pd.DataFrame({"section": list("ABCD"), "length": 100, "water_level.file": names})
    write = frame.to_csv if table.endswith("csv") else frame.to_excel
    write(old / table, index=False)
    keys = tomllib.loads((DEMO / "study.toml").read_text())
    del keys["map"]
    keys["tables"] = {"sections": f"../{table}"}
    keys["variables"] |= {
        "water_level": {"distribution": "exceedance"},
        "seepage_length": 50,
        "exit_level": 1,
    }
    (old / "study/dike.toml").write_text(toml_text(keys))
    study = load_study(old / "study/dike.toml")
    shutil.rmtree(old)
    assert inputs(reloaded(study, tmp_path / "new")) == inputs(study)


def test_any_keys_read_back_as_they_were():
    text = 'x"\\\n\x7f = [a] # é'
    keys = {"a": {}, text: [{"variables": {text: {"b": [1.5, text]}}, "c": [{"d": []}]}], "e": True}
    assert tomllib.loads(toml_text(keys)) == keys


def test_a_map_that_replaced_the_study_s_own_is_kept(tmp_path):
    study = load_study(DEMO / "study.toml")
    lines = study.lines.model_copy(update={"lines": {"Mill": [[[0.0, 1.0], [2.0, 3.0]]]}})
    assert reloaded(replace(study, lines=lines), tmp_path).lines == lines


def test_a_shapefile_brings_its_other_files(tmp_path):
    raw = pytest.importorskip("pyogrio.raw")
    folder = shutil.copytree(DEMO, tmp_path / "old/study")
    meta, _, geometry, fields = raw.read(folder / "sections.geojson")
    raw.write(
        tmp_path / "old/dike.shp",
        geometry,
        fields,
        meta["fields"],
        crs=meta["crs"],
        geometry_type=meta["geometry_type"],
    )
    text = (folder / "study.toml").read_text().replace("sections.geojson", "../dike.shp")
    (folder / "study.toml").write_text(text)
    study = load_study(folder / "study.toml")
    shutil.rmtree(tmp_path / "old")
    assert reloaded(vary_study(study, exit_level=3), tmp_path / "new").lines == study.lines
    assert (tmp_path / "new/files/dike.prj").is_file()

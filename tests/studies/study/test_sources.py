"""Who wrote a study, and where its values come from."""

import tomllib

import pandas as pd
from openpyxl import load_workbook

from studies import load_study, make_study, run_study, save_study, vary_study, write_results
from studies.study.model import every_scenario
from tests.studies.helpers import PLAIN, SOIL, quick, replaced

LENGTH = '{ distribution = "lognormal", mean = 60, cov = 0.1, source = "Survey" }'
TITLE = {"author": "=Team", "organisation": "TAW", "revision": "2", "datum": "NAP"}


def sources(study, name="seepage_length"):
    return [each.input(name).source for each in every_scenario(study.sections)]


def test_a_source_is_inherited_until_its_distribution_is_replaced(write):
    own = ["{ mean = 50 }", '{ source = "Map" }', "70", '{ mean = 50, source = "Map" }']
    sections = "".join(
        f'[[sections]]\nname = "S{n}"\nlength = 1\nvariables.seepage_length = {each}\n'
        for n, each in enumerate(own)
    )
    study = load_study(write(replaced(SOIL, seepage_length=LENGTH) + sections))
    assert sources(study) == ["Survey", "Map", "", "Map"]
    lengths = [each.input("seepage_length") for each in every_scenario(study.sections)]
    assert [each.position for each in lengths] == [50, 60, 70, 50]


def test_a_source_alone_describes_what_tables_give(write):
    alone = '{ source = "Register" }'
    soil = replaced(SOIL, water_level=alone, exit_level=alone, model_factor=alone)
    tables = 'datum = "NAP"\ntables = { sections = "sections.csv", water_levels = "lines.csv" }\n'
    path = write(
        tables + soil,
        sections_csv="section,length,exit_level,exit_level.source\nA,1,0,\nB,1,0,Was 2.3 m TAW\n",
        lines_csv="section,level,return_period\nA,3,10\nA,5,10000\nB,3,10\nB,5,10000\n",
    )
    study = load_study(path)
    assert sources(study, "water_level") == ["Register", "Register"]
    assert sources(study, "exit_level") == ["Register", "Was 2.3 m TAW"]
    assert sources(study, "model_factor") == ["", ""]
    assert ("ignored", "source", "model_factor") in [each.topic for each in study.reading.findings]


def test_sources_and_the_title_pass_from_python_to_the_workbook(tmp_path):
    frame = pd.DataFrame({"section": list("AB"), "length": 1, "seepage_length.source": "Survey"})
    study = make_study(tomllib.loads(SOIL) | TITLE, sections=frame)
    varied = vary_study(study, section="B", seepage_length={"mean": 80, "source": "Design"})
    result = run_study(load_study(save_study(varied, tmp_path / "saved")), explain=False)
    assert {key: getattr(result, key) for key in TITLE} == TITLE
    inputs = result.to_frame("inputs").query("variable == 'seepage_length'")
    assert inputs["source"].tolist() == ["Survey", "Design"]
    write_results(result, tmp_path / "out")
    sheets = load_workbook(tmp_path / "out/report.xlsx")
    cells = [cell for sheet in sheets for row in sheet.iter_rows() for cell in row]
    assert {*TITLE.values(), "Survey", "Design"} <= {c.value for c in cells if c.data_type == "s"}


def test_the_datum_is_the_one_that_levels_name(write, refusal):
    study = replaced(PLAIN, exit_level='"0 m+NAP"')
    assert quick(write(study)).datum == "NAP"
    assert quick(write(f'notes = ["Converted from TAW."]\n{PLAIN}')).datum is None
    assert "mixes the vertical datums" in refusal(f'datum = "TAW"\n{study}')

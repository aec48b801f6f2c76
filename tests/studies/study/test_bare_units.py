"""A column without a unit beside one of the same variable that has one."""

import pytest

from studies import load_study
from tests.studies.helpers import SECTION, SOIL, replaced

STUDY = 'tables.sections = "t.csv"\n' + SOIL


def told(study):
    return [each for each in study.reading.findings if each.kind == "unit-not-of-value"]


@pytest.mark.parametrize(
    ("header", "row", "sd", "bare"),
    [
        ("seepage_length [ft],seepage_length.sd", "200,10", 10, ["seepage_length.sd"]),
        ("seepage_length,seepage_length.sd", "200 ft,10", 10, ["seepage_length.sd"]),
        ("seepage_length,seepage_length.sd [ft]", "60,10", 3.048, ["seepage_length"]),
        ("seepage_length [ft],seepage_length.sd", "200,10 ft", 3.048, []),
        ("seepage_length [m],seepage_length.sd", "60,10", 10, []),
        ("seepage_length [ft],seepage_length.cov", "200,0.1", 6.096, []),
    ],
)
def test_it_keeps_our_unit_and_says_so(write, header, row, sd, bare):
    study = load_study(write(STUDY, t_csv=f"section,length,{header}\nA,300,{row}\n"))
    assert study.sections[0].scenarios[0].input("seepage_length").distribution.sd == pytest.approx(
        sd
    )
    assert [(e.texts["column"], e.severity) for e in told(study)] == [(c, "critical") for c in bare]


def test_the_sd_of_an_observed_head(write):
    soil = SOIL + "cover_thickness = 2\ncover_unit_weight = 17\nresponse_factor = 0.8\n"
    keys = 'mechanisms = ["uplift", "heave", "piping"]\ntables.observations = "t.csv"\n'
    table = "section,kind,water_level,head [ft],sd\nA,head,2,5,0.3\n"
    (found,) = told(load_study(write(keys + soil + SECTION, t_csv=table)))
    assert "sd has no unit, so it is read in m, though head is in ft" in found.sentence()


@pytest.mark.parametrize(
    ("keys", "sd", "bare"),
    [
        ('mean = "0 cm", sd = 2', 2, ["sd"]),
        ('mean = 1, sd = "10 cm"', 0.1, ["mean"]),
        ('mean = 0, sd = "10 cm"', 0.1, []),
        ('mean = "1 m+NAP", sd = 0.1', 0.1, []),
        ('mean = "0 cm", sd = "0.1 m"', 0.1, []),
    ],
)
@pytest.mark.parametrize("in_section", [False, True])
def test_a_key_of_the_study_file_keeps_our_unit_and_says_so(write, keys, sd, bare, in_section):
    level = f'{{ distribution = "normal", {keys} }}'
    text = replaced(SOIL, exit_level=None if in_section else level) + SECTION
    study = load_study(write(text + f"\nvariables.exit_level = {level}" * in_section))
    assert study.sections[0].scenarios[0].input("exit_level").distribution.sd == pytest.approx(sd)
    found = [each for each in study.reading.findings if each.kind == "key-without-unit"]
    assert [each.texts["key"] for each in found] == bare
    assert all(each.sentence() in study.warnings for each in found)

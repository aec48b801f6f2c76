"""The comparison of models is computed as the section itself is. All data are invented."""

import pytest

from studies import load_study, run_study
from tests.studies.helpers import REQUIREMENT, SOIL, replaced

COVER = {"cover_thickness": 2, "cover_unit_weight": 16, "response_factor": 0.7}
SECTION = """
[[sections]]
name = "A"
length = 900
survived_level = 3.2
scenarios = [
    { name = "fine", weight = 0.7 },
    { name = "open", weight = 0.3, variables = { seepage_length = 45 } },
]
"""


def run(write, model, explain, sections=SECTION):
    head = f'model = "{model}"\npriors = "measured"\nmechanisms = ["uplift", "heave", "piping"]'
    soil = replaced(SOIL, aquifer_thickness=20, **COVER)
    return run_study(load_study(write(f"{head}\n{soil}{sections}{REQUIREMENT}")), explain=explain)


@pytest.mark.parametrize(
    "works", ["", "[[works]]\nsection = 'A'\nwidening = 10\n"], ids=["as is", "wider"]
)
def test_each_row_is_what_the_study_gives_with_that_model(write, works):
    (section,) = run(write, "sellmeijer-2011", True, SECTION + works).sections
    own, *others = section.models
    assert (own.model, own.cross_section_pf) == ("sellmeijer-2011", section.cross_section_pf)
    assert section.governing.models[0].beta == section.governing.beta
    assert {"full-solver-finite", "design-formula", "bligh"} <= {each.model for each in others}
    for row in (each for each in others if each.model in ("design-formula", "bligh")):
        (direct,) = run(write, row.model, False, SECTION + works).sections
        assert row.cross_section_pf == pytest.approx(direct.cross_section_pf, rel=1e-9, abs=0)
        assert row.verdict == direct.verdict


def test_only_the_five_weakest_sections_are_compared(write):
    sections = "".join(
        f"[[sections]]\nname = 'S{n}'\nlength = 100\nvariables.exit_level = {n / 5}\n"
        for n in range(6)
    )
    result = run(write, "bligh", True, sections)
    assert [bool(each.models) for each in result.sections] == [True] * 5 + [False]
    assert all(each.critical_head for each in result.sections[-1].governing.models)

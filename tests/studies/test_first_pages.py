"""What the first pages say of a record, a bound and old results. All data are invented."""

from studies import load_results
from studies.report import basis
from studies.report.page_tables import StretchTables
from studies.report.section_page import SectionPage
from studies.results import wording
from tests.problems import FIXTURES
from tests.studies.helpers import PLAIN, REQUIREMENT, quick, replaced

STORED = FIXTURES / "format-1"


def changed(record, **fields):
    return record.model_copy(update=fields)


def test_figures_that_a_shared_record_turns_around_are_explained():
    result = load_results(STORED)
    figures = {"assembly": "shared", "pf": 0.03, "prior_pf": 0.1}
    for pf, at_once, is_said in ((0.001, 0.02, True), (0.003, 0.04, False)):
        section = changed(result.sections[0], pf=pf, cross_section_pf=0.002)
        stretch = changed(result.stretch, instantaneous_pf=at_once, **figures)
        shared = changed(result, stretch=stretch, sections=(section,))
        said = " ".join(wording.qualifications(shared))
        assert (wording.SHARED_RECORD in said) == is_said
        assert (wording.RECORD_PROVES_MORE in said) == is_said
        assert (wording.SHARED_RECORD in SectionPage(shared, section).summary()) == is_said


def test_the_seepage_path_counts_the_foreland(write):
    foreland = {"foreland_length": 100, "foreland_resistance": '"50 day"', "aquifer_thickness": 20}
    result = quick(write(replaced(PLAIN, **foreland) + REQUIREMENT))
    length = result.sections[0].governing.geometry["seepage_length"]
    assert length > 100
    assert f"path of about {length:.0f} m" in basis.why(result)


def test_the_formula_beside_the_model_says_what_it_leaves_out(demo):
    first = (demo.folder / "report.html").read_text("utf-8").split("</header>")[0]
    assert "head it resists, before its model factor (m)" in first
    assert "no credit for a filter, the dike's record or the end of a flood" in first
    piled = tuple(changed(each, works="sheet pile") for each in demo.result.sections)
    assert StretchTables(changed(demo.result, sections=piled)).beside_the_formula() == ""


def test_results_of_release_1_come_with_their_doubts(sandboil, tmp_path):
    out = sandboil("report", STORED, "--out", "out").out
    first = (tmp_path / "out/report.html").read_text("utf-8").split("</header>")[0]
    for text in (out, first):
        assert "made no check by the model calibrated" in text
        assert "take credit for the high water that the dike survived at section" in text
    assert "Warning (serious): In tests, full-solver gives" in out
    assert "<b>Serious:</b> In tests, full-solver gives" in first
    assert "made no check" in sandboil("compare", STORED, STORED).out

"""What the first pages say of a history, a bound and old results. All data are invented."""

from studies import load_results
from studies.findings import finding
from studies.report.page import basis
from studies.report.page.section import SectionPage
from studies.results.text.qualifications import NO_BOUND, SHARED_HISTORY, qualifications
from studies.results.text.warnings import Located, summarised
from tests.problems import FIXTURES
from tests.studies.helpers import PLAIN, REQUIREMENT, quick, replaced

STORED = FIXTURES / "format-1"


def changed(record, **fields):
    return record.model_copy(update=fields)


def test_figures_that_a_shared_history_turns_around_are_explained():
    result = load_results(STORED)
    figures = {"assembly": "shared", "pf": 0.03, "prior_pf": 0.1}
    for pf, at_once, is_said in ((0.001, 0.02, True), (0.003, 0.04, False)):
        section = changed(result.sections[0], pf=pf, cross_section_pf=0.002)
        stretch = changed(result.stretch, instantaneous_pf=at_once, **figures)
        shared = changed(result, stretch=stretch, sections=(section,))
        said = " ".join(qualifications(shared))
        assert (SHARED_HISTORY in said) == is_said
        assert NO_BOUND in said
        assert (SHARED_HISTORY in SectionPage(shared, section).summary()) == is_said


def test_the_seepage_path_counts_the_foreland(write):
    foreland = {"foreland_length": 100, "foreland_resistance": '"50 day"', "aquifer_thickness": 20}
    result = quick(write(replaced(PLAIN, **foreland) + REQUIREMENT))
    length = result.sections[0].governing.geometry["seepage_length"]
    assert length > 100
    assert f"seepage length there is about {length:.0f} m" in basis.why(result)


def test_results_of_release_1_come_with_their_doubts(sandboil, tmp_path):
    out = sandboil("report", STORED, "--out", "out").out
    first = (tmp_path / "out/report.html").read_text("utf-8").split("</header>")[0]
    for text in (out, first):
        assert "made no check by the model calibrated" in text
        assert "take credit for the high water that the dike survived at section" in text
    assert "Warning (serious): In tests, full-solver gives" in out
    assert "<b>Serious:</b> In tests, full-solver gives" in first
    assert "made no check" in sandboil("compare", STORED, STORED).out


def test_only_the_solver_has_a_lead_over_the_dutch_rule(demo):
    assert "lead over the Dutch rule" in " ".join(basis.trust(demo.result))
    dutch = " ".join(basis.trust(changed(demo.result, model="sellmeijer-2011")))
    assert "32 tests" in dutch
    assert "lead over" not in dutch


def test_a_key_of_the_study_is_in_words_on_the_page_only():
    found = [Located(finding("no-record", years=30))]
    assert "survived_level" not in summarised(found)[0].text
    assert "survived_level" in summarised(found, name_of=str)[0].text

"""The verdict, what stands beside it, and what puts it in doubt. All data are invented."""

import pytest

from studies import load_results
from studies.findings import finding
from studies.results.schema import OtherExit, StretchYear
from studies.results.text.assemblies import assembly_sentences
from studies.results.text.numbers import compared
from studies.results.text.qualifications import NO_BOUND, qualifications
from studies.results.text.recommendation import recommendation
from studies.results.text.verdict import verdict_sentence
from studies.results.text.warnings import Located, cautions, doubts, summarised
from tests.problems import FIXTURES
from tests.studies.helpers import PLAIN, REQUIREMENT, quick


def changed(part, **fields):
    return part.model_copy(update=fields)


def with_stretch(result, **fields):
    return changed(result, stretch=changed(result.stretch, **fields))


def beside(result, **fields):
    return " ".join(qualifications(with_stretch(result, **fields)))


@pytest.mark.parametrize(
    ("whole", "said"),
    [
        (44_000, "The stretch, 1.6 km of a trajectory of 44 km, does not meet its part of the"),
        (1640, "The stretch, 1.6 km of a trajectory of 1.64 km, does not"),
        (1600, "The stretch does not meet the requirement."),
    ],
)
def test_the_first_sentence_says_when_the_verdict_is_for_a_part(write, whole, said):
    study = f'priors = "measured"\n{PLAIN.replace("length = 300", "length = 1600")}{REQUIREMENT}'
    assert verdict_sentence(quick(write(f"{study}trajectory_length = {whole}"))).startswith(said)


@pytest.mark.parametrize(
    ("verdict", "side", "is_doubted"),
    [
        ("fail", "below", False),
        ("fail", "above", True),
        ("pass", "below", True),
        ("pass", "above", False),
    ],
)
def test_only_a_warning_that_points_against_the_verdict_puts_it_in_doubt(
    demo, verdict, side, is_doubted
):
    warning = finding("far-from-exit", side, years=10, gap=30)
    result = changed(with_stretch(demo.result, verdict=verdict), findings=(warning,), warnings=())
    assert bool(doubts(result)) == is_doubted
    assert ("serious warning" in recommendation(result)[0]) == is_doubted
    looks = "less safe" if side == "above" else "safer"
    assert str(cautions(result)[0]).endswith(f"the dike looks {looks} than it is.")


def test_a_model_that_is_too_hopeful_does_not_doubt_a_fail_of_release_1():
    result = load_results(FIXTURES / "format-1")
    assert not doubts(with_stretch(result, verdict="fail"))
    assert doubts(with_stretch(result, verdict="pass"))


def test_cases_that_point_both_ways_make_a_warning_that_does():
    found = [Located(finding("disagreement", "FORM", other=other, pf=0.1)) for other in (0.01, 0.5)]
    assert [each.effect for each in summarised(found)] == ["either"]


def test_a_yearly_chance_is_no_return_period(demo):
    said = beside(demo.result, survival_through={25: 0.71, 100: 0.48})
    assert "through 25 years is 71%, and through 100 years is 48%." in said
    assert "no return period" in said
    assert "one flood a year" not in said
    apart = {"assembly": "independent", "years": (StretchYear(year=2025, pf=0.1),)}
    said = beside(demo.result, survival_through={25: 0.71, 100: 0.48}, **apart)
    assert "one flood a year along the whole stretch" in said
    assert "as they are in 2025" in said
    assert "once in" not in finding("no-record", years=3.5).sentence()


@pytest.mark.parametrize(
    ("verdict", "pf", "said"),
    [
        ("pass", 1e-4, ("verdict hangs on", "an open exit, the stretch passes: 1 in 10,000 a")),
        ("fail", 5e-4, ("verdict does not hang on", "the stretch fails: 1 in 2,000 a")),
        ("incomplete", None, ("is not known",)),
    ],
)
def test_whether_the_verdict_hangs_on_the_exit(demo, verdict, pf, said):
    other = OtherExit(exit_type="open", pf=pf, verdict=verdict)
    assert all(each in beside(demo.result, other_exit=other) for each in said)


def test_the_instantaneous_pf_is_no_bound_once_there_is_a_history(demo):
    assert NO_BOUND not in beside(demo.result, instantaneous_pf=0.1)
    assert NO_BOUND in beside(demo.result, instantaneous_pf=0.1, prior_pf=0.2)


@pytest.mark.parametrize(
    ("ratio", "said"),
    [
        (1.004, "the same within 1%"),
        (1.06, "6% higher"),
        (0.6, "40% lower"),
        (0.31, "3.2 times lower"),
        (1234, "1,200 times higher"),
    ],
)
def test_a_comparison_follows_its_numbers(ratio, said):
    assert compared(ratio * 1e-7, 1e-7) == said


def test_three_assemblies_are_compared_with_the_one_that_decides(demo):
    figures = {"pf": 1e-3, "field_pf": 1e-3, "shared_pf": 5e-4, "independent_pf": 1.2e-3}
    assert assembly_sentences(changed(demo.result.stretch, assembly="field", **figures)) == [
        "The figure with a continuous soil decides the verdict.",
        "With independent sections, pf is 20% higher.",
        "With one shared river, pf is 2 times lower.",
    ]

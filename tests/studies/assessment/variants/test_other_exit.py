"""Whether the verdict hangs on the factor of a hole."""

import pytest

from studies import run_study
from tests.studies.assessment.invented import dike, pf_of


def study(length, **keys):
    requirement = {"annual_probability": 0.01}
    return dike(length, requirement=requirement, **keys)


@pytest.mark.parametrize(
    ("length", "verdict", "other"), [(130, "fail", "open"), (400, "pass", "hole")]
)
def test_the_other_exit_is_the_one_that_could_turn_the_verdict(length, verdict, other):
    stretch = run_study(study(length)).stretch
    assert (stretch.verdict, stretch.other_exit.exit_type) == (verdict, other)
    assert stretch.other_exit.pf == pytest.approx(pf_of(study(length, exit_type=other)), rel=0.03)


@pytest.mark.parametrize("keys", [{"exit_type": "open"}, {"variables": {"model_factor": 1}}])
def test_there_is_none_where_no_such_factor_is_taken(keys):
    assert run_study(study(130, **keys)).stretch.other_exit is None

"""A fault in our code is never reported as bad input, nor bad input as a fault."""

import itertools

import numpy as np
import pytest
from scipy import stats

from studies import StudyError, load_study, make_study
from studies.errors import InputError
from studies.files.sources import Sources
from studies.problems import Problems
from studies.study.variables.build import build_input
from studies.study.variables.families import FAMILIES
from tests.studies.helpers import REQUIREMENT, SOIL


def shape_error(*_, **__):
    return np.zeros(2) + np.zeros(3)


def division_error(*_, **__):
    return 1 / len([])


@pytest.mark.parametrize("fault", [shape_error, division_error])
@pytest.mark.parametrize(
    "place",
    [
        "keys.base.quantity",
        "variables.entries.quantity",
        "variables.build.from_parameters",
        "variables.build.check_plausible",
        "drafting.rows.parse_parameter",
        "drafting.rows.checked_name",
    ],
)
def test_a_planted_fault_comes_through_loading(write, monkeypatch, place, fault):
    table = "section,length,seepage_length\nA,100,50\n"
    path = write(f'tables.sections = "sections.csv"\n{SOIL}{REQUIREMENT}', sections_csv=table)
    monkeypatch.setattr(f"studies.study.{place}", fault)
    with pytest.raises((ValueError, ZeroDivisionError), match=r"broadcast|division") as caught:
        load_study(path)
    assert not isinstance(caught.value, StudyError | InputError)


def test_a_fault_does_not_turn_a_distribution_into_a_table(monkeypatch):
    monkeypatch.setattr("studies.study.scripting.distribution_keys.from_parameters", shape_error)
    with pytest.raises(ValueError, match="broadcast"):
        make_study({"variables": {"seepage_length": stats.norm(60, 5)}})


@pytest.mark.parametrize("family", sorted(FAMILIES.keys() - {"scipy", "quantiles"}))
def test_extreme_parameters_are_bad_input(family):
    """Any other error than ours fails this test."""
    own = [key for key in FAMILIES[family].required if key != FAMILIES[family].handle]
    problems = Problems()
    for extra in (["mean"], ["mean", "sd"], ["median", "cov"], ["characteristic", "sd"], []):
        keys = [*own, *extra] if FAMILIES[family].handle or not own else own
        for values in itertools.product([0.0, -1.0, 1e-320, 50.0, 1e308], repeat=min(len(keys), 3)):
            parameters = dict(zip(keys, itertools.cycle(values))) | {"distribution": family}
            if "characteristic" in keys:
                parameters["quantile"] = 0.05
            with problems.at("here"):
                build_input("seepage_length", parameters, Sources(), "given")
    assert problems.count

"""The field where the chain alone is far off. Right values by plain Monte Carlo."""

import numpy as np
import pytest

from studies.assessment.field_check import simulate
from tests.studies.assessment.invented import ALL, dike, gumbel, lognormal, run
from tests.studies.helpers import kinds

COVER = {
    "cover_thickness": lognormal(3, 0.25),
    "cover_unit_weight": 17,
    "response_factor": lognormal(0.6, 0.12),
    "uplift_model_factor": lognormal(1, 0.05),
    "critical_heave_gradient": lognormal(0.5, 0.1),
}


def by_bligh(length, variables=None, **keys):
    soil = dict.fromkeys(("aquifer_thickness", "grain_size", "conductivity")) | {
        "seepage_length": length,
        "bligh_ratio": 15,
        "model_factor": lognormal(1, 0.05),
        "water_level": {"distribution": "gumbel", "location": 2, "scale": 0.2},
    }
    usual = {"model": "bligh", "assembly": "field", "length_effect": {"sensitive_fraction": 1}}
    return dike(variables=soil | (variables or {}), priors="thesis", **usual | keys)


def boil_beside_a_short_path(**keys):
    section = {
        "length": 250,
        "exit_points": [
            {"name": "ditch", "chainage": 100, "variables": {"seepage_length": {"mean": 90}}},
            {"name": "toe", "chainage": 110},
        ],
        "observations": [{"kind": "boil", "water_level": 2.0, "exit_point": "ditch"}],
    }
    return by_bligh(lognormal(30, 0.15), COVER, mechanisms=ALL, section=section, **keys)


def survived_with_a_weak_scenario(**keys):
    weak = {"name": "weak", "weight": 0.1, "variables": {"seepage_length": {"mean": 42}}}
    section = {"length": 1000, "scenarios": [{"name": "strong", "weight": 0.9}, weak]}
    return by_bligh(lognormal(80, 0.1), section=section, survived_level=3.0, **keys)


def with_a_best_grain_size():
    def head(seepage_length, grain_size):
        return seepage_length / 8 * np.exp(-((np.log(grain_size / 2.47e-4) / 0.45) ** 2))

    variables = {"grain_size": lognormal(2.5e-4, 0.15), "model_factor": lognormal(1, 0.2)}
    variables |= {"water_level": gumbel(0.35) | {"location": 2}, "bligh_ratio": None}
    return by_bligh(lognormal(60, 0.1), variables, model=head, section={"length": 2000})


def test_an_own_model_that_fails_at_both_ends_of_a_variable():
    result = run(with_a_best_grain_size())
    assert result.stretch.pf == pytest.approx(0.0458, rel=0.06)
    assert ("chain-corrected", "own-model") in {(e.kind, e.case) for e in result.findings}


def test_a_boil_weakens_the_soil_beside_it():
    result = run(boil_beside_a_short_path())
    assert result.stretch.pf == pytest.approx(0.129, rel=0.06)
    assert result.sections[0].pf == result.stretch.pf
    assert "chain-corrected" in kinds(result)


def test_the_rule_warns_of_a_boil_that_the_field_would_fail_on():
    study = boil_beside_a_short_path(
        assembly="independent", requirement={"annual_probability": 0.1}
    )
    result = run(study)
    assert result.stretch.verdict == "pass"
    assert "independent, field" in {each.case for each in result.findings}


def test_works_on_the_part_that_boiled_leave_its_neighbours():
    section = {
        "length": 500,
        "observations": [{"kind": "boil", "water_level": 2.1, "chainage": 240}],
    }
    keys = {"longest_section": 100, "works": [{"section": "A (3)", "widening": 60}]}
    study = by_bligh(lognormal(45, 0.15), COVER, mechanisms=ALL, section=section, **keys)
    assert run(study).stretch.pf == pytest.approx(4.46e-3, rel=0.12)


def test_survival_with_scenarios():
    assert run(survived_with_a_weak_scenario()).stretch.pf == pytest.approx(4.12e-4, rel=0.06)


def test_a_lower_sensitive_fraction_gets_the_same_correction():
    def factor(fraction):
        result = run(survived_with_a_weak_scenario(length_effect={"sensitive_fraction": fraction}))
        return next(e.numbers["factor"] for e in result.findings if e.kind == "chain-corrected")

    assert factor(0.5) == pytest.approx(factor(1), rel=0.02)


def test_a_neighbours_survival_counts():
    sections = [{"name": "A", "length": 500, "survived_level": 3.8}, {"name": "B", "length": 500}]
    low, high = run(by_bligh(lognormal(60, 0.15), sections=sections)).stretch.interval
    assert low < 3.85e-5 < high < 8e-5


def test_without_draws_the_interval_is_wide_and_the_run_says_so(monkeypatch):
    monkeypatch.setattr(simulate, "_MOST_PLACES", 1)
    survived, seen = run(survived_with_a_weak_scenario()), run(boil_beside_a_short_path())
    assert survived.stretch.interval[1] > 1.35 * survived.stretch.pf
    assert "chain-unchecked" in kinds(survived)
    assert "seen-unchecked" in kinds(seen)
    assert "own-model-unchecked" in kinds(run(with_a_best_grain_size()))

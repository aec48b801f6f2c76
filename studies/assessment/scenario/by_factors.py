"""The Dutch check: factors of safety at characteristic values, turned into β."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from limitstates.arrays import Array, Value
from limitstates.derivation import rule_for
from limitstates.model import arguments
from limitstates.practice.semi_probabilistic import FIXED_VALUES, QUANTILES, calibrated_beta
from reliability import Result

from ...errors import CalculationError
from ...findings import Finding, finding
from .analysis import Analysis, Answer
from .case import LOAD, PRESENT, Case
from .chance import Chance
from .strength import Strength, sunk
from .validity import passed_limits

_SLICES = (np.arange(400) + 0.5) / 400  # equally likely values of each of two variables
_FACTORS = ("model_factor", "uplift_model_factor")


class _Derived(NamedTuple):
    """A variable that follows from two others, and the one of those that it stands in for."""

    name: str
    source: str


_DERIVED = (
    _Derived("intrinsic_permeability", "permeability_ratio"),
    _Derived("conductivity", "transmissivity"),
    _Derived("cover_thickness", "sand_top_level"),
)


def _quantile_of(rule: Callable[..., Value], case: Case, quantile: float) -> float:
    """This quantile of what the rule derives from two independent variables."""
    first, second = arguments(rule)[0]
    slices = {name: case.inputs.marginals[name].ppf(_SLICES) for name in (first, second)}
    derived = rule(**{first: slices[first][:, None], second: slices[second]})
    return float(np.quantile(derived, quantile, method="hazen"))


def characteristic_values(case: Case) -> dict[str, float]:
    """The value that the check takes for each variable.

    A derived variable gets its own quantile, which is not that of what it follows from.
    """
    marginals, scenario = case.inputs.marginals, case.scenario
    values = {name: float(m.ppf(QUANTILES.get(name, 0.5))) for name, m in marginals.items()}
    for name in values.keys() & FIXED_VALUES.keys():
        if not scenario.gives(name):
            values[name] = FIXED_VALUES[name]
        elif name in _FACTORS:
            values[name] = float(marginals[name].mean)
    for name, source in _DERIVED:
        rule = rule_for(name, frozenset(marginals), scenario.physics.ends)
        if source in marginals and rule is not None and source in arguments(rule)[0]:
            del values[source]
            values[name] = _quantile_of(rule, case, QUANTILES[name])
    if "cover_thickness" in values:
        values["cover_thickness"] = max(values["cover_thickness"], 0.0)
    return values | {LOAD: case.design_water_level()}


def factors_of_safety(strength: Strength, level: Value, years_on: Value = 0) -> dict[str, Value]:
    """Each mechanism's resistance over its load; infinite where there is no net load."""
    values = sunk(strength.values, years_on)
    factors = {}
    for mechanism in strength.states:
        start, resistance = strength.balance(mechanism, values)
        load = level + years_on * values.get("water_level_rise", 0.0) - start
        with np.errstate(divide="ignore", invalid="ignore"):
            factors[mechanism] = np.where(load <= 0, np.inf + 0 * resistance, resistance / load)[()]
    return factors


def mechanism_betas(case: Case, values: dict[str, float], years_on: Array) -> dict[str, Array]:
    """Each mechanism's β at these characteristic values, in each of these years."""
    assert case.settings.requirement is not None
    norm = case.settings.requirement.annual_probability
    levels = np.array([case.design_water_level(int(each)) for each in years_on])
    factors = factors_of_safety(Strength(case.scenario.physics, values), levels, years_on)
    return {m: calibrated_beta(m, factor_of_safety=f, norm=norm) for m, f in factors.items()}


def _what_was_taken(case: Case) -> list[Finding]:
    """Notes on the uncertain inputs that the check has no characteristic value for."""
    random = set(case.inputs.random_names)
    given = {name for name in random if case.scenario.gives(name)}
    taken = {
        "mean": given.intersection(_FACTORS),
        "low": given & {"critical_heave_gradient"},
        "median": random - {*QUANTILES, *FIXED_VALUES, LOAD, "sand_top_level"},
    }
    found = [finding("taken", case=what, variables=sorted(n)) for what, n in taken.items() if n]
    if case.inputs.correlation:
        found.append(finding("no-correlation"))
    return found


def by_factors(case: Case) -> Analysis:
    """The case by the check. Its design point holds the characteristic values."""
    values = characteristic_values(case)
    beta = float(np.max(list(mechanism_betas(case, values, np.zeros(1)).values())))
    if np.isnan(beta):
        raise CalculationError("the model has no value at the characteristic values")
    passed = passed_limits(case, Strength(case.scenario.physics, values), values[LOAD])
    findings = [edge.passed_at("characteristic") for edge in passed]
    if beta == np.inf:
        findings.append(finding("no-load"))
    method, pf = case.settings.method, float(ndtr(-beta))
    return Analysis(
        case=case,
        method=method,
        answers={PRESENT: (Answer(Chance.with_beta(pf, beta)),)},
        converged=True,
        findings=(*findings, *_what_was_taken(case)),
        point=Result(
            method=method, pf=pf, beta=beta, converged=True, evaluations=1, design_point=values
        ),
    )

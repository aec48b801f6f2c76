"""The Dutch check: factors of safety at characteristic values, turned into β."""

from typing import Any

import numpy as np
from scipy.special import ndtr

from limitstates.practice.semi_probabilistic import FIXED_VALUES, QUANTILES, calibrated_beta

from .case import Case
from .validity import out_of_range


def check(case: Case) -> dict[str, Any]:
    """The fields of the scenario's result. Its design point holds the characteristic values."""
    requirement, marginals = case.settings.requirement, case.inputs.marginals
    assert requirement is not None
    values = {name: m.ppf(QUANTILES.get(name, 0.5)) for name, m in marginals.items()}
    if "cover_thickness" in values:
        values["cover_thickness"] = max(values["cover_thickness"], 0.0)
    values |= FIXED_VALUES | {"water_level": case.design_water_level}
    factors = {name: state.factor_of_safety(**values) for name, state in case.states.items()}
    norm = requirement.annual_probability
    beta = np.max([calibrated_beta(m, factor_of_safety=f, norm=norm) for m, f in factors.items()])
    warnings = [f"At the characteristic values, {text}." for text in out_of_range(case, values)]
    if beta == np.inf:
        warnings.append("There is no net load at the design water level, so this check gives pf 0.")
    if others := set(case.inputs.random_names) - {*QUANTILES, *FIXED_VALUES, "water_level"}:
        warnings.append(f"The check takes the median of {', '.join(sorted(others))}.")
    if case.inputs.correlation:
        warnings.append("The semi-probabilistic check ignores correlations.")
    return {
        "pf": float(ndtr(-beta)),
        "beta": float(beta),
        "converged": True,
        "design_point": {name: values[name] for name in marginals},
        "design_water_level": values["water_level"],
        "factors_of_safety": factors,
        "warnings": warnings,
    }

"""The failure probability of something that has survived a known load."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from scipy.special import ndtri

from distributions import Joint
from distributions.parameters import finite, require

from ..automatic.analyze import analyze
from ..methods import run_method
from ..options import settle_seed
from ..problem import Margin
from ..results import Result
from ..sampling.estimates import Z95
from ..systems import complement, parallel, reroute


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class UpdatedResult(Result):
    """What `update_on_survival` returns: a `Result`, given that a load was survived.

    Attributes:
        survival_probability: The chance, beforehand, of surviving that load.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import update_on_survival
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> result = update_on_survival(
        ...     lambda r, s: r - s, inputs, variable="s", survived=7, seed=1
        ... )
        >>> print(f"{result.survival_probability:.1f}")
        0.5
    """

    survival_probability: float


def _survival(g: Margin, inputs: Joint, seed: int) -> tuple[float, float, int]:
    """Its probability, cov and cost, estimated from whichever side is rarer."""
    failure = analyze(g, inputs, target_cov=0.01, seed=seed)
    if failure.pf <= 0.5:
        cov = (failure.cov or 0) * failure.pf / (1 - failure.pf) if failure.pf else 0.0
        return 1 - failure.pf, cov, failure.evaluations
    survival = analyze(complement(g, inputs.names), inputs, target_cov=0.01, seed=seed)
    return survival.pf, survival.cov or 0.0, failure.evaluations + survival.evaluations


def update_on_survival(
    g: Margin,
    inputs: Joint,
    *,
    variable: str,
    survived: float,
    method: str = "auto",
    seed: int | None = None,
    **options: Any,
) -> UpdatedResult:
    """The failure probability, given that a known load was survived.

    Every other variable must have had the same value then as now: that is so for soil, but not for
    a dike that has been changed or damaged since.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        variable: The name of the load. It must not be correlated with another input.
        survived: The value that it had, in its unit.
        method: "auto", "form", "sorm", "monte-carlo", "importance-sampling" or "subset".
        seed: The same seed gives the same result.
        **options: Those of the method.

    Returns:
        The updated result, with the chance beforehand of surviving.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import update_on_survival
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> result = update_on_survival(
        ...     lambda r, s: r - s, inputs, variable="s", survived=5, seed=1
        ... )
        >>> print(f"{result.beta:.1f}")
        4.6
    """
    require(variable in inputs.names, f"{variable!r} is not one of {', '.join(inputs.names)}")
    correlated = any(variable in pair for pair in inputs.correlation)
    require(not correlated, f"the survived {variable} must not be correlated with other variables")
    load, seed = finite("survived", survived), settle_seed(seed)
    back_then = inputs.replace(**{variable: load})
    survival, survival_cov, spent = _survival(g, back_then, seed + 1)
    require(survival > 0, f"the model cannot survive {variable} = {load:g}; check both")
    tested = reroute(g, inputs.names, lambda **values: values | {variable: load})
    both = run_method(
        method, parallel(g, complement(tested, inputs.names)), inputs, seed, **options
    )
    pf = float(np.minimum(both.pf / survival, 1))
    changes: dict[str, Any] = {
        "pf": pf,
        "beta": float(-ndtri(pf)) if pf else both.beta,
        "evaluations": both.evaluations + spent,
        "history": tuple((n, min(p / survival, 1.0), cov) for n, p, cov in both.history),
        "attempts": (both,),
    }
    if both.interval is not None and both.cov is not None:
        cov = float(np.hypot(both.cov, survival_cov))
        extra = np.exp(Z95 * (cov - both.cov)) if np.isfinite(cov) else 1.0
        low, high = both.interval[0] / survival / extra, both.interval[1] / survival * extra
        changes |= {"cov": cov, "interval": (float(min(low, 1)), float(min(high, 1)))}
    if survival < 0.01:
        changes["warnings"] = (
            *both.warnings,
            f"The survival had a probability of only {survival:.2g}, so it casts doubt on the "
            "inputs or the model.",
        )
    kept = {part.name: getattr(both, part.name) for part in fields(Result)}
    return UpdatedResult(**kept | changes, survival_probability=survival)

"""The value of a design parameter that gives a target reliability."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from distributions import Joint
from distributions.errors import ParameterError

from ..methods import run_method
from ..options import settle_seed
from ..problem import Margin
from ..results import Result


def find_value(
    beta_of: Callable[[float], float], target: float, bounds: tuple[float, float], slack: float
) -> float:
    """Where `beta_of` comes within `slack` of the target."""
    from scipy.optimize import brentq

    @cache
    def miss(value: float) -> float:
        gap = float(np.clip(beta_of(value) - target, -50, 50))
        if np.isnan(gap):
            raise ParameterError(f"no beta was found at {value:g}; narrow the bounds")
        return 0.0 if abs(gap) <= slack else gap

    low, high = float(bounds[0]), float(bounds[1])
    if miss(low) * miss(high) > 0:
        raise ParameterError(
            f"beta is {miss(low) + target:.3f} at {low:g} and {miss(high) + target:.3f} at "
            f"{high:g}, so {target:g} is not between them; widen the bounds"
        )
    return float(brentq(miss, low, high, xtol=1e-7 * abs(high - low)))


def solve_parameter(
    g: Margin,
    inputs: Callable[[float], Joint],
    *,
    target_beta: float,
    bounds: tuple[float, float],
    method: str = "auto",
    seed: int | None = None,
    **options: Any,
) -> tuple[float, Result]:
    """Find the value of a parameter, such as a seepage length, that gives a target β.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: Takes a value of the parameter, and returns the `Joint` for it.
        target_beta: The reliability index to reach.
        bounds: The values between which to search, in the parameter's unit.
        method: "auto", "form", "sorm", "monte-carlo", "importance-sampling" or "subset".
        seed: The same seed gives the same result.
        **options: Those of the method.

    Returns:
        The value, and the result there.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import solve_parameter
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> strength, result = solve_parameter(
        ...     lambda r, s: r - s,
        ...     lambda mean: inputs.replace(r=Normal(mean=mean, sd=0.8)),
        ...     target_beta=5,
        ...     bounds=(5, 12),
        ...     method="form",
        ... )
        >>> print(f"{strength:.2f} {result.beta:.2f}")
        8.00 5.00
    """
    seed = settle_seed(seed)

    @cache
    def result_at(value: float) -> Result:
        return run_method(method, g, inputs(value), seed, **options)

    slack = 0.002 if result_at(float(bounds[0])).cov is not None else 1e-7
    value = find_value(lambda at: result_at(at).beta, target_beta, bounds, slack)
    if abs(result_at(value).beta - target_beta) > 0.05:
        raise ParameterError(f"beta jumps past {target_beta:g} at {value:g} without reaching it")
    return value, result_at(value)

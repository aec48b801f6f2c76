"""How β responds to the mean and the sd of each variable."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from distributions import Joint

from ..approximation.form import form
from ..problem import Margin, Problem

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False)
class BetaDerivatives:
    """What `beta_derivatives` returns: how β changes with each mean and sd.

    Attributes:
        mean: dβ/d(mean) by name, with the sd held, in one over the variable's unit. NaN where a
            moment is infinite.
        sd: dβ/d(sd) likewise, with the mean held.
        evaluations: The number of points at which g was computed.
        warnings: Reasons to doubt the numbers.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import beta_derivatives
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> print(f"{beta_derivatives(lambda r, s: r - s, inputs).sd['r']:.2f}")
        -3.20
    """

    mean: Mapping[str, float]
    sd: Mapping[str, float]
    evaluations: int
    warnings: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """Returns a row for each variable, with `mean` and `sd`."""
        import pandas as pd

        return pd.DataFrame({"mean": self.mean, "sd": self.sd}).rename_axis("variable")


def beta_derivatives(g: Margin, inputs: Joint) -> BetaDerivatives:
    """How β changes with the mean and the sd of each variable.

    They are central differences of FORM's β, as one batch. See `Distribution.with_moments`.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.

    Returns:
        Both derivatives by name, in one over each variable's unit.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import beta_derivatives
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> print(f"{beta_derivatives(lambda r, s: r - s, inputs).mean['r']:.2f}")
        1.00
    """
    Problem.single(g, inputs)
    moments = {name: (m.mean, m.sd) for name, m in inputs.marginals.items()}
    usable = [name for name, pair in moments.items() if np.isfinite(pair).all()]
    by_mean, by_sd = dict.fromkeys(inputs.names, np.nan), dict.fromkeys(inputs.names, np.nan)
    warnings = tuple(f"{name} has no finite mean and sd." for name in moments if name not in usable)
    if not usable:
        return BetaDerivatives(mean=by_mean, sd=by_sd, evaluations=0, warnings=warnings)
    varied, steps = {}, {}
    for name, own in zip(usable, np.eye(len(usable)), strict=True):
        mean, sd = moments[name]
        step = steps[name] = 5e-3 * sd if sd else 1e-4 * (abs(mean) or 1)
        means = mean + step * np.kron(own, [1, -1, 0, 0])
        sds = sd + step * np.kron(own, [0, 0, 1, -1])
        varied[name] = inputs.marginals[name].with_moments(mean=means, sd=sds) if sd else means
    result = form(g, inputs.replace(**varied), tolerance=1e-5)
    for name, (up, down, wide, narrow) in zip(
        usable, result.beta.reshape(-1, 4).tolist(), strict=True
    ):
        by_mean[name] = float((up - down) / (2 * steps[name]))
        by_sd[name] = float((wide - narrow) / (2 * steps[name]))
    return BetaDerivatives(
        mean=by_mean, sd=by_sd, evaluations=result.evaluations, warnings=warnings + result.warnings
    )

"""First-order and total indices, their groups, and the points that they are based on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import ndtri, stdtrit

from distributions import Joint
from distributions.parameters import Array, Value, require

from ..display.tables import as_html
from ..doubts import doubt
from ..problem import Problem

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Groups = Mapping[str, Sequence[str]]
Interval = tuple[float, float]
REPLICATES = 8
NO_VARIANCE = doubt("no-variance")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Indices:
    """Shares of the variance of g, or of failure, by variable or group.

    Attributes:
        method: How they were computed.
        first: The share of each alone, from 0 to 1.
        total: Its share with all of its interactions.
        evaluations: The number of points at which g was computed.
        first_interval: The 95% intervals of `first`, if they were sampled.
        total_interval: Those of `total`.
        validation_error: For an expansion, the share of the variance that it fails to predict at
            fresh points.
        warnings: Reasons to doubt the numbers.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import sobol
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> shares = sobol(lambda r, s: r - s, inputs, seed=1)
        >>> print(f"{shares.first['r']:.2f} {shares.total['s']:.2f}")
        0.64 0.36
    """

    method: str
    first: Mapping[str, float]
    total: Mapping[str, float]
    evaluations: int
    first_interval: Mapping[str, Interval] = field(default_factory=dict)
    total_interval: Mapping[str, Interval] = field(default_factory=dict)
    validation_error: float | None = None
    warnings: tuple[str, ...] = ()
    _constants: frozenset[str] = frozenset()  # names that a plot leaves out

    def to_frame(self) -> pd.DataFrame:
        """Returns a row for each variable, with both indices and their intervals."""
        import pandas as pd

        columns = {"first": self.first, "total": self.total}
        for kind, intervals in (("first", self.first_interval), ("total", self.total_interval)):
            for side, label in enumerate(("lower", "upper") if intervals else ()):
                columns[f"{kind}_{label}"] = {name: ends[side] for name, ends in intervals.items()}
        return pd.DataFrame(columns).rename_axis("variable")

    def plot(self, axes: Axes | None = None) -> Figure:
        """Returns a figure of both indices without the constants: a new one, or that of `axes`."""
        from ..display.figures import Shares, draw_shares

        series = [
            Shares("alone (first order)", self.first, self.first_interval),
            Shares("with interactions (total)", self.total, self.total_interval),
        ]
        return draw_shares(series, self._title(), self.warnings, axes, leave_out=self._constants)

    def _title(self) -> str:
        title = f"{self.method} indices, {self.evaluations:,} evaluations"
        if self.validation_error is None:
            return title
        return f"{title}, validation error {self.validation_error:.2g}"

    def _repr_html_(self) -> str:
        return as_html(self._title(), [self.to_frame()], self.warnings)

    def __repr__(self) -> str:
        rows = [f"{n}: first {v:.4f}, total {self.total[n]:.4f}" for n, v in self.first.items()]
        rows += [f"warning: {warning}" for warning in self.warnings]
        return "\n  ".join([f"<{self.method} indices, {self.evaluations} evaluations", *rows]) + ">"


def group_masks(inputs: Joint, groups: Groups | None) -> dict[str, Array]:
    """For each group, and each variable in no group, a mask over the random variables."""
    members = {label: list(names) for label, names in (groups or {}).items()}
    grouped = [name for names in members.values() for name in names]
    for name in grouped:
        require(name in inputs.names, f"groups name an unknown variable, {name!r}")
        require(grouped.count(name) == 1, f"{name!r} is in more than one group")
    for name in inputs.names:
        if name not in grouped:
            require(name not in members, f"group {name!r} has the name of a variable outside it")
            members[name] = [name]
    for pair in inputs.correlation:
        require(
            any(set(pair) <= set(names) for names in members.values()),
            f"{pair[0]} and {pair[1]} are correlated, where these indices have no meaning; put "
            "them in one group, or use shapley",
        )
    return {
        label: np.array([name in names for name in inputs.random_names], dtype=bool)
        for label, names in members.items()
    }


def constant_labels(masks: Mapping[str, Array]) -> frozenset[str]:
    """The constants among the result of `group_masks`, and the groups that hold nothing else."""
    return frozenset(label for label, mask in masks.items() if not mask.any())


@lru_cache(maxsize=8)
def _sobol_digits(dimension: int, log_size: int) -> Array:
    from scipy.stats import qmc

    net = qmc.Sobol(dimension, bits=30, scramble=False).random_base2(log_size)
    return (net.T * 2**30).astype(np.int32, order="C")


def quasi_normal(rng: np.random.Generator, dimension: int, size: int, replicates: int) -> Array:
    """Sobol points as (dimension, size, replicates), with `size` rounded up to a power of 2.

    Each replicate has its own random digital shift, so their scatter is the true error. A bootstrap
    would treat the points as random and overstate it many times.
    """
    digits = _sobol_digits(dimension, int(np.ceil(np.log2(size))))
    shifts = rng.integers(2**30, size=(dimension, 1, replicates), dtype=np.int32)
    # In memory each replicate stays together, which makes numpy's inner loops long.
    points = (digits[:, None] ^ shifts.mT) + 0.5
    points *= 2.0**-30
    return ndtri(points, out=points).mT


def finite_margins(problem: Problem, values: Mapping[str, Value], size: int) -> Array:
    with np.errstate(all="ignore"):
        margins = problem.call(values, size)
    if not np.isfinite(margins).all():
        raise problem.undefined(values, ~np.isfinite(margins), "NaN or infinite")
    return margins


def summarise(estimates: Mapping[str, Array]) -> tuple[dict[str, float], dict[str, Interval]]:
    """Means and 95% intervals from replicates. A share cannot lie outside [0, 1]."""
    table = np.array(list(estimates.values()))
    count, mean = table.shape[1], table.mean(1)
    reach = stdtrit(count - 1, 0.975) * table.std(1, ddof=1) / np.sqrt(count)
    middle, low, high = np.clip([mean, mean - reach, mean + reach], 0, 1).tolist()
    return (
        dict(zip(estimates, middle, strict=True)),
        dict(zip(estimates, zip(low, high, strict=True), strict=True)),
    )


def imprecision(intervals: Sequence[Interval]) -> tuple[str, ...]:
    widest = max(high - low for low, high in intervals)
    return (doubt("rough-indices", reach=widest / 2),) if widest > 0.3 else ()


def from_replicates(first: Mapping[str, Array], total: Mapping[str, Array], **rest: Any) -> Indices:
    (first_means, first_ends), (total_means, total_ends) = summarise(first), summarise(total)
    return Indices(
        first=first_means,
        total=total_means,
        first_interval=first_ends,
        total_interval=total_ends,
        warnings=rest.pop("warnings", ())
        + imprecision([*first_ends.values(), *total_ends.values()]),
        **rest,
    )


def without_variance(labels: Sequence[str], warning: str, **rest: Any) -> Indices:
    zeros = dict.fromkeys(labels, np.zeros(2))
    return from_replicates(zeros, zeros, warnings=(warning,), **rest)

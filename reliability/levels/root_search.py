"""The load at which a general g fails, point by point."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from distributions import Distribution, Joint
from distributions.parameters import Array, Value, finite, require

from ..problem import LimitStateError, Margin, Problem, accepted_names
from .sampler import Sample

# The loads tried first, as standard values. They bracket each root, and show a g that rises.
_STANDARD_TRIALS = np.array([-8, -4, -2, -1, 0, 1, 2, 3, 4, 5, 6.5, 9, 20])
_TOLERATED = 0.01  # the share of an answer that may hang on levels beyond the search
_NEGLIGIBLE = 1e-80  # a probability that may hang on them in any case


class Levels(NamedTuple):
    """The critical levels of some points, and the inputs' values there."""

    parts: list[Value]
    values: Mapping[str, Value]


def taking(function: Callable[..., Value], values: Mapping[str, Value]) -> Value:
    """The function, called with those of the values that it names."""
    names = accepted_names(function, tuple(values), called="the function")
    return function(**{name: values[name] for name in names})


def trial_loads(load: Distribution, bounds: tuple[float, float] | None) -> Array:
    """Ascending loads at which g is tried first. Its ends are those of the search."""
    trials = load.from_standard(_STANDARD_TRIALS)
    trials = trials[np.isfinite(trials)]
    if bounds is not None:
        low, high = finite("bounds", bounds)
        require(low < high, "bounds must be the lowest and the highest load, in that order")
        trials = np.append(trials[(low < trials) & (trials < high)], np.linspace(low, high, 5))
    trials = np.unique(trials)
    require(len(trials) > 1, "the load is constant; give bounds to search between, or level")
    return trials


class RootSearch:
    """Finds the load at which g is 0. A level beyond the trial loads is put just outside them."""

    def __init__(self, g: Margin, inputs: Joint, load: str, trials: Array) -> None:
        self.problem, self.load, self.trials = Problem(g, inputs), load, trials

    def _margins(self, values: Mapping[str, Value], index: Array, loads: Array) -> Array:
        """g at the points with this index, each under its own load."""
        taken = {name: x[index] if np.ndim(x) else x for name, x in values.items()}
        return self.problem.call(taken | {self.load: loads}, len(index))

    def _refuse_rising(self, margins: Array) -> None:
        """Raise where these margins, as (trial load, point), rise with the load."""
        rounding = 1e-9 * np.maximum(abs(margins[1:]), abs(margins[:-1]))
        if (rises := (np.diff(margins, axis=0) > rounding).any(1)).any():
            low, high = self.trials[rises.argmax() :][:2]
            raise LimitStateError(
                f"g is not monotone: it rises as {self.load} goes from {low:.6g} to {high:.6g}, "
                "so it has no single critical level. Use analyze, or narrow the bounds"
            )

    def __call__(self, values: Mapping[str, Value]) -> Levels:
        from scipy.optimize.elementwise import find_root

        trials, every = self.trials, np.arange(max(map(np.size, values.values()), default=1))
        margins = self._margins(values, np.tile(every, len(trials)), trials.repeat(len(every)))
        margins = margins.reshape(len(trials), -1)
        self._refuse_rising(margins)
        safe = (margins >= 0).sum(0)  # how many of the trial loads each point bears
        levels = np.where(safe, np.nextafter(trials[-1], np.inf), np.nextafter(trials[0], -np.inf))
        if (inside := every[(safe > 0) & (safe < len(trials))]).size:
            # A margin of exactly 0 is safe, so a plateau at 0 must not end the search.
            found = find_root(
                lambda x, index: np.clip(self._margins(values, index, x), -1e150, 1e150) + 1e-300,
                (trials[safe[inside] - 1], trials[safe[inside]]),
                args=(inside,),
                tolerances={"xatol": 1e-9 * np.diff(trials).min(), "xrtol": 1e-11, "fatol": 0},
            )
            levels[inside] = np.where(found.success, found.x, np.nan)
        return Levels([np.where(np.isnan(margins).any(0), np.nan, levels)], values)


def _beyond(what: str, reach: Array) -> str:
    return (
        f"{what} hangs on levels beyond the root search, which runs from {reach[0]:.6g} to "
        f"{reach[1]:.6g}; give critical_levels wider bounds, or a function for the level"
    )


def refuse_unseen_loads(
    levels: Array, weights: Array, reach: Array, load: Distribution, pf: float
) -> None:
    """Raise where pf under this load hangs on levels beyond the ends of the search."""
    below = (weights * ((levels < reach[0]) & np.isfinite(levels))).mean() * load.cdf(reach[0])
    above = (weights * (levels > reach[1])).mean() * load.sf(reach[1])
    require(below + above <= max(_TOLERATED * pf, _NEGLIGIBLE), _beyond("this load's pf", reach))


def refuse_unseen_levels(
    sample: Sample[Levels], reach: Array, likelihood: Callable[..., Value]
) -> None:
    """Raise where the likelihood hangs on levels beyond the ends of the search.

    Such a level could be anywhere further out, so it is tried at several distances.
    """
    outward = np.sign(sample.levels - sample.levels.clip(*reach))
    distances = np.array([0, 0.1, 1, 10, 1e6])[:, None] * np.ptp(reach)
    with np.errstate(all="ignore"):
        found = [
            sample.weights * taking(likelihood, {**sample.response.values, "critical_level": each})
            for each in sample.levels + outward * distances
        ]
    doubt = np.nansum(np.fmax.reduce(found) - np.fmin.reduce(found))
    require(doubt <= _TOLERATED * abs(np.nansum(found[0])), _beyond("the likelihood", reach))

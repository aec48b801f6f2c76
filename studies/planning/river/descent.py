"""A good plan along one river, quickly: one that no small change improves.

pf is concave in the hazard of each cell, so a tangent overstates it and is a safe linear limit.
The search solves for that limit, moves the tangent to the solution, and repeats.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from limitstates.arrays import Array

from ..optimum import Choices, priced, total
from .model import RiverModel

_MOST_TANGENTS = 12  # a plan seldom moves after five


def _along_tangent(
    model: RiverModel, losses: Sequence[Array], limit: float, at: Choices
) -> Choices | None:
    """A cheap choice that keeps the tangent at this one within the limit, if any does."""
    hazard = model.hazard(at)
    slopes = model.weights * np.exp(-hazard)
    rises = [
        model.changes(section, np.arange(len(own)), at) @ slopes
        for section, own in enumerate(losses)
    ]
    found = priced(losses, rises, limit - float(model.pf_with(hazard)))
    return found.choices if found else None


def _lessened(
    model: RiverModel, losses: Sequence[Array], limit: float, choices: Choices
) -> Choices:
    """This choice after the sections in turn took the cheapest option that still fits."""
    while True:
        before = choices
        dearest_first = np.argsort([-own[each] for own, each in zip(losses, choices, strict=True)])
        for section in dearest_first.tolist():
            own = losses[section]
            cheaper = np.flatnonzero(own < own[choices[section]])
            hazards = model.hazard(choices) + model.changes(section, cheaper, choices)
            if len(fitting := cheaper[model.pf_with(hazards) <= limit]):
                best = int(fitting[own[fitting].argmin()])
                choices = (*choices[:section], best, *choices[section + 1 :])
        if choices == before:
            return choices


def _descended(
    model: RiverModel, losses: Sequence[Array], limit: float, start: Choices
) -> Choices | None:
    """The cheapest choice that fits among those that tangents lead to from this start."""
    path = [start]
    for _ in range(_MOST_TANGENTS):
        found = _along_tangent(model, losses, limit, path[-1])
        if found is None or found in path:
            break
        path.append(found)
    if not (fitting := [each for each in path if model.pf(each) <= limit]):
        return None
    return _lessened(model, losses, limit, min(fitting, key=lambda each: total(losses, each)))


def good_choice(
    model: RiverModel, losses: Sequence[Array], limit: float, starts: Iterable[Choices]
) -> Choices | None:
    """The best choice within the limit that any of these starts leads to."""
    found = filter(None, (_descended(model, losses, limit, start) for start in starts))
    return min(found, key=lambda each: total(losses, each), default=None)

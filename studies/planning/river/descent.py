"""A good plan along one river, quickly: one that no small change improves.

pf is concave in the hazard of each cell, so a tangent overstates it and is a safe linear limit.
The search solves for that limit, moves the tangent to the solution, and repeats. Under the
field the tangent is only near, so every choice is held against the model itself.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array

from ..optimum import Choices, priced, total
from .model import RiverModel

_MOST_TANGENTS = 12  # a plan seldom moves after five
_LEAST_SHARE = 0.05  # of a section's own hazard, so that the tangent still tells options apart


class _Near(NamedTuple):
    """The hazard of a choice in each cell, and how other options would change it.

    Under the field, only a `share` of a section's own hazard is new to the stretch.
    """

    model: RiverModel
    choices: Choices
    hazard: Array
    share: float

    @classmethod
    def of(cls, model: RiverModel, choices: Choices) -> "_Near":
        hazard = model.hazard(choices)
        apart = np.sum([own[each] for own, each in zip(model.whole, choices, strict=True)], axis=0)
        slopes = model.weights * np.exp(-hazard)
        share = (slopes @ hazard) / (slopes @ apart) if slopes @ apart > 0 else 1.0
        return cls(model, choices, hazard, float(np.clip(share, _LEAST_SHARE, 1)))

    def changes(self, section: int) -> Array:
        """What the hazard gains if this section alone takes another option, as (option, cell)."""
        own = self.model.whole[section]
        return self.share * (own - own[self.choices[section]]).astype(float)


def _along_tangent(near: _Near, losses: Sequence[Array], limit: float) -> Choices | None:
    """A cheap choice that keeps the tangent within the limit, if any does."""
    slopes = near.model.weights * np.exp(-near.hazard)
    rises = [near.changes(section) @ slopes for section in range(len(losses))]
    found = priced(losses, rises, limit - float(near.model.pf_with(near.hazard)))
    return found.choices if found else None


def _with_cheaper(near: _Near, section: int, losses: Array, limit: float) -> _Near:
    """The choice with the cheapest option of this section that still fits."""
    model, choices = near.model, near.choices
    may_fit = model.pf_with(near.hazard + near.changes(section)) <= limit
    cheaper = np.flatnonzero(may_fit & (losses < losses[choices[section]]))
    for option in cheaper[losses[cheaper].argsort()].tolist():
        changed = (*choices[:section], option, *choices[section + 1 :])
        if model.pf(changed) <= limit:
            return _Near.of(model, changed)
    return near


def _lessened(
    model: RiverModel, losses: Sequence[Array], limit: float, choices: Choices
) -> Choices:
    """This choice after its sections, the dearest first, built less for as long as that fits."""
    near = _Near.of(model, choices)
    while True:
        choices = near.choices
        spent = np.array([own[each] for own, each in zip(losses, choices, strict=True)])
        for section in np.argsort(-spent).tolist():
            near = _with_cheaper(near, section, losses[section], limit)
        if near.choices == choices:
            return choices


def _descended(
    model: RiverModel, losses: Sequence[Array], limit: float, start: Choices
) -> Choices | None:
    """The cheapest choice that fits among those that tangents lead to from this start."""
    path = [start]
    for _ in range(_MOST_TANGENTS):
        found = _along_tangent(_Near.of(model, path[-1]), losses, limit)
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

"""The least loss of one measure for each section within a limit, for many draws at once.

The plan's own solver takes too long for that. Here a price of hazard finds works that nearly fill
the limit, and changes to one section at a time take up the rest.
"""

from typing import NamedTuple

import numpy as np

from limitstates.arrays import Array

from .places import Indices

_LOG_PRICES, _HALVINGS = (-12.0, 12.0), 12  # about the largest loss for the whole limit; to 0.6%
_CHANGES = 3  # of one section each; the first takes up nearly all that the price leaves
_NEARLY_SAFEST = 1.05  # times the least hazard: the works that count where none pass
_TINY = 1e-30


class Menu(NamedTuple):
    """Each choice's `loss` and `hazard`, as (draw, section, choice). The limit of hazard is 1.

    `steps` (section, choice) counts the plan's steps of widening from the choice before.
    """

    loss: Array
    hazard: Array
    steps: Array


def _taken(values: Array, chosen: Indices) -> Array:
    """The values (draw, section) of the chosen."""
    return np.take_along_axis(values, chosen[..., None], 2)[..., 0]


def _by_price(menu: Menu, room: Array) -> tuple[Indices, Indices]:
    """Works that fit in the room, and the same with one section a step short of that."""
    fitting, short = menu.hazard.argmin(2), menu.loss.argmin(2)
    scale = max(_taken(menu.loss, fitting).sum(1).max(), 1.0) / room
    low, high = (np.full(len(room), each) for each in _LOG_PRICES)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        price = (scale * np.exp(middle)).astype(menu.hazard.dtype)
        best = (menu.loss + price[:, None, None] * menu.hazard).argmin(2)
        fits = _taken(menu.hazard, best).sum(1) <= room
        fitting[fits], short[~fits] = best[fits], best[~fits]
        low, high = np.where(fits, low, middle), np.where(fits, middle, high)
    # Sections that are alike all change at one price, though a few of them may be enough.
    over = _taken(menu.hazard, short).astype(float)
    removed = over - _taken(menu.hazard, fitting)
    left = over.sum(1, keepdims=True) - removed.cumsum(1) - room[:, None]
    return np.where(left + removed > 0, fitting, short), np.where(left > 0, fitting, short)


def _changed(menu: Menu, room: Array, chosen: Indices) -> Indices:
    """The works after the change to one section that costs least and fits, if any fits."""
    hazard, draws = _taken(menu.hazard, chosen), np.arange(len(room))
    most = hazard + (room - hazard.sum(1))[:, None]
    extra = menu.loss - _taken(menu.loss, chosen)[..., None]
    extra = np.where(menu.hazard <= most[..., None], extra, np.inf).reshape(len(room), -1)
    best = extra.argmin(1)
    fits, chosen = np.isfinite(extra[draws, best]), chosen.copy()
    section, choice = np.divmod(best[fits], menu.loss.shape[2])
    chosen[draws[fits], section] = choice
    return chosen


def _trimmed(menu: Menu, room: Array, chosen: Indices) -> Array:
    """The loss of these works, with one widening cut back by the steps that the choices skip."""
    before, steps = np.maximum(chosen - 1, 0), menu.steps[np.arange(chosen.shape[1]), chosen]
    hazard, loss = _taken(menu.hazard, chosen) + _TINY, _taken(menu.loss, chosen).astype(float)
    spare = np.maximum(room - hazard.sum(1), 0)[:, None]
    rise = np.log(_taken(menu.hazard, before) + _TINY) - np.log(hazard)
    part = (np.log(hazard + spare) - np.log(hazard)) / np.maximum(rise, _TINY)
    back = np.minimum(np.floor(np.minimum(part, 1) * steps), steps - 1) / steps
    return loss.sum(1) - np.maximum(back * (loss - _taken(menu.loss, before)), 0).max(1)


def least_losses(menu: Menu) -> tuple[Array, Array]:
    """By draw: the least loss, and whether any works pass. If none do, nearly the safest count."""
    least = menu.hazard.min(2).sum(1)
    room = np.where(passes := least <= 1, 1.0, _NEARLY_SAFEST * least)
    fitting, short = _by_price(menu, room)
    mended = _changed(menu, room, short)
    is_better = _taken(menu.loss, mended).sum(1) < _taken(menu.loss, fitting).sum(1)
    is_better &= _taken(menu.hazard, mended).sum(1) <= room
    chosen = np.where(is_better[:, None], mended, fitting)
    for _ in range(_CHANGES):
        chosen = _changed(menu, room, chosen)
    return _trimmed(menu, room, chosen), passes

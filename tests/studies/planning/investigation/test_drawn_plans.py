"""The plans of many draws at once, against trying every plan."""

from itertools import product

import numpy as np
import pytest

from studies.planning.investigation.drawn_plans import Menu, least_losses


def widenings(extras, before, steps):
    """A menu of sections whose hazard falls by a tenth for each metre, from `before`."""
    hazard = before[..., None] * np.exp(-0.1 * extras)
    loss = np.broadcast_to(extras * np.arange(1.0, 1 + before.shape[1])[:, None], hazard.shape)
    return Menu(loss, hazard, np.broadcast_to(steps, hazard.shape[1:]))


@pytest.mark.parametrize(("sections", "excess"), [(1, 0), (3, 0.01)])
def test_they_are_nearly_the_cheapest(sections, excess):
    before = np.random.default_rng(1).lognormal(0, 1, (100, sections))
    menu = widenings(np.arange(0.0, 60, 4), before, 1)
    plans = np.array(list(product(range(15), repeat=sections)))
    loss, hazard = (each[:, np.arange(sections), plans].sum(2) for each in menu[:2])
    best = np.where(hazard <= 1, loss, np.inf).min(1)
    found, passes = least_losses(menu)
    assert passes.all()
    assert (found >= best).all()
    assert found.mean() <= (1 + excess) * best.mean()


def test_steps_that_the_choices_skip_are_taken():
    before = np.random.default_rng(2).lognormal(2, 0.5, (50, 1))
    found, _ = least_losses(widenings(np.arange(0.0, 60, 4), before, 4))
    assert found == pytest.approx(np.ceil(10 * np.log(before[:, 0])))


def test_where_nothing_passes_the_safest_counts():
    found, passes = least_losses(widenings(np.arange(11.0), np.array([[2.0], [9.0]]), 1))
    assert (found.tolist(), passes.tolist()) == ([7, 10], [True, False])

"""One study with every feature, against a simulation that uses nothing of sandboil."""

import numpy as np
import pytest
from scipy.special import ndtr

from studies import load_study, plan_study
from tests.problems import FIXTURES

SIZE = 2**19
ALONG = (np.arange(40)[:, None] + 0.5) / 40  # l/L


class Simulation:
    """The river is drawn high more often than it is, and `weights` make up for that."""

    def __init__(self):
        self.rng = np.random.default_rng(1)
        u = self.rng.normal(1.8, 1.2, SIZE)
        self.weights = 1.2 * np.exp(((u - 1.8) / 1.2) ** 2 / 2 - u**2 / 2)
        self.water = 2.5 - 0.35 * np.log(-np.log(ndtr(u)))
        self.model_factor = 0.58 * np.exp(0.33 * self.rng.normal(size=SIZE))
        self.uplift_factor = self.lognormal(1, 0.1)

    def lognormal(self, mean, cov):
        variance = np.log1p(cov**2)
        return mean * np.exp(self.rng.normal(-variance / 2, variance**0.5, SIZE))


class Piece:
    def __init__(self, river, exit_level):
        self.river, self.exit_level = river, exit_level
        self.length, self.k = river.lognormal(70, 0.1), river.lognormal(2e-4, 0.5)
        self.cover, self.response = river.lognormal(2.5, 0.2), river.lognormal(0.7, 0.1)
        self.erosion, self.grains = river.lognormal(0.05, 0.5), river.lognormal(2.5e-4, 0.15)
        self.widen(0)

    def widen(self, extra):
        self.length, river = self.length * (70 + extra) / 70, self.river
        x, sand = 20 / self.length, (self.grains / 2.08e-4) ** 0.4
        scale = 2.08e-4 / np.cbrt(self.k * 1.33e-6 / 9.81 * self.length) * sand
        shape = 0.91 * x ** (0.28 / (x**2.8 - 1) + 0.04)
        resistance = 0.25 * 16.19 / 9.81 * np.tan(np.radians(37))
        self.critical = river.model_factor * self.length * resistance * scale * shape
        self.barrier = np.tanh(2 * x) / 2

    def time_to_breach(self, net, at):
        barrier, length = self.barrier[at], self.length[at]
        holds = np.minimum(ALONG / barrier, 1 - 0.1 * (ALONG - barrier) / (1 - barrier))
        flux = self.k[at] * (net[at] - holds * self.critical[at]) / length
        return length * (1 / (89 * self.erosion[at] * flux**0.81)).mean(0)

    def fails(self, water, years=0):
        head = water + 0.008 * years - (self.exit_level - 0.004 * years)
        lifts = self.response * head > self.river.uplift_factor * self.cover * (16 / 9.81 - 1)
        heaves = self.response * head > 0.3 * self.cover
        net = head - 0.3 * self.cover
        fails = lifts & heaves & (net > self.critical)
        at = np.flatnonzero(fails)
        duration = self.river.lognormal(240 * 3600, 0.3)  # each flood has its own
        fails[at] = self.time_to_breach(net, at) <= duration[at]
        return fails

    def reads(self, head):
        expected = self.exit_level + self.response * (2.5 - self.exit_level)
        return np.exp(-(((head - expected) / 0.1) ** 2) / 2)


def assert_agrees(found, river, likelihood, failing):
    """Within four standard errors of the simulation, and sandboil's own 1%."""
    terms = river.weights * likelihood * failing / likelihood.mean()
    error = np.hypot(terms.std() / SIZE**0.5, 0.01 * found / 4)
    assert error < 0.03 * found
    assert found == pytest.approx(terms.mean(), abs=4 * error)


@pytest.fixture(scope="module")
def result():
    return plan_study(load_study(FIXTURES / "release-1.1/study.toml"), explain=False)


@pytest.mark.parametrize("years", [0, 12, 25])
def test_sections_and_stretch_through_the_years(result, years):
    river = Simulation()
    pieces = [Piece(river, level) for level in (-0.5, 0, 0)]
    record = [~each.fails(3.2) for each in pieces]
    record[0] = record[0] * pieces[0].reads(1.7)
    failing = [each.fails(river.water, years) for each in pieces]
    assert result.sections[0].governing_exit_point == "ditch"
    for section, *own in zip(result.sections, record, failing, strict=False):
        assert_agrees(section.years[years].cross_section_pf, river, *own)
    whole = np.prod(record, axis=0), np.any(failing, axis=0)
    assert_agrees(result.stretch.years[years].pf, river, *whole)


def test_the_planned_stretch_passes_through_its_last_year(result):
    river, plan = Simulation(), result.stretch_plan
    ditch, meadow = (70 + each.size for each in plan.measures)
    pieces = [Piece(river, level) for level in (-0.5, 0, 0)]
    seen = pieces[0].reads(1.7) * np.prod([~each.fails(3.2) for each in pieces], axis=0)
    for piece, length in zip(pieces, (ditch, meadow, meadow), strict=True):
        piece.widen(length - 70)
    first, last = (np.any([e.fails(river.water, t) for e in pieces], axis=0) for t in (0, 25))
    assert_agrees(plan.pf, river, seen, first)
    assert 0.8 < np.mean(river.weights * seen * last) / seen.mean() / result.stretch.required_pf < 1
    assert plan.cost == 50 * (300 * (ditch - 70) + 600 * (meadow - 70))

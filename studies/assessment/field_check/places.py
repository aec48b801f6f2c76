"""What drawn fields make of some places that are alike: where they fail, and their history."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from limitstates.arrays import Array

from ...study.checks.combinations import SHARED_FACTORS
from ...study.fields import SCENARIO
from ..history.evidence import Evidence
from ..scenario.case import LOAD, Case
from ..scenario.earlier_dike import earlier_name
from ..scenario.sampling import earlier_strength, likelihood_of
from ..scenario.strength import Strength, highest
from .draws import Draws


class Alike(NamedTuple):
    """Places with the same scenarios and evidence. `rows` are their indices along the stretch."""

    rows: Array
    cases: Sequence[Case]
    kind: int
    filter_failure: float  # the chance that a filter fails; 1 without one


class Fate(NamedTuple):
    """The load's standard value at which places fail, and the likelihood of their history.

    `failing` has the axes (year, place, draw), and `likelihood` the last two.
    """

    failing: Array
    likelihood: Array


def _coordinate(case: Case, name: str, draws: Draws) -> Array:
    """The standard normal field of a variable of the case's sample."""
    own = case.scenario.of_the_works
    variable = name.removeprefix(earlier_name(""))
    if variable in SHARED_FACTORS and name not in own:
        return draws.shared(variable)
    if name in own:
        return draws.along(f"{name} of the works", variable)
    return draws.along(variable if variable in own else name, variable)


def _noticed(evidence: Evidence, rows: Array, draws: Draws) -> Evidence:
    """The evidence with each chance of noticing a boil replaced by whether one would be."""
    signs = list(evidence.signs)
    for index, sign in enumerate(signs):
        if sign.detection is not None:
            score = draws.along(f"noticed at {sign.water_level}", SCENARIO)[rows].ravel()
            signs[index] = sign.model_copy(update={"detection": score < ndtri(sign.detection)})
    return evidence._replace(signs=tuple(signs))


def _in_scenario(case: Case, alike: Alike, years: Sequence[int], draws: Draws) -> Fate:
    inputs, shape = case.sampled_inputs, (len(alike.rows), draws.size)
    u = [
        np.zeros(shape) if name == LOAD else _coordinate(case, name, draws)[alike.rows]
        for name in inputs.random_names
    ]
    values = inputs.from_standard(np.reshape(u, (len(u), -1)))
    strength = Strength(case.scenario.physics, {n: v for n, v in values.items() if n != LOAD})
    failing = np.empty((len(years), np.prod(shape)))
    for row, years_on in zip(failing, years, strict=True):
        levels = strength.levels(years_on) if years_on else strength.present
        row[:] = case.load(years_on).to_standard(highest(levels))
    likelihood = np.ones(np.prod(shape))
    if not (evidence := case.evidence[alike.kind]).is_empty:
        earlier = earlier_strength(case, strength)
        likelihood *= likelihood_of(_noticed(evidence, alike.rows, draws), earlier, earlier.present)
    failing[np.isnan(failing)] = -np.inf  # where the model has no value
    return Fate(failing.reshape(len(years), *shape), likelihood.reshape(shape))


def _scenario_drawn(alike: Alike, fates: Sequence[Fate], draws: Draws) -> Array:
    """The index of the scenario at each place and draw. The weakest has the lowest scores."""
    scenarios = [case.scenario for case in alike.cases]
    weights = np.array([each.weight for each in scenarios])
    # A scenario with a flawed pile follows the one that it is a flaw of.
    has_flaws = any(each.flaw_of for each in scenarios)
    weights = weights.reshape(-1, 2 if has_flaws else 1)
    pf = np.reshape([ndtr(-each.failing[0]).mean() for each in fates], weights.shape)
    order = np.argsort(-pf[:, -1], kind="stable")
    cuts = ndtri(np.minimum(weights.sum(1)[order].cumsum()[:-1], 1))
    subsoil = order[cuts.searchsorted(draws.along(SCENARIO, SCENARIO)[alike.rows])]
    if not has_flaws:
        return subsoil
    is_flawed = draws.along("flaw", SCENARIO)[alike.rows] < ndtri(weights[:, 1].sum())
    return 2 * subsoil + is_flawed


def fate_of(alike: Alike, years: Sequence[int], draws: Draws) -> Fate:
    """The fate of these places in the present batch, so many years on."""
    fates = [_in_scenario(case, alike, years, draws) for case in alike.cases]
    failing, likelihood = fates[0]
    if len(fates) > 1:
        drawn = _scenario_drawn(alike, fates, draws)
        for index, each in enumerate(fates[1:], 1):
            failing = np.where(drawn == index, each.failing, failing)
            likelihood = np.where(drawn == index, each.likelihood, likelihood)
    if alike.filter_failure < 1:
        filter_holds = draws.along("filter", SCENARIO)[alike.rows] >= ndtri(alike.filter_failure)
        failing = np.where(filter_holds, np.inf, failing)
    return Fate(failing, likelihood)

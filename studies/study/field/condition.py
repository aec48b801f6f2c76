"""Each place's distributions, and its scenarios' weights, given the measurements around it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from distributions.dependence.nataf import pearson_correlation
from distributions.fields.kriging import Kriging
from distributions.fields.warped import Warp, Warped
from limitstates.arrays import Array

from ...errors import InputError
from ...files import limits
from ..model import CrossSection, Place, Scenario, Section
from ..variables.input import Input
from .scores import Mixed, mixed

# Readings reach a place if they may move its β by more than this, which is 0.5% of pf at β = 5.
_NEGLIGIBLE = 1e-3
_DEPTH = 5.0  # of a design point in standard space, by which a change of sd moves β

Krigings = Mapping[tuple[str, ...], Kriging]  # by the group of variables that it is of


@dataclass(frozen=True, eq=False)
class MeasuredInput(Input):
    """An input given the measurements. Its `parameters` and `position` are those before them."""

    def moved(self, distance: float) -> Input:
        assert isinstance(self.distribution, Warped)
        moved = super().moved(distance)
        return replace(moved, distribution=Warped(moved.distribution, self.distribution.warp))

    def stated(self) -> tuple[str, dict[str, float]]:
        low, median, high = self.distribution.ppf([0.05, 0.5, 0.95]).tolist()
        family = f"{super().stated()[0]}, given the measurements"
        return family, {"low": low, "median": median, "high": high}


class _News(NamedTuple):
    """The scores of a group of variables at one place, of which those in `read` were measured."""

    group: tuple[str, ...]
    read: frozenset[str]
    mean: Array
    covariance: Array


def _measured(given: Input, warp: Warp) -> Input:
    if given.distribution.is_constant:
        return given
    own = {each.name: getattr(given, each.name) for each in fields(Input)}
    own["distribution"] = Warped(given.distribution, warp)
    if given.origin == "assumed":  # which would be replaced by the bare prior, as after works
        own["origin"] = "fitted"
    return MeasuredInput(**own)


def _sd_and_correlation(covariance: Array) -> tuple[Array, Array]:
    sd = np.sqrt(np.diagonal(covariance, axis1=-2, axis2=-1))
    return sd, covariance / sd[..., None] / sd[..., None, :]


def _correlations(
    inputs: Mapping[str, Input], news: _News
) -> Iterator[tuple[tuple[str, str], float]]:
    between = _sd_and_correlation(news.covariance)[1]
    for (row, first), (column, second) in combinations(enumerate(news.group), 2):
        pair = [inputs[name].distribution for name in (first, second) if name in inputs]
        if len(pair) == 2 and all(isinstance(each, Warped) for each in pair):
            yield (
                (first, second),
                float(pearson_correlation(pair[0], pair[1], between[row, column])),
            )


def _given(
    point: CrossSection, mixtures: Mapping[str, Mixed | None], told: Sequence[_News]
) -> tuple[Scenario, ...]:
    if not told:
        return point.scenarios
    inputs = [{each.name: each for each in scenario.inputs} for scenario in point.scenarios]
    log_factors = np.zeros(len(inputs))
    for group, read, means, covariance in told:
        for name, mean, variance in zip(group, means, np.diag(covariance), strict=True):
            if (found := mixtures[name]) is None:
                continue
            warps, own = found.mixture.given(mean, np.sqrt(variance))
            for index, warp in zip(found.scenarios, warps, strict=True):
                inputs[index][name] = _measured(inputs[index][name], warp)
            # A variable that only follows a measured one would count the same news again.
            log_factors[list(found.scenarios)] += own if name in read else 0.0
    with np.errstate(divide="ignore"):
        log_weights = np.log([each.weight for each in point.scenarios]) + log_factors
    weights = np.exp(log_weights - np.logaddexp.reduce(log_weights)).tolist()
    is_reweighted = not np.allclose(weights, [each.weight for each in point.scenarios], atol=0)
    groups = [news for news in told if len(news.group) > 1]
    return tuple(
        replace(
            scenario,
            weight=weight if log_factors.any() else scenario.weight,
            stated_weight=scenario.weight if is_reweighted else None,
            inputs=tuple(own.values()),
            correlations=tuple(each for news in groups for each in _correlations(own, news)),
        )
        for scenario, own, weight in zip(point.scenarios, inputs, weights, strict=True)
    )


def _news(krigings: Krigings, chainages: Array) -> tuple[list[_News], list[dict[int, _News]]]:
    """That far from all readings; and for each group, that of the places that it reaches."""
    far, near = [], []
    for group, kriging in krigings.items():
        read = frozenset(group[each] for each in kriging.readings.variables)
        (means, covariances), usual = kriging.moments(chainages), kriging.far_moments()
        own, other = _sd_and_correlation(covariances), _sd_and_correlation(usual[1])
        spread = np.abs(own[0] - other[0]).sum(1) + np.abs(own[1] - other[1]).sum((1, 2)) / 2
        change = np.abs(means - usual[0]).sum(1) + _DEPTH * spread
        reached = np.flatnonzero(change > _NEGLIGIBLE / len(krigings)).tolist()
        near.append({each: _News(group, read, means[each], covariances[each]) for each in reached})
        if kriging.kernel.constant_share:
            far.append(_News(group, read, *usual))
    return far, near


def _section(section: Section, far: Sequence[_News], near: Sequence[list[_News]]) -> Section:
    """`near` has the news of the readings that reach each of its places."""
    names = {name for each in (far, *near) for news in each for name in news.group}
    mixtures = [{name: mixed(each, name) for name in names} for each in section.cross_sections]

    def given(index: int, own: Sequence[_News]) -> CrossSection:
        point, groups = section.cross_sections[index], [each.group for each in own]
        told = [*own, *(each for each in far if each.group not in groups)]
        return replace(point, scenarios=_given(point, mixtures[index], told))

    if section.has_exit_points:
        by_index = {p.cross_section: own for p, own in zip(section.places, near, strict=True)}
        points = [given(index, by_index[index]) for index in range(len(by_index))]
        return replace(section, cross_sections=tuple(points))
    reached = [any(mixtures[0][name] for news in own for name in news.group) for own in near]
    points, places = [] if all(reached) else [given(0, ())], []
    for place, own, is_reached in zip(section.places, near, reached, strict=True):
        places.append(Place(place.chainage, len(points) if is_reached else 0))
        if is_reached:
            points.append(replace(given(0, own), chainage=place.chainage))
    return replace(section, cross_sections=tuple(points), places=tuple(places))


def conditioned(sections: Sequence[Section], krigings: Krigings) -> list[Section]:
    far, near = _news(krigings, np.array([at for each in sections for at, _ in each.places]))
    counts = [len(each.scenarios) for each in sections for _ in each.places]
    if (count := sum(counts[each] for each in set().union(*near))) > limits.MEASURED_SCENARIOS:
        raise InputError(
            f"the places that it reaches have {count:,} scenarios, which is over the limit of "
            f"{limits.MEASURED_SCENARIOS:,}; widen field.spacing, or split the stretch"
        )
    by_place = ([each[index] for each in near if index in each] for index in range(len(counts)))
    return [_section(each, far, [next(by_place) for _ in each.places]) for each in sections]

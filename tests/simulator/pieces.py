"""A stretch of pieces, under the independent and the shared assembly.

Arrays have the axes (errors, flood): a draw of the two model errors, and a quantile of the flood.
Where each exit point draws the model errors with its soil, the first axis has one entry.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, xlog1py, xlogy

from .draws import aims_of, draw, lattice_normals
from .spot import MODEL_ERRORS, spots_of

_EDGES = np.linspace(-5, 8.5, 451)  # of the cells of the flood's score, 0.03 wide
FLOODS = (_EDGES[1:] + _EDGES[:-1]) / 2
FLOOD_CHANCES = -np.diff(ndtr(-_EDGES))
# The model errors are drawn wide and low, to cover both failure and a history that raises them.
_ERRORS_MEAN, _ERRORS_SD = np.array([-0.7, -0.2]), np.array([1.9, 1.4])
_LIFETIME_DRAWS = 2  # times fewer than for one year, as every year calls the models


class Sample(NamedTuple):
    """The soil of one spot. `weights` hold the history, by kind of piece, as (errors, soil)."""

    spot: object
    normals: dict
    weights: dict

    def chance(self, kind):
        return self.weights[kind].sum(axis=1, keepdims=True)

    def fragility(self, kind, years_on):
        """(errors, flood): the chance of failing, given the history."""
        weights, cells = self.weights[kind], len(FLOODS) + 1
        rows = cells * np.arange(len(weights))[:, None]
        table = 0.0
        for chance, level in self.spot.outcomes(self.normals, years_on):
            first_failing = rows + np.searchsorted(self.spot.load.at(FLOODS), level)
            where = np.broadcast_to(first_failing, weights.shape).ravel()
            table += chance * np.bincount(where, weights.ravel(), cells * len(weights))
        return _ratio(table.reshape(-1, cells).cumsum(axis=1)[:, :-1], self.chance(kind))

    def lifetime_pf(self, kind, last_year, rng):
        log_holds = 0.0  # (outcome, soil)
        for years_on in range(last_year + 1):
            duration = {"peak_duration": rng.standard_normal(self.weights[kind].shape[1])}
            chances, levels = zip(
                *self.spot.outcomes(self.normals | duration, years_on), strict=True
            )
            log_holds += xlog1py(1, -self.spot.exceedance(np.array(levels)))
        fails = np.array(chances) @ -np.expm1(log_holds)
        return _ratio(self.weights[kind] @ fails, self.chance(kind))


class Section:
    """`counts` has its pieces by kind: the one where things were seen, and the others."""

    def __init__(self, points, pieces, rng):
        self.points = [[(spot, aims_of(rng, spot)) for spot in spots] for spots in points]
        if not any(spots[0].seen for spots in points):
            self.counts = {"other": pieces}
        else:
            self.counts = {"seen": 1} | ({"other": pieces - 1} if pieces > 1 else {})

    def sample(self, rng, count, errors=None):
        """[point][scenario]. `errors` (draw, model) are the scores of shared model errors."""
        return [[_sample(rng, *each, count, errors) for each in point] for point in self.points]


def sections_of(study, rng):
    return [
        Section(
            [spots_of(study, section, point) for point in section.get("exit_points", [{}])],
            piece_count(study, section),
            rng,
        )
        for section in study["sections"]
    ]


def piece_count(study, section):
    effect = {"sensitive_fraction": 0.9, "independent_length": 300} | study.get("length_effect", {})
    fraction = section.get("sensitive_fraction", effect["sensitive_fraction"])
    return max(1, fraction * section["length"] / effect["independent_length"])


def _sample(rng, spot, aims, count, errors):
    if errors is None:
        normals, weights = draw(rng, spot.names, aims, count)
    else:
        own = [i for i, name in enumerate(spot.names) if name not in MODEL_ERRORS]
        normals, weights = draw(rng, [spot.names[i] for i in own], aims[:, own], count)
        normals |= dict(zip(MODEL_ERRORS, errors.T[:, :, None], strict=True))
    rows = np.ones((1 if errors is None else len(errors), 1))
    other = rows * weights * spot.likelihood_everywhere(normals)
    return Sample(spot, normals, {"other": other, "seen": other * spot.likelihood_seen(normals)})


def _ratio(part, whole):
    """0 where the whole is: what cannot have happened has no weight."""
    return part / np.where(whole > 0, whole, np.inf)


def scenario_weights(samples, kind):
    """(scenario, errors, 1): each scenario's weight times the likelihood of a piece's history."""
    held = np.array([[each.chance("other") for each in point] for point in samples])
    with_seen = np.array([[each.chance(kind) for each in point] for point in samples])
    prior = np.array([each.spot.weight for each in samples[0]])[:, None, None]
    return prior * held.min(axis=0) * _ratio(with_seen, held).prod(axis=0)


def _over_scenarios(samples, kind, values):
    weights = scenario_weights(samples, kind)
    return _ratio((weights * np.array(values)).sum(axis=0), weights.sum(axis=0))


def fragility(samples, kind, point, years_on):
    """(errors, flood): the chance that a piece fails at this exit point."""
    tables = [each.fragility(kind, years_on) for each in samples[point]]
    return np.minimum(_over_scenarios(samples, kind, tables), 1)


def worst_points(section, samples, years_on):
    """By kind of piece: the highest pf of its exit points, and that point."""
    return {
        kind: max(
            ((fragility(samples, kind, point, years_on) @ FLOOD_CHANCES).item(), point)
            for point in range(len(samples))
        )
        for kind in section.counts
    }


def lifetime_pf(section, rng, count, last_year):
    """The highest of any exit point, in either kind of piece."""
    samples = section.sample(rng, count // _LIFETIME_DRAWS)
    return max(
        _over_scenarios(samples, kind, [s.lifetime_pf(kind, last_year, rng) for s in point]).item()
        for kind in section.counts
        for point in samples
    )


def independent_pf(sections, worst):
    log_holds = sum(
        xlog1py(count, -points[kind][0])
        for section, points in zip(sections, worst, strict=True)
        for kind, count in section.counts.items()
    )
    return -np.expm1(log_holds)


def shared_pf(sections, worst_by_year, rng, error_count, soil_count):
    """By year. `worst_by_year` has the `worst_points` of each section."""
    standard = lattice_normals(rng, error_count)
    errors = _ERRORS_MEAN + _ERRORS_SD * standard
    log_weights = (standard**2 - errors**2).sum(axis=1) / 2
    log_holds = dict.fromkeys(worst_by_year, 0.0)
    for i, section in enumerate(sections):
        samples = section.sample(rng, soil_count, errors)
        for kind, count in section.counts.items():
            log_weights += xlogy(count, scenario_weights(samples, kind).sum(axis=0)[:, 0])
            for years_on, worst in worst_by_year.items():
                _, point = worst[i][kind]
                log_holds[years_on] += xlog1py(count, -fragility(samples, kind, point, years_on))
    weights = np.exp(log_weights - log_weights.max())
    return {
        years_on: np.average(-np.expm1(each) @ FLOOD_CHANCES, weights=weights)
        for years_on, each in log_holds.items()
    }

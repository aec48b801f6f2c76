"""A stretch of places, whose soil is drawn as fields. Arrays have the axes (place, draw)."""

import numpy as np
from scipy.special import logsumexp, ndtr, ndtri
from scipy.stats import norm

from . import pieces
from .places import measured_correlations, places_of

_UNAIMED = 0.25  # the share of the draws that finds how likely the history is
_LEAST_EIGENVALUE = 1e-8


class Fields:
    def __init__(self, study):
        self.places = places_of(study)
        self.correlations = measured_correlations(study, self.places)
        self.roots = {name: _root(each) for name, each in self.correlations.items()}

    def draw(self, rng, count):
        """Standard normal fields by name."""
        return {
            name: root @ rng.standard_normal((root.shape[1], count))
            for name, root in self.roots.items()
        }


def _root(correlation):
    values, vectors = np.linalg.eigh(correlation)
    kept = values > _LEAST_EIGENVALUE
    return vectors[:, kept] * np.sqrt(values[kept])


def _cuts(chances):
    """The scores at which a field is cut into cases with these chances, with both infinities."""
    return ndtri(np.clip([0, *np.cumsum(chances[:-1]), 1], 0, 1))


def _mean_score(chances, case):
    low, high = _cuts(chances)[case : case + 2]
    return (norm.pdf(low) - norm.pdf(high)) / max(chances[case], 1e-12)


def scenario_at(place, scores):
    return np.searchsorted(_cuts([spot.weight for spot in place.spots]), scores) - 1


def _flaw(spot):
    """The field that decides whether the works fail, and the chance that they do."""
    if "sheet_pile" in spot.works:
        return "sheet_pile", spot.works["sheet_pile"].get("failure_probability", 0.0)
    return "filter", spot.works.get("filter", 1.0)


class Aims:
    """Shifts of the fields: none, or towards one way in which one place fails."""

    def __init__(self, fields, alone, rng):
        """`alone` has each place as a piece by itself."""
        ways = [way for i, piece in enumerate(alone) for way in _ways_to_fail(i, piece, rng)]
        places, shifts, pfs = zip(*(way for way in ways if way[2] > 0), strict=True)
        self.fields, self.places = fields, np.array([0, *places])
        self.shifts = {n: np.array([s.get(n, 0.0) for s in ({}, *shifts)]) for n in fields.roots}
        self.chances = np.array([_UNAIMED, *((1 - _UNAIMED) * np.array(pfs) / sum(pfs))])

    def draw(self, rng, count):
        """Fields by name, and the weight of each draw."""
        aim = rng.choice(len(self.chances), count, p=self.chances)
        normals = self.fields.draw(rng, count)
        log_ratios = np.log(self.chances)[:, None]  # (aim, draw)
        for name, shifts in self.shifts.items():
            normals[name] += (self.fields.correlations[name][:, self.places] * shifts)[:, aim]
            at_aim = normals[name][self.places]
            log_ratios = log_ratios + shifts[:, None] * (at_aim - shifts[:, None] / 2)
        return normals, np.exp(-logsumexp(log_ratios, axis=0))


def _ways_to_fail(index, piece, rng):
    """(place, shift by name, rough pf) for each scenario, with a flaw in the works and without."""
    (samples,) = piece.sample(rng, 512)
    weights = [each.spot.weight for each in samples]
    for scenario, (sample, (spot, aims)) in enumerate(zip(samples, piece.points[0], strict=True)):
        pf = spot.weight * (sample.fragility("other", 0) @ pieces.FLOOD_CHANCES).item()
        field, flaw = _flaw(spot)
        outcomes = [0] * (flaw > 0) + [1] * (field == "sheet_pile")
        for outcome in outcomes:
            shift = dict(zip(spot.names, aims[1 + outcome], strict=True))
            shift["scenario"] = _mean_score(weights, scenario)
            shift[field] = _mean_score([flaw, 1 - flaw], outcome)
            yield index, shift, pf / len(outcomes)


def sums(aims, rng, count, years):
    """Over one batch of draws: the weight of the history, and that of failing with it by year."""
    fields, weights = aims.draw(rng, count)
    exceedances = np.zeros((len(years), count))  # of the flood that fails the weakest place
    for i, place in enumerate(aims.fields.places):
        scenarios = scenario_at(place, fields["scenario"][i])
        for scenario, spot in enumerate(place.spots):
            (here,) = np.nonzero((scenarios == scenario) & (weights > 0))
            if not here.size:
                continue
            normals = {name: each[i, here] for name, each in fields.items()}
            weights[here] *= spot.likelihood_everywhere(normals, ndtr(normals["noticed"]))
            weights[here] *= spot.likelihood_seen(normals)
            field, flaw = _flaw(spot)
            for highest, years_on in zip(exceedances, years, strict=True):
                levels = [level for _, level in spot.outcomes(normals, years_on)]
                level = np.where(ndtr(normals[field]) < flaw, levels[0], levels[-1])
                highest[here] = np.maximum(highest[here], spot.exceedance(level))
    return np.array([weights.sum(), *exceedances @ weights])

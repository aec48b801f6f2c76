"""The places of a stretch, and the fields that join them, given the measurements."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from .draws import draw
from .spot import MODEL_ERRORS, spots_of
from .variables import SCORES

CHANCE_FIELDS = ("scenario", "sheet_pile", "filter", "noticed")  # the middle two are flaws
_CONSTANTS = ("bedding_angle", "reference_bedding_angle", "drag_factor", "surface_factor")
_OF_A_FLOOD = ("erosion_coefficient", "peak_duration", "survived_duration", "water_level_rise")
_LENGTHS = {
    "grain_size": 180,
    "cover_thickness": 200,
    "conductivity": 600,
    "permeability_ratio": 600,
    "aquifer_thickness": 1500,
    "seepage_length": 3000,
    **dict.fromkeys((*MODEL_ERRORS, *_CONSTANTS, *_OF_A_FLOOD), math.inf),
}


class Place(NamedTuple):
    chainage: float
    section: dict
    point: dict  # empty for the centre of a cell
    spots: list  # from the weakest scenario to the strongest


def places_of(study):
    """In the order of the sections, before any measurement."""
    places, start = [], 0.0
    for section in study["sections"]:
        if "exit_points" in section:
            places += [
                Place(point["chainage"], section, point, spots_of(study, section, point))
                for point in section["exit_points"]
            ]
        else:
            places += _cells(study, section, start)
        start += section["length"]
    for place in places:
        if len(place.spots) > 1:
            place.spots.sort(key=_first_pf, reverse=True)
    return places


def _cells(study, section, start):
    count = math.ceil(section["length"] / study.get("field", {}).get("spacing", 25))
    centres = start + (np.arange(count) + 0.5) * section["length"] / count
    seen = [[] for _ in centres]
    for each in section.get("observations", ()):
        if each["kind"] != "no-boil":
            chainage = each.get("chainage", start + section["length"] / 2)
            seen[np.abs(centres - chainage).argmin()].append(each)
    return [
        Place(float(centre), section, {}, spots_of(study, section, {}, here))
        for centre, here in zip(centres, seen, strict=True)
    ]


def _first_pf(spot):
    """Before the history, the measurements and the works."""
    unaimed = np.zeros((1, len(spot.names)))
    normals, weights = draw(np.random.default_rng(0), spot.names, unaimed, 512)
    return weights @ spot.exceedance(spot.old_level(spot.soil(normals)))


def _correlation_length(study, name):
    if name in CHANCE_FIELDS:
        return study.get("length_effect", {}).get("independent_length", 300)
    lengths = _LENGTHS | study.get("field", {}).get("correlation_length", {})
    correlated = {each for pair in study.get("correlations", ()) for each in pair["variables"]}
    return min(lengths.get(each, 300) for each in (correlated if name in correlated else [name]))


def _covariance(study, name, first, second, local_share=0.0):
    regional = study.get("field", {}).get("regional_share", {}).get(name, 0.0)
    length = _correlation_length(study, name)
    alike = np.exp(-((np.subtract.outer(first, second) / length) ** 2))
    return regional + (1 - regional) * alike * (1 if math.isinf(length) else 1 - local_share)


def local_share(study, name):
    return study.get("field", {}).get("local_share", {}).get(name, 0.2)


def measured_correlations(study, places):
    """By field, its correlations (place, place). The places' spots are given the measurements."""
    names = dict.fromkeys(name for each in places for spot in each.spots for name in spot.names)
    kriged = {name: _kriged(study, name, places) for name in (*names, *CHANCE_FIELDS)}
    measured = [name for name in names if _readings(study, name)]
    for i, place in enumerate(places):
        _reweight(place, {n: (kriged[n][0][i], kriged[n][1][i, i] ** 0.5) for n in measured})
    return {
        name: covariance / np.sqrt(np.outer(covariance.diagonal(), covariance.diagonal()))
        for name, (_, covariance) in kriged.items()
    }


def _readings(study, name):
    return [row for row in study.get("tables", {}).get("measurements", ()) if name in row]


def _mixed_score(place, name, value):
    """The normal score of a value, in the distribution over all of a place's scenarios."""
    scores = [(spot.weight, spot.variables[name].score(value)) for spot in place.spots]
    below, above = (sum(w * ndtr(side * score) for w, score in scores) for side in (1, -1))
    return np.where(below < above, 1, -1) * ndtri(np.minimum(below, above))


def _kriged(study, name, places):
    """The mean (place) and covariance (place, place) of a field, given its readings."""
    chainages = np.array([place.chainage for place in places])
    covariance = _covariance(study, name, chainages, chainages)
    if not (rows := _readings(study, name)):
        return np.zeros(len(places)), covariance
    scores, errors = [], []
    for row in rows:
        value, nearest = row[name], places[np.abs(chainages - row["chainage"]).argmin()]
        if f"{name}.sd" in row:
            around = value + row[f"{name}.sd"] * np.array([-1, 0, 1])
        else:
            around = value * np.exp(math.log1p(row[f"{name}.cov"] ** 2) ** 0.5 * np.arange(-1, 2))
        low, score, high = _mixed_score(nearest, name, around)
        scores.append(score)
        errors.append((high - low) / 2)
    read_at, local = np.array([row["chainage"] for row in rows]), local_share(study, name)
    among = _covariance(study, name, read_at, read_at, local)
    np.fill_diagonal(among, 1 + np.square(errors))
    between = _covariance(study, name, read_at, chainages, local)
    gains = np.linalg.solve(among, between).T
    return gains @ scores, covariance - gains @ between


def _reweight(place, moments):
    """Give a place's spots the mean and sd, by name, that the measured fields have there."""
    weights = np.array([spot.weight for spot in place.spots])
    for name, (mean, sd) in moments.items():
        for i, spot in enumerate(place.spots):
            mixed = _mixed_score(place, name, spot.variables[name].at(SCORES))
            density = np.exp((mixed**2 - ((mixed - mean) / sd) ** 2 - SCORES**2) / 2)
            weights[i] *= density.sum()
            below = (density.cumsum() - density / 2) / density.sum()
            usable = (below > 1e-13) & (below < 1 - 1e-13)
            table = {"xp": ndtri(below[usable]), "fp": SCORES[usable]}
            spot.given_measurements[name] = partial(np.interp, **table)
    for spot, weight in zip(place.spots, weights / weights.sum(), strict=True):
        spot.weight = weight

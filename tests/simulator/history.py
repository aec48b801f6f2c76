"""Plausible evidence for a generated study: what one dike, drawn from it, would have shown."""

import math
from typing import NamedTuple

import numpy as np

from .fields import Fields, scenario_at
from .pieces import piece_count
from .places import local_share
from .spot import MODEL_ERRORS, boil_level, cover_level, head_under_cover, spots_of

_MARGIN = 0.05  # m below the true critical level, so that rounding cannot pass it
_READING_ERRORS = {
    "conductivity": ("cov", 0.3),
    "grain_size": ("cov", 0.05),
    "cover_thickness": ("cov", 0.05),
    "exit_level": ("sd", 0.05),
}


class Truth(NamedTuple):
    """The soil at one exit point or place. `where` holds the keys by which to observe there."""

    spot: object
    soil: dict
    where: dict


def true_pieces(rng, study):
    """For each section, the truth at each exit point of each of its pieces."""
    errors = {name: rng.standard_normal() for name in MODEL_ERRORS}
    truths = []
    for section in study["sections"]:
        points = section.get("exit_points", [{}])
        spots = [spots_of(study, section, point) for point in points]
        truths.append([])
        for _ in range(math.ceil(piece_count(study, section))):
            scenario = rng.choice(len(spots[0]), p=[spot.weight for spot in spots[0]])
            for point, scenarios in zip(points, spots, strict=True):
                spot = scenarios[scenario]
                normals = {name: rng.standard_normal() for name in spot.names} | errors
                where = {"exit_point": point["name"]} if point else {}
                truths[-1].append(Truth(spot, spot.soil(normals), where))
    return truths


def true_places(dice, study):
    """For each section, the truth at its places in a random order. Some of it is measured."""
    stretch = Fields(study)
    drawn = stretch.draw(dice.rng, 1)
    truths, everywhere = {each["name"]: [] for each in study["sections"]}, []
    for i, place in enumerate(stretch.places):
        normals = {name: each[i, 0] for name, each in drawn.items()}
        spot = place.spots[scenario_at(place, normals["scenario"])]
        where = {"chainage": round(place.chainage)}
        where = {"exit_point": place.point["name"]} if place.point else where
        truths[place.section["name"]].append(Truth(spot, spot.soil(normals), where))
        everywhere.append((place.chainage, spot, normals))
    if dice.chance(0.6) and (rows := _measurements(dice, study, everywhere)):
        study["tables"] = {"measurements": rows}
    return [[here[i] for i in dice.rng.permutation(len(here))] for here in truths.values()]


def _measurements(dice, study, everywhere):
    """`everywhere` has each place's chainage, true spot and normals."""
    uncertain = (set(spot.names) - set(spot.correlated) for _, spot, _ in everywhere)
    rows = []
    for name in sorted(set(_READING_ERRORS).intersection(*uncertain)):
        if dice.chance(0.4):
            continue
        count = dice.pick([1, 3, 6, 15])
        if count > 7 or dice.chance(0.3):  # with more, the product would choose its own
            study["field"].setdefault("local_share", {})[name] = dice.pick([0.1, 0.2, 0.4])
        local, (kind, error) = local_share(study, name), _READING_ERRORS[name]
        for _ in range(count):
            chainage, spot, normals = dice.pick(everywhere)
            own, slip = dice.rng.standard_normal(2)
            true = spot.variables[name].at((1 - local) ** 0.5 * normals[name] + local**0.5 * own)
            value = true + error * slip if kind == "sd" else true * np.exp(error * slip)
            at = round(chainage + dice.between(-4, 4), 1)
            rows.append({"chainage": at, name: float(f"{value:.4g}"), f"{name}.{kind}": error})
    return rows


def add_history(dice, study, truths):
    """One past flood for the stretch, and observations at or below it."""
    # Draws of whole fields are not aimed at what was seen, so there they get less of it.
    most_points, most_readings = (2, 2) if study["assembly"] == "field" else (3, 60)
    score = dice.between(0.8, 3.0)
    observed = min(0.7, 3 / len(truths))
    for section, here in zip(study["sections"], truths, strict=True):
        weakest = min(each.spot.old_level(each.soil) for each in here)
        level = round(float(min(here[0].spot.load.at(score), weakest - _MARGIN)), 2)
        if dice.chance(0.75):
            section["survived_level"] = level
            if "flood" in study and dice.chance(0.5):
                section["survived_duration"] = round(float(here[0].soil["peak_duration"]))
        if study["mechanisms"] != ["piping"] and dice.chance(observed):
            points = min(most_points, len(section.get("exit_points", [{}])))
            seen = [
                observation
                for truth in here[:points]
                if dice.chance(0.8)
                for observation in _seen(dice, study, truth, level, most_readings)
            ]
            if observations := seen + _no_boil(dice, study, here, level):
                section["observations"] = observations


def _seen(dice, study, truth, highest, most_readings):
    seen = []
    level = round(highest - dice.pick([0, 0, 0.3]), 2)
    if "uplift" in study["mechanisms"] and cover_level("uplift", truth.soil) < level:
        boils = "heave" in study["mechanisms"] and boil_level(truth.soil) < level
        if dice.chance(0.7):
            kind = "boil" if boils and dice.chance(0.7) else "uplift"
            seen.append({"kind": kind, "water_level": level})
    if dice.chance(0.5):
        sd = dice.pick([0.1, 0.15, 0.2])
        for _ in range(dice.pick([1, min(3, most_readings), dice.count(1, most_readings)])):
            level = round(highest - dice.between(0, 1.2), 2)
            head = head_under_cover(truth.soil, level) + sd * dice.rng.standard_normal()
            reading = {"water_level": level, "head": round(float(head), 3), "sd": sd}
            seen.append({"kind": "head", **reading})
    return [each | truth.where for each in seen]


def _no_boil(dice, study, here, highest):
    if not {"uplift", "heave"} <= set(study["mechanisms"]) or dice.chance(0.5):
        return []
    observation = {"kind": "no-boil"}
    if "exit_point" in here[0].where and dice.chance(0.5):
        observation |= dice.pick(here).where
        here = [each for each in here if each.where["exit_point"] == observation["exit_point"]]
    if dice.chance(0.5):
        observation["detection"] = dice.between(0.4, 0.9)
    first_boil = min(boil_level(each.soil) for each in here)
    return [observation | {"water_level": round(float(min(highest, first_boil - _MARGIN)), 2)}]

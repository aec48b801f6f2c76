"""Invented studies, each made from a seed, that mix all features of the probability model."""

import math

import numpy as np

from . import history
from .draws import draw
from .pieces import piece_count
from .spot import spots_of
from .variables import lognormal, normal

HOUR = 3600.0
_ALL_MECHANISMS = ["uplift", "heave", "piping"]
_MODELS = ["sellmeijer-2011"] * 4 + ["design-formula", "sellmeijer-1993", "full-solver-finite"]
_CREEP_RULES = ["bligh", "lane"]
_PAIRS = [
    ("grain_size", "conductivity"),
    ("aquifer_thickness", "conductivity"),
    ("cover_thickness", "cover_unit_weight"),
    ("cover_thickness", "response_factor"),
]
_LENGTH_FACTORS = (0.25, 8.0)  # between which a section's seepage lengths are scaled
_MOST_GAIN = 30  # of works in pf, so that the dike as it was could have a history


class Dice:
    """Random choices, as the plain and rounded numbers that a user would write."""

    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)

    def chance(self, probability):
        return self.rng.random() < probability

    def between(self, low, high):
        return rounded(self.rng.uniform(low, high))

    def log_between(self, low, high):
        return rounded(math.exp(self.rng.uniform(math.log(low), math.log(high))))

    def count(self, fewest, most):
        return int(self.rng.integers(fewest, most + 1))

    def pick(self, options):
        return options[self.rng.integers(len(options))]


def rounded(value):
    return float(f"{value:.3g}")


def generate(seed, *, field=False):
    """The keys of a study whose pf is roughly between 1e-4 and 0.1."""
    dice = Dice([seed, field])
    study = _stretch(dice, f"Invented study {seed}")
    is_long = not field and "flood" not in study and dice.chance(0.15)
    count = dice.count(16, 36) if is_long else dice.count(1, 2 if "flood" in study else 4)
    study["sections"] = [_section(dice, study, f"S{i + 1}", is_long) for i in range(count)]
    if field:
        _lay_out(dice, study)
    _add_works(dice, study)
    aim = dice.log_between(5e-4, 1e-1)
    pieces = sum(piece_count(study, section) for section in study["sections"])
    pf = 0.0
    for section in study["sections"]:
        reached = _aim_at(dice, study, section, aim / pieces * dice.log_between(0.4, 2.5))
        pf += reached * piece_count(study, section)
    truths = history.true_places(dice, study) if field else history.true_pieces(dice.rng, study)
    if dice.chance(0.7):
        history.add_history(dice, study, truths)
        pf /= 2
    allowed = min(pf * dice.log_between(0.25, 2), 0.2)
    study["requirement"] = {"annual_probability": rounded(allowed / 0.24)}
    return study


def _stretch(dice, name):
    study = {
        "name": name,
        "model": dice.pick(_MODELS + _CREEP_RULES),
        "priors": dice.pick(["thesis", "measured"]),
        "exit_type": dice.pick(["open", "hole", "unknown"]),
        "assembly": dice.pick(["independent", "shared", "shared"]),
        "mechanisms": dice.pick(
            [_ALL_MECHANISMS] * 6 + [["piping"]] * 2 + [["uplift", "piping"], ["heave", "piping"]]
        ).copy(),
        "length_effect": {
            "sensitive_fraction": dice.pick([0.4, 0.9, 1.0]),
            "independent_length": dice.pick([200, 300, 300]),
        },
    }
    variables = study["variables"] = _variables(dice, study)
    if dice.chance(0.3):
        pairs = (pair for pair in _PAIRS if dice.chance(0.6) and set(pair) <= variables.keys())
        study["correlations"] = [
            {"variables": list(pair), "coefficient": dice.pick([-0.4, 0.3, 0.5])} for pair in pairs
        ]
    if study["model"] not in _CREEP_RULES and dice.chance(0.25):
        study["flood"] = {"shape": dice.pick(["block", "river"])}
        if dice.chance(0.6):
            study["flood"]["base_level"] = dice.between(-0.5, 0.5)
        hours = dice.log_between(12, 150)
        variables["peak_duration"] = lognormal(hours * HOUR, cov=dice.between(0.2, 0.8))
    if dice.chance(0.3):
        span = dice.count(4, 10) if "flood" in study else dice.count(10, 75)
        study["years"] = {"start": 2025, "end": 2025 + span}
        rates = ["water_level_rise", "subsidence"]
        for rate in rates + (["polder_level_fall"] if "polder_level" in variables else []):
            if dice.chance(0.75):
                mean = dice.between(0.002, 0.012)
                variables[rate] = dice.pick([mean, normal(mean, rounded(mean / 3))])
    return study


def _variables(dice, study):
    spread = dice.pick([1, 1, 1, 0.25])  # the last is soil that is well known

    def soil(mean, low, high):
        return lognormal(mean, cov=rounded(spread * dice.between(low, high)))

    scale = dice.between(0.06, 0.15) if dice.chance(0.3) else dice.between(0.2, 0.45)
    location = rounded(dice.between(4.3, 5.5) - 6 * scale)
    variables = {
        "water_level": {"distribution": "gumbel", "location": location, "scale": scale},
        "seepage_length": soil(70.0, 0.05, 0.15),
        "exit_level": dice.pick([0.0, normal(0.0, 0.1), normal(0.2, 0.15)]),
        "cover_thickness": soil(dice.between(1, 3), 0.1, 0.3),
    }
    if study["model"] not in _CREEP_RULES:
        variables["aquifer_thickness"] = soil(dice.between(12, 40), 0.05, 0.2)
        variables["grain_size"] = soil(dice.between(1.8e-4, 3.5e-4), 0.08, 0.2)
        variables["conductivity"] = soil(dice.log_between(1e-4, 5e-4), 0.3, 0.7)
    if "uplift" in study["mechanisms"]:
        variables["cover_unit_weight"] = soil(dice.between(14.5, 18), 0.02, 0.05)
    if study["mechanisms"] != ["piping"]:
        variables["response_factor"] = soil(dice.between(0.55, 0.8), 0.04, 0.1)
    if dice.chance(0.35):
        level = dice.between(-0.6, 0.3)
        variables["polder_level"] = dice.pick([level, normal(level, 0.1)])
    if dice.chance(0.15):
        variables["model_factor"] = lognormal(1.0, cov=dice.between(0.05, 0.2))
    return variables


def _varied(dice, study, names, low, high):
    """Other means for those of these variables that the study has."""
    given = study["variables"]
    return {
        name: {"mean": rounded(given[name]["mean"] * dice.between(low, high))}
        for name in names
        if name in given
    }


def _section(dice, study, name, is_long):
    soil = ("seepage_length", "cover_thickness", "conductivity", "aquifer_thickness")
    own = _varied(dice, study, soil, 0.8, 1.25)
    location = study["variables"]["water_level"]["location"] + dice.between(-0.2, 0.2)
    own["water_level"] = {"location": rounded(location)}
    section = {"name": name, "length": dice.log_between(150, 2500), "variables": own}
    if dice.chance(0.15):
        own["model_factor"] = lognormal(dice.between(0.8, 1.1), cov=dice.between(0.1, 0.25))
    if dice.chance(0.15):
        section["exit_type"] = dice.pick(["open", "hole"])
    most = 2 if is_long or "flood" in study else 3
    if dice.chance(0.8 if is_long else 0.5):
        section["scenarios"] = _scenarios(dice, study, dice.count(2, most))
    is_costly = "flood" in study and "scenarios" in section and name != "S1"
    if not is_costly and dice.chance(0.1 if is_long else 0.4):
        points = range(dice.count(2, most))
        section["exit_points"] = [_exit_point(dice, study, section, f"P{i + 1}") for i in points]
    return section


def _scenarios(dice, study, count):
    """The usual subsoil, and rarer ones with a thinner cover and coarser sand."""
    rare = [
        {
            "name": f"channel {i}",
            "weight": round(dice.log_between(0.01, 0.4), 3),
            "variables": _varied(dice, study, ["cover_thickness"], 0.3 / i, 0.7 / i)
            | _varied(dice, study, ["conductivity"], 0.8 + 0.5 * i, 1.3 + 0.5 * i),
        }
        for i in range(1, count)
    ]
    if "response_factor" in study["variables"] and dice.chance(0.4):
        rare[-1]["variables"] |= _varied(dice, study, ["response_factor"], 1.05, 1.15)
    return [{"name": "clay", "weight": round(1 - sum(s["weight"] for s in rare), 3)}, *rare]


def _exit_point(dice, study, section, name):
    point = {"name": name, "variables": _varied(dice, study, ["seepage_length"], 0.8, 1.5)}
    if dice.chance(0.6):
        point["variables"]["exit_level"] = normal(dice.between(-0.8, 0.4), 0.1)
    if "scenarios" in section and dice.chance(0.4):
        cover = _varied(dice, study, ["cover_thickness"], 0.8, 1.5)
        point["scenarios"] = [{"name": "clay", "variables": cover}]
    return point


def _lay_out(dice, study):
    """Make it a study with fields, of at most some 80 places, or 30 with a flood."""
    study["assembly"] = "field"
    study["length_effect"]["sensitive_fraction"] = 1.0
    field = study["field"] = {"spacing": 50 if "flood" in study else dice.pick([25, 25, 40])}
    if "correlations" in study:
        del study["correlations"][1:]
    correlated = {name for pair in study.get("correlations", ()) for name in pair["variables"]}
    soil = ("conductivity", "cover_thickness", "grain_size", "seepage_length")
    given = [name for name in soil if name in study["variables"]]
    if dice.chance(0.4):
        field["correlation_length"] = {dice.pick(given): dice.log_between(100, 1500)}
    if dice.chance(0.25) and (name := dice.pick(given)) not in correlated:
        field["regional_share"] = {name: dice.between(0.2, 0.8)}
    start, longest = 0, (1500 if "flood" in study else 2000) // len(study["sections"])
    for section in study["sections"]:
        section["length"] = dice.count(150, longest)
        if points := section.get("exit_points"):
            more = range(len(points), dice.count(2, 8))
            points += [_exit_point(dice, study, section, f"P{i + 1}") for i in more]
            spots = dice.rng.choice(range(5, section["length"] - 5, 10), len(points), replace=False)
            for point, distance in zip(points, sorted(spots), strict=True):
                point["chainage"] = start + int(distance)
        start += section["length"]


def _add_works(dice, study):
    if not dice.chance(0.45):
        return
    sections = study["sections"]
    chosen = [each for each in sections if dice.chance(0.6)] or sections[:1]
    study["works"] = [{"section": each["name"], **_measure(dice)} for each in chosen]


def _measure(dice):
    pile = {"depth": dice.between(1.5, 4)}
    if dice.chance(0.6):
        pile["model_factor"] = lognormal(1.0, cov=dice.between(0.1, 0.3))
    if dice.chance(0.6):
        pile["failure_probability"] = dice.log_between(0.005, 0.2)
    return dice.pick(
        [
            {"widening": dice.log_between(1, 30)},
            {"seepage_dam": dice.between(0.2, 1)},
            {"sheet_pile": pile},
            {"filter": dice.log_between(0.02, 0.3)},
        ]
    )


def _aim_at(dice, study, section, pf):
    """Scale the section's seepage lengths to bring its cross-section near this pf; give its pf."""
    tiers = [section, *section.get("exit_points", ())]
    lengths = [tier["variables"]["seepage_length"] for tier in tiers]
    means = [each["mean"] for each in lengths]
    seed, (low, high) = dice.count(0, 2**30), _LENGTH_FACTORS
    for _ in range(7):
        factor = math.sqrt(low * high)
        for length, mean in zip(lengths, means, strict=True):
            length["mean"] = rounded(mean * factor)
        after = _rough_pf(seed, study, section)
        before = _rough_pf(seed, study | {"works": []}, section) if "works" in study else after
        low, high = (factor, high) if max(after, before / _MOST_GAIN) > pf else (low, factor)
    return after


def _rough_pf(seed, study, section):
    rng = np.random.default_rng(seed)
    weak_side = {"model_factor": -2.0, "conductivity": 1.0, "seepage_length": -1.0}

    def pf(spot):
        aims = np.outer([0, 1], [weak_side.get(name, 0.0) for name in spot.names])
        normals, weights = draw(rng, spot.names, aims, 512)
        return sum(c * weights @ spot.exceedance(level) for c, level in spot.outcomes(normals))

    return max(
        sum(spot.weight * pf(spot) for spot in spots_of(study, section, point))
        for point in section.get("exit_points", [{}])
    )

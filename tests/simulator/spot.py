"""One exit point in one scenario: its critical levels, its history, its works and its years.

`normals` maps the names of a spot to independent standard normal values. Their arrays broadcast.
"""

import warnings
from functools import reduce

import numpy as np
from scipy.special import ndtr

import limitstates
from limitstates.growth import Flood, critical_peak

from .variables import MODEL_FACTOR, Distribution, distributions, parameters, score_correlation

MODEL_ERRORS = ("model_factor", "uplift_model_factor")
COVER_CREDIT = 0.3  # head lost in a metre of cover
_OUR_NAMES = ("pile_factor", "survived_duration")  # drawn here, and unknown to the formulas


def spots_of(study, section, point, seen=None):
    """An exit point in each of its section's scenarios. `seen` replaces what was seen there."""
    own = {each["name"]: each for each in point.get("scenarios", ())}
    name = point.get("name")
    here = [o for o in section.get("observations", ()) if o.get("exit_point", name) == name]
    no_boils = [each for each in here if each["kind"] == "no-boil"]
    if seen is None:
        seen = [each for each in here if each["kind"] != "no-boil"]
    return [
        Spot((study, section, scenario, point, own.get(scenario["name"], {})), no_boils, seen)
        for scenario in section.get("scenarios", [{"name": "base"}])
    ]


class Spot:
    def __init__(self, tiers, no_boils, seen):
        self.study, section, scenario = tiers[:3]
        self.weight = scenario.get("weight", 1.0)
        self.mechanisms = self.study.get("mechanisms", ["piping"])
        self.no_boils, self.seen = no_boils, seen
        built = (each for each in self.study.get("works", ()) if each["section"] == section["name"])
        self.works = next(built, {})
        self.variables = distributions(tiers)
        self.load = self.variables.pop("water_level")
        if "sheet_pile" in self.works:
            factor = self.works["sheet_pile"].get("model_factor", MODEL_FACTOR)
            self.variables["pile_factor"] = Distribution(**parameters(factor))
        self.survived_level, duration = _survived_flood(self.study, section)
        if "flood" in self.study and self.survived_level is not None:
            self.variables["survived_duration"] = duration or self.variables["peak_duration"]
        self.names = [name for name, each in self.variables.items() if each.is_random]
        self.correlated, self.mixing = _correlations(self.study, self.variables)
        self.given_measurements = {}  # by name, from a score given the measurements to one without

    def soil(self, normals, *, rebuilt=False):
        """The value of each variable, before the works or after them."""
        scores = dict(normals)
        for name, row in zip(self.correlated, self.mixing, strict=True):
            scores[name] = sum(a * normals[n] for a, n in zip(row, self.correlated, strict=True))
        for name, to_score in self.given_measurements.items():
            scores[name] = to_score(scores[name])
        variables = dict(self.variables)
        for works, name in (("widening", "seepage_length"), ("seepage_dam", "exit_level")):
            if rebuilt and works in self.works:
                variables[name] = variables[name].moved(self.works[works])
        return {name: each.at(scores.get(name)) for name, each in variables.items()}

    def levels(self, soil, duration, rise=0.0):
        """The peak at which each mechanism fails, in a flood of this duration."""
        levels = {
            name: cover_level(name, soil) for name in ("uplift", "heave") if name in self.mechanisms
        }
        start = exit_head(soil) + COVER_CREDIT * soil["cover_thickness"]
        head = soil["model_factor"] * _critical_head(self.study["model"], soil)
        if (flood := self.study.get("flood")) is None:
            return levels | {"piping": start + head}
        growth = ("seepage_length", "aquifer_thickness", "conductivity", "erosion_coefficient")
        peak = critical_peak(
            Flood(flood["shape"], base_level=0.0),
            threshold=start,
            critical_head=head,
            peak_duration=duration,
            base_level=flood["base_level"] + rise if "base_level" in flood else exit_head(soil),
            **{name: soil[name] for name in growth},
            **{f"{name}_level": level for name, level in levels.items()},
        )
        return levels | {"piping": peak}

    def old_level(self, soil):
        """The critical level of the dike as it was, in the flood that it survived."""
        duration = soil.get("survived_duration", soil.get("peak_duration"))
        return _highest(self.levels(soil, duration).values())

    def outcomes(self, normals, years_on=0):
        """(chance, critical level) with a flaw in the works, and without one if that differs.

        The water's rise is taken off the level, so that the first year's load applies.
        """
        soil = self.soil(normals, rebuilt=True)
        for level, rate in (("exit_level", "subsidence"), ("polder_level", "polder_level_fall")):
            if level in soil:
                soil[level] = soil[level] - years_on * soil.get(rate, 0.0)
        rise = years_on * soil.get("water_level_rise", 0.0)
        levels = self.levels(soil, soil.get("peak_duration"), rise)
        plain = _highest(levels.values()) - rise
        if "filter" in self.works:
            return [(self.works["filter"], plain), (1 - self.works["filter"], plain + np.inf)]
        if pile := self.works.get("sheet_pile"):
            head = _critical_head("sheet-pile", soil | {"cutoff_depth": pile["depth"]})
            behind = exit_head(soil) + soil["pile_factor"] * head
            sound = np.maximum(behind, levels.get("uplift", -np.inf)) - rise
            flaw = pile.get("failure_probability", 0.0)
            return [(flaw, plain), (1 - flaw, sound)]
        return [(1.0, plain)]

    def exceedance(self, level):
        """The chance that a year's flood passes this level."""
        return ndtr(-self.load.score(level))

    def likelihood_everywhere(self, normals, noticed=None):
        """Of survival and `no-boil`. `noticed` is the quantile that decides a boil's detection."""
        if self.survived_level is None:
            return 1.0
        soil = self.soil(normals)
        likelihood = 1.0 * (self.old_level(soil) > self.survived_level)
        for each in self.no_boils:
            detection = each.get("detection", 1.0)
            found = detection if noticed is None else noticed < detection
            likelihood = likelihood * (1 - 1.0 * found * (boil_level(soil) <= each["water_level"]))
        return likelihood

    def likelihood_seen(self, normals):
        """Of the uplift, boils and heads that were seen here, but for a constant factor."""
        soil = self.soil(normals) if self.seen else {}
        occurs, misfit = 1.0, 0.0
        for each in self.seen:
            level = each["water_level"]
            if each["kind"] == "uplift":
                occurs = occurs * (cover_level("uplift", soil) <= level)
            elif each["kind"] == "boil":
                occurs = occurs * (boil_level(soil) <= level)
            else:  # less the expected 1, so that many readings do not underflow
                error = (each["head"] - head_under_cover(soil, level)) / each["sd"]
                misfit = misfit + error**2 - 1
        return occurs * np.exp(-misfit / 2)


def exit_head(soil):
    return np.maximum(soil["exit_level"], soil.get("polder_level", -np.inf))


def head_under_cover(soil, water_level):
    inland = soil.get("polder_level", soil["exit_level"])
    return inland + soil["response_factor"] * (water_level - inland)


def cover_level(mechanism, soil):
    """The water level at which the cover lifts, or the sand heaves."""
    inland = soil.get("polder_level", soil["exit_level"])
    unloaded = inland + (exit_head(soil) - inland) / soil["response_factor"]
    factor = soil["uplift_model_factor"] if mechanism == "uplift" else 1.0
    return unloaded + factor * _critical_head(mechanism, soil)


def boil_level(soil):
    return np.maximum(cover_level("uplift", soil), cover_level("heave", soil))


def _highest(levels):
    return reduce(np.maximum, levels)


def _critical_head(model, soil):
    known = {name: value for name, value in soil.items() if name not in _OUR_NAMES}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", limitstates.ModelRangeWarning)
        head = limitstates.critical_head(model, **known)
    assert not np.isnan(head).any(), f"{model} has no head for some of this soil"
    return head


def _survived_flood(study, section):
    """Its level, and its duration if that is known."""
    stated = section.get("survived_level", study.get("survived_level"))
    duration = section.get("survived_duration", study.get("survived_duration"))
    levels = [each["water_level"] for each in section.get("observations", ())]
    highest = max(levels if stated is None else [*levels, stated], default=None)
    is_known = duration is not None and highest == stated
    return highest, Distribution("constant", duration) if is_known else None


def _correlations(study, variables):
    """The correlated variables, and the matrix that makes their scores from independent ones."""
    pairs = study.get("correlations", ())
    names = sorted({name for pair in pairs for name in pair["variables"]})
    matrix = np.eye(len(names))
    for pair in pairs:
        first, second = pair["variables"]
        rho = score_correlation(variables[first], variables[second], pair["coefficient"])
        i, j = names.index(first), names.index(second)
        matrix[i, j] = matrix[j, i] = rho
    return names, np.linalg.cholesky(matrix)

"""From a study's keys to distributions: inheritance, priors and correlations."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import log_ndtr, ndtr

SCORES = np.linspace(-9, 9, 1801)  # fine enough to invert a quantile function by interpolation


@dataclass(frozen=True)
class Distribution:
    """A variable, with the parameters by which a study gives it."""

    distribution: str
    mean: float | None = None
    median: float | None = None
    sd: float | None = None
    cov: float | None = None
    location: float | None = None
    scale: float | None = None
    lower: float | None = None
    upper: float | None = None

    @property
    def is_random(self):
        return self.distribution != "constant"

    def at(self, score):
        """The quantile at a standard normal score."""
        match self.distribution:
            case "constant":
                return self.mean
            case "normal":
                return self.mean + (self.sd or self.cov * self.mean) * score
            case "lognormal":
                log_variance = math.log1p((self.cov or self.sd / self.mean) ** 2)
                median = self.median or self.mean * math.exp(-log_variance / 2)
                return median * np.exp(math.sqrt(log_variance) * score)
            case "uniform":
                return self.lower + (self.upper - self.lower) * ndtr(score)
            case "gumbel":
                return self.location - self.scale * np.log(-log_ndtr(score))
        raise NotImplementedError(self.distribution)

    def score(self, value):
        return np.interp(value, self.at(SCORES), SCORES)

    def moved(self, distance):
        positions = ("mean", "median", "location", "lower", "upper")
        given = {key: getattr(self, key) for key in positions if getattr(self, key) is not None}
        return replace(self, **{key: value + distance for key, value in given.items()})


def lognormal(mean, **spread):
    return {"distribution": "lognormal", "mean": mean, **spread}


def normal(mean, sd):
    return {"distribution": "normal", "mean": mean, "sd": sd}


def _by_median(median, log_sd):
    return {"distribution": "lognormal", "median": median, "cov": math.expm1(log_sd**2) ** 0.5}


def parameters(entry):
    return entry if isinstance(entry, dict) else {"distribution": "constant", "mean": entry}


def inherited(tiers):
    """The parameters of each variable. A later tier overrides an earlier one."""
    variables = {}
    for tier in tiers:
        for name, entry in tier.get("variables", {}).items():
            own = parameters(entry)
            kept = {} if "distribution" in own else variables[name]
            for alternatives in ({"mean", "median"}, {"sd", "cov"}):
                if alternatives & own.keys():
                    kept = {key: kept[key] for key in kept.keys() - alternatives}
            variables[name] = kept | own
    return variables


MODEL_FACTOR = lognormal(1, sd=0.12)
_THESIS_MODELS = ("design-formula", "sellmeijer-1993", "full-solver-finite")
# From docs/explanation/priors.md: the median for each exit type, and the sd of the logarithm.
_MEASURED_ERRORS = {
    "full-solver-finite": ({"open": 1.0, "hole": 0.7, "unknown": 0.8}, 0.25),
    "sellmeijer-1993": ({"open": 1.0, "hole": 0.7, "unknown": 0.8}, 0.25),
    "design-formula": ({"open": 1.5, "hole": 1.05, "unknown": 1.2}, 0.25),
    "sellmeijer-2011": ({"open": 0.85, "hole": 0.58, "unknown": 0.66}, 0.33),
}


def priors(study, exit_type):
    """What is assumed where the study is silent."""
    model, measured = study["model"], study.get("priors") == "measured"
    assumed = {
        "cover_thickness": 0.0,
        "response_factor": 1.0,
        "model_factor": MODEL_FACTOR,
        "uplift_model_factor": lognormal(1, sd=0.1),
        "critical_heave_gradient": lognormal(0.5, sd=0.1),
        "weight_ratio": 1.65,
        "bligh_ratio": 18.0,
        "lane_ratio": 8.5,
        "vertical_length": 0.0,
    }
    if measured and model in _MEASURED_ERRORS:
        medians, log_sd = _MEASURED_ERRORS[model]
        assumed["model_factor"] = _by_median(medians[exit_type], log_sd)
    if model in _THESIS_MODELS and measured:
        assumed |= {"reference_bedding_angle": normal(32, 2), "drag_factor": _by_median(5.09, 0.07)}
    elif model in _THESIS_MODELS:
        assumed |= {"bedding_angle": normal(56, 3.5), "drag_factor": lognormal(3.5, sd=0.25)}
    if model == "full-solver-finite":
        surface_factor = {"distribution": "uniform", "lower": 0.35, "upper": 0.5}
        assumed |= {"surface_factor": surface_factor, "friction_angle": 36.0, "void_ratio": 0.8}
    if "flood" in study:
        assumed["erosion_coefficient"] = lognormal(0.055, sd=0.043)
    return assumed


def distributions(tiers):
    """Every variable of the last of these tiers, the first of which is the study."""
    exit_type = ["unknown", *(tier["exit_type"] for tier in tiers if "exit_type" in tier)][-1]
    entries = priors(tiers[0], exit_type) | inherited(tiers)
    return {name: Distribution(**parameters(entry)) for name, entry in entries.items()}


@cache
def score_correlation(first, second, pearson):
    """The correlation of two normal scores that gives their variables this Pearson coefficient."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(24)
    a, b = (each.ravel() for each in np.meshgrid(nodes, nodes))
    weights = np.outer(weights, weights).ravel()

    def excess(rho):
        values = first.at(a), second.at(rho * a + math.sqrt(1 - rho**2) * b)
        covariance = np.cov(values, aweights=weights)
        return covariance[0, 1] / math.sqrt(covariance[0, 0] * covariance[1, 1]) - pearson

    return brentq(excess, -0.999, 0.999)

"""Reliability problems with known answers, shared by the tests and the benchmarks."""

import json
from pathlib import Path

import numpy as np
from scipy.integrate import quad
from scipy.special import ndtr
from scipy.stats import chi2, norm

from distributions import Exponential, Gumbel, Joint, LogNormal, Normal, Uniform
from limitstates import LimitState

_PUBLISHED = Path(__file__).with_name("reliability-problems.json")
_FAMILIES = {
    "normal": Normal,
    "lognormal": LogNormal,
    "gumbel": Gumbel,
    "uniform": Uniform,
    "exponential": Exponential,
}


def normals(*names):
    return Joint(dict.fromkeys(names, Normal(mean=0, sd=1)))


def one_section(model="design-formula", **changes):
    """The invented section of tests/fixtures/one-section.toml, as (g, inputs)."""
    variables = {
        "permeability_ratio": LogNormal(mean=5e-4, cov=0.5),
        "bedding_angle": Normal(mean=54, sd=3),
        "drag_factor": LogNormal(mean=3.5, cov=0.1),
        "grain_size": LogNormal(mean=2.5e-4, cov=0.15),
        "water_level": Gumbel(location=2.0, scale=0.35),
        "weight_ratio": 1.65,
        "exit_level": 0.0,
        "seepage_length": 60.0,
    }
    if model != "design-formula":
        variables |= {
            "surface_factor": Uniform(lower=0.35, upper=0.5),
            "friction_angle": 36,
            "void_ratio": 0.8,
        }
    return LimitState(model), Joint(variables | changes)


def _published(entry):
    variables = {
        each["name"]: _FAMILIES[each["distribution"]](
            **{key: value for key, value in each.items() if key not in ("name", "distribution")}
        )
        for each in entry["variables"]
    }
    g = eval(f"lambda {', '.join(variables)}: {entry['g']}", {"np": np})
    return g, Joint(variables), entry["pf"]


def _integral(function, low, high):
    return quad(lambda x: norm.pdf(x) * function(x), low, high, epsabs=0, limit=200)[0]


def _squares(**x):
    return sum(value**2 for value in x.values())


# TNO's RP problems.
STANDARD = {entry["name"]: _published(entry) for entry in json.loads(_PUBLISHED.read_text("utf-8"))}

# Shapes that defeat one method or another, each with an exact answer.
AWKWARD = {
    "misleading slope": (
        lambda x, y: np.minimum(
            np.where(x <= 3.5, 0.85 - 0.1 * x, 4 - x), np.where(y <= 2, 2.3 - y, 0.5 - 0.1 * y)
        ),
        normals("x", "y"),
        1 - ndtr(4) * ndtr(5),
    ),
    "pass or fail only": (
        lambda x, y, z: np.where(x + y + z > 4.5 * np.sqrt(3), -1.0, 1.0),
        normals("x", "y", "z"),
        ndtr(-4.5),
    ),
    "narrow wedge": (
        lambda x, y: np.maximum(x**2 - 8 * y + 16, -16 * x + y + 32),
        normals("x", "y"),
        _integral(lambda x: ndtr(-(x**2 + 16) / 8) - ndtr(32 - 16 * x), 64 - np.sqrt(3824), 12),
    ),
    "jump": (
        lambda x, y: np.where(y < 2, 5 - x, 4.2 - x),
        normals("x", "y"),
        ndtr(2) * ndtr(-5) + ndtr(-2) * ndtr(-4.2),
    ),
    "sphere": (lambda **x: 36 - _squares(**x), normals(*"abcde"), chi2.sf(36, 5)),
    "hollow": (lambda **x: _squares(**x) - 0.3, normals(*"abcdef"), chi2.cdf(0.3, 6)),
    "band": (lambda x, y: abs(x - 4) - 0.05, normals("x", "y"), ndtr(-3.95) - ndtr(-4.05)),
    "twenty modes": (
        lambda **x: 4.5 - np.max(np.abs(list(x.values())), axis=0),
        normals(*"abcdefghij"),
        1 - (1 - 2 * ndtr(-4.5)) ** 10,
    ),
    "two modes among 40": (
        lambda **x: 4.5 - abs(sum(x.values())) / np.sqrt(40),
        normals(*(f"x{i}" for i in range(40))),
        2 * ndtr(-4.5),
    ),
    "almost a circle": (
        lambda x, y: 5 - x - 0.1 * y**2,
        normals("x", "y"),
        _integral(lambda y: ndtr(0.1 * y**2 - 5), -12, 12),
    ),
    "beta 20": (lambda x, y: 20 * np.sqrt(2) - x - y, normals("x", "y"), ndtr(-20)),
}

# The soil of the thesis's figure 9.1.
LABORATORY = {
    "permeability_ratio": 5e-4,
    "grain_size": 2e-4,
    "weight_ratio": 1.65,
    "bedding_angle": 54,
    "drag_factor": 4,
    "surface_factor": 0.4,
    "friction_angle": 36,
    "void_ratio": 0.8,
}

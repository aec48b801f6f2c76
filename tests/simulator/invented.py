"""Invented studies whose probabilities are known, for the tests of the simulator itself."""

from .variables import lognormal, normal

ALL = ["uplift", "heave", "piping"]


def gumbel(location, scale):
    return {"distribution": "gumbel", "location": location, "scale": scale}


def by_means(**means):
    return {name: {"mean": mean} for name, mean in means.items()}


def with_variables(study, **variables):
    return study | {"variables": study["variables"] | variables}


OPEN = {
    "model": "sellmeijer-2011",
    "priors": "measured",
    "variables": {
        "aquifer_thickness": 20.0,
        "exit_level": 0.0,
        "seepage_length": lognormal(90, cov=0.1),
        "grain_size": lognormal(2.5e-4, cov=0.15),
        "conductivity": lognormal(2.3e-4, cov=0.5),
        "water_level": gumbel(2.5, 0.35),
    },
}
COVERED = with_variables(
    OPEN | {"mechanisms": ALL},
    cover_unit_weight=16.0,
    cover_thickness=lognormal(2.5, cov=0.2),
    response_factor=lognormal(0.7, cov=0.1),
)
_COVS = {
    "seepage_length": 0.1,
    "aquifer_thickness": 0.05,
    "grain_size": 0.12,
    "conductivity": 0.5,
    "cover_thickness": 0.15,
    "cover_unit_weight": 0.05,
    "response_factor": 0.05,
}


def _section(name, length, means, exit_level, load):
    """`means` are those of the variables of `_COVS`."""
    soil = {n: lognormal(mean, cov=_COVS[n]) for n, mean in zip(_COVS, means, strict=True)}
    levels = {"exit_level": normal(exit_level, 0.1), "water_level": gumbel(*load)}
    return {"name": name, "length": length, "variables": soil | levels}


def _stretch(*sections):
    study = {"model": "sellmeijer-2011", "mechanisms": ALL, "sections": list(sections)}
    return study | {"length_effect": {"sensitive_fraction": 1.0}}


def river():
    return _stretch(
        _section("A1", 300, (60, 20, 2.5e-4, 3e-4, 1.5, 16, 0.8), 0.5, (2.6, 0.35)),
        _section("A2", 800, (70, 30, 2.5e-4, 4e-4, 2.5, 16, 0.9), 0.3, (2.55, 0.35)),
        _section("A3", 150, (50, 15, 2.2e-4, 2e-4, 1.0, 17, 0.8), 0.6, (2.5, 0.35)),
        _section("A4", 1200, (80, 25, 2.8e-4, 5e-4, 3.0, 15, 0.85), 0.2, (2.45, 0.35)),
    )


def coast():
    return {"assembly": "field"} | _stretch(
        _section("S1", 1200, (70, 25, 2.5e-4, 3e-4, 4, 17, 0.8), 0, (2.6, 0.15)),
        _section("S2", 800, (95, 25, 2.5e-4, 3e-4, 2.5, 17, 0.9), 0, (2.6, 0.15)),
    )

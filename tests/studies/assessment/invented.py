"""One invented dike, whose variants have right values by plain Monte Carlo, good to about 3%."""

from studies import make_study, run_study

ALL = ["uplift", "heave", "piping"]


def lognormal(mean, cov):
    return {"distribution": "lognormal", "mean": mean, "cov": cov}


def gumbel(scale):
    return {"distribution": "gumbel", "location": 2.5, "scale": scale}


def covered(thickness=6):
    return {
        "cover_thickness": lognormal(thickness, 0.1),
        "cover_unit_weight": 16,
        "response_factor": lognormal(0.7, 0.1),
    }


def dike(seepage_length=90, *, variables=None, section=None, **keys):
    """With one section of 300 m, unless the keys give others. A variable of None is left out."""
    soil = {
        "aquifer_thickness": 20,
        "exit_level": 0,
        "seepage_length": lognormal(seepage_length, 0.1),
        "grain_size": lognormal(2.5e-4, 0.15),
        "conductivity": lognormal(2.3e-4, 0.5),
        "water_level": gumbel(0.35),
    } | (variables or {})
    usual = {
        "model": "sellmeijer-2011",
        "priors": "measured",
        "variables": {name: value for name, value in soil.items() if value is not None},
        "sections": [{"name": "A", "length": 300} | (section or {})],
    }
    return make_study(usual | keys)


def run(study):
    return run_study(study, explain=False)


def pf_of(study):
    return run(study).stretch.pf

"""The studies that `benchmarks.trajectory` times: variants of 38-1, and two invented sections."""

from pathlib import Path

import numpy as np
import pandas as pd

from studies import load_study

_READING_EVERY = 100  # m
_READING_COVS = {"grain_size": 0.1, "conductivity": 0.3, "aquifer_thickness": 0.05}
_READING_SCATTER = 0.5  # in normal scores: little enough for no reading to contradict the study
_AS_A_FIELD = 'assembly = "field"\n'

_PLAN = """
[plan]
widening_cost = 50
[[plan.tests]]
variable = "conductivity"
cov = 0.4
cost = 5000
"""
_SECOND_TEST = """[[plan.tests]]
variable = "grain_size"
cov = 0.1
cost = 400
"""
_YEARS = """water_level_rise = "8 mm/year"
subsidence = "5 mm/year"
[years]
start = 2025
end = 2125
"""
_DURATION = 'peak_duration = { distribution = "lognormal", mean = "48 h", sd = "24 h" }\n'
_FLOOD = '[flood]\nshape = "river"\nbase_level = {}\n'

_INVENTED = """model = "sellmeijer-2011"
priors = "measured"
mechanisms = ["uplift", "heave", "piping"]
requirement.annual_probability = 1e-3
[variables]
seepage_length = { distribution = "lognormal", mean = 90, cov = 0.1 }
aquifer_thickness = { distribution = "lognormal", mean = 20, cov = 0.1 }
grain_size = { distribution = "lognormal", mean = "0.25 mm", cov = 0.15 }
conductivity = { distribution = "lognormal", mean = "20 m/day", cov = 0.5 }
cover_thickness = { distribution = "lognormal", mean = 2.5, cov = 0.2 }
cover_unit_weight = { distribution = "lognormal", mean = 16, cov = 0.05 }
response_factor = { distribution = "lognormal", mean = 0.7, cov = 0.1 }
exit_level = { distribution = "normal", mean = 0, sd = 0.1 }
water_level = { distribution = "gumbel", location = 2.5, scale = 0.35 }
"""
_MANY_POINTS = """[tables]
exit_points = "points.csv"
[[sections]]
name = "A"
length = 2000
"""
_EVERY_FEATURE = """[tables]
measurements = "one-reading.csv"
[[sections]]
name = "A"
length = 1000
survived_level = 3.9
scenarios = [
    { name = "Sand sheet", weight = 0.8 },
    { name = "Old channel", weight = 0.2, variables.cover_thickness = { mean = 1.5 } },
]
exit_points = [
    { name = "ditch", chainage = 200, variables.exit_level = { mean = -0.5 } },
    { name = "toe", chainage = 700, variables.seepage_length = { mean = 80 } },
]
observations = [
    { kind = "boil", water_level = 3.2, exit_point = "ditch" },
    { kind = "head", water_level = 2.8, head = 1.9, sd = 0.1, exit_point = "toe" },
]
[[works]]
section = "A"
widening = 10
"""


def _repeat(source: Path, folder: Path, times: int) -> None:
    """Write the study with its sections so many times over."""
    folder.mkdir(exist_ok=True)
    for table in source.glob("*.csv"):
        rows = pd.read_csv(table, dtype=str)
        copies = [rows.assign(section=rows["section"] + f"-{n}") for n in range(1, times)]
        pd.concat([rows, *copies]).to_csv(folder / table.name, index=False)
    (folder / "study.toml").write_bytes((source / "study.toml").read_bytes())


def _add_readings(folder: Path) -> None:
    """Write readings.toml: the folder's study as a field, with invented readings all along."""
    study, rng, rows = load_study(folder / "study.toml"), np.random.default_rng(1), []
    chainages = np.arange(_READING_EVERY / 2, study.sections[-1].end, _READING_EVERY)
    for section in study.sections:
        likeliest = max(section.scenarios, key=lambda scenario: scenario.weight)
        soil = likeliest.joint(study.settings).marginals
        for chainage in chainages[(chainages >= section.start) & (chainages < section.end)]:
            row = {"chainage": chainage}
            for name, cov in _READING_COVS.items():
                value = soil[name].from_standard(rng.normal(0, _READING_SCATTER))
                row |= {name: float(value), f"{name}.cov": cov}
            rows.append(row)
    pd.DataFrame(rows).to_csv(folder / "readings.csv", index=False)
    text = (folder / "study.toml").read_text("utf-8")
    text = text.replace("[tables]\n", '[tables]\nmeasurements = "readings.csv"\n')
    (folder / "readings.toml").write_text(_AS_A_FIELD + text, "utf-8")


def write_studies(source: Path, folder: Path) -> None:
    """Write all studies to `folder`. That of 38-1, in `source`, must end in its [variables]."""
    for name, times in ((".", 1), ("ten", 10), ("hundred", 100)):
        _repeat(source, folder / name, times)
    _add_readings(folder)
    _add_readings(folder / "ten")

    points = pd.DataFrame({"section": "A", "exit_point": range(2000)})
    points["chainage"] = points["exit_point"] + 0.5
    points["seepage_length"] = np.random.default_rng(1).uniform(90, 250, len(points))
    points.to_csv(folder / "points.csv", index=False)
    (folder / "one-reading.csv").write_text("chainage,grain_size [mm],grain_size.cov\n250,0.22,0.1")

    text = (source / "study.toml").read_text("utf-8")
    own_factor = next(line for line in text.splitlines() if line.startswith("model_factor"))
    best = text.replace(own_factor, "").replace("sellmeijer-2011", "full-solver-finite")
    everything = _INVENTED + _DURATION + _YEARS + _FLOOD.format(0) + _EVERY_FEATURE
    studies = {
        "one-test": text + _PLAN,
        "two-tests": text + _PLAN + _SECOND_TEST,
        "best-estimate": f'priors = "measured"\n{best}',
        "years": f'assembly = "shared"\n{text}{_YEARS}',
        "flood": text + _DURATION + _FLOOD.format(3),
        "points": _INVENTED + _MANY_POINTS,
        "everything": _AS_A_FIELD + everything,
    }
    for name, study in studies.items():
        (folder / f"{name}.toml").write_text(study, "utf-8")

"""Dikes that failed or survived in the field, and the chance that each model gives to that.

Nothing is fitted to them. The files give ranges or single values, which become distributions.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri
from scipy.stats import loguniform, qmc

from distributions import Distribution, Joint, LogNormal, Uniform, from_scipy
from limitstates import LimitState
from limitstates.arrays import Array
from studies import prior_distributions
from studies.study.priors import BEST_ESTIMATE

from .measurements import D70_OVER_D50

FAILURES, JAPAN = "field-failures.csv", "field-japan.csv"
MISSED = 0.05  # an outcome that was given less than this
LOG_SAMPLES = 15  # a power of 2; enough for two decimals
# The sd of the logarithm of a quantity of which the files give one value. These are judgements.
LOG_SD = {"k": 0.47, "d70": 0.3, "L": 0.1, "D": 0.1, "cover": 0.15, "L in Japan": 0.15}
# d70 in m, by the words that describe the sand.
D70_OF_CLASS = {"moderately fine": 0.211e-3, "coarse": 0.628e-3}
D70_WITHOUT_CLASS = 0.252e-3
# The one case whose sand lies on gravel, with the thickness and conductivity in the file's note.
LAYERED, GRAVEL_THICKNESS, GRAVEL_CONDUCTIVITY = "Gounokawa Shimohara", 8.0, 3e-2


class Case(NamedTuple):
    """`variables` has the highest head of the flood as its water level."""

    name: str
    year: int
    failed: bool
    variables: dict[str, Distribution | float]


class Choice(NamedTuple):
    model: str
    priors: str
    exit_type: str


HOLE = Choice(BEST_ESTIMATE, "measured", "hole")
OPEN = Choice(BEST_ESTIMATE, "measured", "open")
DUTCH = Choice("sellmeijer-2011", "thesis", "unknown")


def _around(median: float, quantity: str) -> Distribution:
    variance = LOG_SD[quantity] ** 2
    return LogNormal(mean=median * np.exp(variance / 2), cov=np.sqrt(np.expm1(variance)))


def _between(ends: Array, quantity: str) -> Distribution:
    low, high = sorted(ends)  # one row has them the wrong way round
    if low == high:
        return _around(low, quantity)
    if quantity in ("k", "d70"):
        return from_scipy(loguniform(low, high))
    return Uniform(lower=low, upper=high)


def _compiled_case(row: pd.Series) -> Case:
    def ends(quantity: str) -> Array:
        return row[[f"{quantity}_min", f"{quantity}_max"]].to_numpy(float)

    if np.isnan(ends("d50")).any():
        classes = (d70 for words, d70 in D70_OF_CLASS.items() if words in str(row["soil"]).lower())
        grain_size = _around(next(classes, D70_WITHOUT_CLASS), "d70")
    else:
        grain_size = _between(D70_OVER_D50 * ends("d50"), "d70")
    variables = {
        "seepage_length": _between(ends("L"), "L"),
        "aquifer_thickness": _between(ends("D"), "D"),
        "cover_thickness": _between(ends("cover"), "cover"),
        "conductivity": _between(ends("k"), "k"),
        "grain_size": grain_size,
        "water_level": row["H_max"],
        "exit_level": 0.0,
    }
    return Case(row["case"], row["year"], row["outcome"] == "failure", variables)


def _japanese_case(row: pd.Series) -> Case:
    variables = {
        "seepage_length": _around(row["L_m"], "L in Japan"),
        "aquifer_thickness": _around(row["D_m"], "D"),
        "cover_thickness": _around(row["cover_m"], "cover"),
        "conductivity": _around(row["k_m_per_s"], "k"),
        "grain_size": _around(row["d70_mm"] / 1000, "d70"),
        "water_level": row["level_m"],
        "exit_level": row["exit_m"],
    }
    return Case(row["case"], row["year"], row["outcome"] == "failure", variables)


def field_cases(folder: Path) -> list[Case]:
    """The cases that have a length, a depth, a conductivity and a cover, and no drain."""
    compiled = pd.read_csv(folder / FAILURES).dropna(
        subset=["L_min", "D_min", "k_min", "cover_min"]
    )
    japanese = pd.read_csv(folder / JAPAN)
    japanese = japanese[~japanese["note"].str.contains("drain")]
    return [
        *(_compiled_case(row) for _, row in compiled.iterrows()),
        *(_japanese_case(row) for _, row in japanese.iterrows()),
    ]


def with_gravel_averaged(case: Case) -> Case:
    """The sand and the gravel below it as one aquifer with the same transmissivity."""
    sand = Joint(case.variables).marginals
    thickness, conductivity = sand["aquifer_thickness"].median, sand["conductivity"].median
    both = thickness + GRAVEL_THICKNESS
    mean = (thickness * conductivity + GRAVEL_THICKNESS * GRAVEL_CONDUCTIVITY) / both
    averaged = {"aquifer_thickness": _around(both, "D"), "conductivity": _around(mean, "k")}
    return case._replace(variables=case.variables | averaged)


def safety_factors(case: Case, choice: Choice) -> Array:
    """Resistance over load at evenly spread points, which are the same in every run."""
    assumed = prior_distributions(
        choice.model, priors=choice.priors, exit_type=choice.exit_type, given=case.variables
    )
    inputs = Joint(assumed | case.variables)
    net = qmc.Sobol(len(inputs.random_names), scramble=False).random_base2(LOG_SAMPLES)
    values = inputs.from_standard(ndtri(net.T + 0.5 / len(net)))
    factors = LimitState(choice.model).factor_of_safety(**values)
    if np.isnan(factors).any():
        raise RuntimeError(f"{choice.model} has no head for some samples of {case.name}")
    return factors


def chance_of_outcome(case: Case, choice: Choice, bonus: float = 1) -> float:
    """The probability of what happened, with the critical head multiplied by `bonus`."""
    return float(np.mean((bonus * safety_factors(case, choice) < 1) == case.failed))


def chances(cases: list[Case], choice: Choice, bonus: float = 1) -> pd.Series:
    """The probability of what happened in each case, by (`failed`, `case`)."""
    found = {(case.failed, case.name): chance_of_outcome(case, choice, bonus) for case in cases}
    return pd.Series(found).rename_axis(["failed", "case"])


def missed(found: pd.Series, *, failed: bool = True) -> list[str]:
    """The failures, or the survivals, to which `chances` gives almost no chance."""
    return [name for (kind, name), chance in found.items() if kind == failed and chance < MISSED]

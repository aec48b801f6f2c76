"""Measured critical heads, completed with the assumptions that the page lists."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtri

from limitstates.constants import GRAVITY, KINEMATIC_VISCOSITY
from studies.study.priors import PRIORS, prior

ASSUMED_UNIFORMITY = 1.6
# For a lognormal sieve curve with that d60/d10.
D70_OVER_D50 = ASSUMED_UNIFORMITY ** (ndtri(0.7) / (ndtri(0.6) - ndtri(0.1)))

# Table 3 of Ojha, Singh and Adrian (2003): an assumed d50, the porosities and the heads, in m.
OJHA = {
    "dune sand": (
        2e-4,
        [0.352, 0.355, 0.363, 0.37, 0.39, 0.41],
        [0.37, 0.34, 0.27, 0.245, 0.22, 0.165],
    ),
    "river sand": (4e-4, [0.35, 0.36, 0.37, 0.39], [0.4, 0.36, 0.3, 0.2]),
    "coarse sand": (8e-4, [0.32, 0.34, 0.37], [0.78, 0.66, 0.44]),
}
DE_WIT_HEADS = (0.25, 0.35)
_DE_WIT = {"seepage_length": 0.8, "permeability_ratio": 5e-4}


def _de_wit() -> pd.DataFrame:
    stated = {"bedding_angle": 54, "drag_factor": 4, "surface_factor": 0.4, "grain_size": 2e-4}
    row = {"exit": "open", "series": "De Wit", "measured": np.mean(DE_WIT_HEADS)}
    return pd.DataFrame([row | _DE_WIT | stated])


def _ojha() -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame(
            {
                "exit": "not stated, laboratory",
                "series": f"Ojha, {sand}",
                "measured": heads,
                "median_grain_size": d50,
                "void_ratio": np.divide(porosity, np.subtract(1, porosity)),
                **_DE_WIT,
            }
        )
        for sand, (d50, porosity, heads) in OJHA.items()
    )


def _transcribed(file: Path) -> pd.DataFrame:
    table = pd.read_csv(file)
    author = table["original"].str.extract(r"^(.*?\d{4})")[0]
    return pd.DataFrame(
        {
            "exit": table["exit"].fillna("not stated, full scale"),
            "series": author + ", L " + table["L_m"].map("{:g} m".format),
            "measured": table["Hc_m"],
            "seepage_length": table["L_m"],
            "aquifer_thickness": table["D_m"],
            "median_grain_size": table["d50_mm"] / 1000,
            "grain_size": table["d70_mm"] / 1000,
            "intrinsic_permeability": table["k_m_per_s"] * KINEMATIC_VISCOSITY / GRAVITY,
        }
    )


def measurements(file: Path | None) -> pd.DataFrame:
    """A row a test: `exit`, `series`, `measured`, and the variables. Unknown depths stay NaN."""
    parts = [*([_transcribed(file)] if file else []), _de_wit(), _ojha()]
    tests = pd.concat(parts, ignore_index=True)
    tests = tests.reindex(columns=tests.columns.union([*PRIORS, "intrinsic_permeability"]))
    tests = tests.fillna({name: prior(name).distribution.median for name in PRIORS})
    tests = tests.fillna(
        {
            "grain_size": tests["median_grain_size"] * D70_OVER_D50,
            "median_grain_size": tests["grain_size"] / D70_OVER_D50,
        }
    )
    from_ratio = tests.pop("permeability_ratio") * tests["grain_size"] ** 2
    return tests.fillna({"intrinsic_permeability": from_ratio})

"""Measured critical heads, completed with the assumptions that the page lists."""

from pathlib import Path

import numpy as np
import pandas as pd

from limitstates.constants import GRAVITY, KINEMATIC_VISCOSITY

D70_OVER_D50 = 1.17  # of a lognormal sieve curve with a d60/d10 of 1.6
OKAMURA = "okamura.csv"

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
_DE_WIT = {"exit": "not stated", "seepage_length": 0.8, "permeability_ratio": 5e-4}


def _with_both_grain_sizes(tests: pd.DataFrame) -> pd.DataFrame:
    return tests.fillna(
        {
            "grain_size": tests["median_grain_size"] * D70_OVER_D50,
            "median_grain_size": tests["grain_size"] / D70_OVER_D50,
        }
    )


def rough_tests() -> pd.DataFrame:
    """De Wit's and Ojha's, whose grain size is assumed and whose depth is unknown."""
    stated = {"bedding_angle": 54, "drag_factor": 4, "surface_factor": 0.4, "grain_size": 2e-4}
    de_wit = pd.DataFrame([{"series": "De Wit", "measured": np.mean(DE_WIT_HEADS)} | stated])
    ojha = (
        pd.DataFrame(
            {
                "series": f"Ojha, {sand}",
                "measured": heads,
                "median_grain_size": d50,
                "void_ratio": np.divide(porosity, np.subtract(1, porosity)),
            }
        )
        for sand, (d50, porosity, heads) in OJHA.items()
    )
    tests = pd.concat([de_wit, *ojha], ignore_index=True).assign(**_DE_WIT)
    return _with_both_grain_sizes(tests)


def _middle(cell: object) -> float:
    """Of a number, or of a range such as 0.89-0.91."""
    return float(np.mean([float(end) for end in str(cell).split("-")]))


def measurements(file: Path) -> pd.DataFrame:
    """A row for each test of the file and of Okamura's beside it.

    The columns are `exit`, `series`, `measured`, `density` (relative, mostly NaN) and variables.
    """
    table = pd.concat(map(pd.read_csv, (file, file.with_name(OKAMURA))), ignore_index=True)
    author = table["original"].str.extract(r"^(.*?)(?: et al\.| and | \d{4})")[0]
    author = author.mask(table["test"].str.startswith("IJkdijk"), "IJkdijk")
    tests = pd.DataFrame(
        {
            "exit": np.where(table["exit"] == "hole", "hole", "open"),
            "series": author + table["L_m"].map(", {:g} m".format),
            "measured": table["Hc_m"],
            "density": table["RD"].map(_middle),
            "seepage_length": table["L_m"],
            "aquifer_thickness": table["D_m"],
            "median_grain_size": table["d50_mm"] / 1000,
            "grain_size": table["d70_mm"] / 1000,
            "intrinsic_permeability": table["k_m_per_s"] * KINEMATIC_VISCOSITY / GRAVITY,
            "anisotropy": table["kh_over_kv"].fillna(1),
        }
    )
    ordered = tests.sort_values(["exit", "seepage_length"], ascending=False, ignore_index=True)
    return _with_both_grain_sizes(ordered)

"""Problems with known answers: those of the benchmarks, and cases that only the tests need."""

from pathlib import Path

import numpy as np

from benchmarks.problems import AWKWARD, LABORATORY, STANDARD, normals, one_section

__all__ = [
    "AWKWARD",
    "FIXTURES",
    "LABORATORY",
    "STANDARD",
    "normals",
    "one_section",
    "solver_cases",
]

FIXTURES = Path(__file__).with_name("fixtures")


def solver_cases(count, seed):
    """Seeded cases over the whole range that the solver is meant for."""
    rng = np.random.default_rng(seed)

    def logarithmic(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), count))

    length = logarithmic(0.5, 500)
    return {
        "seepage_length": length,
        "aquifer_thickness": length * logarithmic(0.02, 10),
        "grain_size": logarithmic(5e-5, 2e-3),
        "permeability_ratio": logarithmic(1e-5, 1e-2),
        "bedding_angle": rng.uniform(30, 65, count),
        "surface_factor": rng.uniform(0, 0.6, count),
        "drag_factor": rng.uniform(3, 5, count),
        "friction_angle": rng.uniform(28, 42, count),
        "void_ratio": rng.uniform(0.5, 1, count),
        "weight_ratio": np.full(count, 1.65),
    }

"""What the advised tests save once they are made, beside what the plan promised.

`python -m benchmarks.investigation [DRAWS]`. Each draw takes a true soil from the field, reads it
at the advised spots, fills in the table that the plan wrote, and plans the works again. The dike is
invented.
"""

import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import norm, qmc

from studies import load_study, plan_study, write_results

MEAN, COV, TEST_COV = 5e-4, 0.5, 0.5  # of the permeability, and of one test of it
CORRELATION_LENGTH, LOCAL_SHARE = 600.0, 0.2
BATCHES = 8  # independent Latin hypercubes, whose scatter gives the standard error
TESTS = f'tests = [{{ variable = "permeability_ratio", cov = {TEST_COV}, cost = 20000 }}]\n'
STUDY = f"""
model = "design-formula"
assembly = "field"
longest_section = 150
requirement = {{ annual_probability = 1e-3, piping_share = 0.24 }}
[field]
spacing = 75
correlation_length.permeability_ratio = {CORRELATION_LENGTH}
local_share.permeability_ratio = {LOCAL_SHARE}
[variables]
permeability_ratio = {{ distribution = "lognormal", mean = {MEAN}, cov = {COV} }}
bedding_angle = {{ distribution = "normal", mean = 54, sd = 3 }}
drag_factor = {{ distribution = "lognormal", mean = 3.5, cov = 0.1 }}
grain_size = {{ distribution = "lognormal", mean = "0.25 mm", cov = 0.15 }}
weight_ratio = 1.65
model_factor = 1
water_level = {{ distribution = "gumbel", location = 2.0, scale = 0.35 }}
exit_level = 0
seepage_length = 35
[[sections]]
name = "A"
length = 1500
[plan]
widening_cost = 100
widening_step = 1
"""


def draw_readings(chainages: np.ndarray, count: int, seed: int) -> np.ndarray:
    """What tests at these spots read in so many true soils, as (draw, test).

    A reading is the smooth field there, plus the soil's local part, plus the test's error. They are
    drawn along their principal axes, where a Latin hypercube gains most.
    """
    sd, error = np.sqrt(np.log1p([COV**2, TEST_COV**2]))
    smooth = np.exp(-(((chainages[:, None] - chainages) / CORRELATION_LENGTH) ** 2))
    own = np.eye(len(chainages))
    covariance = sd**2 * ((1 - LOCAL_SHARE) * smooth + LOCAL_SHARE * own) + error**2 * own
    variances, directions = np.linalg.eigh(covariance)
    standard = norm.ppf(qmc.LatinHypercube(len(chainages), seed=seed).random(count))
    return MEAN * np.exp((standard * np.sqrt(variances)) @ directions.T - sd**2 / 2)


def planned(file: Path, text: str) -> Any:
    file.write_text(text, "utf-8")
    return plan_study(load_study(file), explain=False)


def works_after(folder: Path, readings: np.ndarray) -> float:
    """The cost of the plan of works, once these readings are in the table."""
    file = folder / "investigation" / "measurements.csv"
    pd.read_csv(file).assign(permeability_ratio=readings).to_csv(file, index=False)
    text = f'tables.measurements = "investigation/measurements.csv"\n{STUDY}'
    plan = planned(folder / "after.toml", text).stretch_plan
    assert plan.verdict == "pass"
    return plan.cost


def main(draws: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        result = planned(folder / "before.toml", STUDY + TESTS)
        write_results(result, folder, report=False)
        plan, found = result.stretch_plan, result.stretch_plan.investigation
        print(f"Works without tests: {plan.cost:,.0f}")
        print(f"{len(found.tests)} tests for {found.cost:,.0f} promise {found.value:,.0f}")
        chainages = np.array([each.chainage for each in found.tests])
        batches = (draw_readings(chainages, draws // BATCHES, seed) for seed in range(BATCHES))
        saved = np.array([[plan.cost - works_after(folder, row) for row in b] for b in batches])
    error = saved.mean(1).std(ddof=1) / np.sqrt(BATCHES)
    print(f"In {saved.size} draws they saved {saved.mean():,.0f}, standard error {error:,.0f}")
    print(f"One draw's sd is {saved.std(ddof=1):,.0f}; {(saved < 0).mean():.0%} made works dearer")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 64)

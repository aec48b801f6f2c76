"""`sandboil solve` sees the same dike as `sandboil run`."""

import pytest

from limitstates import solve_piping
from tests.studies.helpers import only_scenario, quick

STUDY = """
sections = [{ name = "A", length = 300 }]
[variables]
seepage_length = 40
aquifer_thickness = 20
grain_size = 0.0002
conductivity = 0.0002
cover_thickness = 2.5
exit_level = 0
water_level = 4
"""
FORELAND = "foreland_length = 30\nforeland_resistance = '20 day'\n"


@pytest.mark.parametrize(
    ("model", "keys", "variables"),
    [
        ("full-solver-finite", 'priors = "measured"\nexit_type = "hole"', ""),
        ("sellmeijer-2011", 'priors = "measured"', ""),
        ("sellmeijer-2011", 'foreland_end = "none"', FORELAND),
        ("bligh", 'foreland_end = "endless"', "foreland_resistance = '20 day'"),
    ],
)
def test_the_factor_of_safety_is_that_of_the_run(sandboil, write, model, keys, variables):
    path = write(f'model = "{model}"\n{keys}{STUDY}{variables}')
    rows = (line.split() for line in sandboil("solve", path).out.splitlines())
    row = next(row for row in rows if row and row[0] == model)
    expected = only_scenario(quick(path, method="form")).factors_of_safety["piping"]
    assert float(row[2]) == pytest.approx(expected, rel=2e-3)


def test_a_foreland_gives_the_deep_aquifer_no_base():
    sand = {"grain_size": 2e-4, "conductivity": 2e-4, "bedding_angle": 37, "drag_factor": 4}
    sand |= {"weight_ratio": 1.65, "surface_factor": 0.4}
    foreland = {"aquifer_thickness": 20, "foreland_length": 30, "foreland_end": "tight"}
    behind = solve_piping("full-solver", seepage_length=40, **sand, **foreland)
    alone = solve_piping("full-solver", seepage_length=70, **sand)
    assert behind.critical_head == pytest.approx(alone.critical_head)

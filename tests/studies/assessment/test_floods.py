"""Floods that end, and blankets, in a study."""

import numpy as np
import pytest
from scipy.special import ndtr

from limitstates import critical_head
from limitstates.growth import Flood, critical_peak
from studies import load_study
from tests.studies.helpers import KNOWN, PLAIN, kinds, only_scenario, quick, replaced, within_error

FLOOD = (KNOWN / "flood-duration.toml").read_text()
SAND = {"seepage_length": 50, "aquifer_thickness": 20, "conductivity": 1e-4}
CERTAIN = replaced(
    f'model = "sellmeijer-2011"\n{PLAIN}',
    **SAND,
    permeability_ratio=None,
    grain_size=2e-4,
    model_factor=1,
    erosion_coefficient=0.05,
    water_level='{ distribution = "normal", mean = 2, sd = 1 }',
)


def test_a_river_flood():
    result = quick(KNOWN / "flood-duration.toml")
    assert within_error(result.stretch, 0.0394, reference=0.002)
    assert result.stretch.instantaneous_pf == pytest.approx(0.149, rel=0.01)
    found = only_scenario(result)
    assert found.growth[-1].pipe_length == pytest.approx(found.growth_seepage_length)


def test_the_general_engines_take_a_flood(write):
    stretch = quick(
        write(FLOOD + "[sampling]\ntarget_cov = 0.05"), method="importance-sampling"
    ).stretch
    assert (stretch.pf, stretch.instantaneous_pf) == pytest.approx((0.0394, 0.149), rel=0.15)


@pytest.mark.parametrize(
    "table",
    [
        "time [h],level\n0,0.5\n12,3\n20,2.8\n40,0.5\n",
        "time,level [cm]\n2001-02-01 00:00,50\n2001-02-01 12:00,300\n"
        "2001-02-01 20:00,280\n2001-02-02 16:00,50\n",
    ],
)
def test_a_hydrograph(write, table):
    result = quick(
        write(f'{CERTAIN}[flood]\nfile = "surge.csv"\nbase_level = 0.5', surge_csv=table)
    )
    flood = Flood(times=np.array([0, 12, 20, 40]) * 3600, levels=[0.5, 3, 2.8, 0.5], base_level=0.5)
    head = critical_head("sellmeijer-2011", **SAND, grain_size=2e-4)
    peak = critical_peak(flood, threshold=0, critical_head=head, erosion_coefficient=0.05, **SAND)
    assert (result.stretch.pf, result.stretch.instantaneous_pf) == pytest.approx(
        ndtr([2 - peak, 2 - head]), abs=0
    )
    assert any("above 1.4 times" in each for each in only_scenario(result).warnings)


def test_a_survived_level_is_taken_with_the_flood(write):
    result = quick(write(f"survived_level = 4.6\n{FLOOD}"))
    assert "flood-survived" in kinds(result)
    assert result.stretch.pf < result.stretch.prior_pf


def test_what_is_refused(refusal):
    assert "peak_duration is missing" in refusal(f'{CERTAIN}[flood]\nshape = "block"')
    assert "no pipe grows" in refusal(FLOOD.replace(', "piping"]', "]"))
    hydrograph = f'{CERTAIN}[flood]\nfile = "surge.csv"\nbase_level = 0'
    assert "give its unit" in refusal(hydrograph, surge_csv="time,level\n0,0\n5,2\n")
    assert "sort the rows" in refusal(hydrograph, surge_csv="time [h],level\n5,0\n0,2\n")


def test_a_blanket_in_feet_and_pounds(write):
    text = """
    mechanisms = ["uplift"]
    foreland_end = "none"
    hinterland_end = "endless"
    [variables]
    conductivity = "100 ft/day"
    aquifer_thickness = "80 ft"
    dike_base_length = "150 ft"
    hinterland_resistance = "200 day"
    cover_thickness = "10 ft"
    cover_unit_weight = "115 pcf"
    exit_level = "400 ft"
    water_level = "412 ft"
    [[sections]]
    name = "A"
    length = "1000 ft"
    """
    blanket = only_scenario(quick(write(text), method="form")).blanket
    outlet = np.sqrt(100 * 80 * 200)
    gradient = 12 / (0.43 * 80 + 150 + outlet)
    assert blanket.discharge == pytest.approx(100 * 80 * gradient * 0.3048**2 / 86400)
    assert blanket.exit_gradient == pytest.approx(gradient * outlet / 10)
    assert blanket.factor_of_safety == pytest.approx(
        (115 / 62.45 - 1) / blanket.exit_gradient, rel=1e-3
    )


def test_without_a_blanket_inland_only_piping_resists(write):
    bare = replaced(f'hinterland_end = "none"\n{CERTAIN}', polder_level=-0.5)
    every = quick(write(f'mechanisms = ["uplift", "heave", "piping"]\n{bare}'))
    assert within_error(every.stretch, quick(write(CERTAIN)).stretch.pf, reference=0)


@pytest.mark.parametrize(
    ("rows", "base", "kind"),
    [
        ("0,0\n12,2\n24,3", 0, "flood-cut"),
        ("0,0\n12,3\n24,0", -120, "far-level"),
        ("0,0\n12,410\n24,0", 0, "far-level"),
    ],
)
def test_a_doubtful_flood_is_queried(write, rows, base, kind):
    text = f'flood = {{ file = "flood.csv", base_level = {base} }}\n{CERTAIN}'
    study = load_study(write(text, flood_csv=f"time [h],level\n{rows}\n"))
    assert kind in {each.kind for each in study.reading.findings}


@pytest.mark.parametrize("level", [35, -100])
def test_a_polder_level_far_from_the_exit_is_queried(write, level):
    study = load_study(write(replaced(CERTAIN, polder_level=level)))
    assert any(f"polder_level lies {abs(level)} m" in each for each in study.warnings)


def test_an_exit_beyond_the_hinterland_is_queried(write):
    blanket = {"dike_base_length": 30, "hinterland_length": 20, "exit_distance": 30}
    text = replaced(CERTAIN, cover_thickness=2, cover_unit_weight=17, **blanket)
    study = load_study(write(f'hinterland_end = "tight"\nmechanisms = ["uplift"]\n{text}'))
    assert "exit_distance (30 m) lies beyond hinterland_length (20 m)" in study.warnings[-1]


def test_a_flood_has_no_option_for_missing_values_to_advise(refusal):
    text = f'flood = {{ file = "flood.csv", base_level = 0 }}\n{CERTAIN}'
    said = refusal(text, flood_csv="time [h],level\n0,0\n12,3\n18,broken\n24,0\n")
    assert "line 4, column level: 'broken' is not a number; correct or clear it" in said

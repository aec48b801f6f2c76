"""Pipe growth in time, against reference tables and a plain integration of its law."""

import csv
import pickle
from pathlib import Path

import numpy as np
import pytest

from limitstates.growth import Flood, critical_peak, pipe_growth
from limitstates.growth.validity import LIMITS, out_of_range

HOUR = 3600.0
BLOCK, RIVER = Flood("block"), Flood("river", base_level=0)
DIKE = {
    "threshold": 0.9,
    "critical_head": 3.74097,
    "seepage_length": 50.0,
    "aquifer_thickness": 20.0,
    "conductivity": 1e-4,
    "erosion_coefficient": 0.055,
}
STATIC = 0.9 + 3.74097


def _invented_hydrographs():
    hours, days = np.arange(-36, 36, 0.25), np.arange(60.0)
    surge = 2.5 * np.cos(np.pi * np.clip(hours / 44, -0.5, 0.5)) ** 2
    tide = np.cos(2 * np.pi * (hours - 2) / 12.42)
    twins = 3.8 * np.exp(-(((days - 18) / 5) ** 2)) + 4 * np.exp(-(((days - 38) / 4) ** 2))
    return (
        Flood(times=hours * HOUR, levels=surge + tide, base_level=0),
        Flood(times=days * 24 * HOUR, levels=twins + 1, base_level=1),
        Flood(times=[0, 200 * HOUR], levels=[3, 0], base_level=0),
    )


SURGE, TWINS, RECESSION = _invented_hydrographs()
FLOODS = {"block": BLOCK, "river": RIVER, "surge": SURGE, "twins": TWINS, "recession": RECESSION}


def rows_of(name):
    text = (Path(__file__).parents[1] / "fixtures" / name).read_text()
    for row in csv.DictReader(text.splitlines()):
        flood = Flood(row.pop("shape"), base_level=0)
        row = {name: float(cell) for name, cell in row.items()}
        row |= {"threshold": 0.3 * row["cover_thickness"]}
        names = [*DIKE, "uplift_level", "heave_level", "initial_pipe_length"]
        given = {name: row[name] for name in names}
        yield flood, given | {"peak_duration": row["peak_duration_h"] * HOUR}, row


@pytest.mark.parametrize(("flood", "given", "row"), list(rows_of("time-critical-peak.csv")))
def test_reference_peaks(flood, given, row):
    assert critical_peak(flood, **given) == pytest.approx(row["critical_peak"], rel=2e-3)


@pytest.mark.parametrize(("flood", "given", "row"), list(rows_of("time-pipe-length.csv")))
def test_reference_lengths(flood, given, row):
    _, water, length = pipe_growth(flood, peak_level=row["peak"], **given)
    assert length[-1] == pytest.approx(row["final_pipe_length"], rel=1e-3)
    assert (water.max(), length[0]) == pytest.approx((row["peak"], row["initial_pipe_length"]))
    assert np.diff(length).min() > -1e-9


def random_dikes(flood, count=60):
    random = np.random.default_rng(18)

    def spread(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), count))

    head, length = spread(1, 6), spread(20, 150)
    dikes = {
        "threshold": np.ones(count),
        "critical_head": head,
        "seepage_length": length,
        "aquifer_thickness": spread(3, 60),
        "conductivity": spread(3e-5, 1e-3),
        "erosion_coefficient": spread(0.01, 0.2),
        "initial_pipe_length": length * random.uniform(0, 0.9, count) * (np.arange(count) % 3 == 0),
        "uplift_level": 1 + head * random.uniform(0, 1.4, count),
        "heave_level": 1 + head * random.uniform(-0.3, 1.2, count),
        "base_level": 1 + head * random.uniform(-1, 0.8, count),
    }
    return dikes | ({"peak_duration": spread(2, 300) * HOUR} if flood.shape else {})


def with_gate(peak, dikes):
    uplift = np.where(dikes["initial_pipe_length"] > 0, -np.inf, dikes["uplift_level"])
    return np.maximum.reduce([peak, uplift, dikes["heave_level"]])


def breaches(flood, peak, dikes, steps=4000):
    """Euler's method on the law as it is printed."""
    span, head = dikes["seepage_length"], dikes["critical_head"]
    barrier = span * np.tanh(2 * dikes["aquifer_thickness"] / span) / 2
    length, top = dikes["initial_pipe_length"], dikes.get("peak_duration")
    share = (np.arange(steps) + 0.5) / steps
    if flood.shape == "block":
        total, form = top, np.ones(steps)
    elif flood.shape == "river":
        total = 240 * HOUR + 3 * top
        form = np.minimum(np.minimum(share, 1 - share)[:, None] * 2 * total / (total - top), 1)
    else:
        total = np.ptp(flood.times)
        levels = np.interp(flood.times[0] + share * total, flood.times, flood.levels)
        form = (levels - flood.base_level) / (max(flood.levels) - flood.base_level)
    lifted = length > 0
    for part in form:
        water = dikes["base_level"] + part * (peak - dikes["base_level"])
        lifted = lifted | (water >= dikes["uplift_level"])
        beyond = 1 - 0.1 * (length - barrier) / (span - barrier)
        excess = water - dikes["threshold"] - head * np.minimum(length / barrier, beyond)
        flux = dikes["conductivity"] * np.maximum(excess, 0) / span
        grown = length + 89 * dikes["erosion_coefficient"] * flux**0.81 * total / steps
        at_rest = np.where((length < barrier) & (water - dikes["threshold"] < head), barrier, span)
        length = np.where(
            lifted & (water >= dikes["heave_level"]), np.minimum(grown, at_rest - 1e-9), length
        )
    return length > span - 1e-6


@pytest.mark.parametrize("name", FLOODS)
def test_a_plain_integration_breaches_within_half_a_percent(name):
    flood, dikes = FLOODS[name], random_dikes(FLOODS[name])
    head = with_gate(critical_peak(flood, **dikes), dikes) - 1
    assert breaches(flood, 1 + 1.005 * head, dikes).all()
    assert not breaches(flood, 1 + 0.995 * head, dikes).any()


@pytest.mark.parametrize("name", FLOODS)
def test_the_history_breaches_at_the_critical_peak(name):
    flood = FLOODS[name]
    given = DIKE | {"uplift_level": 4.2, "heave_level": 3.5}
    given |= {"peak_duration": 48 * HOUR} if flood.shape else {}
    peak = critical_peak(flood, **given)
    assert pipe_growth(flood, peak_level=1.003 * peak, **given).pipe_length[-1] == 50
    assert pipe_growth(flood, peak_level=0.997 * peak, **given).pipe_length[-1] < 50


@pytest.mark.parametrize("name", ["block", "river", "twins"])
@pytest.mark.parametrize(
    ("variable", "sign"),
    [("critical_head", 1), ("conductivity", -1), ("heave_level", 1), ("seepage_length", 0)],
)
def test_small_differences_give_the_slope(name, variable, sign):
    flood, dikes = FLOODS[name], random_dikes(FLOODS[name])
    scales = np.array([[1], [1 + 1e-6], [1 + 1e-5]])
    at, near, far = critical_peak(flood, **dikes | {variable: dikes[variable] * scales})
    assert (near - at) / 1e-6 == pytest.approx((far - at) / 1e-5, rel=0.01, abs=0.01)
    assert (sign * (far - at) / 1e-5 > -0.01).all()


def test_a_block_has_the_closed_form_up_to_huge_overloads():
    overload = np.array([1.0001, 1.2, 3, 100, 1e5])
    barrier, scale = np.tanh(0.8) / 2, 50 / (89 * 0.055 * (1e-4 * 3.74097 / 50) ** 0.81)
    start, top, end = ((overload - level) ** 0.19 for level in (0, 1, 0.9))
    time = scale * (barrier * (start - top) + 10 * (1 - barrier) * (end - top)) / 0.19
    peak = critical_peak(BLOCK, **DIKE, peak_duration=time)
    assert peak == pytest.approx(0.9 + overload * 3.74097, rel=1e-7)


def test_no_time_and_endless_time():
    assert 1e6 < critical_peak(BLOCK, **DIKE, peak_duration=0) < 1e7
    assert STATIC < critical_peak(RIVER, **DIKE, peak_duration=0) < 8
    for flood in (BLOCK, RIVER):
        assert critical_peak(flood, **DIKE, peak_duration=1e9) == pytest.approx(STATIC, rel=1e-12)


@pytest.mark.parametrize("name", FLOODS)
def test_a_rising_base_level_takes_the_credit_away_without_a_jump(name):
    given = DIKE | ({"peak_duration": 48 * HOUR} if FLOODS[name].shape else {})
    peak = critical_peak(FLOODS[name], **given, base_level=np.linspace(0, 6, 301))
    steps = np.diff(peak)
    assert -0.06 * (peak[0] - STATIC) < steps.min() <= steps.max() < 1e-6
    assert peak[-1] == pytest.approx(STATIC)


def test_a_base_level_below_the_heave_level_does_no_harm():
    given = DIKE | {"peak_duration": 12 * HOUR, "heave_level": 6.0, "base_level": 5.0}
    dikes = {name: np.array([value]) for name, value in given.items()}
    dikes |= {"initial_pipe_length": np.zeros(1), "uplift_level": np.zeros(1)}
    peak = critical_peak(RIVER, **given)
    assert breaches(RIVER, 1.003 * peak, dikes)
    assert not breaches(RIVER, 0.997 * peak, dikes)


def test_a_longer_initial_pipe_needs_less():
    lengths = np.linspace(0, 50, 201)
    peak = critical_peak(RIVER, **DIKE, peak_duration=48 * HOUR, initial_pipe_length=lengths)
    assert np.diff(peak).max() < 1e-4
    assert peak[-2] == pytest.approx(0.9 + 0.9 * 3.74097, rel=0.01)
    assert peak[-1] == 0.9


@pytest.mark.parametrize("name", ["block", "river", "recession"])
def test_nan_stays_where_it_is(name):
    flood, dikes = FLOODS[name], random_dikes(FLOODS[name], 3)
    clean = critical_peak(flood, **dikes)
    for variable, values in dikes.items():
        peak = critical_peak(flood, **dikes | {variable: values * [np.nan, np.nan, 1]})
        assert peak == pytest.approx([np.nan, np.nan, clean[2]], nan_ok=True, rel=1e-9)
    assert critical_peak(flood, **{name: v[:0] for name, v in dikes.items()}).shape == (0,)


def test_a_table_of_the_trapezoid_is_the_river():
    table = Flood(times=np.array([0, 168, 216, 384]) * HOUR, levels=[0, 1, 1, 0], base_level=0)
    river = critical_peak(RIVER, **DIKE, peak_duration=48 * HOUR)
    assert critical_peak(table, **DIKE) == pytest.approx(river, rel=2e-3)
    assert {pickle.loads(pickle.dumps(table))} == {table}


def test_the_range_of_the_law():
    dike = {name: DIKE[name] for name in list(DIKE)[:4]}
    assert not out_of_range(SURGE, critical_peak=6, **dike, median_grain_size=3e-4)
    (mask,) = out_of_range(RIVER, critical_peak=np.array([6, 6.2]), **dike).values()
    assert mask.tolist() == [False, True]
    for outside, text in [
        ({"aquifer_thickness": 5}, "D/L"),
        ({"median_grain_size": 1e-4}, "d50"),
        ({"base_level": 4.5}, "base level"),
        ({"initial_pipe_length": 50}, "initial pipe"),
    ]:
        (key,) = out_of_range(RIVER, critical_peak=6, **dike | outside)
        assert text in LIMITS[key]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "either a shape"),
        ({"shape": "river", "times": [0, 1], "levels": [0, 1]}, "either a shape"),
        ({"shape": "rivier"}, "did you mean 'river'"),
        ({"shape": "river"}, "give base_level"),
        ({"times": [0, 1], "levels": [1], "base_level": 0}, "as many"),
        ({"times": [0], "levels": [1], "base_level": 0}, "at least two"),
        ({"times": [0, 0], "levels": [1, 2], "base_level": 0}, "later"),
        ({"times": [0, 1], "levels": [1, np.nan], "base_level": 0}, "finite"),
        ({"times": [0, 1], "levels": [1, 2], "base_level": 2}, "rise above"),
    ],
)
def test_floods_that_cannot_be(given, message):
    with pytest.raises(ValueError, match=message):
        Flood(**given)


def test_a_duration_is_needed_or_refused():
    with pytest.raises(ValueError, match="needs peak_duration"):
        critical_peak(RIVER, **DIKE)
    with pytest.raises(ValueError, match="leave peak_duration out"):
        critical_peak(SURGE, **DIKE, peak_duration=HOUR)
    with pytest.raises(ValueError, match="single numbers"):
        pipe_growth(SURGE, **DIKE, peak_level=[5, 6])

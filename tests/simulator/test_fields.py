"""The simulator's fields, against values from another simulation and from quadrature."""

import numpy as np
import pytest
from scipy.special import ndtri

from . import simulate
from .fields import Fields
from .invented import by_means, coast, gumbel, river


def readings(name, cov, values):
    return [{"chainage": at, name: value, f"{name}.cov": cov} for at, value in values.items()]


def measured_coast():
    rows = [
        *readings("conductivity", 0.3, {150: 1.5e-4, 700: 6e-4, 1500: 1.6e-4}),
        *readings("grain_size", 0.1, {700: 2.2e-4}),
        *readings("cover_thickness", 0.03, {300: 4.6, 650: 3.1, 1150: 4.2}),
    ]
    return coast() | {"tables": {"measurements": rows}}


def betas(estimates, chainages):
    return [-ndtri(estimates[f"place {each}"].pf) for each in chainages]


@pytest.mark.parametrize(
    ("keys", "pf"),
    [
        ({}, 5.54e-4),
        ({"survived_level": 3.3}, 1.461e-4),
        ({"field": {"regional_share": {"conductivity": 0.5}}}, 4.85e-4),
    ],
)
def test_a_coastal_dike(keys, pf):
    assert simulate(coast() | keys)["field"].pf == pytest.approx(pf, rel=0.06)


def test_a_measured_dike():
    found = simulate(measured_coast())
    assert found["field"].pf == pytest.approx(8.58e-4, rel=0.06)
    right = [4.462, 3.309, 3.805, 4.724]
    assert betas(found, (162.5, 662.5, 1012.5, 1512.5)) == pytest.approx(right, abs=0.02)


def test_the_distribution_near_a_reading():
    (spot,) = next(p.spots for p in Fields(measured_coast()).places if p.chainage == 662.5)
    median, high = spot.soil(dict.fromkeys(spot.names, np.array([0.0, 1.0])))["conductivity"]
    assert (median, np.log(high / median)) == pytest.approx((3.740e-4, 0.3386), rel=1e-3)


def test_a_reading_moves_the_weights_of_the_scenarios_around_it():
    study = coast() | {"tables": {"measurements": readings("cover_thickness", 0.05, {12.5: 1.1})}}
    section = study["sections"][0]
    section["variables"]["seepage_length"]["mean"] = 80
    section["variables"]["response_factor"]["mean"] = 0.9
    section["variables"]["water_level"] = gumbel(2.3, 0.25)
    scenarios = [
        {"name": "clay", "weight": 0.95},
        {"name": "channel", "weight": 0.05, "variables": by_means(cover_thickness=1)},
    ]
    study["sections"] = [section | {"length": 500, "scenarios": scenarios}]
    chainages = (12.5, 112.5, 212.5, 487.5)
    weights = [p.spots[0].weight for p in Fields(study).places if p.chainage in chainages]
    assert weights == pytest.approx([0.350, 0.243, 0.120, 0.051], abs=0.002)
    assert betas(simulate(study), chainages) == pytest.approx(
        [3.125, 3.213, 3.381, 3.561], abs=0.02
    )


def test_places_far_apart_are_pieces_along_a_shared_river():
    study = river() | {"length_effect": {"independent_length": 1e9}}
    for section in study["sections"]:
        cover = by_means(cover_thickness=0.8)
        section["scenarios"] = [
            {"name": "clay", "weight": 0.9},
            {"name": "channel", "weight": 0.1, "variables": cover},
        ]
        section |= {"length": 50_000, "survived_level": 3.2}
    study["sections"][1]["observations"] = [{"kind": "boil", "water_level": 2.2}]
    study["sections"][3]["observations"] = [
        {"kind": "no-boil", "water_level": 2.2, "detection": 0.6}
    ]
    study["works"] = [
        {"section": "A1", "sheet_pile": {"depth": 2, "failure_probability": 0.2}},
        {"section": "A3", "filter": 0.3},
    ]
    apart = {"field": {"spacing": 50_000}, "length_effect": {"independent_length": 300}}
    field = simulate(study | apart | {"assembly": "field"}, target=0.01)["field"]
    assert field.pf == pytest.approx(simulate(study)["shared"].pf, rel=0.04)

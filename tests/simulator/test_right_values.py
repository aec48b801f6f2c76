"""The simulator itself, against values found by quadrature or by other simulations."""

import ast
from pathlib import Path

import pytest

from . import simulate
from .invented import ALL, COVERED, OPEN, by_means, gumbel, river, with_variables
from .variables import lognormal, normal

ONE = {"name": "A", "length": 300}


def check(study, right, within=0.03):
    found = simulate(study, target=within / 3)
    assert {name: found[name].pf for name in right} == pytest.approx(right, rel=within)


def test_it_imports_nothing_of_the_assessment():
    imported = set()
    for path in Path(__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {each.name.split(".")[0] for each in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add((node.module or "").split(".")[0])
    assert "limitstates" in imported
    assert imported.isdisjoint({"studies", "reliability", "distributions"})


def test_one_river():
    right = {"independent": 0.06633, "shared": 0.03834, "cross-section A4": 3.1063e-3}
    check(river(), right, 0.015)


def test_one_river_after_a_survived_flood():
    study = river()
    for section, level in zip(study["sections"], (4.9125, 4.8625, 4.8125, 4.7625), strict=True):
        section["survived_level"] = level
    check(study, {"independent": 2.962e-3, "shared": 7.531e-4})


@pytest.mark.parametrize(
    ("observation", "pf"),
    [
        ({"kind": "boil"}, 3.801e-3),
        ({"kind": "uplift"}, 3.587e-3),
        ({"kind": "no-boil"}, 2.334e-3),
        ({"kind": "no-boil", "detection": 0.7}, 2.701e-3),
        ({"kind": "head", "head": 1.7, "sd": 0.1}, 3.282e-3),
    ],
)
def test_each_kind_of_observation(observation, pf):
    study = river()
    observations = [observation | {"water_level": 2.2}]
    study["sections"] = [study["sections"][3] | ONE | {"observations": observations}]
    check(study, {"independent": pf, "shared": pf}, 0.02)


def test_a_boil_tells_of_the_scenario_at_every_exit_point():
    section = ONE | {
        "scenarios": [
            {"name": "clay", "weight": 0.99},
            {"name": "channel", "weight": 0.01, "variables": by_means(cover_thickness=1.5)},
        ],
        "exit_points": [
            {"name": "far ditch", "variables": by_means(seepage_length=300)},
            {"name": "toe", "variables": by_means(seepage_length=110)},
        ],
        "observations": [{"kind": "boil", "water_level": 2.8, "exit_point": "far ditch"}],
    }
    study = with_variables(COVERED, cover_thickness=lognormal(6, cov=0.1))
    check(study | {"sections": [section]}, {"independent": 1.8e-2}, 0.05)


def test_splitting_a_reading_into_many_changes_nothing():
    def with_readings(count):
        reading = {"kind": "head", "water_level": 2.4, "head": 1.85, "sd": 0.02 * count**0.5}
        return COVERED | {"sections": [ONE | {"observations": [reading] * count}]}

    once = simulate(with_readings(1), target=0.015)
    check(with_readings(49), {name: each.pf for name, each in once.items()}, 0.05)


def test_a_pile_has_a_model_error_of_its_own():
    old = {"name": "old", "length": 6000, "survived_level": 5.6}
    sections = [
        old | {"variables": by_means(seepage_length=260)},
        ONE | {"variables": by_means(seepage_length=60)},
    ]
    pile = {"depth": 2.5, "model_factor": lognormal(1, cov=0.25)}
    works = [{"section": "A", "sheet_pile": pile}]
    check(OPEN | {"sections": sections, "works": works}, {"shared": 3.5e-4}, 0.05)


def test_many_sections_under_a_narrow_load():
    study = with_variables(
        OPEN,
        seepage_length=lognormal(220, cov=0.05),
        grain_size=lognormal(2.5e-4, cov=0.05),
        conductivity=lognormal(2.3e-4, cov=0.2),
        water_level=gumbel(2.5, 0.12),
    )
    sections = [{"name": f"s{i}", "length": 516.129} for i in range(31)]
    check(study | {"sections": sections}, {"shared": 1.14e-3}, 0.04)


def test_each_flood_has_its_own_duration():
    study = with_variables(OPEN, peak_duration=lognormal(172800, cov=0.5))
    study |= {"flood": {"shape": "block", "base_level": 0}, "survived_level": 4.2}
    check(study | {"sections": [ONE]}, {"independent": 2.0e-3}, 0.05)


def test_a_river_flood():
    variables = {
        "peak_duration": lognormal(172800, cov=0.5),
        "seepage_length": lognormal(50, sd=5),
        "aquifer_thickness": lognormal(20, sd=0.5),
        "cover_thickness": lognormal(3, sd=0.5),
        "cover_unit_weight": lognormal(18, sd=1),
        "critical_heave_gradient": lognormal(0.7, sd=0.1),
        "grain_size": lognormal(1.5e-4, cov=0.1),
        "conductivity": lognormal(1e-4, cov=0.5),
        "response_factor": 0.6,
        "exit_level": 0,
        "water_level": gumbel(4, 0.25),
    }
    study = {"model": "sellmeijer-2011", "mechanisms": ALL, "variables": variables}
    study |= {"flood": {"shape": "river", "base_level": 0}, "sections": [ONE]}
    check(study, {"independent": 0.0394})


@pytest.mark.parametrize(("fall", "pf"), [(0.0, 8.7e-3), (0.01, 4.1e-2)])
def test_subsidence_counts_only_if_the_polder_level_follows(fall, pf):
    study = with_variables(
        COVERED,
        seepage_length=lognormal(130, cov=0.1),
        polder_level=0.0,
        subsidence=0.01,
        polder_level_fall=fall,
    )
    study |= {"years": {"start": 2025, "end": 2100}, "sections": [ONE]}
    check(study, {"independent": 8.7e-3, "independent, last year": pf}, 0.04)


def test_a_century():
    variables = {
        "water_level_rise": 0.008,
        "subsidence": 0.005,
        "permeability_ratio": lognormal(5e-4, cov=0.5),
        "bedding_angle": normal(54, 3),
        "drag_factor": lognormal(3.5, cov=0.1),
        "grain_size": lognormal(2.5e-4, cov=0.15),
        "model_factor": 1,
        "water_level": gumbel(2.0, 0.35),
        "exit_level": 0,
        "seepage_length": 60,
    }
    study = {"model": "design-formula", "variables": variables, "sections": [ONE]}
    right = {"independent": 1.0649e-5, "independent, last year": 4.1677e-4, "lifetime A": 7.5752e-3}
    check(study | {"years": {"start": 2025, "end": 2125}}, right)

"""What a dike survived and showed, where that once let a failing dike pass."""

import numpy as np
import pytest
from scipy.stats import gumbel_r, norm

from studies import StudyError
from tests.studies.assessment.invented import ALL, covered, dike, lognormal, pf_of, run
from tests.studies.helpers import kinds

CHANNEL = {"name": "channel", "variables": {"cover_thickness": {"mean": 1.5}}}
BLOCK = {"shape": "block", "base_level": 0}
DURATION = {"peak_duration": lognormal(172_800, 0.5)}


def readings(count, sd=0.1, scatter=0.1):
    rng = np.random.default_rng(1)
    levels = rng.uniform(1.6, 2.6, count)
    heads = 0.7 * levels + rng.normal(0, scatter, count)
    pairs = zip(levels.tolist(), heads.tolist(), strict=True)
    return [{"kind": "head", "water_level": h, "head": head, "sd": sd} for h, head in pairs]


def observed(observations, variables=None, **section):
    section |= {"observations": observations}
    return dike(mechanisms=ALL, variables=covered(2.5) | (variables or {}), section=section)


def point(name, length, **more):
    return {"name": name, "variables": {"seepage_length": {"mean": length}}} | more


def test_a_boil_at_one_exit_point_moves_the_scenarios_at_all():
    section = {
        "scenarios": [{"name": "clay", "weight": 0.99}, CHANNEL | {"weight": 0.01}],
        "exit_points": [point("far ditch", 300), point("toe", 110)],
        "observations": [{"kind": "boil", "water_level": 2.8, "exit_point": "far ditch"}],
    }
    result = run(dike(mechanisms=ALL, variables=covered(), section=section))
    assert result.stretch.pf == pytest.approx(1.78e-2, rel=0.03)
    assert result.stretch.shared_pf == pytest.approx(1.78e-2, rel=0.03)


def test_a_scenario_that_one_exit_point_cannot_have_survived_is_gone_at_all():
    def lengths(a, b):
        pairs = (("a", a), ("b", b))
        return [{"name": name, "variables": {"seepage_length": x}} for name, x in pairs]

    section = {
        "survived_level": 4,
        "scenarios": [{"name": "a", "weight": 0.9}, {"name": "b", "weight": 0.1}],
        "exit_points": [
            {"name": "ditch", "scenarios": lengths(54, 180)},
            {"name": "toe", "scenarios": lengths(180, 90)},
        ],
    }
    result = run(dike(model="bligh", variables={"model_factor": 1}, section=section))
    assert result.stretch.pf == pytest.approx(gumbel_r.sf(90 / 18, 2.5, 0.35))


def test_many_readings_keep_a_scenario_that_fits_them_as_well():
    scenarios = [{"name": "clay", "weight": 0.7}, CHANNEL | {"weight": 0.3}]
    few, many = (run(observed(readings(n), scenarios=scenarios)) for n in (4, 80))
    for result in (few, many):
        assert kinds(result).isdisjoint({"contradiction", "ruled-out", "scattered-heads"})
    weights = [each.sections[0].scenarios[1].updated_weight for each in (few, many)]
    assert weights[1] == pytest.approx(weights[0], abs=0.03)


def test_readings_against_the_posterior_by_quadrature():
    """Only uplift counts and only the response factor is uncertain, so one integral gives pf."""
    soil = covered() | {"cover_thickness": 4, "uplift_model_factor": 1}
    seen = readings(40)
    study = dike(mechanisms=["uplift"], variables=soil, section={"observations": seen})
    spread = np.sqrt(np.log1p(0.01))
    r = 0.7 * np.exp(spread * (u := np.linspace(-6, 6, 4001)) - spread**2 / 2)
    level = 4 * (16 / 9.81 - 1) / r
    likely = norm.pdf(u) * (level > max(each["water_level"] for each in seen))
    likely *= np.prod([norm.pdf(e["head"], r * e["water_level"], 0.1) for e in seen], axis=0)
    right = likely @ gumbel_r.sf(level, 2.5, 0.35) / likely.sum()
    assert pf_of(study) == pytest.approx(right, rel=0.02)


def test_splitting_one_reading_into_many_changes_nothing():
    one = {"kind": "head", "water_level": 2.4, "head": 1.9, "sd": 0.05}
    whole, split = run(observed([one])), run(observed([one | {"sd": 0.4}] * 64))
    assert split.stretch.pf == pytest.approx(whole.stretch.pf, rel=1e-6)
    assert kinds(split) == kinds(whole)


def test_readings_that_scatter_more_than_their_sd_are_warned_of():
    assert "scattered-heads" in kinds(run(observed(readings(40, sd=0.05, scatter=0.15))))


@pytest.mark.parametrize(
    ("observations", "variables", "cause"),
    [
        (readings(10), {"response_factor": None}, "response_factor is assumed to be a constant 1"),
        (readings(10), {"response_factor": 0.3}, "response_factor is held at a constant 0.3"),
        ([readings(1)[0] | {"head": 9}], {}, "the readings give a head of 9.00 m"),
        ([{"kind": "boil", "water_level": -3}], {}, "gives no boil at a water level of -3 m"),
    ],
)
def test_a_refusal_names_its_cause(observations, variables, cause):
    with pytest.raises(StudyError, match=cause):
        run(observed(observations, variables))


def test_each_flood_has_its_own_duration():
    def after(**keys):
        return pf_of(dike(variables=DURATION, flood=BLOCK, survived_level=4.2, **keys))

    unknown = after()
    assert unknown == pytest.approx(2.0e-3, rel=0.05)
    assert after(survived_duration="400 h") < 0.1 * unknown
    assert after(survived_duration="10 h") > 2 * unknown


def test_each_year_has_a_flood_of_its_own_duration():
    """With certain soil the years are then independent."""
    soil = {"seepage_length": 60, "grain_size": 2.5e-4, "conductivity": 2.3e-4, "model_factor": 0.6}
    soil |= {"erosion_coefficient": 0.05, "water_level_rise": 0} | DURATION
    study = dike(variables=soil, flood=BLOCK, years={"start": 2025, "end": 2074})
    first, *_, last = run(study).sections[0].years
    assert last.lifetime_pf == pytest.approx(1 - (1 - first.cross_section_pf) ** 50, rel=0.03)


@pytest.mark.parametrize("assembly", ["independent", "shared", "field"])
@pytest.mark.parametrize("works", [{"widening": 1}, {"seepage_dam": 0.05}])
def test_small_works_lower_pf_a_little_after_any_history(assembly, works):
    section = {
        "length": 900,
        "survived_level": 4,
        "observations": [{"kind": "boil", "water_level": 3}],
    }
    keys = {"mechanisms": ALL, "variables": covered(1.5), "section": section, "assembly": assembly}
    before, after = pf_of(dike(**keys)), pf_of(dike(**keys, works=[{"section": "A"} | works]))
    assert 0.75 * before < after < before


def test_a_dam_on_the_ground_is_one_on_the_exit():
    level = {"distribution": "normal", "mean": 0, "sd": 0.4}
    keys = {"survived_level": 4, "works": [{"section": "A", "seepage_dam": 0.3}]}
    on_the_ground = pf_of(dike(variables={"exit_level": None, "ground_level": level}, **keys))
    assert on_the_ground == pytest.approx(
        pf_of(dike(variables={"exit_level": level}, **keys)), rel=0.04
    )


def test_another_method_says_that_it_gave_way_for_a_history_from_before_the_works():
    keys = {"survived_level": 4, "works": [{"section": "A", "widening": 10}]}
    result = run(dike(method="form", **keys))
    assert result.stretch.pf == pf_of(dike(**keys))
    assert "method-replaced" in kinds(result)


def test_a_piles_factor_learns_nothing_from_the_history_beside_it():
    sections = [
        {"name": "old", "length": 6000, "survived_level": 5.6} | point("old", 260),
        {"name": "piled", "length": 300} | point("piled", 60),
    ]
    pile = {"depth": 2.5, "model_factor": lognormal(1, 0.25)}
    study = dike(
        assembly="shared", sections=sections, works=[{"section": "piled", "sheet_pile": pile}]
    )
    assert pf_of(study) == pytest.approx(3.5e-4, rel=0.05)

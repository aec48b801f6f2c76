"""Measurements at their places: what they make of the soil, and what is refused."""

import json
import math
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr, ndtri

from studies import StudyError, load_study, make_study, save_study, vary_study
from tests.studies.helpers import SOIL, replaced

TABLE = 'tables.measurements = "m.csv"\n'
SECTION = '[[sections]]\nname = "A"\nlength = 2000\n'
STUDY = TABLE + SOIL + SECTION
HEADER = "chainage,grain_size [mm],grain_size.cov\n"
ONE = HEADER + "512.5,0.2,0.1\n"
LOG_SD = math.sqrt(math.log1p(0.15**2))
SCORE = math.log(0.2 / 0.25) / LOG_SD + LOG_SD / 2
NOISE = math.log1p(0.1**2) / LOG_SD**2


def scenarios_at(study, chainage):
    (found,) = (
        section.cross_sections[place.cross_section].scenarios
        for section in study.sections
        for place in section.places
        if place.chainage == chainage
    )
    return found


def scores(study, chainage, name, prior):
    """The mean and sd of the variable's score, in its distribution without measurements."""
    values = scenarios_at(study, chainage)[0].input(name).distribution.from_standard([0, 1])
    mean, above = prior.sections[0].scenarios[0].input(name).distribution.to_standard(values)
    return mean, above - mean


def plain_pf(scenario, joint, u):
    """For each draw of the soil: the chance of a load above its critical level."""
    soil, low, high = joint.from_standard(u), np.zeros(u.shape[1]), np.full(u.shape[1], 16.0)
    for _ in range(14):
        at = soil | {"water_level": (middle := (low + high) / 2)}
        holds = np.max([g(**at) for g in scenario.physics.states.values()], axis=0) > 0
        low, high = np.where(holds, middle, low), np.where(holds, high, middle)
    return joint.marginals["water_level"].sf((low + high) / 2)


def plain_beta(study, chainage):
    """By two rounds of draws, the second around the failures of the first."""
    pf, rng = 0.0, np.random.default_rng(1)
    for scenario in scenarios_at(study, chainage):
        joint = scenario.joint(study.settings)
        first, second = rng.normal(size=(2, len(joint.random_names), 20_000))
        centre = np.average(first, axis=1, weights=plain_pf(scenario, joint, first))
        ratios = np.exp(-centre @ second - centre @ centre / 2)
        pf += scenario.weight * np.mean(
            ratios * plain_pf(scenario, joint, second + centre[:, None])
        )
    return -ndtri(pf)


@pytest.fixture
def prior(write):
    return load_study(write(SOIL + SECTION))


def test_the_measured_example(shared):
    study = load_study(shared / "examples/field-measured.toml")
    conductivity = scenarios_at(study, 662.5)[0].input("conductivity").distribution
    low, median = conductivity.from_standard([-1, 0])
    assert (median, math.log(median / low)) == pytest.approx((3.740e-4, 0.3386), rel=3e-4)
    for chainage, beta in {162.5: 4.462, 662.5: 3.309, 1012.5: 3.805, 1512.5: 4.724}.items():
        assert plain_beta(study, chainage) == pytest.approx(beta, abs=0.02)


def test_the_example_with_scenarios(shared, write):
    text = (shared / "examples/field-scenarios.toml").read_text().replace("field-scenarios", "m")
    table = (shared / "examples/field-scenarios.csv").read_text()
    study = load_study(write(text, m_csv=table))
    expected = {
        12.5: (3.125, 0.350),
        112.5: (3.213, 0.243),
        212.5: (3.381, 0.12),
        487.5: (3.561, 0.051),
    }
    for chainage, (beta, weight) in expected.items():
        assert scenarios_at(study, chainage)[1].weight == pytest.approx(weight, abs=0.001)
        assert plain_beta(study, chainage) == pytest.approx(beta, abs=0.02)
    smooth = load_study(write("field.local_share.cover_thickness = 0\n" + text))
    assert scenarios_at(smooth, 12.5)[1].weight == pytest.approx(0.973, abs=0.001)
    assert plain_beta(smooth, 12.5) == pytest.approx(2.898, abs=0.02)
    thick = load_study(write(text, m_csv=table.replace("1.1", "4.0")))
    assert plain_beta(thick, 12.5) == pytest.approx(3.791, abs=0.02)


def test_one_reading_reaches_its_surroundings_only(write, prior):
    study = load_study(write(STUDY, m_csv=ONE))
    for chainage in (512.5, 612.5, 887.5):
        link = 0.8 * math.exp(-(((chainage - 512.5) / 180) ** 2))
        expected = link * SCORE / (1 + NOISE), math.sqrt(1 - link**2 / (1 + NOISE))
        assert scores(study, chainage, "grain_size", prior) == pytest.approx(expected)
    (section,) = study.sections
    alike = [at for at, index in section.places if index == 0]
    assert 0.8 * abs(SCORE) * math.exp(-(((min(alike[1:]) - 512.5) / 180) ** 2)) < 1.5e-3
    assert len(alike) == 81 - len(section.cross_sections) > 35
    assert section.cross_sections[0].chainage is None
    assert all(section.cross_sections[i].chainage == at for at, i in section.places if i)
    assert study.field.variance("grain_size", [512.5]) == pytest.approx(1 - 0.64 / (1 + NOISE))
    assert not study.warnings
    assert pickle.loads(pickle.dumps(section)).places == section.places


def test_a_regional_share_tells_the_far_places_alike(write, prior):
    study = load_study(write("field.regional_share.grain_size = 0.5\n" + STUDY, m_csv=ONE))
    expected = 0.5 * SCORE / (1 + NOISE), math.sqrt(1 - 0.25 / (1 + NOISE))
    assert scores(study, 1987.5, "grain_size", prior) == pytest.approx(expected)
    assert len(study.sections[0].cross_sections) < 45


def test_a_correlated_variable_follows(write, prior):
    pair = (
        'correlations = [{variables = ["permeability_ratio", "grain_size"], coefficient = 0.6}]\n'
    )
    study = load_study(write(pair + STUDY, m_csv=ONE))
    rho = math.log1p(0.6 * 0.15 * 0.5) / LOG_SD / math.sqrt(math.log1p(0.25))
    told = 0.64 / (1 + NOISE)
    expected = 0.8 * rho * SCORE / (1 + NOISE), math.sqrt(1 - rho**2 * told)
    assert scores(study, 512.5, "permeability_ratio", prior) == pytest.approx(expected)
    joint = scenarios_at(study, 512.5)[0].joint(study.settings)
    one, other = (joint.random_names.index(each) for each in ("grain_size", "permeability_ratio"))
    left = rho * (1 - told) / math.sqrt((1 - told) * (1 - rho**2 * told))
    assert (joint.cholesky @ joint.cholesky.T)[one, other] == pytest.approx(left)


def test_works_keep_each_samples_quantile_and_the_measured_priors(write):
    table = (
        "chainage,seepage_length,seepage_length.sd,drag_factor,drag_factor.sd\n512.5,50,1,4.2,0.1\n"
    )
    before = load_study(write(STUDY, m_csv=table))
    after = load_study(write(STUDY + '[[works]]\nsection = "A"\nwidening = 30\n'))
    for name, factor in {"seepage_length": 1.5, "drag_factor": 1}.items():
        old, new = (scenarios_at(each, 512.5)[0].input(name) for each in (before, after))
        assert new.distribution.ppf([0.01, 0.7]) == pytest.approx(
            factor * old.distribution.ppf([0.01, 0.7])
        )
        assert ", given the measurements: 5% value" in new.describe()


def test_exit_points_and_parts_get_what_the_whole_would(write):
    whole = load_study(write(STUDY, m_csv=ONE))
    points = 'exit_points = [{name = "far", chainage = 1987.5}, {name = "near", chainage = 487.5}]'
    for text in (STUDY + points, "longest_section = 500\n" + STUDY):
        study = load_study(write(text))
        for at in (487.5, 1987.5):
            own, expected = (scenarios_at(s, at)[0].input("grain_size") for s in (study, whole))
            assert own.describe() == expected.describe()


def test_a_frame_is_saved_and_varied(tmp_path, prior):
    frame = pd.DataFrame(
        {"chainage": [512.5, 900], "grain_size": [2e-4, None], "grain_size.cov": 0.1}
    )
    study = make_study(prior.reading.original.keys, measurements=frame)
    assert "frame measurements, row 1: no value is filled in yet" in study.warnings[0]
    for each in (
        load_study(save_study(study, tmp_path / "new")),
        vary_study(study, exit_level=0.1),
    ):
        assert scores(each, 512.5, "grain_size", prior)[0] == pytest.approx(
            0.8 * SCORE / (1 + NOISE)
        )
    with pytest.raises(
        StudyError, match="frame measurements, row 0, column grain_size: has no error"
    ):
        make_study(prior.reading.original.keys, measurements=frame.iloc[:, :2])


def test_the_band_holds_on_rough_ground(write):
    rng, at = np.random.default_rng(4), np.arange(0, 15_000, 12.5)
    truth = np.linalg.cholesky(0.75 * np.exp(-abs(at - at[:, None]) / 150) + 0.25 * np.eye(len(at)))
    sizes = 0.25 * np.exp(LOG_SD * truth @ rng.normal(size=len(at)) - LOG_SD**2 / 2)
    read = sizes[::4] * np.exp(0.03 * rng.normal(size=len(at) // 4))
    table = HEADER + "".join(f"{x},{y:.5f},0.03\n" for x, y in zip(at[::4], read, strict=True))
    text = STUDY.replace("2000", "15000")
    study = load_study(write(text, m_csv=table))
    (measured,) = study.field.measured
    low, high = 1000 * np.array([(each.low, each.high) for each in measured.band]).T
    assert np.mean((low < sizes[1::2]) & (sizes[1::2] < high)) >= 0.85
    assert study.field.kernel("grain_size").local_share > 0.2
    assert "rougher than assumed" in " ".join(study.warnings)
    assert measured.scatter <= 1.1
    assert measured.error < measured.error_without_neighbours
    stubborn = load_study(write("field.local_share.grain_size = 0\n" + text))
    assert stubborn.field.kernel("grain_size").local_share == 0
    assert "times as much as the study predicts" in " ".join(stubborn.warnings)


def test_the_band_is_that_of_the_reweighted_scenarios(write):
    scenarios = """scenarios = [
        {name = "coarse", weight = 0.7},
        {name = "fine", weight = 0.3, variables.grain_size.mean = 1.5e-4},
    ]"""
    study = load_study(write(STUDY + scenarios, m_csv=HEADER + "512.5,0.16,0.1\n"))
    (point,) = (each for each in study.field.measured[0].band if each.chainage == 512.5)
    own = scenarios_at(study, 512.5)
    band = [point.low, point.median, point.high]
    below = sum(s.weight * s.input("grain_size").distribution.cdf(band) for s in own)
    assert below == pytest.approx([0.05, 0.5, 0.95], abs=0.002)
    assert own[1].weight > ndtr(0)


def _map(**lines):
    features = [
        {
            "type": "Feature",
            "properties": {"section": name},
            "geometry": {"type": "LineString", "coordinates": line},
        }
        for name, line in lines.items()
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def test_coordinates_are_projected_on_the_map(write, refusal):
    text = 'map.file = "m.geojson"\n' + STUDY + SECTION.replace('"A"', '"B"')
    first, second = [[1000, 0], [3000, 0]], [[3000, 0], [3000, 500], [3000, 2000]]
    spots = ("1500,40", "2970,700", "3030,-30", "2000,900", "900,0", "990,5")
    table = "x [m],y [m],grain_size,grain_size.cov\n" + "".join(f"{s},2e-4,0.1\n" for s in spots)
    study = load_study(write(text, m_csv=table, m_geojson=_map(A=first, B=second)))
    found = [each.chainage for each in study.field.measured[0].readings]
    assert found == pytest.approx([0, 500, 2000, 2700])
    assert "m.csv, line 5, line 6: not used" in " ".join(study.warnings)
    assert "direction of the chainage" in refusal(text, m_geojson=_map(A=first, B=second[::-1]))
    assert "need the study's map" in refusal(STUDY)


def test_degrees_are_projected_too(write):
    table = "x,y,grain_size,grain_size.cov\n5.01,52.001,2e-4,0.1\n5.01,52.003,2e-4,0.1\n"
    line = _map(A=[[5, 52], [5.03, 52]])
    study = load_study(write('map.file = "m.geojson"\n' + STUDY, m_csv=table, m_geojson=line))
    assert [each.chainage for each in study.field.measured[0].readings] == pytest.approx([2000 / 3])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (ONE + "600,0.2,\n", "line 3, column grain_size: has no error"),
        (ONE + "600,0.2,0\n", "line 3, column grain_size: no reading is exact"),
        (ONE + "600,200,0.1\n", "line 3, column grain_size: 0.2 m is outside the plausible"),
        (ONE + "600,2.5,0.1\n", "line 3, column grain_size: 2.5 mm lies beyond what the study"),
        (ONE + "600,soft,0.1\n", "line 3, column grain_size"),
        (ONE + ",0.2,0.1\n", "line 3: has no position"),
        (HEADER + "9000,0.2,0.1\n", "(line 2) lies on the dike"),
        ("chainage,exit_level,exit_level.cov\n5,1,0.1\n", "a level has no cov"),
        ("chainage,d10,d10.sd,d10.cov\n5,1e-4,1e-5,0.1\n", "has two errors"),
        ("chainage,grain_size,grain_size.sd\n5,2e-4,0.03\n", "too wide"),
        ("chainage,water_level,water_level.sd\n5,1,0.1\n", "does not vary along the dike"),
        ("chainage,grainsize\n5,1\n", "did you mean 'grain_size'"),
        ("chainage,d10.sd\n5,1\n", "is the error of a column d10"),
        ("section," + HEADER + "B,5,0.2,0.1\n", "lies in section A, not in B"),
        pytest.param(HEADER + "5,0.2,0.1\n" * 5001, "over the limit of 5,000", id="many"),
    ],
)
def test_a_bad_row_is_refused(refusal, table, message):
    assert message in refusal(STUDY, m_csv=table)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (ONE + "2100,0.2,0.1\n", "m.csv, line 3: not used, as their chainage lies in no section"),
        (ONE + "1500,0.55,0.05\n", "m.csv, line 3: grain_size lies up to 5.1 sd from"),
        ("chainage,exit_level,exit_level.sd\n5,1,0.1\n", "takes exit_level as known exactly"),
        ("chainage,conductivity,conductivity.cov\n5,1e-4,0.1\n", "conductivity is no input"),
        (HEADER + "5,,0.1\n", "line 2: no value is filled in yet"),
    ],
)
def test_a_doubtful_row_is_told(write, table, message):
    assert message in " ".join(load_study(write(STUDY, m_csv=table)).warnings)


def test_two_readings_at_one_spot_both_count(write, prior):
    study = load_study(write(STUDY, m_csv=ONE + "512.5,0.2,0.1\n"))
    assert scores(study, 512.5, "grain_size", prior)[0] == pytest.approx(
        1.6 * SCORE / (1.8 + NOISE)
    )


def test_what_measurements_cannot_go_with(refusal):
    assert "has no chainage" in refusal(STUDY + 'exit_points = [{name = "a"}]', m_csv=ONE)
    pair = 'correlations = [{variables = ["water_level", "grain_size"], coefficient = 0.1}]\n'
    assert "only some of them vary along the dike" in refusal(pair + STUDY)
    bounded = '{distribution = "uniform", lower = 2.2e-4, upper = 3e-4}'
    assert "beyond what the study allows" in refusal(replaced(STUDY, grain_size=bounded))


def test_the_users_own_headers(write):
    columns = (
        '[columns]\nchainage = "Metrering"\ngrain_size = "D70 (mm)"\n"grain_size.cov" = "VC"\n'
    )
    study = load_study(write(STUDY + columns, m_csv="Metrering;D70 (mm);VC\n512,5;0,2;0,1\n"))
    (reading,) = study.field.measured[0].readings
    assert (reading.chainage, reading.value, reading.sd) == pytest.approx((512.5, 2e-4, 2e-5))


def test_a_measured_prior_is_not_taken_for_the_users_own_constant(write):
    table = "chainage,drag_factor,drag_factor.sd\n500,4.2,0.1\n"
    findings = load_study(write('priors = "measured"\n' + STUDY, m_csv=table)).reading.findings
    assert "own-constants" not in {each.kind for each in findings}
    assert any(each.kind == "assumed" and "drag_factor" in each.variables for each in findings)

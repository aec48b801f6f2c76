"""The default method beside the general engines and plain sampling."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtri
from scipy.stats import gumbel_r

from limitstates import critical_head, model_names
from reliability import analyze, failure_indices
from reliability.systems import complement
from studies import load_study, run_study
from studies.assessment.scenario.case import cases_of
from tests.problems import FIXTURES
from tests.studies.assessment.test_assessment import EVERYTHING
from tests.studies.helpers import (
    KNOWN,
    ONE_SECTION,
    PLAIN,
    REQUIREMENT,
    kinds,
    only_scenario,
    quick,
    replaced,
)

LAYERED = (KNOWN / "observations.toml").read_text().replace("observations = ", "# ")


def case_of(path, **options):
    study = load_study(path, **options)
    return cases_of(study.settings, study.sections[0], study.sections[0].cross_sections[0])[0]


@pytest.mark.parametrize("model", model_names())
def test_every_model_agrees_with_the_general_engine(write, model):
    head = critical_head(model, **EVERYTHING)
    spread = {
        n: f'{{ distribution = "lognormal", mean = {v}, cov = 0.06 }}'
        for n, v in EVERYTHING.items()
    }
    water = f'{{ distribution = "gumbel", location = {0.5 * head}, scale = {0.07 * head} }}'
    path = write(replaced(PLAIN, **spread, water_level=water))
    found, case = only_scenario(quick(path, model=model)), case_of(path, model=model)
    general = analyze(case.g, case.inputs, target_cov=0.01, seed=1)
    assert found.method == "critical-levels"
    assert found.pf == pytest.approx(general.pf, rel=4 * np.hypot(found.cov, general.cov), abs=0)
    assert found.alpha["water_level"] == pytest.approx(general.alpha["water_level"], abs=0.01)


def test_fragility_of_three_mechanisms(write):
    found, case = only_scenario(quick(write(LAYERED))), case_of(write(LAYERED))
    assert (found.fragility[0].beta, found.fragility[-1].beta) == (6, -3)
    for point in found.fragility:
        g = case.g if point.beta > 0 else complement(case.g, case.inputs.names)
        rare = analyze(g, case.inputs.replace(water_level=point.water_level), seed=1)
        assert abs(point.beta) == pytest.approx(rare.beta, abs=0.06)


def test_fragility_on_a_chosen_grid(write):
    own = quick(write(LAYERED)).sections[0].fragility
    grid = (
        quick(write(f"{LAYERED}[fragility]\nlowest = 3\nhighest = 7\nstep = 0.5"))
        .sections[0]
        .fragility
    )
    assert [each.water_level for each in grid] == pytest.approx(np.arange(3, 7.1, 0.5))
    between = np.interp(np.arange(3, 7.1, 0.5), *np.array([(p.water_level, p.beta) for p in own]).T)
    assert [each.beta for each in grid] == pytest.approx(between, abs=0.06)


def test_trajectory_38_1_over_ten_seeds(trajectory):
    expected = pd.read_csv(FIXTURES / "trajectory-38-1.csv")["cross_section_pf"].to_numpy()
    runs = [quick(trajectory(), seed=seed).sections for seed in range(1, 11)]
    pf, low, high = np.array(
        [[(s.cross_section_pf, *s.cross_section_interval) for s in run] for run in runs]
    ).transpose(2, 0, 1)
    assert np.sqrt(((pf / expected - 1) ** 2).mean(0)).max() < 0.02
    assert np.mean((low <= expected) & (expected <= high)) >= 0.92


def test_other_loads_keep_the_general_engines(write):
    fixed = quick(write(replaced(PLAIN, water_level=5)))
    tied = f'{PLAIN}[[correlations]]\nvariables = ["water_level", "grain_size"]\ncoefficient = 0.3'
    for result in (fixed, run_study(load_study(write(tied)))):
        assert only_scenario(result).method != "critical-levels"
        assert result.sections[0].fragility
        assert result.stretch.shared_pf is None
        assert "not-shared" in kinds(result)


def test_indices_of_failure_and_the_method_of_the_sobol_indices(write):
    found, case = only_scenario(run_study(load_study(write(LAYERED)))), case_of(write(LAYERED))
    general = failure_indices(case.g, case.inputs, samples=2**15, seed=1)
    total = {name: found.sensitivity.failure_total[name].value for name in general.total}
    assert total == pytest.approx(general.total, abs=0.04)
    for name in ("water_level", "conductivity"):
        assert found.sensitivity.failure_first[name].value == pytest.approx(
            general.first[name], rel=0.3
        )
    smooth = only_scenario(run_study(load_study(ONE_SECTION)))
    kinked = only_scenario(run_study(load_study(KNOWN / "flood-duration.toml")))
    assert (smooth.sobol_method, kinked.sobol_method) == ("chaos", "sampling")


def test_beta_once_known_against_nested_sampling(write):
    text = replaced(
        f'model = "bligh"\n{PLAIN}{REQUIREMENT}',
        exit_level='{ distribution = "normal", mean = 0, sd = 0.3 }',
    )
    for name, weight, mean in (("a", 0.7, 115), ("b", 0.3, 95)):
        text += f'[[sections.scenarios]]\nname = "{name}"\nweight = {weight}\n'
        text += f'variables.seepage_length = {{ distribution = "normal", mean = {mean}, sd = 9 }}\n'
    (section,) = run_study(load_study(write(text))).sections
    rng = np.random.default_rng(1)
    lengths = rng.normal(np.where(rng.random(1500) < 0.7, 115, 95), 9)
    exits, factors = rng.normal(0, 0.3, 6000), rng.lognormal(-0.00715, 0.1196, 6000)
    beta = -ndtri(gumbel_r.sf(exits + factors * lengths[:, None] / 18, 2.0, 0.35).mean(1))
    (found,) = (each for each in section.outlook if each.variable == "seepage_length")
    spread = found.beta_low, found.beta_median, found.beta_high
    assert spread == pytest.approx(np.quantile(beta, [0.05, 0.5, 0.95]), abs=0.06)
    assert section.verdict == "fail"
    assert found.verdict_change == pytest.approx(
        (beta > section.required_cross_section_beta).mean(), abs=0.03
    )
    assert [each.variable for each in section.outlook] == ["seepage_length", "exit_level"]


def test_a_far_tail_of_few_samples_is_said(write):
    few = '{ distribution = "samples", values = [3e-4, 5e-4, 8e-4] }'
    assert "few-measurements" in kinds(quick(write(replaced(PLAIN, permeability_ratio=few))))
    many = f'{{ distribution = "samples", values = {[3e-4, 5e-4, 8e-4] * 20} }}'
    assert "few-measurements" not in kinds(quick(write(replaced(PLAIN, permeability_ratio=many))))

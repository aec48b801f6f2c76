"""Whole studies against values that were computed without this package."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtri

from studies import load_study, run_study, write_results
from tests.problems import FIXTURES
from tests.studies.helpers import ONE_SECTION, only_scenario, stored

PF = 1.064925e-5
ORDER = ("permeability_ratio", "bedding_angle", "drag_factor", "grain_size", "water_level")


def one_section(**options):
    return only_scenario(run_study(load_study(ONE_SECTION, **options)))


def test_form_and_sorm():
    first = one_section(method="form")
    assert first.beta == pytest.approx(4.249449, abs=1e-4)
    alphas = [-0.4240, 0.3162, -0.2686, 0.1339, -0.7938]
    assert [first.alpha[name] for name in ORDER] == pytest.approx(alphas, abs=2e-4)
    assert one_section(method="sorm").pf == pytest.approx(1.062515e-5, rel=1e-3)


@pytest.mark.parametrize("method", ["auto", "importance-sampling", "subset", "monte-carlo"])
def test_sampling_is_within_three_standard_errors(method):
    found = one_section(method=method)
    assert abs(found.pf - PF) < 3 * found.cov * found.pf
    assert found.interval[0] < found.pf < found.interval[1]


@pytest.mark.parametrize("seed", range(1, 6))
def test_sobol_indices(seed):
    found = one_section(seed=seed)
    first = [found.sensitivity.sobol_first[name].value for name in ORDER]
    assert first == pytest.approx([0.4293, 0.2787, 0.1715, 0.0425, 0.0661], abs=0.01)
    assert found.alpha["surface_factor"] == 0
    assert found.sensitivity.sobol_total["surface_factor"].value == 0
    assert "surface_factor" in found.unused


def test_full_solver_feels_the_surface_factor():
    found = one_section(model="full-solver")
    assert found.beta == pytest.approx(4.2545, abs=0.01)
    assert found.alpha["surface_factor"] < -0.005
    assert found.sensitivity.sobol_total["surface_factor"].value > 0
    assert 0 < found.fast_path_error < 1e-3


def test_fast_path_can_be_switched_off(write):
    text = ONE_SECTION.read_text() + "[solver]\nfast_path = false\n"
    direct = only_scenario(run_study(load_study(write(text), model="full-solver", method="form")))
    assert direct.fast_path_error is None
    assert direct.beta == pytest.approx(one_section(model="full-solver", method="form").beta, 1e-3)


@pytest.mark.parametrize("method", ["auto", "importance-sampling"])
def test_survived_level(write, method):
    study = load_study(write(ONE_SECTION.read_text() + "survived_level = 4.5\n"), method=method)
    result = run_study(study)
    assert result.stretch.pf == pytest.approx(6.056e-6, rel=0.05)
    assert all(not p.pf for p in result.sections[0].fragility if p.water_level <= 4.5)


def test_real_frequency_line(shared):
    found = only_scenario(run_study(load_study(shared / "examples/real-water-levels.toml")))
    assert found.beta == pytest.approx(3.457, abs=0.02)
    assert any("extended line" in warning for warning in found.warnings)


def test_trajectory_38_1(shared, tmp_path):
    result = run_study(load_study(shared / "data/trajectory-38-1/study/study.toml"))
    expected = pd.read_csv(FIXTURES / "trajectory-38-1.csv", dtype={"section": str})
    assert [section.name for section in result.sections] == expected["section"].tolist()
    for section, beta in zip(result.sections, expected["cross_section_beta"], strict=True):
        if beta > 8:
            assert section.cross_section_beta > 8
        else:
            assert section.cross_section_beta == pytest.approx(beta, abs=0.05)
    assert result.stretch.pf == pytest.approx(0.0341, rel=0.05)
    write_results(result, tmp_path)
    assert stored(tmp_path)["stretch"]["verdict"] == "fail"
    assert (tmp_path / "report.html").stat().st_size < 10**7


def test_semi_probabilistic_check_reproduces_the_source(shared, write):
    source = pd.read_csv(shared / "data/trajectory-38-1/source/Piping_data.csv")
    sections = pd.DataFrame(
        {
            "section": source.index,
            "length": 100,
            "water_level": source["wbn"],
            "seepage_length": source["l_voor"] + source["l_achter"],
            "aquifer_thickness": source["d_wvp"],
            "grain_size": source["d70"],
            "conductivity": source["k"],
            "cover_thickness": source["d_cover"],
            "cover_unit_weight": source["gamma_sat"],
            "exit_level": source["h_exit"],
            "response_factor": source["r_exit"],
        }
    )
    text = f"""
    model = "sellmeijer-2011"
    method = "semi-probabilistic"
    mechanisms = ["uplift", "heave", "piping"]
    requirement.annual_probability = {1 / 30_000}
    tables.sections = "sections.csv"
    """
    result = run_study(load_study(write(text, sections_csv=sections.to_csv(index=False))))
    beta = result.to_frame()["cross_section_beta"].to_numpy(float)
    assert (abs(beta + ndtri(source["pf_s"])) < 0.02).sum() == 117
    unloaded = [result.sections[i].scenarios[0] for i in np.flatnonzero(np.isnan(beta))]
    assert len(unloaded) == 3
    assert all("no net load" in " ".join(each.warnings) for each in unloaded)

"""Products and differences far into their tails, against quadrature."""

import numpy as np
import pytest
from scipy.stats import norm

from studies import load_study, save_study
from tests.studies.projects import computed, critical_head, geoprob, given, imported

Z = np.linspace(-12, 12, 2401)
WEIGHTS = norm.pdf(Z) / norm.pdf(Z).sum()
U = np.array([-7, -5.5, -4, -2.25, 0, 3, 6])


def lognormal(mean, cov, u=Z):
    variance = np.log1p(cov**2)
    return mean * np.exp(np.sqrt(variance) * u - variance / 2)


def distribution_of(name, study):
    return study.sections[0].scenarios[0].input(name).distribution


@pytest.mark.parametrize("rho", [0, 0.7, -0.5])
def test_a_normal_factor_times_a_lognormal_one(tmp_path, rho):
    pair = {"parameter_a": "i_c_h", "parameter_b": "modelfactor_h", "correlation": rho}
    tables = geoprob("wbi", given("i_c_h", 0.6, "normal", sd=0.08), correlatie_invoer=[pair])
    study = load_study(save_study(imported(tmp_path, tables)[0], tmp_path / "saved"))
    values = distribution_of("critical_heave_gradient", study).from_standard(U)
    needed = (values[:, None] / lognormal(1, 0.1) - 0.6) / 0.08
    below = norm.cdf((needed - rho * Z) / np.sqrt(1 - rho**2)) @ WEIGHTS
    assert norm.ppf(below) == pytest.approx(U, abs=0.005)


def test_a_difference_keeps_its_skew(tmp_path):
    lengths = (
        given("L_but", 10, "log_normal", cov=0.1),
        given("L_intrede", 150, "log_normal", cov=0.3),
    )
    study, _ = imported(tmp_path, geoprob("moria", *lengths))
    values = distribution_of("foreland_length", study).from_standard(U)
    below = norm.cdf(np.interp(values[:, None] + lognormal(10, 0.1), lognormal(150, 0.3), Z))
    assert norm.ppf(below @ WEIGHTS) == pytest.approx(U, abs=0.005)


@pytest.mark.parametrize(("cov", "others"), [(0.2, 0.0), (0.2, 0.1), (0.25, 0.1), (0.35, 0.0)])
def test_a_factor_at_or_below_zero_fails_piping_and_no_more(tmp_path, cov, others):
    """Only the water and the factors are random, and the path is so long that the tail governs."""
    fixed = {"mv_exit": 0, "top_zand": -3, "D_wvp": 25, "d70": 2.5e-4, "k_wvp": 30, "r_exit": 0.5}
    fixed |= {"gamma_sat_deklaag": 17, "i_c_h": 0.3, "L_kwelweg": 2000}
    fixed |= {f"modelfactor_{end}": 1 for end in ("u", "h", "ff", "aniso")}
    factors = (
        given("modelfactor_p", 1, "normal", cov=cov),
        given("modelfactor_3d", 1, "log_normal", cov=others),
    )
    result, _ = computed(tmp_path, geoprob("wbi", *factors, *map(given, fixed, fixed.values())))
    resistance = 0.27 * 1.65 * np.tan(np.radians(36))
    critical = critical_head(2000, 25, 2.5e-4, 30 / 86400 * 1.2e-7, resistance, 2.1e-4)
    water = 3 + 0.8 * (Z + 0.005)
    lifted = -0.3 + 0.5 * (water + 0.3) > 3 * 0.7
    piping = norm.cdf(((water[:, None] - 0.6) / critical / lognormal(1, others) - 1) / cov)
    pf = (WEIGHTS * lifted) @ piping @ WEIGHTS
    assert result.sections[0].exit_points[0].beta == pytest.approx(norm.isf(pf), abs=0.02)


def test_a_narrow_normal_factor_alone_stays_a_normal(tmp_path):
    changes = given("i_c_h", 0.6), given("modelfactor_h", 1, "normal", cov=0.1)
    study, _ = imported(tmp_path, geoprob("wbi", *changes))
    gradient = study.sections[0].scenarios[0].input("critical_heave_gradient")
    assert gradient.describe() == "normal: mean 0.6, cov 0.1"


def test_each_exit_point_gets_its_own_table_in_the_right_unit(tmp_path):
    points = [{"uittredepunt_id": key, "vak_id": 1} for key in (1, 2, 3)]
    rows = [given("k_wvp", 10 * k, "normal", cov=0.4, at=("uittredepunt", k, "")) for k in (1, 2)]
    study, _ = imported(tmp_path, geoprob("wbi", *rows, uittredepunten=points))
    found = [e.scenarios[0].input("conductivity") for e in study.sections[0].cross_sections]
    at_one = [86400 * each.distribution.from_standard(1.0) for each in found]
    assert at_one == pytest.approx([14, 28, lognormal(30, 0.4, 1)])

"""Which values the semi-probabilistic check takes."""

import numpy as np
import pytest

from tests.studies.helpers import PLAIN, REQUIREMENT, only_scenario, quick, replaced

CHECK = replaced(
    f'model = "sellmeijer-2011"\nmethod = "semi-probabilistic"\n{PLAIN}{REQUIREMENT}',
    aquifer_thickness=20,
)


def found(write, text=CHECK, **variables):
    return only_scenario(quick(write(replaced(text, **variables))))


def test_a_given_model_factor_applies_by_its_mean(write):
    plain = found(write).beta
    assert found(write, model_factor=0.5).beta == pytest.approx(plain + np.log(0.5) / 0.37)
    spread = found(write, model_factor='{ distribution = "lognormal", mean = 0.5, cov = 0.3 }')
    assert spread.beta == pytest.approx(plain + np.log(0.5) / 0.37)
    assert "The check takes the mean of model_factor." in spread.warnings
    assert found(write, f'priors = "measured"\n{CHECK}').beta == plain


def test_a_given_heave_gradient_applies(write):
    heave = replaced(f'mechanisms = ["heave"]\n{CHECK}', cover_thickness=4)
    gain = found(write, heave, critical_heave_gradient=0.5).beta - found(write, heave).beta
    assert gain == pytest.approx(np.log(0.5 / 0.3) / 0.48)


def test_the_derived_permeability_gets_its_own_95_per_cent_value(write):
    ratio, grain = np.log1p(0.5**2), np.log1p(0.15**2)
    expected = 5e-4 * 2.5e-4**2 * np.exp(-ratio / 2 - grain + 1.644854 * np.sqrt(ratio + 4 * grain))
    assert found(write).design_point["intrinsic_permeability"] == pytest.approx(
        expected, rel=0.003, abs=0
    )
    doubtful = found(write, grain_size='{ distribution = "lognormal", mean = 2.5e-4, cov = 0.3 }')
    assert doubtful.beta < found(write).beta

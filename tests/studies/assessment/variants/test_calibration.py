"""The measured priors, and the check of a study that does without them."""

import pytest

from tests.studies.helpers import KNOWN, ONE_SECTION, kinds, only_scenario, quick, replaced

MEASURED = (KNOWN / "measured-priors.toml").read_text()
BETAS = {
    "full-solver-finite": (3.229, 2.318, 2.662),
    "full-solver": (2.635, 1.705, 2.056),
    "design-formula": (2.585, 1.651, 2.004),
    "sellmeijer-2011": (2.463, 1.578, 1.879),
}


@pytest.mark.parametrize("model", BETAS)
def test_beta_for_each_exit_type(write, model):
    for exit_type, beta in zip(("open", "hole", "unknown"), BETAS[model], strict=True):
        result = quick(write(MEASURED.replace('= "open"', f'= "{exit_type}"')), model=model)
        assert result.stretch.beta == pytest.approx(beta, abs=0.02)
        assert result.stretch.calibrated is None
        assert "model-bias" not in kinds(result)


def test_a_section_has_an_exit_type_of_its_own(write):
    assert quick(write(MEASURED + 'exit_type = "hole"')).stretch.beta == pytest.approx(
        2.318, abs=0.02
    )


@pytest.mark.parametrize("model", ["design-formula", "sellmeijer-1993", "full-solver-finite"])
def test_the_check_is_the_study_with_measured_priors(write, model):
    own = replaced(MEASURED.replace('priors = "measured"', ""), bedding_angle=50, model_factor=1.1)
    calibrated = quick(write(own), model=model).stretch.calibrated
    assert calibrated.model == "full-solver-finite"
    assert calibrated.beta == pytest.approx(3.229, abs=0.02)


def test_the_verdict_stays_the_studys_own_and_a_missing_depth_is_deep(write):
    stretch = quick(ONE_SECTION).stretch
    assert (stretch.verdict, stretch.calibrated.verdict) == ("pass", "fail")
    deep = replaced(ONE_SECTION.read_text(), aquifer_thickness=1500)
    assert quick(write(deep)).stretch.calibrated.pf == pytest.approx(
        stretch.calibrated.pf, rel=0.02
    )


def test_no_check_for_the_2011_rule(write):
    result = quick(write(MEASURED.replace('priors = "measured"', "")), model="sellmeijer-2011")
    assert result.stretch.calibrated is None
    assert {"model-bias", "ignored"} <= kinds(result)


def test_own_constants_beside_the_fitted_model_factor_are_queried(write):
    result = quick(write(replaced(MEASURED, bedding_angle=54)))
    assert "own-constants" in kinds(result)
    assert result.stretch.calibrated.beta == pytest.approx(3.229, abs=0.02)
    assert "reference_bedding_angle" not in only_scenario(result).assumed


@pytest.mark.parametrize(
    ("model", "exit_type", "pf"),
    [
        ("design-formula", "open", 0.129),
        ("full-solver-finite", "open", 0.049),
        ("full-solver-finite", "unknown", 0.162),
    ],
)
def test_trajectory_38_1_with_measured_priors(trajectory, model, exit_type, pf):
    path = trajectory(f'priors = "measured"\nexit_type = "{exit_type}"', model_factor=None)
    assert quick(path, model=model).stretch.pf == pytest.approx(pf, rel=0.05)


def test_trajectory_38_1_passes_only_by_the_thesiss_constants(trajectory):
    stretch = quick(trajectory(), model="design-formula").stretch
    assert (stretch.pf, stretch.calibrated.pf) == pytest.approx((2.4e-6, 0.162), rel=0.05)
    assert (stretch.verdict, stretch.calibrated.verdict) == ("pass", "fail")


@pytest.mark.parametrize(("level", "kind"), [(9, "contradiction"), (40, "check-failed")])
def test_the_check_says_when_it_cannot_believe_the_record(write, level, kind):
    """The study's own model factor makes its dike strong enough for either level."""
    text = replaced(f"survived_level = {level}\n{ONE_SECTION.read_text()}", model_factor=5)
    result = quick(write(text))
    (found,) = (each for each in result.findings if each.kind == kind)
    assert "calibrated model" in found.sentence()

import pytest

from distributions import Gumbel, Joint, LogNormal
from limitstates import LimitState
from reliability import analyze
from studies import StudyError, make_study, prior_distributions, run_study

SITE = {
    "seepage_length": 60,
    "aquifer_thickness": 20,
    "grain_size": LogNormal(mean=2.5e-4, cov=0.15),
    "permeability_ratio": LogNormal(mean=3e-4, cov=0.5),
    "water_level": Gumbel(location=2.5, scale=0.4),
    "exit_level": 0,
}


@pytest.mark.parametrize(
    ("model", "choice"),
    [
        ("design-formula", {"priors": "thesis"}),
        ("design-formula", {"priors": "measured", "exit_type": "hole"}),
        ("sellmeijer-2011", {"priors": "measured"}),
    ],
)
def test_the_engines_then_give_the_beta_of_a_study(model, choice):
    inputs = Joint(prior_distributions(model, **choice) | SITE)
    sections = [{"name": "Invented", "length": 100}]
    study = make_study({"model": model, **choice, "variables": SITE, "sections": sections})
    (section,) = run_study(study, explain=False).sections
    found = analyze(LimitState(model), inputs, seed=1)
    assert found.beta == pytest.approx(section.scenarios[0].beta, abs=0.03)


def test_what_is_given_or_follows_from_it_gets_no_prior():
    assert "cover_thickness" in prior_distributions("bligh", priors="thesis")
    given = ["bligh_ratio", "ground_level", "sand_top_level"]
    assert list(prior_distributions("bligh", priors="thesis", given=given)) == ["model_factor"]


def test_an_own_angle_with_the_measured_factor_warns():
    with pytest.warns(UserWarning, match="not fitted with your bedding_angle"):
        assumed = prior_distributions("closed-form", priors="measured", given=["bedding_angle"])
    assert "reference_bedding_angle" not in assumed


@pytest.mark.parametrize(("model", "priors"), [("bligh", "measured"), ("closed-form", "thesis")])
def test_an_exit_type_without_effect_warns(model, priors):
    with pytest.warns(UserWarning, match="exit type"):
        prior_distributions(model, priors=priors, exit_type="hole")


def test_every_unknown_name_is_reported():
    with pytest.raises(StudyError, match=r"(?s)'measured'.*'hole'.*'grain_size'"):
        prior_distributions("bligh", priors="measure", exit_type="holes", given=["grainsize"])

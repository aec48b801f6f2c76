import numpy as np
import pandas as pd
import pytest

from benchmarks.validation import calibration, field
from benchmarks.validation.calibration import FINITE_SOLVER, RULE_2011, fit, left_out_error
from benchmarks.validation.comparison import WITH_THESIS_PRIORS, bias, bias_and_scatter, predictions
from benchmarks.validation.measurements import measurements
from benchmarks.validation.page import write_page
from benchmarks.validation.tables import UNSAFE
from limitstates.catalogue import MODELS
from limitstates.sellmeijer.bedding import GRAIN_SIZE_EXPONENT
from studies.study.priors import BEST_ESTIMATE, MODEL_ERRORS, prior
from tests.problems import FIXTURES

DATA = "data/experiments/critical-heads.csv"


@pytest.fixture
def tests(shared):
    return measurements(shared / DATA)


def test_bias_is_a_geometric_mean_in_which_each_series_counts_equally():
    assert bias(pd.DataFrame({"ratio": [1.0, 4, 4, 4], "series": list("abbb")})) == pytest.approx(2)


def test_a_series_is_predicted_without_its_own_tests():
    made_up = pd.DataFrame({"series": list("abbb"), "value": [1.0, 4, 4, 4]})
    constant = calibration.Law(lambda some, level: level - some["value"].to_numpy(), (0,))
    assert fit(constant, made_up) == pytest.approx([2.5])
    assert left_out_error(constant, made_up) == pytest.approx(3)


def test_page_without_the_data_file_says_what_it_lacks(tmp_path):
    write_page(None, tmp_path)
    page = (tmp_path / "validation.md").read_text("utf-8")
    assert "made without the tests" in page
    assert "the full solver gives 0.28 m" in page
    assert "validation.png" not in page


def test_committed_page_is_current(shared, tmp_path):
    write_page(shared / DATA, tmp_path)
    committed = FIXTURES.parents[1] / "docs/explanation/validation.md"
    assert (tmp_path / "validation.md").read_text("utf-8") == committed.read_text("utf-8")
    assert (tmp_path / "images/validation.png").read_bytes().startswith(b"\x89PNG")


def test_the_measured_priors_are_the_fit_rounded(tests):
    assert (len(tests), tests["series"].nunique()) == (32, 6)
    angle, exponent, hole = fit(FINITE_SOLVER, tests)
    assert round(angle) == prior("reference_bedding_angle", priors="measured").distribution.median
    assert round(exponent, 1) == GRAIN_SIZE_EXPONENT
    assert (MODEL_ERRORS[BEST_ESTIMATE].open, MODEL_ERRORS[BEST_ESTIMATE].hole) == (
        1,
        round(hole, 1),
    )
    rule = MODEL_ERRORS["sellmeijer-2011"]
    assert fit(RULE_2011, tests) == pytest.approx([rule.open, rule.hole], abs=0.005)


@pytest.mark.parametrize(
    ("law", "model", "error"),
    [(FINITE_SOLVER, BEST_ESTIMATE, 0.24), (RULE_2011, "sellmeijer-2011", 0.32)],
)
def test_the_model_factor_spreads_as_widely_as_a_series_left_out(tests, law, model, error):
    found = left_out_error(law, tests)
    assert found == pytest.approx(error, abs=0.005)
    assert found <= MODEL_ERRORS[model].log_sd <= found + 0.02


def test_the_best_estimate_gives_the_heads_of_the_calibration(tests):
    found = bias_and_scatter(predictions(tests, [(BEST_ESTIMATE, "measured")]), "series")["bias"]
    measured_over_predicted = [0.99, 1.00, 1.03, 0.68, 0.63, 0.65]
    np.testing.assert_allclose(1 / found, measured_over_predicted, atol=0.01)


def test_every_model_that_is_too_high_says_so(tests):
    found = bias_and_scatter(predictions(tests, WITH_THESIS_PRIORS), "exit")["bias"]
    too_high = set(found[found > UNSAFE].index.unique("model"))
    assert too_high == {name for name, model in MODELS.items() if model.unsafe_bias}


@pytest.mark.parametrize(
    ("choice", "failures", "missed", "survivals"),
    [
        (field.HOLE, 0.70, ["Zalk"], 0.70),
        (field.OPEN, 0.52, ["Zalk"], 0.82),
        (field.DUTCH, 0.59, ["Strijenham", "Zalk", "Paizhou dike"], 0.88),
    ],
)
def test_field_cases(shared, choice, failures, missed, survivals):
    found = field.chances(field.field_cases((shared / DATA).parent), choice)
    assert (len(found.xs(True)), len(found.xs(False))) == (11, 6)
    assert field.missed(found) == missed
    means = found.xs(True).mean(), found.xs(False).mean()
    assert means == pytest.approx((failures, survivals), abs=0.005)


@pytest.mark.parametrize("failed", [True, False])
def test_the_chance_of_an_outcome_is_that_of_the_model_factor_where_all_else_is_known(failed):
    # Bligh's head is 90/18 = 5 m, and the load 5.1 − 0.3 × 2 = 4.5 m.
    known = {"seepage_length": 90, "cover_thickness": 2, "water_level": 5.1, "exit_level": 0}
    case, choice = field.Case("Invented", 2000, failed, known), field.DUTCH._replace(model="bligh")
    pf = prior("model_factor").distribution.cdf(0.9)
    assert field.chance_of_outcome(case, choice) == pytest.approx(
        pf if failed else 1 - pf, rel=1e-3
    )

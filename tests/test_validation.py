import numpy as np
import pandas as pd
import pytest

from benchmarks.validation.comparison import bias_and_scatter, predictions
from benchmarks.validation.measurements import measurements
from benchmarks.validation.page import write_page
from limitstates.catalogue import MODELS
from tests.problems import FIXTURES

DATA = "data/experiments/critical-heads.csv"


def test_bias_is_the_geometric_mean_of_predicted_over_measured():
    ratios = {"ratio": [1.0, 4.0], "head": 1, "measured": 1, "outside": False}
    (row,) = bias_and_scatter(pd.DataFrame(ratios).assign(exit="a", model="m"), "exit").itertuples()
    assert (row.bias, row.scatter) == pytest.approx((2, np.log(4) / np.sqrt(2)))


def test_page_without_the_data_file_says_what_it_lacks(tmp_path):
    write_page(None, tmp_path)
    page = (tmp_path / "validation.md").read_text("utf-8")
    assert "made without the tests" in page
    assert "the full solver gives 0.28 m" in page
    assert (tmp_path / "images/validation.png").read_bytes().startswith(b"\x89PNG")


def test_committed_page_is_current(shared, tmp_path):
    write_page(shared / DATA, tmp_path)
    committed = FIXTURES.parents[1] / "docs/validation.md"
    assert (tmp_path / "validation.md").read_text("utf-8") == committed.read_text("utf-8")


def test_every_model_that_is_too_high_says_so(shared):
    bias = bias_and_scatter(predictions(measurements(shared / DATA)), "exit")["bias"]
    assert bias["hole", "sellmeijer-2011"] == pytest.approx(2, rel=0.1)
    too_high = set(bias[bias > 1.25].index.unique("model"))
    assert too_high == {name for name, model in MODELS.items() if model.unsafe_bias}

"""A run tells what it has to tell in its result."""

import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

from studies import StudyError, load_study, run_study
from studies.assessment import provenance
from tests.studies.helpers import PLAIN, replaced

WIDE = replaced(PLAIN, grain_size='{distribution = "lognormal", mean = 2.5e-4, cov = 4}')


def test_a_cov_that_may_be_a_percentage(write):
    assert "If that is a percentage, write 0.04" in " ".join(load_study(write(WIDE)).warnings)
    usual = replaced(PLAIN, permeability_ratio='{distribution = "lognormal", mean = 5e-4, cov = 3}')
    assert not load_study(write(usual)).warnings


@pytest.mark.parametrize("on_threads", [False, True])
def test_a_run_emits_no_python_warning(write, on_threads):
    study = load_study(write(WIDE), method="form")
    with (
        warnings.catch_warnings(record=True, action="always") as said,
        ThreadPoolExecutor(2) as pool,
    ):
        filters = list(warnings.filters)
        run_study(study, executor=pool if on_threads else None)
        assert warnings.filters == filters
    assert not said


def test_a_study_that_cannot_be_saved_says_so(write, monkeypatch):
    def refuse(study):
        raise StudyError("it holds an object")

    monkeypatch.setattr(provenance, "study_files", refuse)
    result = run_study(load_study(write(PLAIN)), explain=False)
    (found,) = (each for each in result.findings if each.kind == "inputs-not-kept")
    assert found.sentence().endswith("it holds an object")
    assert not result.provenance.inputs

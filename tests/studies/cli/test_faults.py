"""A fault in our code never passes for bad input, for a note or for a result."""

import numpy as np
import pytest

from studies import load_results
from studies.cli.workers.processes import WorkerProcesses
from tests.studies.helpers import DEMO, PLAIN

PLACES = {
    "a reader": "csv.reader",
    "a calculation": "limitstates.margin.LimitState._head",
    "an explanation": "studies.assessment.explain.sensitivity.chaos_sobol",
    "a renderer": "studies.report.export.workbook.to_xlsx",
}


def misshapen(*arguments, **options):
    return np.zeros(2) + np.zeros(3)


@pytest.fixture(params=PLACES)
def study(request, monkeypatch, write):
    """A study whose run meets a planted fault."""
    monkeypatch.setattr(PLACES[request.param], misshapen)
    return DEMO / "study.toml" if request.param == "a reader" else write(PLAIN)


def test_a_fault_is_called_so_and_has_its_own_status(sandboil, study):
    done = sandboil("run", study, planted=True)
    assert done.status == 3
    assert "a fault in sandboil, not in the input (ValueError: operands" in done.err
    assert len(done.err.splitlines()) == 1


@pytest.mark.parametrize("position", [0, 1, 2])
def test_debug_keeps_the_traceback(sandboil, study, position):
    arguments = ["run", study]
    arguments.insert(position, "--debug")
    done = sandboil(*arguments, planted=True)
    assert (done.status, "in misshapen" in done.err) == (3, True)


def test_what_a_fault_left_uncomputed_is_stored_as_incomplete(sandboil, write, monkeypatch):
    monkeypatch.setattr(PLACES["a calculation"], misshapen)
    sandboil("run", write(PLAIN), "--no-report", planted=True)
    assert not load_results("study-results").complete


def test_bad_input_stays_bad_input_with_debug(sandboil):
    done = sandboil("--debug", "check", "absent.toml")
    assert (done.status, done.err.splitlines()[0]) == (2, "1 problem in the input:")


def test_a_workers_traceback_reaches_its_parent():
    with WorkerProcesses(1, int) as executor:
        error = executor.submit(int, "x").exception()
    assert "Traceback" in error.__notes__[0]

"""Where the calculations of a run take place."""

import os
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from ...errors import StudyError
from .cluster import cluster_at
from .processes import WorkerProcesses, can_fork
from .threads import limit_threads

_MOST_UNASKED, _SCENARIOS_A_WORKER = 8, 20


def _quiet_models() -> None:
    """Engines probe far outside a model's range. The results say when the failures lie there."""
    from limitstates import ModelRangeWarning

    warnings.simplefilter("ignore", ModelRangeWarning)


def _warn(sentence: str) -> None:
    from ..console import warn

    warn([sentence])


def _workers_worth_having(scenarios: int) -> int:
    if not can_fork():
        return 1
    return min(len(os.sched_getaffinity(0)), _MOST_UNASKED, scenarios // _SCENARIOS_A_WORKER)


@contextmanager
def executor_for(
    workers: int | None, scheduler: str | None, scenarios: int = 0
) -> Iterator[Executor | None]:
    """Unless the user says how many workers, a study of many `scenarios` uses the cores."""
    if workers and scheduler:
        raise StudyError("--workers and --scheduler: give only one")
    if scheduler:
        with cluster_at(scheduler, _warn) as executor:
            yield executor
    elif (count := workers or _workers_worth_having(scenarios)) > 1:
        limit_threads()
        with WorkerProcesses(count, _quiet_models, fork=workers is None) as processes:
            yield processes
        if processes.deaths:
            times = "once" if processes.deaths == 1 else f"{processes.deaths} times"
            _warn(f"A worker process died {times}, and its work was tried again on a new one.")
    else:
        with warnings.catch_warnings():
            _quiet_models()
            yield None

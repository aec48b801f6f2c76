"""Running independent calculations, here or on an executor, so that none can stop the others."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, as_completed
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

from limitstates import ModelRangeWarning

from ..errors import is_debugging
from .failures import guarded

_Task = TypeVar("_Task")
_Outcome = TypeVar("_Outcome")
Progress = Callable[[int, int], object]


@contextmanager
def quiet_models() -> Iterator[None]:
    """Engines probe far outside a model's range. The results say when the failures lie there."""
    with warnings.catch_warnings(action="ignore", category=ModelRangeWarning):
        yield


@quiet_models()  # again, as a worker process has filters of its own
def _guarded(
    work: Callable[[_Task], _Outcome], on_failure: Callable[[_Task, str], _Outcome], task: _Task
) -> _Outcome:
    return guarded(partial(work, task), partial(on_failure, task))


def run_tasks(
    work: Callable[[_Task], _Outcome],
    on_failure: Callable[[_Task, str], _Outcome],
    tasks: Sequence[_Task],
    executor: Executor | None,
    progress: Progress | None,
) -> list[_Outcome]:
    """Outcomes in the order of the tasks. A task that the executor loses counts as failed."""
    run = partial(_guarded, work, on_failure)
    outcomes: dict[int, _Outcome] = {}

    def record(index: int, outcome: _Outcome) -> None:
        outcomes[index] = outcome
        if progress:
            progress(len(outcomes), len(tasks))

    def lost(index: int, error: BaseException) -> None:
        cause = str(error) or type(error).__name__
        record(index, on_failure(tasks[index], f"its worker was lost ({cause}); run it again"))

    futures: dict[Future[_Outcome], int] = {}
    try:
        for index, task in enumerate(tasks):
            if executor is None:
                record(index, run(task))
                continue
            try:
                futures[executor.submit(run, task)] = index
            except Exception as error:  # a broken or closed executor; dask has errors of its own
                lost(index, error)
        for future in as_completed(futures):
            try:
                outcome = future.result()
            except Exception as error:
                if is_debugging():
                    raise
                lost(futures[future], error)
            else:
                record(futures[future], outcome)
    finally:
        for future in futures:
            future.cancel()
    return [outcomes[index] for index in range(len(tasks))]

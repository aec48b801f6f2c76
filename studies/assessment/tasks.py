"""Running independent calculations, here or on an executor, so that none can stop the others."""

import warnings
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import partial
from itertools import islice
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


def _submitted(executor: Executor, run: Callable[[], _Outcome]) -> Future[_Outcome]:
    try:
        return executor.submit(run)
    except Exception as error:  # a broken or closed executor; dask has errors of its own
        failed: Future[_Outcome] = Future()
        failed.set_exception(error)
        return failed


def _outcome_of(future: Future[_Outcome], on_loss: Callable[[str], _Outcome]) -> _Outcome:
    try:
        return future.result()
    except Exception as error:
        if is_debugging():
            raise
        cause = str(error) or type(error).__name__
        return on_loss(f"its worker was lost ({cause}); run it again")


def each_outcome(
    work: Callable[[_Task], _Outcome],
    on_failure: Callable[[_Task, str], _Outcome],
    tasks: Sequence[_Task],
    executor: Executor | None,
    progress: Progress | None,
    *,
    ahead: int,
) -> Iterator[_Outcome]:
    """Outcomes in the order of the tasks, of which the executor has at most `ahead` at a time.

    A task that the executor loses counts as failed.
    """
    runs = (partial(_guarded, work, on_failure, task) for task in tasks)
    futures: deque[Future[_Outcome]] = deque()
    try:
        for done, task in enumerate(tasks, 1):
            if executor is None:
                outcome = next(runs)()
            else:
                futures.extend(_submitted(executor, e) for e in islice(runs, ahead - len(futures)))
                outcome = _outcome_of(futures.popleft(), partial(on_failure, task))
            if progress:
                progress(done, len(tasks))
            yield outcome
    finally:
        for future in futures:
            future.cancel()


def run_tasks(
    work: Callable[[_Task], _Outcome],
    on_failure: Callable[[_Task, str], _Outcome],
    tasks: Sequence[_Task],
    executor: Executor | None,
    progress: Progress | None,
) -> list[_Outcome]:
    """All outcomes at once, in the order of the tasks."""
    return list(each_outcome(work, on_failure, tasks, executor, progress, ahead=len(tasks)))

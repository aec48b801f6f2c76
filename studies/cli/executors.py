"""Where the calculations of a run take place."""

import multiprocessing
import os
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager

from limitstates import ModelRangeWarning

from ..errors import StudyError


def _quiet_models() -> None:
    """Engines probe far outside a model's range. The results say when the failures lie there."""
    warnings.simplefilter("ignore", ModelRangeWarning)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise StudyError('--scheduler: needs an extra; run pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise StudyError(f"--scheduler: no scheduler at {address} ({error}); check it") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
        except TimeoutError:
            raise StudyError(f"--scheduler: {address} has no workers; start some") from None
        yield client.get_executor(pure=False)


@contextmanager
def executor_for(workers: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    if workers and scheduler:
        raise StudyError("--workers and --scheduler: give only one")
    if scheduler:
        with _cluster(scheduler) as executor:
            yield executor
    elif workers and workers > 1:
        # The workers inherit this. Each running its own BLAS threads would only crowd the others.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        # Forking is unsafe beside the progress bar's thread.
        with ProcessPoolExecutor(
            workers, multiprocessing.get_context("spawn"), _quiet_models
        ) as pool:
            yield pool
    else:
        with warnings.catch_warnings():
            _quiet_models()
            yield None

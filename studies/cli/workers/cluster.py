"""A dask cluster that does not wait for ever for workers that have left."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

from ...errors import StudyError

_Outcome = TypeVar("_Outcome")
_WAIT_SECONDS = 60
_POLL_SECONDS = 1


class _Cluster(Executor):
    """Its futures are its own, so that it can fail them without the scheduler's help."""

    def __init__(self, client: Any, warn: Callable[[str], None]) -> None:
        self._client, self._warn = client, warn
        self._executor = client.get_executor(pure=False)
        self._pending: set[Future[Any]] = set()
        self._lock = threading.Lock()
        self._stopped_because = ""
        self._last_alive = time.monotonic()
        self.finished = threading.Event()

    def submit(self, fn: Callable[..., _Outcome], /, *args: Any, **kwargs: Any) -> Future[_Outcome]:
        future: Future[_Outcome] = Future()
        with self._lock:
            if self._stopped_because:
                raise BrokenExecutor(self._stopped_because)
            self._pending.add(future)
        remote = self._executor.submit(fn, *args, **kwargs)
        remote.add_done_callback(partial(self._pass_on, future))
        return future

    def _pass_on(self, future: Future[Any], remote: Future[Any]) -> None:
        with self._lock:
            self._pending.discard(future)
        with suppress(InvalidStateError):  # it was cancelled, or given up
            if remote.cancelled():
                future.set_exception(BrokenExecutor("the scheduler has gone, or cancelled it"))
            elif error := remote.exception():
                future.set_exception(error)
            else:
                self._last_alive = time.monotonic()
                future.set_result(remote.result())

    def _has_workers(self) -> bool:
        try:
            return bool(self._client.nthreads(callback_timeout=10))
        except Exception:  # a lost scheduler shows as any of several errors
            return False

    def _give_up(self) -> None:
        with self._lock:
            self._stopped_because = f"the cluster had no workers for {_WAIT_SECONDS:g} s"
            abandoned = list(self._pending)
        self._warn(f"Stopped, as {self._stopped_because}. What was computed is kept.")
        for future in abandoned:
            with suppress(InvalidStateError):
                future.set_exception(BrokenExecutor(self._stopped_because))

    def watch(self) -> None:
        told = False
        while not self.finished.wait(_POLL_SECONDS):
            if self._has_workers():
                self._last_alive, told = time.monotonic(), False
            elif self.finished.is_set():
                return
            elif not told:
                self._last_alive, told = time.monotonic(), True
                self._warn(
                    "The cluster's last worker has left, or its scheduler does not answer. "
                    f"Waiting {_WAIT_SECONDS:g} s for a worker."
                )
            elif time.monotonic() - self._last_alive >= _WAIT_SECONDS:
                self._give_up()
                return


@contextmanager
def cluster_at(address: str, warn: Callable[[str], None]) -> Iterator[Executor]:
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
            client.wait_for_workers(1, timeout=_WAIT_SECONDS)
        except TimeoutError:
            raise StudyError(f"--scheduler: {address} has no workers; start some") from None
        cluster = _Cluster(client, warn)
        threading.Thread(target=cluster.watch, daemon=True).start()
        try:
            yield cluster
        finally:
            cluster.finished.set()

"""Local worker processes that are replaced when killed, and that end with their parent."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing.connection import wait
from typing import Any, TypeVar

_Outcome = TypeVar("_Outcome")
_ATTEMPTS = 3


def _start_worker(lifeline: Any, prepare: Callable[[], None]) -> None:
    def end_with_parent() -> None:
        wait([lifeline])  # nothing is ever sent, so this returns when the parent's end closes
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to act on
    threading.Thread(target=end_with_parent, daemon=True).start()
    prepare()


def _start_fork(lifeline: Any, parents_end: Any, prepare: Callable[[], None]) -> None:
    parents_end.close()  # a fork has a copy of it, which would keep the lifeline open
    _start_worker(lifeline, prepare)


def can_fork() -> bool:
    """Forking is unsafe beside threads, and on other systems than Linux."""
    return sys.platform == "linux" and threading.active_count() == 1


class WorkerProcesses(ThreadPoolExecutor):
    """Each thread hands its tasks to a pool of one process.

    A pool breaks as a whole when one of its processes dies, without telling which task was the
    cause. With pools of one, a death touches a single task, which is tried again on a new pool.

    A new process takes half a second to import its libraries. With `fork`, the tasks first go to
    one pool of copies of this process, for as long as that holds.
    """

    def __init__(self, count: int, prepare: Callable[[], None], *, fork: bool = False) -> None:
        super().__init__(count)
        context = multiprocessing.get_context("spawn")
        self._their_end, self._our_end = context.Pipe(duplex=False)
        self._new_pool = partial(
            ProcessPoolExecutor, 1, context, _start_worker, (self._their_end, prepare)
        )
        self._pools: dict[int, ProcessPoolExecutor] = {}  # by thread
        self._cannot_start = False
        self.deaths = 0
        self._forks: ProcessPoolExecutor | None = None
        self._forks_hold = fork
        if fork:
            ends = self._their_end, self._our_end
            self._forks = ProcessPoolExecutor(
                count, multiprocessing.get_context("fork"), _start_fork, (*ends, prepare)
            )
            self._forks.submit(os.getpid)  # which makes them all, while there is no thread yet

    def submit(self, fn: Callable[..., _Outcome], /, *args: Any, **kwargs: Any) -> Future[_Outcome]:
        return super().submit(self._run, partial(fn, *args, **kwargs))

    def _run(self, task: Callable[[], _Outcome]) -> _Outcome:
        if self._forks is not None and self._forks_hold:
            try:
                return self._forks.submit(task).result()
            except BrokenExecutor:
                self.deaths += self._forks_hold
                self._forks_hold = False
        thread, started = threading.get_ident(), False
        for _ in range(_ATTEMPTS):
            if self._our_end.closed or (self._cannot_start and thread not in self._pools):
                break
            try:
                if thread not in self._pools:
                    self._pools[thread] = self._new_pool()
                    self._pools[thread].submit(os.getpid).result()
                started = True
                return self._pools[thread].submit(task).result()
            except BrokenExecutor:
                self.deaths += 1
                self._pools.pop(thread).shutdown()
        if started:
            raise BrokenExecutor(f"the process died {_ATTEMPTS} times, perhaps for lack of memory")
        self._cannot_start = True  # or each of thousands of tasks would try as often
        raise BrokenExecutor("no process could be started")

    def __exit__(self, error_type: type[BaseException] | None, *details: Any) -> None:
        if error_type is not None:  # nobody waits for the running tasks any more
            self._our_end.close()
        try:
            self.shutdown(cancel_futures=error_type is not None)
            for pool in filter(None, [self._forks, *self._pools.values()]):
                pool.shutdown()
        finally:
            self._our_end.close()
            self._their_end.close()

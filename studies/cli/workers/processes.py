"""Local worker processes that are replaced when killed, and that end with their parent."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import resource_tracker
from multiprocessing.connection import wait
from queue import SimpleQueue
from typing import Any, TypeVar

_Outcome = TypeVar("_Outcome")
_ATTEMPTS = 3
_STARTING = threading.Lock()


def _serve(pipe: Any, lifeline: Any, parents_end: Any, prepare: Callable[[], None]) -> None:
    def end_with_parent() -> None:
        wait([lifeline])  # nothing is ever sent, so this returns when the parent's end closes
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to act on
    if parents_end is not None:  # a fork has a copy of it, which would keep the lifeline open
        parents_end.close()
    threading.Thread(target=end_with_parent, daemon=True).start()
    prepare()
    try:
        pipe.send_bytes(b"ready")
        while task := pipe.recv_bytes():
            try:
                answer = pickle.dumps(pickle.loads(task)())
            except Exception as error:  # the parent raises it
                error.add_note(f"In the worker:\n{traceback.format_exc()}")  # pickle drops it
                answer = pickle.dumps(error)
            pipe.send_bytes(answer)
    except (EOFError, OSError):  # the parent has gone
        os._exit(1)


def can_fork() -> bool:
    """Forking is unsafe beside threads, and on other systems than Linux."""
    return sys.platform == "linux" and threading.active_count() == 1


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A process started in this block is not interrupted while it imports its libraries."""
    if sys.platform == "win32":
        import ctypes

        ignore_ctrl_c = partial(ctypes.windll.kernel32.SetConsoleCtrlHandler, None)
        with _STARTING:  # the setting holds for all threads
            ignore_ctrl_c(True)
            try:
                yield
            finally:
                ignore_ctrl_c(False)
    else:
        usual = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, usual)


class _Worker:
    """One process with a pipe of its own, which raises EOFError or OSError once it has died."""

    def __init__(self, method: str, *arguments: Any) -> None:
        if method == "spawn" and sys.platform != "win32":
            resource_tracker.ensure_running()  # now, as its start unblocks Ctrl+C
        context: Any = multiprocessing.get_context(method)
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, *arguments), daemon=True)
        with theirs, _deaf_to_ctrl_c():
            self._process.start()
        self.has_started = False

    def answer(self, task: bytes) -> bytes:
        if not self.has_started:
            self.has_started = bool(self._pipe.recv_bytes())
        self._pipe.send_bytes(task)
        return bytes(self._pipe.recv_bytes())

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self._pipe.close()


class WorkerProcesses(ThreadPoolExecutor):
    """Each thread hands its task to a free worker. A death touches that task, which is tried again.

    A ProcessPoolExecutor would not do: it breaks as a whole when one process dies, and waits for
    ever if that one was sending its result.

    A new process takes half a second to import its libraries. With `fork`, the first workers are
    copies of this process instead.
    """

    def __init__(self, count: int, prepare: Callable[[], None], *, fork: bool = False) -> None:
        # With more threads than workers, the next task is packed before a worker is free.
        super().__init__(2 * count)
        self._their_end, self._our_end = multiprocessing.Pipe(duplex=False)
        self._spawn = partial(_Worker, "spawn", self._their_end, None, prepare)
        self._free: SimpleQueue[_Worker | None] = SimpleQueue()  # None is room for a new one
        for _ in range(count):
            self._free.put(self._forked(prepare) if fork else None)
        self._cannot_start = False
        self.deaths = 0

    def _forked(self, prepare: Callable[[], None]) -> _Worker | None:
        try:
            return _Worker("fork", self._their_end, self._our_end, prepare)
        except OSError:  # a new process may still start, and if not the run says so
            return None

    def submit(self, fn: Callable[..., _Outcome], /, *args: Any, **kwargs: Any) -> Future[_Outcome]:
        return super().submit(self._run, partial(fn, *args, **kwargs))

    def _run(self, task: Callable[[], Any]) -> Any:
        outcome = pickle.loads(self._answer(pickle.dumps(task)))
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def _answer(self, task: bytes) -> bytes:
        worker, started = self._free.get(), False
        try:
            for _ in range(_ATTEMPTS):
                if self._our_end.closed or (self._cannot_start and worker is None):
                    break
                try:
                    worker = worker or self._spawn()
                    return worker.answer(task)
                except (EOFError, OSError):
                    self.deaths += 1
                    if worker is not None:
                        started |= worker.has_started
                        worker.end()
                    worker = None
        finally:
            self._free.put(worker)
        if started:
            raise BrokenExecutor(f"the process died {_ATTEMPTS} times, perhaps for lack of memory")
        self._cannot_start = True  # or each of thousands of tasks would try as often
        raise BrokenExecutor("no process could be started")

    def __exit__(self, error_type: type[BaseException] | None, *details: Any) -> None:
        if error_type is not None:  # nobody waits for the running tasks any more
            self._our_end.close()
        try:
            self.shutdown(cancel_futures=error_type is not None)
            while not self._free.empty():
                if worker := self._free.get():
                    worker.end()
        finally:
            self._our_end.close()
            self._their_end.close()

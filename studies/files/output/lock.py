"""One command at a time in a folder, and no interruption while it is there."""

import errno
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

LOCK = ".sandboil-lock"
_WAIT_SECONDS = 120
_STOPS = [
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    if hasattr(signal, name)
]


@contextmanager
def _signals_postponed() -> Iterator[None]:
    """Only the main thread may handle signals, and only it is interrupted by Ctrl+C."""
    arrived: list[int] = []
    try:
        with ExitStack() as handlers:
            for stop in _STOPS if threading.current_thread() is threading.main_thread() else ():
                if (usual := signal.getsignal(stop)) is not None:  # None could not be put back
                    handlers.callback(signal.signal, stop, usual)
                    signal.signal(stop, lambda number, _: arrived.append(number))
            yield
    finally:
        for number in dict.fromkeys(arrived):
            signal.raise_signal(number)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _try_lock(path: Path, held: ExitStack) -> bool:
    """Whether the lock was free. Closing `held` releases it and removes its file."""
    from filelock import FileLock, Timeout

    if sys.platform == "win32":  # where an open file cannot be removed, which makes this safe
        held.callback(_remove, path)
    # The last holder may remove the file just as it is locked here, and a lock on a removed file
    # keeps nobody out. So it must be the same file before and after.
    before = os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0), 0o666)
    held.callback(os.close, before)
    try:
        held.enter_context(FileLock(path, timeout=0))
        if not os.path.samestat(os.fstat(before), path.stat()):
            return False
    except (Timeout, FileNotFoundError):
        return False
    held.callback(_remove, path)
    return True


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for the folder. Once inside, a signal to stop takes effect at the end of the block."""
    deadline = time.monotonic() + _WAIT_SECONDS
    while time.monotonic() < deadline:
        with _signals_postponed(), ExitStack() as held:
            if _try_lock(folder / LOCK, held):
                yield
                return
        time.sleep(0.05)
    reason = f"another sandboil was still writing there after {_WAIT_SECONDS} s"
    raise TimeoutError(errno.ETIMEDOUT, reason, str(folder))

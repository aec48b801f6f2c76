"""One command at a time in a folder, and no interruption while it is there."""

import errno
import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

LOCK = ".sandboil-lock"
_TURN = ".sandboil-turn"
_NO_LOCKS = {errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP}
_WAIT_SECONDS = 120
_ABANDONED_SECONDS = 60  # a write takes seconds, so a marker that stays was left by a kill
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


def _lock_file(path: Path, descriptor: int, held: ExitStack) -> bool:
    """Whether the system's lock on this open file was free."""
    if sys.platform == "win32":
        from filelock import FileLock

        try:
            held.enter_context(FileLock(path, timeout=0))
        except TimeoutError:
            return False
    else:
        # Not by filelock, whose releases differ in what they make of a drive without locks.
        import fcntl

        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            return False
    return True


def _mark_turn(marker: Path, held: ExitStack, waited: float) -> bool:
    """Whether the marker was free. It serves where the drive has no locks, but outlives a kill."""
    try:
        marker.mkdir()
    except FileExistsError:
        if waited < _ABANDONED_SECONDS:
            return False
    held.callback(shutil.rmtree, marker, ignore_errors=True)
    return True


def _try_lock(path: Path, held: ExitStack, waited: float) -> bool:
    """Whether the lock was free. Closing `held` releases it and removes its file."""
    if sys.platform == "win32":  # where an open file cannot be removed, which makes this safe
        held.callback(_remove, path)
    # The last holder may remove the file just as it is locked here, and a lock on a removed file
    # keeps nobody out. So it must be the same file before and after.
    before = os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0), 0o666)
    held.callback(os.close, before)
    try:
        is_ours = _lock_file(path, before, held) and os.path.samestat(os.fstat(before), path.stat())
    except FileNotFoundError:
        return False
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
        is_ours = _mark_turn(path.with_name(_TURN), held, waited)
    if is_ours:
        held.callback(_remove, path)
    return is_ours


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for the folder. Once inside, a signal to stop takes effect at the end of the block."""
    start = time.monotonic()
    while (waited := time.monotonic() - start) < _WAIT_SECONDS:
        with _signals_postponed(), ExitStack() as held:
            if _try_lock(folder / LOCK, held, waited):
                yield
                return
        time.sleep(0.05)
    reason = f"another sandboil was still writing there after {_WAIT_SECONDS} s"
    raise TimeoutError(errno.ETIMEDOUT, reason, str(folder))

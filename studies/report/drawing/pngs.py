"""PNG files, drawn by a second process while this one writes the rest of the report.

Importing matplotlib and drawing four plots takes as long as all the rest.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from .chart import Chart

# Not multiprocessing: forking is unsafe beside threads, and spawning would run the user's script
# again. The helper gets this process's import path, and ends by itself once its pipes close.
_HELPER = (
    "import gc, pickle, sys; gc.disable(); sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import serve; serve()"
)


def _draw(charts: Mapping[str, Chart]) -> dict[str, bytes]:
    from .to_matplotlib import to_png

    return {name: to_png(chart) for name, chart in charts.items()}


def serve() -> None:
    pickle.dump(_draw(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
    sys.stdout.buffer.flush()
    os._exit(0)  # tidying matplotlib away would keep the report waiting


def _is_worth_a_helper() -> bool:
    """With matplotlib loaded there is little to gain, and a frozen program has no interpreter."""
    has_python = bool(sys.executable) and not getattr(sys, "frozen", False)
    return has_python and "matplotlib.figure" not in sys.modules


def _start_helper() -> subprocess.Popen[bytes] | None:
    if not _is_worth_a_helper():
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-c", _HELPER],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    except OSError:
        return None


@contextmanager
def drawing_pngs(charts: Mapping[str, Chart]) -> Iterator[Callable[[], dict[str, bytes]]]:
    """Gives a function that waits for the files. If the helper fails, they are drawn here."""
    if (helper := _start_helper()) is None:
        yield lambda: _draw(charts)
        return
    with helper, ThreadPoolExecutor(1) as thread:
        answer = thread.submit(helper.communicate, pickle.dumps(sys.path) + pickle.dumps(charts))

        def finished() -> dict[str, bytes]:
            drawn = answer.result()[0]
            if helper.returncode == 0 and drawn.startswith(pickle.PROTO):
                return dict(pickle.loads(drawn))
            return _draw(charts)

        try:
            yield finished
        finally:
            helper.kill()

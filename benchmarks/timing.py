"""Timing and printing that all benchmarks share."""

import math
import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

_TURN = 0.05  # seconds, so that short work also runs with warm caches


def best_times(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """Seconds of each one's quickest run. They take turns, so a busy spell hits all alike."""
    best = [math.inf] * len(works)
    for _ in range(rounds):
        for index, work in enumerate(works):
            turn_ends = time.perf_counter() + _TURN
            while (start := time.perf_counter()) < turn_ends:
                work()
                best[index] = min(best[index], time.perf_counter() - start)
    return best


def median_run(
    ours: Callable[[], object], *theirs: Callable[[], object], rounds: int = 5
) -> tuple[float, float, int]:
    """The middle ratio of three runs: our seconds, the best rival's, and which rival that is."""
    runs = []
    for _ in range(3):
        our_time, *times = best_times(ours, *theirs, rounds=rounds)
        runs.append((our_time, min(times), times.index(min(times))))
    return sorted(runs, key=lambda run: run[1] / run[0])[1]


def python(*arguments: object) -> Callable[[], object]:
    """The work of running `python ARGUMENTS` in a new process."""
    command = [sys.executable, *map(str, arguments)]
    return lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def in_new_process(*arguments: object) -> tuple[float, float]:
    """Seconds and peak megabytes of `python ARGUMENTS`. Needs Linux."""
    # A child's peak includes its parent's memory at the fork, so a small parent starts it.
    launcher = (
        "import resource, subprocess, sys, time; start = time.perf_counter();"
        "subprocess.run([sys.executable, *sys.argv[1:]], check=True, stdout=subprocess.DEVNULL);"
        "print(time.perf_counter() - start,"
        " resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    output = subprocess.check_output([sys.executable, "-c", launcher, *map(str, arguments)])
    seconds, megabytes = map(float, output.split())
    return seconds, megabytes


def print_header(*columns: str) -> None:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.split(":")[1].strip() for line in lines if line.startswith("model name")]
    processor = names[0] if names else platform.processor()
    print(f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print(f"| {' | '.join(columns)} |\n{'|---' * len(columns)}|")


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def duration(seconds: float) -> str:
    scale, unit = next(
        pair for pair in ((1, "s"), (1e-3, "ms"), (1e-6, "µs"), (0, "ns")) if seconds >= pair[0]
    )
    return f"{seconds / (scale or 1e-9):.3g} {unit}"

"""Timing and printing that all benchmarks share."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """Seconds of the quickest run, after one that warms up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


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


def best_in_new_process(*arguments: object, repeats: int = 3) -> float:
    return min(in_new_process(*arguments)[0] for _ in range(repeats))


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

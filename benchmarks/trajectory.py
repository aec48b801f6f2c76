"""Time and memory of whole commands on a real trajectory: `python -m benchmarks.trajectory FOLDER`.

It needs Linux, and for --against also git and this repository's history.
"""

import argparse
import io
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import NamedTuple

from .timing import duration, in_new_process, print_header, print_row
from .trajectory_studies import write_studies

CHECKOUT = Path(__file__).parents[1]
_PACKAGES = ("distributions", "limitstates", "reliability", "studies")
# No option leaves out the field, so this gives the command a reason not to compute it.
_WITHOUT_FIELD = """
import os, runpy
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does before it imports numpy
from studies.assessment.stretch import assemble
assemble.why_no_field = lambda *study: True
runpy.run_module("studies", run_name="__main__")
"""


class Run(NamedTuple):
    """A command on one of the studies, with the code in the folder `code`."""

    study: str
    options: tuple[str, ...] = ("--no-report",)
    command: str = "run"
    with_field: bool = True
    code: Path = CHECKOUT


class Row(NamedTuple):
    """A run, and the named run that it is set beside, if any."""

    name: str
    run: Run
    beside: tuple[str, Run] | None = None


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{duration(self.seconds)}, {self.megabytes:.0f} MB"


PLAIN = Run("study")
_PLAIN = ("the plain run", PLAIN)
ROWS = [
    Row("The plain run, without a report", PLAIN),
    Row("In one process", Run("study", ("--no-report", "--workers", "1")), _PLAIN),
    Row("With its report", Run("study", ()), _PLAIN),
    Row(
        "The field's share of the plain run", PLAIN, ("without it", Run("study", with_field=False))
    ),
    Row("6,000 sections", Run("hundred/study"), _PLAIN),
    Row("A reading every 100 m", Run("readings"), _PLAIN),
    Row("The same over ten times the length", Run("ten/readings"), ("once", Run("readings"))),
    Row("`full-solver-finite` with measured priors", Run("best-estimate"), _PLAIN),
    Row(
        "`full-solver` with its check",
        Run("study", ("--no-report", "--model", "full-solver")),
        _PLAIN,
    ),
    Row("A shared river and 100 years", Run("years"), _PLAIN),
    Row("A river flood", Run("flood"), _PLAIN),
    Row("Planning, with one kind of test", Run("one-test", command="plan"), _PLAIN),
    Row("Planning, with two kinds of test", Run("two-tests", command="plan"), _PLAIN),
    Row("One invented section with 2,000 exit points", Run("points")),
    Row("One invented section with every feature", Run("everything")),
]


def unpack(commit: str, folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", commit], cwd=CHECKOUT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def compile_code(code: Path) -> None:
    """Compile the packages, as an installation does."""
    packages = [code / name for name in _PACKAGES]
    subprocess.run([sys.executable, "-m", "compileall", "-q", *packages], check=True)


def measure(run: Run, folder: Path) -> Cost:
    out = folder / "out"
    shutil.rmtree(out, ignore_errors=True)
    program = ("-m", "studies") if run.with_field else ("-c", _WITHOUT_FIELD)
    arguments = (run.command, folder / f"{run.study}.toml", "--out", out, *run.options)
    with chdir(run.code):
        cost = Cost(*in_new_process(*program, *arguments))
    if not run.with_field:
        stretch = json.loads((out / "results.json").read_bytes())["stretch"]
        assert stretch["field_pf"] is None, "the field was computed after all"
    return cost


def can_read(run: Run, folder: Path) -> bool:
    """Whether that code knows every key of the study."""
    check = [sys.executable, "-m", "studies", "check", folder / f"{run.study}.toml"]
    return subprocess.run(check, cwd=run.code, capture_output=True).returncode == 0


def report(row: Row, folder: Path, repeats: int) -> None:
    """Print the middle one of the runs; of two that take turns, that with the middle ratio."""
    if row.beside is None:
        costs = sorted(measure(row.run, folder) for _ in range(repeats))
        print_row(row.name, str(costs[repeats // 2]), "", "")
        return
    name, other = row.beside
    pairs = [(measure(row.run, folder), measure(other, folder)) for _ in range(repeats)]
    ours, theirs = sorted(pairs, key=lambda pair: pair[0].seconds / pair[1].seconds)[repeats // 2]
    print_row(row.name, str(ours), f"{name}: {theirs}", f"{ours.seconds / theirs.seconds:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the study of 38-1")
    parser.add_argument("words", nargs="*", help="keep the rows with one of these in their name")
    parser.add_argument("--against", metavar="COMMIT", help="set each run beside it in that commit")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    rows = [row for row in ROWS if any(word in row.name for word in options.words or [""])]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_studies(options.folder, folder)
        compile_code(CHECKOUT)
        if options.against:
            code = unpack(options.against, folder / "other")
            compile_code(code)
            others = ((row, row.run._replace(code=code)) for row in rows)
            rows = [
                row._replace(beside=(options.against, other) if can_read(other, folder) else None)
                for row, other in others
            ]
        print_header("Trajectory 38-1", "Takes", "Beside", "Times as long")
        for row in rows:
            report(row, folder, options.repeats)


if __name__ == "__main__":
    main()

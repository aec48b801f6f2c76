"""A real trajectory, against release 1.0.0 and against itself.

`python -m benchmarks.trajectory FOLDER [WORD ...]`, with the study of 38-1 in FOLDER. Words keep
only the rows that have one of them in their name. It needs Linux, git and this repository's
history.
"""

import io
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from .timing import duration, in_new_process, print_header, print_row

RELEASE = "541359d"
CHECKOUT = Path(__file__).parents[1]
_PLAN = """
[plan]
widening_cost = 50
tests = [{ variable = "conductivity", cov = 0.4, cost = 5000 }]
"""
_YEARS = (
    'water_level_rise = "8 mm/year"\nsubsidence = "5 mm/year"\n[years]\nstart = 2025\nend = 2125'
)
_FLOOD = """peak_duration = { distribution = "lognormal", mean = "48 h", sd = "24 h" }
[flood]
shape = "river"
base_level = 3
"""


class Run(NamedTuple):
    """A command on one of the variants of the study."""

    variant: str
    options: tuple[str, ...] = ("--no-report",)
    command: str = "run"
    of_release: bool = False


class Row(NamedTuple):
    """Against the release the ratio is a speed-up; against ourselves it is what a feature costs."""

    name: str
    ours: Run
    other: Run
    goal: float


def _against_release(name: str, run: Run, goal: float) -> Row:
    return Row(name, run, run._replace(of_release=True), goal)


PLAIN = Run("study")
ROWS = [
    _against_release("Without a report", PLAIN, 2),
    Row(
        "The same in one process",
        PLAIN._replace(options=("--no-report", "--workers", "1")),
        PLAIN._replace(of_release=True),
        2,
    ),
    _against_release("6,000 sections, without a report", Run("many/study"), 2.5),
    _against_release("With its report", Run("study", ()), 3),
    _against_release("Planning, with one kind of test", Run("plan", command="plan"), 3),
    Row("`full-solver-finite` with measured priors", Run("measured"), PLAIN, 2),
    Row(
        "`full-solver` with its check",
        Run("study", ("--no-report", "--model", "full-solver")),
        PLAIN,
        3,
    ),
    Row("Both assemblies and 100 years", Run("years"), PLAIN, 1.5),
    Row("A river flood", Run("flood"), PLAIN, 10),
]


def write_variants(source: Path, folder: Path) -> None:
    (folder / "many").mkdir()
    for table in source.glob("*.csv"):
        shutil.copyfile(table, folder / table.name)
        rows = pd.read_csv(table, dtype=str)
        copies = [rows.assign(section=rows["section"] + f"-{n}") for n in range(100)]
        pd.concat(copies).to_csv(folder / "many" / table.name, index=False)
    text = (source / "study.toml").read_text("utf-8")  # it ends in [variables]
    own_factor = next(line for line in text.splitlines() if line.startswith("model_factor"))
    measured = text.replace(own_factor, "").replace("sellmeijer-2011", "full-solver-finite")
    variants = {
        "study": text,
        "many/study": text,
        "plan": text + _PLAN,
        "measured": f'priors = "measured"\n{measured}',
        "years": f'assembly = "shared"\n{text}{_YEARS}',
        "flood": text + _FLOOD,
    }
    for name, variant in variants.items():
        (folder / f"{name}.toml").write_text(variant, "utf-8")


def unpack_release(folder: Path) -> None:
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=CHECKOUT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    for root in (folder, CHECKOUT):  # as an installation does
        packages = [
            root / name for name in ("distributions", "limitstates", "reliability", "studies")
        ]
        subprocess.run([sys.executable, "-m", "compileall", "-q", *packages], check=True)


def measure(run: Run, folder: Path) -> tuple[float, float]:
    shutil.rmtree(folder / "out", ignore_errors=True)
    arguments = (run.command, folder / f"{run.variant}.toml", "--out", folder / "out", *run.options)
    with chdir(folder / "release" if run.of_release else CHECKOUT):
        return in_new_process("-m", "studies", *arguments)


def report(row: Row, folder: Path) -> None:
    pairs = [(measure(row.ours, folder), measure(row.other, folder)) for _ in range(3)]
    middle = statistics.median(ours[0] / other[0] for ours, other in pairs)
    (ours, memory), (other, other_memory) = next(p for p in pairs if p[0][0] / p[1][0] == middle)
    if row.other.of_release:
        ratio, goal, met = f"{other / ours:.1f} times as fast", "at least", other / ours >= row.goal
    else:
        ratio, goal, met = f"{ours / other:.1f} times as long", "at most", ours / other <= row.goal
    print_row(
        row.name,
        f"{duration(ours)}, {memory:.0f} MB",
        f"{'1.0.0' if row.other.of_release else 'the plain run'}: "
        f"{duration(other)}, {other_memory:.0f} MB",
        ratio if met else f"{ratio} (missed)",
        f"{goal} {row.goal:g}",
    )


if __name__ == "__main__":
    source, *words = sys.argv[1:]
    print_header("Trajectory 38-1", "Takes", "Beside", "Ratio", "Goal")
    with tempfile.TemporaryDirectory() as scratch:
        write_variants(Path(source), Path(scratch))
        unpack_release(Path(scratch, "release"))
        for row in ROWS:
            if not words or any(word in row.name for word in words):
                report(row, Path(scratch))

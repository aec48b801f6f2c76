"""sandboil against OpenTURNS at equal accuracy: `python -m benchmarks.speed [TRAJECTORY.toml]`."""

import sys
import tempfile
from collections.abc import Callable
from functools import partial

import numpy as np

from reliability import chaos_sobol, form, importance_sampling, monte_carlo, sobol, sorm
from tests.problems import one_section

from . import peer
from .timing import best_times, duration, print_header, print_row, python

PF, FIRST_ORDER = 1.064925e-5, [0.4293, 0.2787, 0.1715, 0.0425, 0.0661]
G, INPUTS = one_section()


def report(name: str, ours: float, theirs: float, goal: float | None) -> None:
    ratio = theirs / ours
    missed = "" if ratio >= (goal or 0) else " (missed)"
    print_row(name, duration(ours), duration(theirs), f"{ratio:.2g}{missed}", str(goal or ""))


def to_accuracy(indices: Callable[[int, int], list[float]]) -> Callable[[], object]:
    """With the fewest samples, a power of 2, that are within 0.005 for 9 seeds in 10."""
    for samples in 2 ** np.arange(6, 21):
        errors = [
            np.abs(np.subtract(indices(int(samples), seed)[:5], FIRST_ORDER)).max()
            for seed in range(1, 21)
        ]
        if np.mean(np.less(errors, 0.005)) >= 0.9:
            return partial(indices, int(samples), 1)
    raise RuntimeError("the indices never reach the accuracy")


def design_points() -> None:
    lengths = np.linspace(40, 120, 1000)
    theirs = partial(peer.form_in_standard_space, lengths.tolist())

    def ours() -> np.ndarray:
        return form(*one_section(seepage_length=lengths)).beta

    assert np.allclose(ours(), theirs(), atol=1e-4)
    report(
        "FORM, a batch of 1,000 (peer in standard space)", *best_times(ours, theirs, rounds=20), 30
    )
    assert abs(form(G, INPUTS).beta - peer.form()) < 1e-5
    assert abs(sorm(G, INPUTS).pf / peer.sorm() - 1) < 1e-3
    report("One FORM", *best_times(partial(form, G, INPUTS), peer.form, rounds=30), 3)
    report("One SORM", *best_times(partial(sorm, G, INPUTS), peer.sorm, rounds=30), 3)


def sampling() -> None:
    samples = 4 * 10**6
    ours = partial(monte_carlo, G, INPUTS, samples=samples, seed=1)
    threaded, single, theirs = best_times(
        ours, partial(ours, threads=1), partial(peer.monte_carlo, samples), rounds=8
    )
    report("Monte Carlo, a sample", threaded / samples, theirs / samples, 5)
    report("The same on one thread", single / samples, theirs / samples, None)
    aimed = partial(importance_sampling, G, INPUTS, target_cov=0.01, seed=1)
    assert abs(aimed().pf / PF - 1) < 0.03
    for name, standard in (("", False), (" (peer in standard space)", True)):
        theirs_aimed = partial(peer.importance_sampling, 0.01, standard_space=standard)
        assert abs(theirs_aimed() / PF - 1) < 0.03
        report(f"Importance sampling to 1%{name}", *best_times(aimed, theirs_aimed, rounds=30), 5)


def sensitivity() -> None:
    def first_order(engine: Callable, **options: int) -> Callable[[int, int], list[float]]:
        return lambda n, seed: list(
            engine(G, INPUTS, samples=n, seed=seed, **options).first.values()
        )

    for way, ours, theirs in (
        ("sampling", first_order(sobol), peer.sobol_by_sampling),
        ("an expansion", first_order(chaos_sobol, degree=2), peer.sobol_by_chaos),
    ):
        times = best_times(to_accuracy(ours), to_accuracy(theirs), rounds=30)
        report(f"Sobol indices to 0.005, by {way}", *times, 1)


def start_up() -> None:
    times = best_times(python("-m", "studies", "--help"), python("-c", "import pandas"))
    report("`sandboil --help` (against `import pandas`)", *times, 1)


def trajectory(study: str, out: str) -> None:
    run = ("-m", "studies", "run", study, "--out", out)
    quick, full, rendering, theirs = best_times(
        python(*run, "--no-report"),
        python(*run),
        python("-m", "studies", "report", out),
        lambda: [peer.form() for _ in range(1000)],
    )
    report("Trajectory, no report (against 1,000 FORM runs)", quick, theirs, 1)
    report("What its report adds (against 3,000 FORM runs)", full - quick, 3 * theirs, 1)
    report("`sandboil report` alone (against the same)", rendering, 3 * theirs, None)


if __name__ == "__main__":
    print_header("Task", "sandboil", f"OpenTURNS {peer.ot.__version__}", "Ratio", "Goal")
    design_points()
    sampling()
    sensitivity()
    start_up()
    if len(sys.argv) > 1:
        with tempfile.TemporaryDirectory() as scratch:
            trajectory(sys.argv[1], scratch)

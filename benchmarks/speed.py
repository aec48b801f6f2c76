"""sandboil against OpenTURNS at equal accuracy: `python -m benchmarks.speed [TRAJECTORY.toml]`."""

import sys
import tempfile
from collections.abc import Callable
from functools import partial

import numpy as np

from reliability import chaos_sobol, form, importance_sampling, monte_carlo, sobol, sorm
from tests.problems import one_section

from . import peer
from .timing import best_in_new_process, best_time, duration, print_header, print_row

PF, FIRST_ORDER = 1.064925e-5, [0.4293, 0.2787, 0.1715, 0.0425, 0.0661]
G, INPUTS = one_section()


def report(name: str, ours: float, theirs: float, goal: float) -> None:
    ratio = theirs / ours
    missed = "" if ratio >= goal else " (missed)"
    print_row(name, duration(ours), duration(theirs), f"{ratio:.1f}{missed}", f"{goal:g}")


def time_to_accuracy(indices: Callable[[int, int], list[float]]) -> float:
    """With the fewest samples, a power of 2, that are within 0.005 for 9 seeds in 10."""
    for samples in 2 ** np.arange(6, 21):
        errors = [
            np.abs(np.subtract(indices(int(samples), seed)[:5], FIRST_ORDER)).max()
            for seed in range(1, 21)
        ]
        if np.mean(np.less(errors, 0.005)) >= 0.9:
            return best_time(partial(indices, int(samples), 1), 20)
    return np.inf


def design_points() -> float:
    lengths = np.linspace(40, 120, 1000)
    expected = peer.form_in_standard_space(lengths.tolist())
    assert np.allclose(form(*one_section(seepage_length=lengths)).beta, expected, atol=1e-4)
    report(
        "FORM, a problem in a batch of 1,000 (peer in standard space)",
        best_time(lambda: form(*one_section(seepage_length=lengths)), 30) / 1000,
        best_time(lambda: peer.form_in_standard_space(lengths.tolist()), 3) / 1000,
        30,
    )
    assert abs(form(G, INPUTS).beta - peer.form()) < 1e-5
    assert abs(sorm(G, INPUTS).pf / peer.sorm() - 1) < 1e-3
    ordinary = best_time(peer.form, 50)
    report("One FORM", best_time(lambda: form(G, INPUTS), 50), ordinary, 3)
    report("One SORM", best_time(lambda: sorm(G, INPUTS), 50), best_time(peer.sorm, 50), 3)
    return ordinary


def sampling() -> None:
    samples = 4 * 10**6
    theirs = best_time(lambda: peer.monte_carlo(samples), 3) / samples
    for name, threads in (("", None), (", one thread", 1)):
        ours = best_time(partial(monte_carlo, G, INPUTS, samples=samples, seed=1, threads=threads))
        report(f"Monte Carlo, a sample{name}", ours / samples, theirs, 1 if threads else 5)
    aimed = partial(importance_sampling, G, INPUTS, target_cov=0.01, seed=1)
    assert abs(aimed().pf / PF - 1) < 0.03
    for name, standard in (("", False), (" (peer in standard space)", True)):
        theirs_aimed = partial(peer.importance_sampling, 0.01, standard_space=standard)
        assert abs(theirs_aimed() / PF - 1) < 0.03
        report(f"Importance sampling to 1%{name}", best_time(aimed, 30), best_time(theirs_aimed), 5)


def sensitivity() -> None:
    def ours(engine: Callable, **options: int) -> Callable[[int, int], list[float]]:
        return lambda n, seed: list(
            engine(G, INPUTS, samples=n, seed=seed, **options).first.values()
        )

    report(
        "Sobol indices to 0.005, by sampling",
        time_to_accuracy(ours(sobol)),
        time_to_accuracy(peer.sobol_by_sampling),
        1,
    )
    report(
        "Sobol indices to 0.005, by an expansion",
        time_to_accuracy(ours(chaos_sobol, degree=2)),
        time_to_accuracy(peer.sobol_by_chaos),
        1,
    )


def commands(ordinary_form: float, trajectory: str | None) -> None:
    report(
        "`sandboil --help` (against `import pandas`)",
        best_in_new_process("-m", "studies", "--help", repeats=5),
        best_in_new_process("-c", "import pandas", repeats=5),
        1,
    )
    if trajectory is None:
        return
    with tempfile.TemporaryDirectory() as out:
        run = ("-m", "studies", "run", trajectory, "--out", out)
        quick = best_in_new_process(*run, "--no-report", repeats=5)
        report("Trajectory, no report (against 1,000 FORM runs)", quick, 1000 * ordinary_form, 1)
        extra = best_in_new_process(*run, repeats=2) - quick
        report("What its report adds (against 3,000 FORM runs)", extra, 3000 * ordinary_form, 1)
        rendering = best_in_new_process("-m", "studies", "report", out, repeats=2)
        report("`sandboil report` alone (against the same)", rendering, 3000 * ordinary_form, 1)


if __name__ == "__main__":
    print_header("Task", "sandboil", f"OpenTURNS {peer.ot.__version__}", "Ratio", "Goal")
    one_form = design_points()
    sampling()
    sensitivity()
    commands(one_form, sys.argv[1] if len(sys.argv) > 1 else None)

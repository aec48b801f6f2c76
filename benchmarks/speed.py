"""sandboil against OpenTURNS at equal accuracy: `python -m benchmarks.speed`.

Each row is the median of three runs, against whichever of the peer's forms was fastest.
"""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from reliability import chaos_sobol, form, importance_sampling, monte_carlo, sobol, sorm

from . import peer
from .problems import one_section
from .timing import duration, median_run, print_header, print_row, python

PF, FIRST_ORDER = 1.064925e-5, [0.4293, 0.2787, 0.1715, 0.0425, 0.0661]
G, INPUTS = one_section()
Work = Callable[[], object]


def compare(
    name: str, ours: Work, theirs: Mapping[str, Work], *, rounds: int = 10, per: int = 1
) -> None:
    our_time, their_time, best = median_run(ours, *theirs.values(), rounds=rounds)
    ratio = their_time / our_time
    times = duration(our_time / per), duration(their_time / per)
    print_row(name, *times, list(theirs)[best], f"{ratio:.3g}")


def in_each_form(work: Callable, *arguments: object, **options: object) -> dict[str, Callable]:
    return {name: partial(work, each, *arguments, **options) for name, each in peer.FORMS.items()}


def to_accuracy(indices: Callable[[int, int], list[float]]) -> Work:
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
    one_by_one = partial(peer.form_for_lengths, lengths.tolist())

    def batch() -> np.ndarray:
        return form(*one_section(seepage_length=lengths)).beta

    assert np.allclose(batch(), one_by_one(), atol=1e-4)
    compare("FORM, a batch of 1,000", batch, {"standard space": one_by_one}, rounds=5)
    for problem in peer.FORMS.values():
        assert abs(form(G, INPUTS).beta - peer.form(problem)) < 1e-5
        assert abs(sorm(G, INPUTS).pf / peer.sorm(problem) - 1) < 1e-3
    compare("One FORM", partial(form, G, INPUTS), in_each_form(peer.form))
    compare("One SORM", partial(sorm, G, INPUTS), in_each_form(peer.sorm))


def sampling() -> None:
    samples = 2 * 10**6
    ours = partial(monte_carlo, G, INPUTS, samples=samples, seed=1)
    single = in_each_form(peer.monte_carlo, samples)
    theirs = single | {"physical, on threads": partial(peer.monte_carlo_on_threads, samples)}
    assert all(0.55 < pf / PF < 1.6 for pf in (ours().pf, *(work() for work in theirs.values())))
    compare("Monte Carlo, a sample", ours, theirs, rounds=4, per=samples)
    alone = partial(ours, threads=1)
    compare("The same on one thread", alone, single, rounds=2, per=samples)


def aimed_sampling() -> None:
    ours = partial(importance_sampling, G, INPUTS, target_cov=0.01, seed=1)
    theirs = in_each_form(peer.importance_sampling, 0.01)
    assert all(abs(pf / PF - 1) < 0.03 for pf in (ours().pf, *(work() for work in theirs.values())))
    compare("Importance sampling to 1%", ours, theirs)


def sensitivity() -> None:
    def first_order(engine: Callable, **options: int) -> Callable[[int, int], list[float]]:
        return lambda n, seed: list(
            engine(G, INPUTS, samples=n, seed=seed, **options).first.values()
        )

    for way, ours, theirs in (
        ("sampling", first_order(sobol), peer.sobol_by_sampling),
        ("an expansion", first_order(chaos_sobol, degree=2), peer.sobol_by_chaos),
    ):
        accurate = {label: to_accuracy(work) for label, work in in_each_form(theirs).items()}
        compare(f"Sobol indices to 0.005, by {way}", to_accuracy(ours), accurate)


def start_up() -> None:
    rival = {"`import pandas`": python("-c", "import pandas")}
    compare("`sandboil --help`", python("-m", "studies", "--help"), rival, rounds=3)


if __name__ == "__main__":
    print_header("Task", "sandboil", f"OpenTURNS {peer.VERSION}", "Its best form", "Ratio")
    design_points()
    sampling()
    aimed_sampling()
    sensitivity()
    start_up()

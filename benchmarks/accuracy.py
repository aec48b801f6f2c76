"""`analyze` with its defaults on every test problem: `python -m benchmarks.accuracy [SEEDS]`."""

import sys
from collections import Counter

import numpy as np

from reliability import analyze

from .problems import AWKWARD, STANDARD


def main(seeds: int) -> None:
    print("| Problem | pf | Worst error | Interval covers | Evaluations | Method |")
    print("|---|---|---|---|---|---|")
    for group in (STANDARD, AWKWARD):
        hits = []
        for name, (g, inputs, truth) in group.items():
            runs = [analyze(g, inputs, seed=seed) for seed in range(seeds)]
            covers = [run.interval[0] <= truth <= run.interval[1] for run in runs]
            worst = max(abs(run.pf / truth - 1) for run in runs)
            cost = np.median([run.evaluations for run in runs])
            methods = ", ".join(Counter(run.method for run in runs))
            print(
                f"| {name} | {truth:.3g} | {worst:.1%} | {sum(covers)}/{seeds} | {cost:,.0f} "
                f"| {methods} |",
                flush=True,
            )
            hits += covers
        print(f"| **All of the above** | | | {np.mean(hits):.1%} | | |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20)

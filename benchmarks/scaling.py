"""sandboil against itself: `python -m benchmarks.scaling`."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from limitstates import critical_head
from reliability import form

from .problems import LABORATORY, one_section
from .timing import best_times, duration, in_new_process, print_header, print_row

_SAMPLING = (
    "import time; from reliability import monte_carlo;"
    "from benchmarks.problems import one_section;"
    "start = time.perf_counter(); monte_carlo(*one_section({model!r}), samples={samples}, seed=1);"
    "open({file!r}, 'w').write(str(time.perf_counter() - start))"
)


def batching() -> None:
    lengths = np.linspace(40, 120, 1000)
    problems = [one_section(seepage_length=length) for length in lengths]
    batch, singly = best_times(
        lambda: form(*one_section(seepage_length=lengths)),
        lambda: [form(*problem) for problem in problems],
    )
    print_row("1,000 FORM problems, singly over batched", f"{singly / batch:.0f}")


def direct_solver() -> None:
    rng = np.random.default_rng(1)
    many = {k: v * rng.uniform(0.95, 1.05, 200_000) for k, v in LABORATORY.items()}
    many["seepage_length"] = rng.uniform(8, 80, 200_000)
    solve = partial(critical_head, "full-solver", fast_path=False, **LABORATORY)
    formula, *direct = best_times(
        partial(critical_head, "design-formula", **many),
        *(partial(solve, seepage_length=length) for length in (0.8, 8, 80)),
        rounds=20,
    )
    name = f"One direct critical head ({duration(max(direct))}), in formula evaluations"
    print_row(name, f"{200_000 * max(direct) / formula:,.0f}")


def sampling(folder: Path) -> None:
    def run(model: str, samples: int) -> tuple[float, float]:
        """Each in a new process, so that the fast path's set-up counts."""
        file = folder / "seconds"
        code = _SAMPLING.format(model=model, samples=samples, file=str(file))
        megabytes = in_new_process("-c", code)[1]
        return float(file.read_text()), megabytes

    rounds = [[run(m, 10**7)[0] for m in ("design-formula", "full-solver")] for _ in range(5)]
    formula, solver = np.min(rounds, axis=0)
    print_row("10⁷ samples, full solver over design formula", f"{solver / formula:.1f}")
    small, large = (run("design-formula", samples)[1] for samples in (10**6, 10**8))
    print_row(f"Memory, 10⁸ samples over 10⁶ ({small:.0f} MB)", f"{large / small:.2f}")


def sections(folder: Path) -> None:
    study = (Path(__file__).parents[1] / "studies/examples/template.toml").read_text("utf-8")
    measured = []
    for count in (60, 600):
        rows = (f"{n},300,{50 + n % 40}" for n in range(count))
        (folder / "sections.csv").write_text("\n".join(["section,length,seepage_length", *rows]))
        head = study.split("[[sections]]")[0]
        (folder / "study.toml").write_text(f'{head}[tables]\nsections = "sections.csv"', "utf-8")
        run = ("-m", "studies", "run", folder / "study.toml", "--out", folder / "out")
        measured.append([in_new_process(*run, "--no-report"), in_new_process(*run)])
    for name, few, many in zip(("without", "with"), *measured, strict=True):
        print_row(
            f"600 sections over 60, {name} report", f"{many[0] / few[0]:.1f} in {many[1]:.0f} MB"
        )


if __name__ == "__main__":
    print_header("Comparison", "Ratio")
    batching()
    direct_solver()
    with tempfile.TemporaryDirectory() as scratch:
        sampling(Path(scratch))
        sections(Path(scratch))

"""The page's tables, as Markdown."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from studies.study.priors import prior

from .comparison import bias_and_scatter
from .field import MISSED, Case, missed

UNSAFE = 1.25
_ASSESSED_WITH = (
    ("full-solver-finite", "measured"),
    ("design-formula", "measured"),
    ("sellmeijer-2011", "measured"),
    ("sellmeijer-2011", "thesis"),
    ("design-formula", "thesis"),
    ("full-solver", "thesis"),
    ("full-solver-finite", "thesis"),
    ("bligh", "thesis"),
)
_EXITS = ("open", "hole")


def _markdown(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _bias(value: float) -> str:
    text = f"{value:.2f}" if value < 10 else f"{value:.0f}"
    return f"**{text}**" if value > UNSAFE else text


def short_table(predicted: pd.DataFrame) -> str:
    """The models that people assess with, without and with their model factor."""
    bias, rows = bias_and_scatter(predicted, "exit")["bias"], []
    for model, priors in _ASSESSED_WITH:
        alone = [bias[model, priors, kind] for kind in _EXITS]
        factors = [
            prior("model_factor", priors=priors, model=model, exit_type=kind).distribution.median
            for kind in _EXITS
        ]
        rows.append([f"`{model}`", priors, *map(_bias, [*alone, *np.multiply(alone, factors)])])
    heading = ["Model", "Priors", "Open exit", "Hole", "Open, with factor", "Hole, with factor"]
    return _markdown(heading, rows)


def series_table(predicted: pd.DataFrame) -> str:
    """Models against series, for one set of priors."""
    summary = bias_and_scatter(predicted, "series").droplevel("priors")

    def cell(model: str, series: str) -> str:
        row = summary.loc[model, series]
        scatter = "" if np.isnan(row.scatter) else f" ({row.scatter:.2f})"
        return _bias(row.bias) + scatter + "†" * bool(row.outside)

    counts = summary["tests"].groupby(level="series", sort=False).max()
    return _markdown(
        ["Model", *(f"{series} ({count})" for series, count in counts.items())],
        ([f"`{m}`", *(cell(m, s) for s in counts.index)] for m in summary.index.unique("model")),
    )


def field_summary(found: Mapping[str, pd.Series]) -> str:
    """A row for each model, from its `field.chances`."""

    def cells(chances: pd.Series, failed: bool) -> list[str]:
        names = ", ".join(missed(chances, failed=failed)) or "none"
        return [f"{chances.xs(failed).mean():.2f}", names]

    under = f"given under {MISSED:.0%}"
    heading = ["Failures: mean chance", f"Failures {under}"]
    heading += ["Survivals: mean chance", f"Survivals {under}"]
    rows = ([label, *cells(each, True), *cells(each, False)] for label, each in found.items())
    return _markdown(["Model", *heading], rows)


def field_table(cases: Iterable[Case], found: Mapping[str, pd.Series]) -> str:
    """A row for each case."""

    def row(case: Case) -> list[str]:
        chances = (each[case.failed, case.name] for each in found.values())
        cells = (f"**{chance:.3f}**" if chance < MISSED else f"{chance:.2f}" for chance in chances)
        return [f"{case.name}, {case.year}", "failed" if case.failed else "survived", *cells]

    return _markdown(["Case", "Outcome", *found], map(row, cases))

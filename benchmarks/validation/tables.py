"""The page's tables, as Markdown."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from studies.study.priors import prior

from .comparison import bias_and_scatter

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

"""The validation page, from page.md and the comparison."""

from pathlib import Path

import numpy as np
import pandas as pd
from jinja2 import StrictUndefined, Template

from limitstates.erosion import fit_porosity
from studies.study.priors import prior

from .comparison import bias_and_scatter, predictions
from .measurements import ASSUMED_UNIFORMITY, D70_OVER_D50, OJHA, measurements
from .plot import draw

_PRIORS_USED = (
    "bedding_angle",
    "drag_factor",
    "surface_factor",
    "weight_ratio",
    "friction_angle",
    "void_ratio",
    "bligh_ratio",
    "lane_ratio",
    "shear_coefficient",
)
_CONSTANTS_OF_2011 = {"bedding_angle": 37, "drag_factor": 4 / (np.pi * 0.25)}


def _markdown(summary: pd.DataFrame) -> str:
    """Models against groups of tests."""

    def cell(group: str, model: str) -> str:
        if (group, model) not in summary.index:
            return "–"
        row = summary.loc[group, model]
        bias = f"{row.bias:.2f}" if row.bias < 10 else f"{row.bias:.0f}"
        scatter = "" if np.isnan(row.scatter) else f" ({row.scatter:.2f})"
        return (f"**{bias}**" if row.bias > 1.25 else bias) + scatter + "†" * bool(row.outside)

    counts = summary["tests"].groupby(level=0, sort=False).max()
    rows = [
        ["Model", *(f"{group} ({count})" for group, count in counts.items())],
        ["---"] * (len(counts) + 1),
        *([f"`{m}`", *(cell(g, m) for g in counts.index)] for m in summary.index.unique("model")),
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def write_page(data: Path | None, folder: Path) -> None:
    tests = measurements(data)
    predicted = predictions(tests)
    by_exit = bias_and_scatter(predicted, "exit")
    dutch = bias_and_scatter(predictions(tests.assign(**_CONSTANTS_OF_2011)), "exit")
    by_series = bias_and_scatter(predicted, "series")
    template = Path(__file__).with_name("page.md").read_text("utf-8")
    page = Template(template, undefined=StrictUndefined, trim_blocks=True).render(
        has_data=data is not None,
        bias=by_exit["bias"].round(1),
        bias_with_2011_constants=dutch["bias"].round(1),
        series_bias=by_series["bias"].round(1),
        by_exit=_markdown(by_exit),
        by_series=_markdown(by_series),
        priors={name: f"{prior(name).distribution.median:.3g}" for name in _PRIORS_USED},
        uniformity=ASSUMED_UNIFORMITY,
        d70_over_d50=D70_OVER_D50,
        de_wit=by_exit.loc["open", "head"],
        fits=[
            (sand, fit_porosity(form, porosity=porosity, critical_head=heads))
            for sand, (_, porosity, heads) in OJHA.items()
            for form in ("tractive-stress", "critical-velocity")
        ],
    )
    (folder / "images").mkdir(parents=True, exist_ok=True)
    (folder / "images/validation.png").write_bytes(draw(predicted))
    (folder / "validation.md").write_text(f"{page}\n", "utf-8")

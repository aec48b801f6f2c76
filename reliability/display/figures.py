"""Figures of results, without pyplot. matplotlib is slow to import, so import this late."""

import io
import textwrap
from collections.abc import Container, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from distributions.parameters import Array

_BLUE, _ORANGE = "#0072b2", "#e69f00"  # told apart with any colour vision


class _NotebookFigure(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook knows how to show a plain figure only once pyplot has made one."""
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


class Shares(NamedTuple):
    """One bar for each name, with its 95% interval if there is one."""

    label: str
    values: Mapping[str, float]
    intervals: Mapping[str, tuple[float, float]]


def _new_axes(height: float) -> Axes:
    axes = _NotebookFigure(figsize=(6.4, height), layout="constrained").add_subplot()
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _axes_with_rows(axes: Axes | None, names: Sequence[str], row_height: float) -> Axes:
    """Rows at 0, 1, 2 and so on, from the top down."""
    if axes is None:
        axes = _new_axes(1.3 + row_height * len(names))
    labels = [textwrap.fill(str(name), 36, max_lines=2, placeholder="…") for name in names]
    axes.set_yticks(range(len(names)), labels, parse_math=False, usetex=False)
    axes.set_ylim(len(names) - 0.4, -0.6)
    return axes


def _finish(axes: Axes, title: str, warnings: Sequence[str]) -> Figure:
    note = "\nThis result has warnings; read them first." if warnings else ""
    axes.set_title(title + note, fontsize="medium")
    figure = axes.figure.figure
    assert isinstance(figure, Figure)
    return figure


def draw_alphas(
    alpha: Mapping[str, float], title: str, warnings: Sequence[str], axes: Axes | None
) -> Figure:
    names = sorted(alpha, key=lambda name: -abs(alpha[name]))
    axes, values = _axes_with_rows(axes, names, 0.32), [alpha[name] for name in names]
    bars = axes.barh(range(len(names)), values, color=[_ORANGE if a < 0 else _BLUE for a in values])
    axes.bar_label(bars, fmt="%.2f", padding=3, fontsize="small")
    axes.axvline(0, color="black", linewidth=0.8)
    axes.set(xlim=(-1.25, 1.25), xticks=[-1, -0.5, 0, 0.5, 1])
    axes.set_xlabel("Influence α (below 0 a load, above 0 a strength)")
    return _finish(axes, title, warnings)


def draw_shares(
    series: Sequence[Shares],
    title: str,
    warnings: Sequence[str],
    axes: Axes | None,
    *,
    leave_out: Container[str],
) -> Figure:
    """The last of the series sets the order."""
    ranked = sorted(series[-1].values, key=lambda name: -series[-1].values[name])
    names = [name for name in ranked if name not in leave_out]
    axes, height = _axes_with_rows(axes, names, 0.24 + 0.08 * len(series)), 0.8 / len(series)
    for place, shares in enumerate(series):
        rows = np.arange(len(names)) - 0.4 + (place + 0.5) * height
        values = np.array([shares.values[name] for name in names])
        reach = None
        if shares.intervals:
            reach = abs(np.array([shares.intervals[name] for name in names]).T - values)
        colour = (_BLUE, _ORANGE)[place]
        axes.barh(rows, values, height, xerr=reach, color=colour, label=shares.label)
    if len(series) > 1:
        axes.legend(loc="best", frameon=False)
    axes.set_xlim(left=0)
    lines = " (lines: 95% intervals)" if series[0].intervals else ""
    axes.set_xlabel(f"Share of the variance{lines}")
    return _finish(axes, title, warnings)


def draw_fragility(
    known: tuple[Array, Array],
    between: tuple[Array, Array],
    warnings: Sequence[str],
    axes: Axes | None,
) -> Figure:
    """The known values and their pf as dots, on a line through those in between."""
    if axes is None:
        axes = _new_axes(4)
    shown_from = axes.get_ylim()[0] if axes.get_yscale() == "log" else 1.0  # by earlier curves
    (line,) = axes.plot(*between)
    axes.plot(*known, "o", markersize=3, color=line.get_color())
    # A logarithmic axis shows small probabilities, but cannot show a step from 0.
    pf = known[1]
    if np.any((pf > 0) & (pf < 0.01)):
        axes.set_yscale("log", nonpositive="mask")
        lowest = max(pf[pf > 0].min(), 1e-12 * np.nanmax(pf)) / 2
        axes.set_ylim(min(lowest, shown_from), 1.5)
    axes.set(xlabel="Value of the variable", ylabel="Probability of failure, given that value")
    axes.grid(True, alpha=0.3)
    return _finish(axes, "Fragility curve", warnings)

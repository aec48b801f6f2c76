"""Figures of `sandboil solve` and `sandboil fit`."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

from distributions import ExtremeFit
from limitstates import PipingSolution

from ..drawing.chart import BLUE, RED, SKY
from ..drawing.to_matplotlib import new_figure


def head_curves(solutions: Mapping[str, PipingSolution], length: float) -> Figure:
    """The thesis's figure 9.1."""
    figure = new_figure(3.6)
    axes = figure.subplots()
    for (model, solution), colour, dashes in zip(
        solutions.items(), (BLUE, RED), ("-", "--"), strict=False
    ):
        curve = solution.curve() / length
        axes.plot(curve["erosion_length"], curve["head"], dashes, color=colour, label=model)
        peak = solution.critical_erosion_length / length, solution.critical_head / length
        axes.plot(*peak, "o", color=colour)
    axes.set(xlabel="Erosion length ℓ/L", ylabel="Head H/L", xlim=(0, 1), ylim=(0, None))
    axes.set_title("Erosion stops to the left of the dot and runs on to its right")
    axes.legend()
    return figure


def profiles(solutions: Mapping[str, PipingSolution]) -> Figure:
    """The thesis's figure 9.2, at the critical erosion length."""
    figure = new_figure(6.2)
    panels = {
        "p": "Horizontal gradient p (–)",
        "q": "Upward gradient q (–)",
        "P": "Head P (m)",
        "Q": "Discharge over conductivity Q (m)",
        "slit_depth": "Slit depth (mm)",
        "boil_height": "Boil height (mm)",
    }
    grid = dict(zip(panels, figure.subplots(3, 2, sharex=True).flat, strict=True))
    for (model, solution), colour, dashes in zip(
        solutions.items(), (BLUE, RED), ("-", "--"), strict=False
    ):
        table = solution.profile()
        for column, axes in grid.items():
            values = table[column] * (1000 if "mm" in panels[column] else 1)
            axes.plot(table["x"], values, dashes, color=colour, label=model)
            axes.set_ylabel(panels[column])
    grid["P"].legend()
    figure.supxlabel("Distance x from the exit (m)", fontsize=8)
    return figure


def return_levels(fit: ExtremeFit) -> Figure:
    figure = new_figure(3.8)
    axes, curve = figure.subplots(), fit.return_levels(np.geomspace(1.02, 1e4, 120))
    periods = curve["return_period"]
    axes.fill_between(
        periods, curve["lower"], curve["upper"], color=SKY, alpha=0.4, label="95% interval"
    )
    axes.plot(periods, curve["level"], color=BLUE, label=f"{type(fit.distribution).__name__} fit")
    count = len(fit.maxima)
    observed = (count + 0.12) / (np.arange(count, 0, -1) - 0.44)  # Gringorten's positions
    axes.plot(observed, fit.maxima, "o", color="black", markersize=3, label="annual maxima")
    axes.set(xscale="log", xlabel="Return period (years)", ylabel="Water level (m)")
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.legend()
    return figure

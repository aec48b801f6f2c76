"""Predicted against measured heads, for the best estimate and the two usual models."""

import pandas as pd

from studies.report.drawing.chart import BLUE, GREY, RED
from studies.report.drawing.to_matplotlib import new_figure, save, styled

_PANELS = {
    ("full-solver-finite", "measured"): "full-solver-finite, measured priors",
    ("sellmeijer-2011", "thesis"): "sellmeijer-2011",
    ("design-formula", "thesis"): "design-formula, thesis's priors",
}
_STYLES = {"open": (BLUE, "s", "open exit"), "hole": (RED, "v", "hole")}
_RANGE = (0.03, 6)


def draw(predicted: pd.DataFrame) -> bytes:
    by_choice = predicted.groupby(["model", "priors"])
    with styled():
        figure = new_figure(2.7)
        row = figure.subplots(1, len(_PANELS), sharex=True, sharey=True)
        for axes, (choice, title) in zip(row, _PANELS.items(), strict=True):
            axes.loglog(_RANGE, _RANGE, color=GREY, linewidth=0.8)
            for kind, tests in by_choice.get_group(choice).groupby("exit", sort=False):
                colour, marker, label = _STYLES[str(kind)]
                axes.plot(
                    tests["measured"], tests["head"], marker, color=colour, mfc="none", label=label
                )
            axes.set(xlim=_RANGE, ylim=_RANGE)
            axes.set_title(title, fontsize=8)
            axes.xaxis.set_major_formatter("{x:g}")
            axes.yaxis.set_major_formatter("{x:g}")
            axes.text(0.04, 0.92, "unsafe", color=GREY, transform=axes.transAxes)
        figure.supxlabel("Measured critical head [m]", fontsize=8)
        row[0].set_ylabel("Predicted critical head [m]", fontsize=8)
        row[0].legend(loc="lower right")
        return save(figure, "png")

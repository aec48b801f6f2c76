"""Predicted against measured heads, a panel for each model."""

import pandas as pd

from studies.report.plots.canvas import BLUE, GREY, ORANGE, RED, new_figure, save, styled

_MODELS = (
    "design-formula",
    "full-solver",
    "full-solver-finite",
    "sellmeijer-1993",
    "sellmeijer-2011",
    "bligh",
)
_STYLES = ((BLUE, "s"), (RED, "v"), ("black", "*"), (ORANGE, "o"))
_RANGE = (0.01, 12)


def draw(predicted: pd.DataFrame) -> bytes:
    styles = dict(zip(predicted["exit"].unique(), _STYLES, strict=False))
    models = [model for model in _MODELS if model in set(predicted["model"])]
    with styled():
        figure = new_figure(0.5 + 2.3 * len(models) / 3)
        grid = figure.subplots(len(models) // 3, 3, sharex=True, sharey=True)
        for axes, model in zip(grid.flat, models, strict=True):
            axes.loglog(_RANGE, _RANGE, color=GREY, linewidth=0.8)
            for kind, tests in predicted[predicted["model"] == model].groupby("exit", sort=False):
                colour, marker = styles[kind]
                axes.plot(
                    tests["measured"], tests["head"], marker, color=colour, mfc="none", label=kind
                )
            axes.set(title=model, xlim=_RANGE, ylim=_RANGE)
            axes.xaxis.set_major_formatter("{x:g}")
            axes.yaxis.set_major_formatter("{x:g}")
            axes.text(0.04, 0.92, "unsafe", color=GREY, transform=axes.transAxes)
        figure.supxlabel("Measured critical head [m]", fontsize=8)
        figure.supylabel("Predicted critical head [m]", fontsize=8)
        handles = grid.flat[0].get_legend_handles_labels()
        figure.legend(*handles, loc="outside upper center", ncols=4, title="Exit")
        return save(figure, "png")

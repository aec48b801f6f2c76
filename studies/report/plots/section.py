"""Figures of one section."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator

from ...results.records import SectionPlan, SectionResult, Sensitivity, Share
from .canvas import BLUE, GREY, ORANGE, RED, SKY, WIDTH, new_figure, short

_MOST_VARIABLES = 8


def _bars(axes: Axes, names: list[str], series: list[tuple[dict[str, Share], str, str]]) -> None:
    height = 0.8 / len(series)
    for number, (shares, label, colour) in enumerate(series):
        rows = np.arange(len(names)) + (number + 0.5) * height - 0.4
        x = np.outer([shares[n].value for n in names], [0, 1, 1, 0])
        y = rows[:, None] + height / 2 * np.array([-1, -1, 1, 1])
        bars = PolyCollection(list(np.dstack([x, y])), color=colour, linewidth=0, label=label)
        ends = np.dstack([[shares[n].interval for n in names], np.outer(rows, [1, 1])])
        axes.add_collection(bars, autolim=False)
        axes.add_collection(LineCollection(list(ends), color="black", linewidth=0.8), autolim=False)
    axes.set(xlim=(0, 1), xticks=[0, 0.5, 1], ylim=(len(names) - 0.5, -0.5))
    if axes.get_legend() is None:
        axes.legend(loc="lower right", fontsize=7, handlelength=1)


def _sensitivity(left: Axes, right: Axes, found: Sensitivity, most: int | None) -> None:
    weight = {n: s.value + found.sobol_total[n].value for n, s in found.failure_total.items()}
    names = sorted(weight, key=lambda name: -weight[name])[:most]
    _bars(
        left, names, [(found.sobol_first, "first order", SKY), (found.sobol_total, "total", BLUE)]
    )
    _bars(right, names, [(found.failure_total, "total", ORANGE)])
    left.set_yticks(range(len(names)), [short(name, 26) for name in names])
    right.set_yticks([])
    left.set(title="What varies the margin g", xlabel="Sobol index, with 95% interval")
    right.set(title="What drives failure", xlabel="Index of the failure event")


def sensitivity(section: SectionResult) -> Figure:
    found = section.governing.sensitivity
    figure = new_figure(1.3 + 0.3 * len(found.failure_total))
    left, right = figure.subplots(1, 2)
    _sensitivity(left, right, found, None)
    figure.suptitle(f"Section {short(section.name, 60)}")
    return figure


def _leave_blank(axes: Axes, reason: str) -> None:
    axes.set(xticks=[], yticks=[], xlim=(0, 1), ylim=(0, 1))
    axes.text(0.5, 0.5, reason, ha="center")


def _padded(values: np.ndarray) -> tuple[float, float]:
    room = 0.05 * (np.ptp(values) or abs(values[0]) or 1)
    return values.min() - room, values.max() + room


def _fragility(axes: Axes, section: SectionResult) -> None:
    points = [(point.water_level, point.pf) for point in section.fragility if point.pf]
    if not points:
        _leave_blank(axes, "no failure at these levels" if section.fragility else "not available")
        return
    levels, pf = np.array(points).T
    lowest = int(np.clip(np.floor(np.log10(pf.min())), np.floor(np.log10(pf.max())) - 11, -2))
    powers = range(0, lowest - 1, lowest // 4)
    axes.plot(levels, np.log10(pf), "o-", color=BLUE, markersize=2.5)
    if (level := section.governing.design_point.get("water_level")) is not None:
        axes.axvline(level, color=GREY, linestyle=":")
        axes.text(level, 0.98 * lowest, " design point", fontsize=7, va="bottom", color=GREY)
        levels = np.append(levels, level)
    axes.set_yticks(powers, [f"1e{power}" if power else "1" for power in powers])
    axes.set(xlim=_padded(levels), ylim=(lowest, -0.03 * lowest))
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))


def _convergence(axes: Axes, section: SectionResult) -> None:
    scenario = section.governing
    steps = [(n, pf, cov) for n, pf, cov in scenario.history if pf and cov is not None]
    if not steps or not scenario.pf:
        _leave_blank(axes, "no sampled failures")
        return
    counts, pf, cov = np.array(steps).T
    ratio = pf / scenario.pf
    low, high = np.maximum(ratio * (1 - 1.96 * cov), 0), ratio * (1 + 1.96 * cov)
    axes.vlines(counts, low, high, SKY)
    axes.plot(counts, ratio, "o-", color=BLUE, markersize=2.5)
    axes.set(xlim=_padded(counts), ylim=_padded(np.append(low, high)))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))


class Detail:
    """The four plots on a section's page.

    One figure, laid out by hand, serves every section: making axes and placing their labels would
    be most of the time of a long report.
    """

    def __init__(self) -> None:
        self.figure = Figure(figsize=(WIDTH, 3.9))
        self.upper = [self.figure.add_axes((x, 0.65, 0.39, 0.28)) for x in (0.09, 0.59)]
        self.lower = [self.figure.add_axes((x, 0.11, 0.35, 0.35)) for x in (0.23, 0.63)]
        fragility, convergence = self.upper
        fragility.set(title="Fragility", xlabel="Water level (m)", ylabel="pf given the level")
        convergence.set(
            title="Convergence", xlabel="Evaluations of g", ylabel="Estimate / final pf"
        )
        convergence.xaxis.set_major_formatter(EngFormatter(sep=""))
        for axes in self.figure.axes:
            axes.set_autoscale_on(False)
            axes.xaxis.set_label_coords(0.5, -0.22 if axes in self.upper else -0.18)
            axes.yaxis.set_label_coords(-0.16, 0.5)

    def of(self, section: SectionResult) -> Figure:
        """Valid until the next call."""
        for axes in self.figure.axes:
            for artist in (*axes.lines, *axes.collections, *axes.texts):
                artist.remove()
        _fragility(self.upper[0], section)
        _convergence(self.upper[1], section)
        found = section.governing.sensitivity
        for axes in self.lower:
            axes.set_visible(bool(found.failure_total))
        if found.failure_total:
            _sensitivity(self.lower[0], self.lower[1], found, _MOST_VARIABLES)
        return self.figure


def campaigns(plan: SectionPlan, target_beta: float | None) -> Figure:
    shown = plan.campaigns[:12]
    figure, rows = new_figure(1.2 + 0.24 * len(shown)), np.arange(len(shown))
    spread, cost = figure.subplots(1, 2, sharey=True)
    low, median, high = np.array([(c.beta_low, c.beta_median, c.beta_high) for c in shown], float).T
    spread.hlines(rows, low, high, SKY, linewidth=5, label="5 to 95%")
    spread.plot(median, rows, "o", color=BLUE, markersize=4, label="median")
    spread.axvline(target_beta or 0, color=RED, linestyle="--", label="required")
    spread.set_yticks(rows, [f"{c.count} × {short(c.test)}" if c.count else c.test for c in shown])
    spread.set(xlabel="β after the campaign", ylim=(len(shown) - 0.5, -0.5))
    tests = np.array([each.test_cost for each in shown])
    totals = np.array([each.expected_total_cost for each in shown], float)
    cost.barh(rows, tests, color=ORANGE, label="tests")
    cost.barh(rows, totals - tests, left=tests, color=GREY, label="widening")
    cost.set_xlabel("Expected cost (the study's currency)")
    cost.xaxis.set_major_formatter(EngFormatter(sep=""))
    figure.legend(loc="outside upper center", ncols=5)
    return figure

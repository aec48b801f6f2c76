"""Figures of one section."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter

from ...results.records import SectionPlan, SectionResult, Sensitivity, Share
from .canvas import BLUE, GREY, ORANGE, RED, SKY, WIDTH, new_figure, short

_MOST_VARIABLES = 8


def _bars(axes: Axes, names: list[str], series: list[tuple[dict[str, Share], str, str]]) -> None:
    height = 0.8 / len(series)
    for number, (shares, label, colour) in enumerate(series):
        rows = np.arange(len(names)) + (number + 0.5) * height - 0.4
        axes.barh(rows, [shares[n].value for n in names], height, color=colour, label=label)
        low, high = np.array([shares[n].interval for n in names]).T
        axes.hlines(rows, low, high, "black", linewidth=0.8)
    axes.set(xlim=(0, 1), xticks=[0, 0.5, 1], ylim=(len(names) - 0.5, -0.5))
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


def _fragility(axes: Axes, section: SectionResult) -> None:
    points = [(point.water_level, point.pf) for point in section.fragility if point.pf]
    axes.set(title="Fragility", xlabel="Water level (m)", ylabel="pf given the level")
    if not points:
        axes.text(
            0.5,
            0.5,
            "no failure at these levels" if section.fragility else "not available",
            ha="center",
        )
        return
    levels, pf = np.array(points).T
    lowest = int(np.clip(np.floor(np.log10(pf.min())), np.floor(np.log10(pf.max())) - 11, -2))
    powers = range(0, lowest - 1, lowest // 4)
    axes.plot(levels, np.log10(pf), "o-", color=BLUE, markersize=2.5)
    axes.set_ylim(lowest, -0.03 * lowest)
    axes.set_yticks(powers, [f"1e{power}" if power else "1" for power in powers])
    axes.locator_params(axis="x", nbins=5)
    if level := section.governing.design_point.get("water_level"):
        axes.axvline(level, color=GREY, linestyle=":", label="design point")
        axes.legend(loc="best", fontsize=7)


def _convergence(axes: Axes, section: SectionResult) -> None:
    scenario = section.governing
    steps = [(n, pf, cov) for n, pf, cov in scenario.history if pf and cov is not None]
    axes.set(title="Convergence", xlabel="Evaluations of g")
    if not steps or not scenario.pf:
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "no sampled failures", ha="center")
        return
    counts, pf, cov = np.array(steps).T
    ratio = pf / scenario.pf
    axes.vlines(counts, np.maximum(ratio * (1 - 1.96 * cov), 0), ratio * (1 + 1.96 * cov), SKY)
    axes.plot(counts, ratio, "o-", color=BLUE, markersize=2.5)
    axes.set_ylabel("Estimate / final pf")
    axes.locator_params(nbins=4)
    axes.xaxis.set_major_formatter(EngFormatter(sep=""))


def detail(section: SectionResult) -> Figure:
    """Placed by hand, because automatic layout would double the time of a long report."""
    figure = Figure(figsize=(WIDTH, 3.9))
    _fragility(figure.add_axes((0.09, 0.65, 0.39, 0.28)), section)
    _convergence(figure.add_axes((0.59, 0.65, 0.39, 0.28)), section)
    if (found := section.governing.sensitivity).failure_total:
        left, right = (figure.add_axes((x, 0.11, 0.35, 0.35)) for x in (0.23, 0.63))
        _sensitivity(left, right, found, _MOST_VARIABLES)
    return figure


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

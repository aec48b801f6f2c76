"""Which figures a result gets."""

import re
from dataclasses import dataclass, field

import pandas as pd

from ..results.records import SectionResult, StudyRecord
from .plots import section, stretch
from .plots.canvas import save, styled

# A report of thousands of pages helps nobody; the workbook has every section.
MOST_DETAILED = 200
_MOST_CAMPAIGN_FIGURES = 10


@dataclass
class Figures:
    inline: dict[str, bytes] = field(default_factory=dict)  # SVG for the page, by key
    files: dict[str, bytes] = field(default_factory=dict)


def by_weight(result: StudyRecord) -> list[SectionResult]:
    """Failed calculations first, then the largest pf."""
    return sorted(result.sections, key=lambda each: (each.pf is not None, -(each.pf or 0)))


def _stem(number: int, name: str) -> str:
    """Safe on every file system, and unique through its number."""
    return f"{number:03d}-{re.sub('[^A-Za-z0-9]+', '-', name)[:40]}".strip("-")


def draw_figures(result: StudyRecord, importance: pd.DataFrame) -> Figures:
    figures, ranked = Figures(), by_weight(result)
    numbers = {each.name: number for number, each in enumerate(result.sections, 1)}
    plans = {plan.name: plan for plan in result.plan if plan.campaigns}
    with styled():
        main = {"beta": stretch.beta_along_stretch(result)}
        if result.map and any(result.map.lines.get(name) for name in numbers):
            main["map"] = stretch.stretch_map(result, result.map)
        if not importance.empty:
            main["importance"] = stretch.importance_heat_map(importance)
        if explained := [each for each in ranked if each.governing.sensitivity.failure_total]:
            main["sensitivity"] = section.sensitivity(explained[0])
        for key, figure in main.items():
            figures.files[f"plots/{key}.png"] = save(figure, "png")
            figure.set_layout_engine("none")  # the layout is settled
            figures.inline[key] = save(figure, "svg")

        def add(kind: str, name: str, svg: bytes) -> None:
            figures.inline[f"{kind} {name}"] = svg
            figures.files[f"plots/{kind}-{_stem(numbers[name], name)}.svg"] = svg

        detail = section.Detail()
        for each in ranked[:MOST_DETAILED]:
            if each.fragility or each.governing.history:
                add("section", each.name, save(detail.of(each), "svg"))
        for each in [s for s in ranked if s.name in plans and s.verdict != "pass"][
            :_MOST_CAMPAIGN_FIGURES
        ]:
            figure = section.campaigns(plans[each.name], each.required_cross_section_beta)
            add("campaigns", each.name, save(figure, "svg"))
    return figures

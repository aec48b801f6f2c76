"""Which plots a report gets, and the files that hold them."""

import re
from dataclasses import dataclass

from ...results.schema import StoredResult
from ...results.views import by_weight
from ..drawing.chart import Chart
from ..drawing.to_svg import to_svg
from .kinds import KINDS, chart_of

# A report of thousands of pages helps nobody; the workbook has every section.
MOST_DETAILED = 200
_MOST_CAMPAIGN_FIGURES = 10
_AS_PNG = ("beta", "map", "soil", "investigation", "importance", "sensitivity")
_ON_A_SECTIONS_PAGE = ("cross-section", "section", "years", "growth")


@dataclass(frozen=True)
class Figures:
    of_stretch: dict[str, Chart]  # by kind
    of_section: dict[tuple[str, str], str]  # as SVG, by kind and section
    files: dict[str, bytes]


def _stem(number: int, name: str) -> str:
    """A file's stem that is safe on every file system, and unique through its number."""
    return f"{number:03d}-{re.sub('[^A-Za-z0-9]+', '-', name)[:40]}".strip("-")


def stretch_charts(result: StoredResult) -> dict[str, Chart]:
    charts = {name: kind.of_stretch(result) for name, kind in KINDS.items() if kind.of_stretch}
    charts["sensitivity"] = chart_of(result, "sensitivity")
    return {name: chart for name, chart in charts.items() if chart}


def png_charts(charts: dict[str, Chart]) -> dict[str, Chart]:
    return {f"plots/{name}.png": charts[name] for name in _AS_PNG if name in charts}


def draw_figures(result: StoredResult, charts: dict[str, Chart]) -> Figures:
    """Every plot as SVG. `charts` are those of the stretch."""
    files = {f"plots/{name}.svg": to_svg(chart).encode() for name, chart in charts.items()}
    numbers = {each.name: number for number, each in enumerate(result.sections, 1)}
    detailed = by_weight(result)[:MOST_DETAILED]
    wanted = [(kind, section) for section in detailed for kind in _ON_A_SECTIONS_PAGE]
    weak = [each for each in detailed if each.verdict != "pass"]
    wanted += [("campaigns", section) for section in weak[:_MOST_CAMPAIGN_FIGURES]]
    drawn = {}
    for kind, section in wanted:
        if chart := chart_of(result, kind, section):
            drawn[kind, section.name] = svg = to_svg(chart)
            files[f"plots/{kind}-{_stem(numbers[section.name], section.name)}.svg"] = svg.encode()
    return Figures(charts, drawn, files)

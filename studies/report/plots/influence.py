"""Which uncertainty matters, and what knowing it would bring."""

from collections import Counter
from collections.abc import Iterator, Sequence

from limitstates.variables import VARIABLES

from ...display import in_words
from ...results.schema import SectionResult, Share, StoredResult
from ...results.text.numbers import percent, signed_beta
from ...results.text.what_to_measure import Prospect, leading_prospects, ranked_prospects
from ...results.views import importance_of, worst_sections
from ..drawing import axes
from ..drawing.chart import (
    BLUE,
    ORANGE,
    RED,
    SKY,
    Area,
    Axis,
    Box,
    Chart,
    Legend,
    Line,
    Mark,
    Panel,
    Points,
    Text,
    bar,
    short,
)

_MOST_PROSPECTS, _MOST_SECTIONS, _MOST_SHOWN_BETA = 12, 60, 10.0
RANGE, MEDIAN = Line((), (), SKY, 5), Points((), (), BLUE)
NOW, REQUIRED = Points((), (), "black", "x"), Points((), (), RED, "|", 11)
SENSITIVITY_LEGEND: Legend = [
    ("first order", Area((), (), SKY)),
    ("total", Area((), (), BLUE)),
    ("total, for failure", Area((), (), ORANGE)),
    ("95% interval", Line((), (), "black", 0.8)),
]


def _bars(names: list[str], series: list[tuple[dict[str, Share], str]]) -> Iterator[Mark]:
    height = 0.8 / len(series)
    for number, (shares, colour) in enumerate(series):
        for row, share in ((row, shares[name]) for row, name in enumerate(names) if name in shares):
            top = row - 0.4 + number * height
            yield bar((0, share.value), (top, top + height), colour)
            yield Line(share.interval, 2 * [top + height / 2], "black", 0.8)


def sensitivity_panels(section: SectionResult, top: float, most: int | None) -> list[Panel]:
    found, weight = section.governing.sensitivity, Counter[str]()
    for shares in (found.failure_total, found.sobol_total):
        weight.update({name: share.value for name, share in shares.items()})
    names = [name for name, _ in weight.most_common(most)]
    if not names:
        return []
    y, height = axes.rows([short(in_words(name), 34) for name in names]), 6 + 12 * len(names)
    margin = list(_bars(names, [(found.sobol_first, SKY), (found.sobol_total, BLUE)]))
    event = list(_bars(names, [(found.failure_total, ORANGE)]))
    sobol, failure = axes.shares("Sobol index"), axes.shares("Index of the failure event")
    return [
        Panel(Box(150, top, 165, height), sobol, y, margin, "What varies the safety margin"),
        Panel(Box(340, top, 165, height), failure, axes.bare(y), event, "What drives failure"),
    ]


def sensitivity(section: SectionResult) -> Chart | None:
    if not (panels := sensitivity_panels(section, 34, None)):
        return None
    heading = Text(1, -0.5, f"Section {short(section.name, 60)}", "center", (12, 25), 9)
    panels[0] = panels[0]._replace(marks=[*panels[0].marks, heading])
    description = f"The sensitivity indices of section {section.name}"
    return Chart(description, panels[0].box.height + 80, panels, SENSITIVITY_LEGEND)


def beta_axis(values: Sequence[float | None], label: str) -> Axis:
    limit = _MOST_SHOWN_BETA
    return axes.around((min(max(v, -limit), limit) for v in values if v is not None), label)


def range_marks(
    row: int, x: Axis, spread: Sequence[float], now: float | None, required: float | None
) -> Iterator[Mark]:
    low, median, high = (axes.within(x, each) for each in spread)
    yield RANGE._replace(x=(low, high), y=(row, row))
    for mark, value in ((MEDIAN, median), (NOW, now), (REQUIRED, required)):
        if value is not None:
            yield mark._replace(x=[axes.within(x, value)], y=[row])


def _now(each: Prospect) -> float | None:
    pf = each.section.cross_section_pf  # 0 may only mean that no sample failed
    return signed_beta(each.section.cross_section_beta, pf) if pf else None


def _share_panel(left: float, y: Axis, label: str, shares: list[float | None]) -> Panel:
    marks: list[Mark] = []
    for row, share in enumerate(shares):
        if share is not None:
            marks.append(bar((0, share), (row - 0.35, row + 0.35), ORANGE))
            marks.append(Text(share, row, percent(share), shift=(3, 0)))
    box = Box(left, 4, 58, 4 + 12 * len(shares))
    return Panel(box, axes.shares(label), axes.bare(y), marks)


def _investigate(shown: list[Prospect], *, with_shares: bool) -> Chart | None:
    if not shown:
        return None
    names = [f"{short(e.section.name, 14)}: {short(in_words(e.variable), 31)}" for e in shown]
    y, height = axes.rows(names), 4 + 12 * len(shown)
    values = [
        value
        for each in shown
        for value in (each.low, each.high, _now(each), each.section.required_cross_section_beta)
    ]
    x = beta_axis(values, "Cross-section β once known (higher is safer)")
    ranges: list[Mark] = []
    for row, each in enumerate(shown):
        required = each.section.required_cross_section_beta
        ranges += range_marks(row, x, (each.low, each.median, each.high), _now(each), required)
    legend: Legend = [("5% to 95%", RANGE), ("median", MEDIAN), ("now", NOW)]
    columns = {"Share of the total": [each.section.share for each in shown]} if with_shares else {}
    if shown[0].verdict_change is not None:
        columns["Chance of another verdict"] = [each.verdict_change for each in shown]
        legend.append(("required", REQUIRED))
    right = 505 - 86 * len(columns)
    panels = [Panel(Box(185, 4, right - 185, height), x, y, ranges)]
    panels += [
        _share_panel(right + 14 + 86 * number, y, *column)
        for number, column in enumerate(columns.items())
    ]
    return Chart("Where to measure what, the most telling first", height + 48, panels, legend)


def investigate(result: StoredResult) -> Chart | None:
    shown = leading_prospects(result, _MOST_PROSPECTS)
    return _investigate(shown, with_shares=len(result.sections) > 1)


def investigate_section(section: SectionResult) -> Chart | None:
    return _investigate(ranked_prospects((section,))[:_MOST_PROSPECTS], with_shares=False)


def _can_be_measured(name: str) -> bool:
    return name in VARIABLES and VARIABLES[name].measurable


def _blue(share: float) -> str:
    channels = (round(255 + (end - 255) * share**0.8) for end in (8, 81, 156))
    return "#" + "".join(f"{each:02x}" for each in channels)


def importance_of_sections(sections: Sequence[SectionResult]) -> Chart | None:
    """Sections against variables, and the part of α² that measuring can reduce."""
    table = {each.name: shares for each in sections if (shares := importance_of(each))}
    if not table:
        return None
    totals = Counter[str]()
    for shares in table.values():
        totals.update(shares)
    order = sorted(totals, key=lambda name: (not _can_be_measured(name), -totals[name]))
    split = sum(map(_can_be_measured, order)) - 0.5
    cells: list[Mark] = [Line((split, split), (-0.5, len(table) - 0.5), "black", 1)]
    bars: list[Mark] = []
    for row, shares in enumerate(table.values()):
        for column, share in enumerate(shares.get(name, 0.0) for name in order):
            if share >= 0.005:
                cells.append(
                    bar((column - 0.5, column + 0.5), (row - 0.5, row + 0.5), _blue(share))
                )
            if share >= 0.1:
                ink = "white" if share > 0.55 else "black"
                cells.append(Text(column, row, f"{share:.0%}", "center", size=6, colour=ink))
        part = sum(share for name, share in shares.items() if _can_be_measured(name))
        bars += [
            bar(span, (row - 0.4, row + 0.4), c)
            for span, c in (((0, part), BLUE), ((part, 1), ORANGE))
        ]
    y, height = axes.rows([short(name, 20) for name in table]), min(16 * len(table), 520)
    ticks = [(column, short(in_words(name), 32)) for column, name in enumerate(order)]
    x = Axis(-0.5, len(order) - 0.5, ticks=ticks, slanted=True)
    panels = [
        Panel(Box(100, 18, 300, height), x, y, cells, "Share α² of each variable, by section"),
        Panel(Box(415, 18, 90, height), axes.shares("Share α²"), axes.bare(y), bars),
    ]
    legend = [
        ("can be measured", Area((), (), BLUE)),
        ("cannot: river, model", Area((), (), ORANGE)),
    ]
    return Chart("Each variable's share in the sections' reliability", height + 125, panels, legend)


def importance(result: StoredResult) -> Chart | None:
    return importance_of_sections(worst_sections(result, _MOST_SECTIONS))

"""Curves against the water level, the years, the time of a flood and the count of samples."""

from collections.abc import Sequence

from ...results.schema import SectionResult, StoredResult
from ..drawing import axes
from ..drawing.chart import (
    BLUE,
    GREY,
    ORANGE,
    RED,
    SKY,
    Axis,
    Box,
    Chart,
    Line,
    Mark,
    Panel,
    Points,
    Text,
)
from .influence import SENSITIVITY_LEGEND, sensitivity_panels

WHOLE = Box(95, 18, 410, 125)
_LEFT, _RIGHT = Box(95, 18, 180, 85), Box(335, 18, 170, 85)
LIMIT = Line((), (), "black", 1, (4, 2))
_MOST_VARIABLES = 8
_NEARLY_CERTAIN = 0.85  # beyond it a fragility curve only creeps on, to levels that no river has
_HOUR = 3600


def curve(x: Sequence[float], pf: Sequence[float], y: Axis, colour: str = BLUE) -> Line:
    return Line(x, [axes.within(y, each) for each in pf], colour)


def _from_the_axis(x: Sequence[float], pf: Sequence[float], y: Axis) -> Line:
    """A rising curve without its start, where that lies below the axis."""
    first = sum(each < y.start for each in pf)
    return curve(x[first:], pf[first:], y)


def dots(line: Line, size: float = 2.5) -> Points:
    return Points(line.x, line.y, line.colour, size=size)


def limit_line(x: Axis, y: Axis, limit: float | None) -> list[Mark]:
    if limit is None:
        return []
    return [LIMIT._replace(x=(x.start, x.end), y=2 * [axes.within(y, limit)])]


def _alone(description: str, panel: Panel | None) -> Chart | None:
    return None if panel is None else Chart(description, panel.box.height + 48, [panel])


def _fragility_panel(section: SectionResult, box: Box) -> Panel | None:
    points = [(each.water_level, each.pf) for each in section.fragility if each.pf]
    if not points:
        return None
    count = max(sum(pf < _NEARLY_CERTAIN for _, pf in points) + 1, 2)
    levels, pf = zip(*points[:count], strict=True)
    level = section.governing.design_point.get("water_level")
    x = axes.around([*levels, *([] if level is None else [level])], "Water level (m)")
    y = axes.chances(pf, "Chance of failure", 5)
    line = _from_the_axis(levels, pf, y)
    marks: list[Mark] = [line, dots(line)]
    if level is not None:
        marks.append(Line((level, level), (y.start, y.end), GREY, 1, (1, 2)))
        marks.append(Text(level, y.start, "design point", shift=(3, 7), colour=GREY))
    return Panel(box, x, y, marks, "Fragility: if the water reaches this level")


def _convergence_panel(section: SectionResult, box: Box) -> Panel | None:
    scenario = section.governing
    if not scenario.pf:
        return None
    steps = [
        (n, pf / scenario.pf, cov) for n, pf, cov in scenario.history if pf and cov is not None
    ]
    if len(steps) < 2:
        return None
    bands = [
        Line((n, n), (max(r * (1 - 1.96 * c), 0), r * (1 + 1.96 * c)), SKY) for n, r, c in steps
    ]
    line = Line([step[0] for step in steps], [step[1] for step in steps])
    x = axes.amounts(line.x, "Evaluations of the model", 4)
    y = axes.around((end for each in bands for end in each.y), "Estimate over final pf", 4)
    return Panel(box, x, y, [*bands, line, dots(line)], "Convergence, with 95% intervals")


def fragility(section: SectionResult) -> Chart | None:
    return _alone(f"The fragility of section {section.name}", _fragility_panel(section, WHOLE))


def convergence(section: SectionResult) -> Chart | None:
    return _alone(f"The convergence at section {section.name}", _convergence_panel(section, WHOLE))


def overview(section: SectionResult) -> Chart | None:
    """The plots of a section's page in one figure."""
    steps = _convergence_panel(section, _RIGHT)
    first = _fragility_panel(section, _LEFT if steps else _LEFT._replace(width=WHOLE.width))
    upper = [each for each in (first, steps) if each]
    lower = sensitivity_panels(section, 155 if upper else 18, _MOST_VARIABLES)
    if not (panels := [*upper, *lower]):
        return None
    height = panels[-1].box.top + panels[-1].box.height + (44 if lower else 30)
    description = f"Fragility and sensitivity of section {section.name}"
    return Chart(description, height, panels, SENSITIVITY_LEGEND if lower else ())


def stretch_fragility(result: StoredResult) -> Chart | None:
    points = [each for each in result.stretch.fragility if each.pf and each.return_period < 2e8]
    if len(points) < 2:
        return None
    periods, pf = [each.return_period for each in points], [each.pf for each in points]
    ticks = [
        (10.0**n, f"{10**n:,}")
        for n in range(0, 9)
        if 10**n <= max(periods) and (n < 5 or n % 2 == 0)
    ]
    x = Axis(1, max(periods), "Return period of the flood (years)", ticks, log=True)
    y = axes.chances(pf, "Chance that the stretch fails")
    line = _from_the_axis(periods, pf, y)
    marks: list[Mark] = [line, dots(line)]
    for each in points[2::4]:
        if each.water_level is not None and each.return_period > 3 and each.pf >= y.start:
            level = each.pf
            marks.append(
                Text(each.return_period, level, f"{each.water_level:.2f} m", "right", (0, 8))
            )
    return _alone("The fragility of the whole stretch", Panel(WHOLE, x, y, marks))


def _years_chart(
    description: str, years: list[int], series: dict[str, list[float]], limit: float | None
) -> Chart:
    x = axes.between(years[0] - 1, years[-1] + 1, "Year", min(len(years) + 1, 8))
    values = [pf for each in series.values() for pf in each]
    y = axes.chances([*values, limit or 0], "Chance of failure")
    pairs = zip(series.items(), (BLUE, ORANGE), strict=False)
    lines = {label: curve(years, pf, y, colour) for (label, pf), colour in pairs}
    marks = [
        *lines.values(),
        *(dots(each, 1.5) for each in lines.values()),
        *limit_line(x, y, limit),
    ]
    legend = [*lines.items(), *([("allowed in a year", LIMIT)] if limit else [])]
    return Chart(description, WHOLE.height + 62, [Panel(WHOLE, x, y, marks, description)], legend)


def stretch_years(result: StoredResult) -> Chart | None:
    if not (course := result.stretch.years):
        return None
    series = {"in that year": [each.pf for each in course]}
    years = [each.year for each in course]
    return _years_chart("The stretch through the years", years, series, result.stretch.required_pf)


def section_years(section: SectionResult) -> Chart | None:
    if not section.years:
        return None
    series = {"in that year": [each.cross_section_pf for each in section.years]}
    lifetime = [each.lifetime_pf for each in section.years if each.lifetime_pf is not None]
    if len(lifetime) == len(section.years):
        series["lifetime: in that year or before"] = lifetime
    years, limit = [each.year for each in section.years], section.required_cross_section_pf
    return _years_chart("The cross-section through the years", years, series, limit)


def growth(section: SectionResult) -> Chart | None:
    scenario = section.governing
    if not scenario.growth:
        return None
    hours = [each.time / _HOUR for each in scenario.growth]
    in_days = max(hours) - min(hours) > 96
    times = [each / 24 for each in hours] if in_days else hours
    x = axes.around(times, f"Time ({'days' if in_days else 'hours'})", 5)
    water = Line(times, [each.water_level for each in scenario.growth])
    pipe: list[Mark] = [Line(times, lengths := [each.pipe_length for each in scenario.growth], RED)]
    if (whole := scenario.growth_seepage_length) is not None:
        pipe.append(LIMIT._replace(x=(x.start, x.end), y=(whole, whole)))
        pipe.append(Text(x.start, whole, "seepage length: a breach", shift=(4, -7)))
    level = axes.around(water.y, "Water level (m)", 5)
    length = axes.around([0, *lengths, whole or 0], "Length of the pipe (m)", 5)
    panels = [
        Panel(Box(50, 18, 195, 95), x, level, [water], "The flood that just breaches the dike"),
        Panel(Box(305, 18, 200, 95), x, length, pipe, "The pipe's growth at the design point"),
    ]
    return Chart(f"The pipe's growth at section {section.name}", 143, panels)

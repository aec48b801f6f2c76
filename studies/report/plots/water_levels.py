"""The water-level line: the chance that the year's highest water passes a level."""

from collections.abc import Iterator, Sequence

from ...results.schema import SectionResult, StoredResult, WaterLevelPoint
from ...results.views import by_weight
from ..drawing import axes
from ..drawing.chart import BLUE, RED, Axis, Chart, Legend, Line, Mark, Panel, Points, Text, short
from .curves import WHOLE, curve

_MOST_OTHERS = 60
_OTHER, _EXTENDED = Line((), (), "#c8c8c8", 0.6), Line((), (), BLUE, 1.2, (2, 2))
_DESIGN = Points((), (), "black", "D", 5)


def _line(points: Sequence[WaterLevelPoint], y: Axis, look: Line) -> Line:
    drawn = curve([each.water_level for each in points], [each.probability for each in points], y)
    return look._replace(x=drawn.x, y=drawn.y)


def _levels(section: SectionResult) -> Iterator[tuple[str, float]]:
    """The levels of the dike to set against the line, by their labels."""
    if (ground := section.governing.geometry.get("exit_level")) is not None:
        yield "exit", ground
    if section.survived_level is not None:
        yield "survived", section.survived_level


def water_level_line(
    result: StoredResult, section: SectionResult, others: Sequence[SectionResult] = ()
) -> Chart | None:
    """The line of this section, over those of `others` where they differ from it."""
    if len(own := section.water_levels) < 2:
        return None
    lines = [each for each in dict.fromkeys(s.water_levels for s in others) if each and each != own]
    levels, datum = dict(_levels(section)), result.datum
    x = axes.around(
        [*levels.values(), *(point.water_level for line in (own, *lines) for point in line)],
        f"Water level (m above {short(datum, 40)})" if datum else "Water level (m; no datum named)",
    )
    y = axes.chances((each.probability for each in own), "Chance a year of higher water", 7)
    given = _line([each for each in own if not each.extended], y, Line((), (), BLUE, 2))
    marks: list[Mark] = [*(_line(each, y, _OTHER) for each in lines), given]
    legend: Legend = [(f"section {short(section.name)}", given)]
    if any(each.extended for each in own):
        marks.append(_line(own, y, _EXTENDED))
        legend.append(("beyond its table", _EXTENDED))
    if lines:
        legend.append(("other sections", _OTHER))
    for row, (label, level) in enumerate(levels.items()):
        marks.append(Line((level, level), (y.start, y.end), RED, 1, (1, 2)))
        marks.append(Text(level, y.start, f"{label} {level:.2f} m", shift=(3, 7 + 10 * row)))
    standard = (result.provenance.settings.get("requirement") or {}).get("annual_probability")
    if standard and (design := section.governing.design_water_level) is not None:
        at = axes.within(x, design), axes.within(y, standard)
        marks.append(_DESIGN._replace(x=at[:1], y=at[1:]))
        legend.append((f"design water level, {design:.2f} m", _DESIGN))
    description = f"The water-level line of section {section.name}"
    return Chart(description, WHOLE.height + 62, [Panel(WHOLE, x, y, marks)], legend)


def water_level_lines(result: StoredResult) -> Chart | None:
    """The line of the section with the largest pf, over those of the next."""
    first, *others = by_weight(result)
    return water_level_line(result, first, others[:_MOST_OTHERS])

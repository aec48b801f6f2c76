"""A sketch of a section's governing scenario, at the medians of its inputs."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ...display import with_unit
from ...results.schema import SectionResult
from ..drawing import axes
from ..drawing.chart import BLUE, RED, Area, Axis, Box, Chart, Line, Mark, Panel, Points, Text, bar

_WATER, _SAND, _CLAY, _DIKE = "#cfe6f5", "#f5e6b3", "#b9a58c", "#b5cfa0"
_RIVER, _POLDER = -0.3, 1.45  # the drawing's ends, in seepage lengths from the entry
_TOE, _DAM = 0.85, 1.12  # likewise
_HEIGHT = 102


class _Sketch(NamedTuple):
    known: dict[str, float]
    length: float
    ground: float
    sand_top: float
    base: float
    water: float
    behind: float  # the water at the exit
    crest: float
    has_dam: bool
    y: Axis

    def height_of(self, points: float) -> float:
        return points / _HEIGHT * (self.y.end - self.y.start)


def _known(section: SectionResult) -> dict[str, float]:
    """The values to draw. Results of release 1.0 have no geometry, only the inputs' medians."""
    scenario = section.governing
    medians = {each.name: each.median for each in scenario.inputs}
    known = {k: v for k, v in (*medians.items(), *scenario.geometry.items()) if v is not None}
    if scenario.design_water_level is not None:
        known["water_level"] = scenario.design_water_level
    return known


def _sketch(section: SectionResult) -> _Sketch | None:
    known, has_dam = _known(section), section.works == "seepage dam"
    ground = known.get("ground_level", known.get("exit_level"))
    if ground is None or "water_level" not in known:
        return None
    cover, water = max(known.get("cover_thickness", 0.0), 0.0), known["water_level"]
    behind, room = known.get("exit_head", ground), max(abs(water - ground), cover, 0.05)
    is_to_scale = True
    if has_dam and "ground_level" not in known:  # the exit level is the top of the dam
        is_to_scale = "seepage_dam" in known
        ground -= known.get("seepage_dam", 0.3 * room)
    sand_top = ground - cover
    levels = [each for each in (water, ground, behind, section.survived_level) if each is not None]
    crest = max(levels) + 0.2 * room
    # Deep enough for the labels, also where the sand is thin or the water is low.
    bottom = min(sand_top, *levels)
    bottom -= max(0.55 * (crest - bottom), 1.2 * known.get("cutoff_depth", 0.0))
    base = max(sand_top - known.get("aquifer_thickness", math.inf), bottom)
    y = axes.between(bottom, crest + 0.12 * (crest - bottom), "Level (m)", 5)
    length = max(known.get("seepage_length", 1.0), 1e-6)
    y = y if is_to_scale else axes.bare(y)._replace(label="Not to scale")
    return _Sketch(known, length, ground, sand_top, base, water, behind, crest, has_dam, y)


def _bodies(sketch: _Sketch) -> Iterator[Mark]:
    _, length, ground, sand_top, base, water, behind, crest, has_dam, _ = sketch
    yield bar((_RIVER * length, 0), (sand_top, max(water, sand_top)), _WATER)
    yield bar((0, 0.45 * length), (ground, max(water, ground)), _WATER)
    if behind > ground + 0.005:
        end = _DAM if has_dam else _POLDER
        yield bar((0.55 * length, end * length), (ground, behind), _WATER)
    yield bar((_RIVER * length, _POLDER * length), (base, sand_top), _SAND)
    yield bar((0, 0.99 * length), (sand_top, ground), _CLAY)
    yield bar((1.01 * length, _POLDER * length), (sand_top, ground), _CLAY)
    outline = [share * length for share in (0.15, 0.45, 0.55, _TOE)]
    yield Area(outline, (ground, crest, crest, ground), _DIKE)
    yield Text(0.5 * length, (ground + crest) / 2, "dike", "center")
    if has_dam and behind > ground:  # or else it stands in a ditch
        outline = [(_DAM + share) * length for share in (-0.04, -0.01, 0.01, 0.04)]
        yield Area(outline, (ground, behind, behind, ground), _DIKE)


def _levels(sketch: _Sketch, survived: float | None) -> Iterator[Mark]:
    known, length, ground, _, _, water, behind, crest, has_dam, _ = sketch
    slope = 0.15 + 0.3 * max(water - ground, 0) / (crest - ground)
    yield Line((_RIVER * length, slope * length), (water, water), BLUE, 1)
    yield Text(_RIVER * length, water, f"design water level {water:.2f} m", shift=(4, 6))
    if survived is not None:
        yield Line((0.55 * length, 0.75 * length), (survived, survived), BLUE, 1, (3, 2))
        yield Text(0.75 * length, survived, f"survived {survived:.2f} m", shift=(3, 4))
    level = known.get("exit_level", ground)
    lines = [f"exit, level {level:.2f} m"]
    if has_dam:
        lines = ["exit, with a seepage dam", f"that holds water at {behind:.2f} m"]
    elif abs(behind - level) > 0.005:
        lines.append(f"water at {behind:.2f} m")
    yield Points([length], [ground], RED, "^", 5)
    for number, text in enumerate(reversed(lines)):
        yield Text(length, max(ground, behind), text, shift=(6, 6 + 8 * number))


def _dimensions(sketch: _Sketch) -> Iterator[Mark]:
    known, length, ground, sand_top, base = sketch[:5]
    yield Line((0.55 * length, length, length), (sand_top, sand_top, ground), RED, 1.5)
    if "seepage_length" in known:
        level = sand_top - sketch.height_of(6)
        yield Line((0, length), (level, level), "black", 0.7)
        yield Points((0, length), (level, level), "black", "|", 6)
        text = f"seepage length {with_unit('seepage_length', length)}, from entry to exit"
        yield Text(length / 2, level, text, "center", (0, -7))
    sand = "sand"
    if thickness := known.get("aquifer_thickness"):
        cut = " (not all drawn)" if thickness > 1.001 * (sand_top - base) else ""
        sand += f", {with_unit('aquifer_thickness', thickness)} thick{cut}"
    cover = with_unit("cover_thickness", ground - sand_top)
    if ground - sand_top > sketch.height_of(8):
        yield Text(length / 2, (ground + sand_top) / 2, f"cover, {cover} thick", "center")
    else:
        sand += f", under {cover} of cover" if ground > sand_top else ", with no cover"
    yield Text(_RIVER * length, sketch.y.start, sand, shift=(4, 6))
    if depth := known.get("cutoff_depth"):
        tip = max(sand_top - depth, base)
        yield Line(2 * [_TOE * length], (ground, tip), "black", 2)
        level = min(tip, sand_top - sketch.height_of(17))  # clear of the seepage length
        text = f"cut-off, {with_unit('cutoff_depth', depth)}"
        yield Text(_TOE * length, level, text, shift=(4, 4))


def cross_section(section: SectionResult) -> Chart | None:
    if (sketch := _sketch(section)) is None:
        return None
    x = Axis(_RIVER * sketch.length, _POLDER * sketch.length)
    marks = [*_bodies(sketch), *_levels(sketch, section.survived_level), *_dimensions(sketch)]
    description = f"The cross-section of section {section.name}; the dike's shape is schematic"
    return Chart(description, _HEIGHT + 10, [Panel(Box(45, 5, 465, _HEIGHT), x, sketch.y, marks)])

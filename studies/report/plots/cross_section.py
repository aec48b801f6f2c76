"""A sketch of a section's governing scenario, at the medians of its inputs."""

from collections.abc import Iterator
from typing import NamedTuple

from ...display import with_unit
from ...results.records import SectionResult
from ..charts import axes
from ..charts.parts import BLUE, RED, Area, Axis, Box, Chart, Line, Mark, Panel, Points, Text, bar

_WATER, _SAND, _CLAY, _DIKE = "#cfe6f5", "#f5e6b3", "#b9a58c", "#b5cfa0"
_RIVER, _POLDER = -0.3, 1.45  # the drawing's ends, in seepage lengths from the entry


class _Sketch(NamedTuple):
    known: dict[str, float]
    length: float
    ground: float
    sand_top: float
    water: float
    room: float  # a height in proportion to the rest
    base: float


def _sketch(section: SectionResult) -> _Sketch | None:
    """Results of release 1.0 have no geometry, but they have the inputs' medians."""
    scenario = section.governing
    medians = {each.name: each.median for each in scenario.inputs}
    known = {k: v for k, v in (*medians.items(), *scenario.geometry.items()) if v is not None}
    if scenario.design_water_level is not None:
        known["water_level"] = scenario.design_water_level
    ground = known.get("ground_level", known.get("exit_level"))
    if ground is None or "water_level" not in known:
        return None
    cover, water = max(known.get("cover_thickness", 0.0), 0.0), known["water_level"]
    room = max(abs(water - ground), cover, 0.05)
    deepest = max(1.1 * room, 1.2 * known.get("cutoff_depth", 0.0))
    depth = min(known.get("aquifer_thickness", deepest), deepest)
    length = max(known.get("seepage_length", 1.0), 1e-6)
    return _Sketch(known, length, ground, ground - cover, water, room, ground - cover - depth)


def _bodies(sketch: _Sketch, crest: float) -> Iterator[Mark]:
    _, length, ground, sand_top, water, _, base = sketch
    yield bar((_RIVER * length, 0), (sand_top, max(water, sand_top)), _WATER)
    yield bar((0, 0.45 * length), (ground, max(water, ground)), _WATER)
    yield bar((_RIVER * length, _POLDER * length), (base, sand_top), _SAND)
    yield bar((0, 0.99 * length), (sand_top, ground), _CLAY)
    yield bar((1.01 * length, _POLDER * length), (sand_top, ground), _CLAY)
    outline = [share * length for share in (0.15, 0.45, 0.55, 0.85)]
    yield Area(outline, (ground, crest, crest, ground), _DIKE)
    yield Text(0.5 * length, (ground + crest) / 2, "dike", "center")


def _levels(sketch: _Sketch, survived: float | None) -> Iterator[Mark]:
    known, length, ground, _, water, _, _ = sketch
    yield Line((_RIVER * length, 0.38 * length), (water, water), BLUE, 1)
    yield Text(_RIVER * length, water, f"design water level {water:.2f} m", shift=(4, 6))
    if survived is not None:
        yield Line((0.55 * length, 0.75 * length), (survived, survived), BLUE, 1, (3, 2))
        yield Text(0.75 * length, survived, f"survived {survived:.2f} m", shift=(3, 4))
    text = f"exit, level {known.get('exit_level', ground):.2f} m"
    if abs(known.get("exit_head", ground) - known.get("exit_level", ground)) > 0.005:
        text += f", water {known['exit_head']:.2f} m"
    yield Points([length], [ground], RED, "^", 5)
    yield Text(length, ground, text, shift=(6, 7))


def _dimensions(sketch: _Sketch) -> Iterator[Mark]:
    known, length, ground, sand_top, _, room, base = sketch
    yield Line((0.55 * length, length, length), (sand_top, sand_top, ground), RED, 1.5)
    if "seepage_length" in known:
        level = sand_top - min(0.3 * room, (sand_top - base) / 2)
        yield Line((0, length), (level, level), "black", 0.7)
        yield Points((0, length), (level, level), "black", "|", 6)
        text = f"seepage length {with_unit('seepage_length', length)}, from entry to exit"
        yield Text(length / 2, level, text, "center", (0, -7))
    cover = f"cover, {with_unit('cover_thickness', ground - sand_top)} thick"
    label = cover if ground > sand_top else "no cover"
    yield Text(_POLDER * length, sand_top, label, "right", (-3, -6))
    sand = "sand"
    if thickness := known.get("aquifer_thickness"):
        cut = " (not all drawn)" if thickness > 1.001 * (sand_top - base) else ""
        sand += f", {with_unit('aquifer_thickness', thickness)} thick{cut}"
    yield Text(_RIVER * length, base, sand, shift=(4, 6))
    if depth := known.get("cutoff_depth"):
        tip = max(sand_top - depth, base)
        yield Line(2 * [0.85 * length], (ground, tip), "black", 2)
        yield Text(0.85 * length, tip, f"cut-off, {with_unit('cutoff_depth', depth)}", shift=(4, 4))


def cross_section(section: SectionResult) -> Chart | None:
    if (sketch := _sketch(section)) is None:
        return None
    survived = section.survived_level
    levels = [sketch.water, sketch.ground, *([] if survived is None else [survived])]
    crest = max(levels) + 0.2 * sketch.room
    y = axes.between(min(sketch.base, *levels), crest + 0.15 * sketch.room, "Level (m)", 5)
    x = Axis(_RIVER * sketch.length, _POLDER * sketch.length)
    marks = [*_bodies(sketch, crest), *_levels(sketch, survived), *_dimensions(sketch)]
    description = f"The cross-section of section {section.name}; the dike's shape is schematic"
    return Chart(description, 112, [Panel(Box(45, 5, 465, 102), x, y, marks)])

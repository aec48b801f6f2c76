"""The tables and the map of an imported study."""

import csv
import io
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from limitstates.variables import VARIABLES

from ...study.variables.families import DIMENSIONED
from ..source.notes import one_line
from ..source.project import Project
from ..source.quantiles import Quantiles
from ..source.values import Value
from .hoist import Entry

Cells = dict[str, str | float | None]
_KEY_ORDER = ("value", "distribution", "mean", "sd", "cov", "shift", "file")


def _csv(columns: Sequence[str], rows: Sequence[Cells]) -> bytes:
    filled = [name for name in columns if any(row.get(name) not in (None, "") for row in rows)]
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(filled)
    for row in rows:
        cells = (row.get(name) for name in filled)
        writer.writerow(f"{cell:.10g}" if isinstance(cell, float) else cell for cell in cells)
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _header(name: str, key: str, units: Mapping[str, str]) -> str:
    unit = f" [{units[name]}]" if name in units and key in DIMENSIONED else ""
    return (name if key == "value" else f"{name}.{key}") + unit


def _value_cells(name: str, value: Value, units: Mapping[str, str]) -> Cells:
    if value.line is not None:
        return {"water_level_line": value.line}
    return {_header(name, key, units): cell for key, cell in value.parameters().items()}


def _table(named: Sequence[tuple[Cells, Entry]], units: Mapping[str, str]) -> bytes:
    rows, columns = [], dict[str, None]()
    for names, entry in named:
        row: Cells = {**names, **entry.keys}
        columns |= dict.fromkeys(row)
        for name, value in entry.variables.items():
            row |= _value_cells(name, value, units)
        remark = one_line(entry.remark)
        rows.append(row | {"note": f"'{remark}" if remark.startswith((*"=+-@",)) else remark})
    variables = (_header(name, key, units) for name in VARIABLES for key in _KEY_ORDER)
    return _csv([*columns, "water_level_line", *variables, "note"], rows)


def section_tables(sections: Sequence[Entry], units: Mapping[str, str]) -> dict[str, bytes]:
    """By their keys under [tables]."""
    rows: dict[str, list[tuple[Cells, Entry]]] = {
        "sections": [],
        "scenarios": [],
        "exit_points": [],
    }
    for section in sections:
        where: Cells = {"section": section.name}
        rows["sections"].append((where, section))
        rows["scenarios"] += [(where | {"scenario": n}, e) for n, e in section.scenarios.items()]
        for name, point in section.exit_points.items():
            for scenario, entry in (("", point), *point.scenarios.items()):
                names = where | {"exit_point": name, "scenario": scenario}
                rows["exit_points"].append((names, entry))
    return {kind: _table(named, units) for kind, named in rows.items() if named}


def with_quantile_tables(project: Project) -> tuple[Project, dict[str, bytes]]:
    """The project in which each value with quantiles names their file, and those files."""
    names: dict[tuple[str, Quantiles], str] = {}
    files, counts = {}, Counter[str]()

    def filed(name: str, value: Value) -> Value:
        if not value.quantiles:
            return value
        if (key := (name, value.quantiles)) not in names:
            counts[name] += 1
            names[key] = f"{name.replace('_', '-')}-{counts[name]}.csv"
            column = f"value [{project.units[name]}]" if name in project.units else "value"
            rows: list[Cells] = [{"u": u, column: x} for u, x in value.quantiles]
            files[names[key]] = _csv(["u", column], rows)
        return replace(value, file=names[key])

    sections = []
    for section in project.sections:
        cases = {
            key: {name: filed(name, value) for name, value in case.items()}
            for key, case in section.cases.items()
        }
        sections.append(replace(section, cases=cases))
    return replace(project, sections=sections), files


def line_table(project: Project) -> bytes:
    columns = ("line", "year", "level", project.line_measure)
    rows: list[Cells] = [
        dict(zip(columns, (line.name, line.year, *row), strict=True))
        for line in project.lines
        for row in line.rows
    ]
    return _csv(columns, rows)


def map_of(project: Project) -> bytes | None:
    features = [
        {
            "type": "Feature",
            "properties": {"section": section.name, "note": section.remark},
            "geometry": {"type": "MultiLineString", "coordinates": section.geometry},
        }
        for section in project.sections
        if section.geometry
    ]
    if not features:
        return None
    crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{project.epsg}"}}
    return json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}).encode()

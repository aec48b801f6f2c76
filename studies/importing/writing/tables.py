"""The tables and the map of an imported study."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from limitstates.variables import VARIABLES

from ...files.maps.geojson import geojson_of, named_crs
from ...files.tables.write import Cells, csv_table
from ...study.variables.families import DIMENSIONED
from ..source.notes import one_line
from ..source.project import Project
from ..source.quantiles import Quantiles
from ..source.values import Value
from .hoist import Entry

_KEY_ORDER = ("value", "distribution", "mean", "sd", "cov", "shift", "file")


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
    return csv_table([*columns, "water_level_line", *variables, "note"], rows)


def section_tables(sections: Sequence[Entry], units: Mapping[str, str]) -> dict[str, bytes]:
    """The tables of sections, scenarios and exit points, by their keys under [tables]."""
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
            files[names[key]] = csv_table(["u", column], rows)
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
    return csv_table(columns, rows)


def map_of(project: Project) -> bytes | None:
    """The sections' lines as GeoJSON, if the project has any."""
    lines = {each.name: each.geometry for each in project.sections if each.geometry}
    remarks = {each.name: each.remark for each in project.sections}
    return geojson_of(lines, named_crs(f"EPSG:{project.epsg}"), remarks) if lines else None

"""An imported project as the files of a study."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence

from ...study.toml_text import assignment, inline
from ...study.variables.families import DIMENSIONED
from ..source.notes import Notes, fits_a_table, one_line
from ..source.project import Project, Setting
from ..source.values import Value
from .hoist import Entry, laid_out
from .tables import line_table, map_of, section_tables, with_quantile_tables

STUDY = "study.toml"
_MAP = "sections.geojson"
_WIDTH = 100
_DIGITS = 10  # which leaves out the noise of arithmetic


def _literal(value: object) -> str:
    return inline(value, _DIGITS)


def _comment(text: str, first: str = "# ", later: str = "# ") -> list[str]:
    return textwrap.wrap(
        one_line(text),
        _WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _assignment(key: str, text: str, comment: str = "") -> str:
    return f"{key} = {text}" + (f"  # {one_line(comment)}" if comment else "")


def _variable(name: str, value: Value, unit: str | None) -> str:
    parameters = {
        key: f"{_literal(x)} {unit}" if unit and key in DIMENSIONED else x
        for key, x in value.parameters().items()
    }
    return assignment(name, parameters if value.sd else parameters["value"], _DIGITS)


def _settings(settings: Sequence[Setting]) -> Iterator[str]:
    tables: dict[str, list[Setting]] = {"": []}
    for setting in settings:
        table, _, key = setting.key.rpartition(".")
        tables.setdefault(table, []).append(setting._replace(key=key))
    for table, own in tables.items():
        # A table that waits for a value of the user's is written as a comment.
        mark = "# " if any(each.value is None for each in own) else ""
        yield from ["", f"{mark}[{table}]"] if table else []
        for key, value, comment in own:
            yield mark + _assignment(key, "..." if value is None else _literal(value), comment)


def _entry(table: str, entry: Entry, units: Mapping[str, str]) -> Iterator[str]:
    yield from ["", f"[[{table}]]", _assignment("name", _literal(entry.name), entry.remark)]
    yield from (_assignment(key, _literal(x)) for key, x in entry.keys.items() if x is not None)
    for name, value in entry.variables.items():
        if value.line is None:
            yield f"variables.{_variable(name, value, units.get(name))}"
        else:
            yield _assignment("water_level_line", _literal(value.line))
    for kind, parts in (("scenarios", entry.scenarios), ("exit_points", entry.exit_points)):
        for part in parts.values():
            yield from _entry(f"{table}.{kind}", part, units)


def _variables(project: Project, shared: Mapping[str, Value]) -> Iterator[str]:
    yield from ["", "# These hold for the whole stretch.", "[variables]"]
    for name, value in shared.items():
        if value.line is None:
            yield f"{_variable(name, value, project.units.get(name))}  # {project.origins[name]}"
    cases = [case for section in project.sections for case in section.cases.values()]
    varying = [n for n in project.origins if n not in shared and any(n in each for each in cases)]
    if varying:
        yield "# These differ between sections, scenarios or exit points, and are given there:"
        yield from (f"#   {name}: {project.origins[name]}" for name in varying)
    for pair, coefficient in project.correlations.items():
        yield from ["", "[[correlations]]", _assignment("variables", _literal(pair))]
        yield _assignment("coefficient", _literal(coefficient), "Pearson's, of the variables")


def _title(project: Project) -> str:
    """The study's name, which says so if sections are left out, as the report shows it."""
    name, count = one_line(project.name)[:150] or "unnamed", len(project.sections)
    if project.left_out:
        return f"{name} (only {count} of {count + project.left_out} sections)"
    return name


def _heading(origin: str, notes: Notes) -> Iterator[str]:
    yield from _comment(f"Imported from {origin}.")
    caveats = notes.caveats()
    if others := [each for each in notes.sentences() if each not in caveats]:
        yield from ["#", "# Not carried over, or not exactly:"]
        yield from (line for note in others for line in _comment(note, "# - ", "#   "))
    if caveats:
        yield from [
            "",
            "# These bear on the verdict, so the report shows them until you remove them.",
        ]
        yield from ["notes = [", *(f"    {_literal(each)}," for each in caveats), "]"]


def imported_files(project: Project, origin: str, notes: Notes) -> dict[str, bytes]:
    """The study, its tables and its map, by their names."""
    project, files = with_quantile_tables(project)
    shared, sections = laid_out(project.sections)
    # A name that a spreadsheet would run as a formula is kept, but out of any table.
    names = (name for each in sections for name in (each.name, *each.scenarios, *each.exit_points))
    in_tables = all(map(fits_a_table, names))
    tables = section_tables(sections, project.units) if in_tables else {}
    if project.lines:
        tables["water_levels"] = line_table(project)
    settings = [Setting("format", 1), Setting("name", _title(project)), *project.settings]
    if (level := shared.get("water_level")) and level.line is not None:
        settings.append(Setting("water_level_line", level.line, project.origins["water_level"]))
    for key, data in tables.items():
        files[name := f"{key.replace('_', '-')}.csv"] = data
        settings.append(Setting(f"tables.{key}", name))
    if drawn := map_of(project):
        files[_MAP] = drawn
        settings += [Setting("map.file", _MAP), Setting("map.name_property", "section")]
    lines = [*_heading(origin, notes), "", *_settings(settings), *_variables(project, shared)]
    for section in () if in_tables else sections:
        lines += _entry("sections", section, project.units)
    return {STUDY: "\n".join([*lines, ""]).encode(), **files}

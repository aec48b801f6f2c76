"""The sections, exit points and scenarios of the GeoPackage."""

import math
from collections.abc import Iterable

from ...errors import StudyError
from ...problems import BAD_INPUT
from ..source.checks import checked
from ..source.database import Database, DatabaseRow, grouped
from ..source.geometry import line_of
from ..source.left_out import LeftOut
from ..source.notes import Names, Notes
from ..source.project import Project, Section, Variables, lines_in_use, scaled_weights
from .calculation import UNITS, Calculation
from .correlations import Correlations
from .parameters import Parameters, Where
from .settings import head_model, read_metadata, settings_of
from .variables import HEAD_MODELS
from .water_levels import WaterLevels

_RD_NEW = 28992
_SAME_LENGTH = 0.01  # the share by which the sections may exceed a drawn line


def _by_id(rows: Iterable[DatabaseRow], column: str) -> dict[str, DatabaseRow]:
    found: dict[str, DatabaseRow] = {}
    for row in rows:
        if not (key := row.key(column)) or found.setdefault(key, row) is not row:
            raise row.fault(column, f"{key!r} is empty or not the only one; give each its own")
    return found


def _length(section: DatabaseRow) -> float:
    if not (length := abs(section.number("m_end") - section.number("m_start"))):
        raise section.fault("m_end", "equals m_start; give the section a length")
    return length


def _rough_length(section: DatabaseRow) -> float:
    """The length of a section that may be faulty: by its chainages, by its line, or else 0."""
    try:
        return _length(section)
    except StudyError:
        return line.length if (line := line_of(section)) else 0.0


class _Sections:
    """Builds each section, and raises StudyError at its first faulty calculation."""

    def __init__(self, database: Database, model: str, notes: Notes) -> None:
        self.path, self.rules, self.notes = database.path, HEAD_MODELS[model], notes
        self.lines = WaterLevels(database, notes)
        self.parameters = Parameters(database, self.lines, notes)
        self.correlations = Correlations(database, notes)
        self.calculations: list[Where] = []
        self._names, self._point_names = Names("section", notes), Names("exit point", notes)

    def _variables(self, where: Where) -> Variables:
        self.calculations.append(where)
        case, variables = Calculation(self.parameters, where, self.correlations.rho, self.notes), {}
        faults = []
        for name, rule in self.rules.items():
            place = f"{self.path}, {case.place}, scenario {where.scenario}, {rule.origin}"
            try:
                if (value := rule.value(case)) is not None:
                    unit = UNITS.get(name, "")
                    variables[name] = checked(name, value, unit, case.place, self.notes)
            except BAD_INPUT as error:
                faults.append(f"{place}: {error}")
            except OverflowError:
                faults.append(f"{place}: a number is too large to compute with; correct it")
        if faults:
            raise StudyError(*faults)
        return variables

    def _weights(self, section: str, rows: list[DatabaseRow]) -> dict[str, float]:
        if not rows:
            sentence = "A section without scenarios is computed with one, named base."
            self.notes.add(sentence, f"section {section}")
            return {"base": 1.0}
        given = [row.number("kans") for row in rows]
        scaled = scaled_weights(given, section, f"{self.path}, scenario_invoer", self.notes)
        weights = dict(zip(_by_id(rows, "naam"), scaled, strict=True))
        for name in (name for name, weight in weights.items() if not weight):
            self.notes.add(
                "Scenarios with a kans of 0 are left out.", f"{name} of section {section}"
            )
        return {name: weight for name, weight in weights.items() if weight}

    def section(
        self, row: DatabaseRow, points: list[DatabaseRow], scenarios: list[DatabaseRow]
    ) -> Section:
        key, scenario_names = row.key("id"), Names("scenario", self.notes)
        weights = self._weights(key, scenarios)
        names = {theirs: scenario_names.new(theirs) for theirs in weights}
        chainages, cases = {}, dict[tuple[str | None, str], Variables]()
        for point in points:
            name = self._point_names.new(point_key := point.key("uittredepunt_id"))
            chainages[name] = point.optional("metrering")
            for theirs, ours in names.items():
                cases[name, ours] = self._variables(Where(key, point_key, theirs))
        if (line := line_of(row)) is None:
            self.notes.add("A section without a readable line is not on the map.", f"section {key}")
        return Section(
            name=self._names.new(key),
            length=_length(row),
            sensitive_fraction=1.0,
            weights={names[theirs]: weight for theirs, weight in weights.items()},
            cases=cases,
            chainages=chainages,
            start_chainage=min(row.number("m_start"), row.number("m_end")),
            remark=row.text("naam"),
            geometry=line.parts if line else None,
        )


def _trajectory_length(
    lines: list[DatabaseRow], sections: list[DatabaseRow], notes: Notes
) -> float:
    drawn = math.fsum(line.length for line in map(line_of, lines) if line)
    if not drawn:
        notes.warn(
            "The project has no line of the dijktraject, so the trajectory is taken to be as long "
            "as its sections. If it is longer, correct trajectory_length: the limits are too lax."
        )
    summed = math.fsum(map(_rough_length, sections))
    if drawn and summed > drawn * (1 + _SAME_LENGTH):
        notes.add(
            "The sections are together longer than the line of the dijktraject, and "
            "trajectory_length is their sum. Check their m_start and m_end.",
            f"{summed:.0f} m against {drawn:.0f} m",
        )
    return round(max(drawn, summed), 2)


def read_geoprob(database: Database, notes: Notes) -> Project:
    """The project in a GeoPackage of GeoProb-Pipe."""
    metadata = read_metadata(database)
    model = head_model(metadata)
    trajectory = database.rows("dijktraject")
    rows = _by_id(database.rows("vakindeling", "id", "m_start", "m_end"), "id")
    all_points = database.rows("uittredepunten", "uittredepunt_id", "vak_id")
    points = grouped(_by_id(all_points, "uittredepunt_id").values(), "vak_id")
    scenarios = grouped(database.rows("scenario_invoer", "vak_id", "naam", "kans"), "vak_id")
    builder, sections = _Sections(database, model, notes), []
    for key in sorted(points.keys() - rows.keys()):
        for point in points[key]:
            notes.warn(
                "An exit point whose vak_id is not in vakindeling is left out, though it may be "
                "the weakest of its section. Put it in a section, and import again.",
                f"exit point {point.key('uittredepunt_id')}",
            )
    left_out = LeftOut(database.path, notes)
    for key, row in sorted(rows.items(), key=lambda item: item[1].number_or_zero("m_start")):
        label = f"{key} {row.text('naam')}".strip()
        if key not in points:
            left_out.because("it has no exit points", label, _rough_length(row))
            continue
        with left_out.if_faulty(label, _rough_length(row)):
            sections.append(builder.section(row, points[key], scenarios[key]))
    left_out.refuse_if_all(len(sections))
    builder.parameters.note_unused(model, builder.calculations)
    builder.lines.note_unused()
    lines = lines_in_use(builder.lines.lines.values(), sections)
    cases = (case for section in sections for case in section.cases.values())
    named = (metadata.text("traject_id"), *(row.text("traject_naam") for row in trajectory))
    systems = (line.epsg for line in map(line_of, rows.values()) if line and 0 < line.epsg < 99999)
    return Project(
        name=next(filter(None, named), database.path.name.partition(".")[0]),
        settings=settings_of(
            metadata, _trajectory_length(trajectory, [*rows.values()], notes), notes
        ),
        sections=sections,
        left_out=len(rows) - len(sections),
        lines=lines,
        line_measure="probability",
        origins={name: rule.origin for name, rule in builder.rules.items()},
        units=UNITS,
        correlations=builder.correlations.of_variables(cases, lines),
        epsg=next(systems, _RD_NEW),
    )

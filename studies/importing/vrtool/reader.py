"""The trajectory, its sections and their piping scenarios."""

import math

from ...errors import StudyError
from ...study.keys import SEMI_PROBABILISTIC
from ..source.database import Database, DatabaseRow, grouped
from ..source.left_out import LeftOut
from ..source.notes import Names, Notes, as_table_name
from ..source.project import (
    Line,
    Project,
    Section,
    Setting,
    Variables,
    lines_in_use,
    scaled_weights,
)
from .scenarios import CAPPED_BETA, ORIGINS, computed, parameters_of, stand_in, why_ruled_out
from .water_levels import FIRST_YEAR, last_year, lines_of

_CHAINAGE_SLACK = 1.0  # m
_WIDENING = 'a metre wider, for a metre of dike; a plan needs method = "auto"'
# Our key, their column, and the usual value where that is blank.
_OPTIONAL = (
    ("requirement.piping_share", "omega_piping", 0.24),
    ("length_effect.sensitive_fraction", "a_piping", 0.9),
    ("length_effect.independent_length", "b_piping", 300.0),
)


def _trajectory(database: Database, sections: list[DatabaseRow]) -> DatabaseRow:
    rows = database.rows("DikeTrajectInfo", "p_max")
    if len(rows) > 1:
        rows = [row for row in rows if row.key("id") in grouped(sections, "dike_traject_id")]
    if len(rows) != 1:
        raise StudyError(
            f"{database.path}, DikeTrajectInfo: the sections lie on {len(rows)} trajectories; give "
            "a database of one"
        )
    if not 0 < rows[0].number("p_max") < 1:
        raise rows[0].fault("p_max", "must be a probability between 0 and 1; correct it")
    return rows[0]


def _piping_scenarios(database: Database, notes: Notes) -> dict[str, list[DatabaseRow]]:
    """The piping scenarios, by the id of their section."""
    names = {row.key("id"): row.text("name") for row in database.rows("Mechanism", "id", "name")}
    links = database.rows("MechanismPerSection", "id", "section_id", "mechanism_id")
    rows = database.rows("ComputationScenario", "id", "mechanism_per_section_id")
    by_link, found = grouped(rows, "mechanism_per_section_id"), dict[str, list[DatabaseRow]]()
    for link in links:
        if (name := names.get(link.key("mechanism_id"), "unnamed")).casefold() == "piping":
            found.setdefault(link.key("section_id"), []).extend(by_link[link.key("id")])
        else:
            notes.add("Mechanisms other than piping are left out.", name)
    return found


def _parameter_table(database: Database) -> str:
    """The table of the scenarios' parameters, which had another name before August 2023."""
    now, formerly = "ComputationScenarioParameter", "Parameter"
    return formerly if database.has(formerly) and not database.has(now) else now


def _sensitive_fraction(row: DatabaseRow, section: str, notes: Notes) -> float | None:
    """A section's own fraction, or None for the trajectory's."""
    column = "sensitive_fraction_piping"
    if column not in row.cells:
        notes.warn(
            f"The database is older than the column {column}, which VRTOOL then sets to 0. The "
            "study follows it, so each section counts as one cross-section however long it is. "
            "Remove the sections' sensitive_fraction to get the length effect, which is less safe."
        )
        return 0.0
    if (fraction := row.optional(column)) == 0:
        notes.add(
            f"With a {column} of 0, a section counts as one cross-section however long it is. "
            "Empty its sensitive_fraction to get the length effect.",
            section,
        )
    if not 0 <= (fraction or 0) <= 1:
        raise row.fault(column, "must be from 0 to 1; correct it")
    return fraction


def _start(row: DatabaseRow, length: float) -> float | None:
    """A section's first chainage, if its two chainages agree with its length."""
    first, last = sorted(row.number_or_zero(column) for column in ("meas_start", "meas_end"))
    return first if abs(last - first - length) < _CHAINAGE_SLACK else None


class _Sections:
    """Builds each section, and gathers the water-level lines of all."""

    def __init__(self, database: Database, norm: float, notes: Notes) -> None:
        self.path, self.norm, self.notes = database.path, norm, notes
        columns = ("computation_scenario_id", "parameter", "value")
        self.parameters = grouped(database.rows(_parameter_table(database), *columns), columns[0])
        columns = ("section_data_id", "water_level", "beta")
        self.levels = grouped(database.rows("WaterlevelData", *columns), columns[0])
        self.lines: list[Line] = []
        self._names = Names("section", notes)
        self._line_names = Names("line", Notes(), as_table_name)

    def _line(self, row: DatabaseRow, section: str) -> str:
        if not (rows := self.levels[row.key("id")]):
            raise StudyError(f"{row.place}: section {section} has no WaterlevelData; add its line")
        self.lines += lines_of(name := self._line_names.new(section), rows, self.norm, self.notes)
        return name

    def _stored(self, beta: float, label: str) -> Variables:
        self.notes.warn(
            "A scenario with a stored beta is named so, and holds an invented sand under a fixed "
            "water level that gives this beta in every year. Its variables mean nothing: plan no "
            "measures from them, and import again if p_max changes.",
            label,
        )
        return stand_in(beta, self.norm)

    def _capped(self, reason: str, label: str) -> Variables:
        self.notes.warn(
            f"A scenario with {reason}, gets VRTOOL's highest beta of {CAPPED_BETA:g}. It is named "
            "(ruled out), and its variables are invented to give that beta. Check that it was "
            "meant to be safe.",
            label,
        )
        return stand_in(CAPPED_BETA, self.norm)

    def section(self, row: DatabaseRow, scenarios: list[DatabaseRow]) -> Section:
        name, notes = self._names.new(row.text("section_name") or row.key("id")), self.notes
        column = "scenario_probability"
        alone = len(scenarios) == 1 and not scenarios[0].text(column)
        given = [1.0] if alone else [each.number(column) for each in scenarios]
        scaled = scaled_weights(given, name, f"{self.path}, ComputationScenario", notes)
        names, line = Names("scenario", notes), ""
        weights, cases = {}, dict[tuple[str | None, str], Variables]()
        for scenario, weight in zip(scenarios, scaled, strict=True):
            theirs = scenario.text("scenario_name") or scenario.key("id")
            label = f"scenario {theirs} of section {name}"
            if not weight:
                notes.add("Scenarios with a probability of 0 are left out.", label)
                continue
            own = parameters_of(self.parameters[scenario.key("id")], f"{self.path}, {label}", notes)
            if (beta := own.optional("beta")) is not None:
                ours, variables = names.new(f"{theirs} (stored beta)"), self._stored(beta, label)
            else:
                line = line or self._line(row, name)
                highest = max(each.rows[-1][0] for each in self.lines if each.name == line)
                if reason := why_ruled_out(own, highest, self.norm, notes):
                    ours, variables = (
                        names.new(f"{theirs} (ruled out)"),
                        self._capped(reason, label),
                    )
                else:
                    ours, variables = names.new(theirs), computed(own, line, name, notes)
            weights[ours], cases[None, ours] = weight, variables
        if row.optional("flood_damage"):
            notes.add("A section's own flood_damage is not used.", name)
        if (length := row.number("section_length")) <= 0:
            raise row.fault("section_length", "must be above 0; correct it")
        fraction = _sensitive_fraction(row, name, notes)
        return Section(name, length, fraction, weights, cases, start_chainage=_start(row, length))


def _settings(info: DatabaseRow, sections_length: float, end: int, notes: Notes) -> list[Setting]:
    if not (length := info.optional("traject_length")) or length < sections_length - 1:
        notes.warn(
            "The traject_length is blank or less than the sections together, and is taken as "
            "their length. If it is longer, correct trajectory_length: the limits are too lax."
        )
    settings = [
        Setting("model", "sellmeijer-2011"),
        Setting("method", SEMI_PROBABILISTIC, "until the variables have distributions"),
        Setting("mechanisms", ["uplift", "heave", "piping"], "the largest beta counts"),
        Setting("requirement.annual_probability", info.number("p_max"), "p_max"),
        Setting(
            "requirement.trajectory_length", max(length or 0, sections_length), "traject_length"
        ),
    ]
    for key, column, usual in _OPTIONAL:
        if (value := info.optional(column)) is None:
            notes.add(f"The project has no {column}; it is taken as {usual:g}.")
        settings.append(Setting(key, usual if value is None else value, column))
    settings += [
        Setting("years.start", FIRST_YEAR, "VRTOOL's year 0, from which subsidence counts"),
        Setting("years.end", end),
    ]
    if damage := info.optional("flood_damage"):
        notes.add(
            "The flood_damage is for `sandboil plan`, which needs probabilities where the project "
            "has characteristic values. To plan, give the variables distributions, set method = "
            '"auto", and fill in [plan]. The manual\'s page on VRTOOL shows how.'
        )
        settings.append(Setting("plan.widening_cost", None, _WIDENING))
        settings.append(Setting("plan.damage", damage, "flood_damage"))
    return settings


def read_vrtool(database: Database, notes: Notes) -> Project:
    """The project in a database of VRTOOL."""
    rows = database.rows("SectionData", "id", "section_name", "section_length")
    info, scenarios = _trajectory(database, rows), _piping_scenarios(database, notes)
    builder, sections = _Sections(database, info.number("p_max"), notes), []
    left_out = LeftOut(database.path, notes)
    for row in rows:
        name, length = row.text("section_name"), row.number_or_zero("section_length")
        with left_out.if_faulty(name, length):
            if row.flag("in_analysis") is False:
                left_out.because("its in_analysis is 0", name, length)
            elif not scenarios.get(row.key("id")):
                left_out.because("it has no piping scenario", name, length)
            else:
                sections.append(builder.section(row, scenarios[row.key("id")]))
    left_out.refuse_if_all(len(sections))
    length = math.fsum(abs(row.number_or_zero("section_length")) for row in rows)
    lines = lines_in_use(builder.lines, sections)
    return Project(
        name=info.text("traject_name") or database.path.stem,
        settings=_settings(info, length, last_year(lines, notes), notes),
        sections=sections,
        left_out=len(rows) - len(sections),
        lines=lines,
        line_measure="beta",
        origins=ORIGINS,
    )

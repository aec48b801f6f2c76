"""Which row of the parameter tables holds for an exit point in a scenario, and what it says."""

import math
from collections.abc import Collection
from typing import Literal, NamedTuple

from ...errors import StudyError
from ..source.database import Database, DatabaseRow
from ..source.notes import Notes
from ..source.values import Value
from .water_levels import WaterLevels

TABLES = ("parameter_invoer", "gis_join_parameter_invoer")  # by precedence
WATER_LEVEL = "buitenwaterstand"
_COLUMNS = ("parameter", "scope", "scope_referentie", "distribution_type", "mean")
_SCOPES = ("uittredepunt", "vak", "traject")
_FAMILIES: dict[str, Literal["normal", "lognormal"]] = {
    "deterministic": "normal",
    "normal": "normal",
    "log_normal": "lognormal",
}
_LEVELS = (
    *(WATER_LEVEL, "polderpeil", "mv_exit", "top_zand"),
    *("phi_exit_gemiddeld", "buitenwaterstand_gemiddeld"),
)


class Where(NamedTuple):
    """One calculation, by the project's ids."""

    section: str
    point: str
    scenario: str


class _Scope(NamedTuple):
    kind: str
    reference: str = ""
    scenario: str = ""


def _scopes(where: Where) -> tuple[_Scope, ...]:
    """The scopes whose rows apply to a calculation, by precedence."""
    return (
        _Scope("uittredepunt", where.point, where.scenario),
        _Scope("uittredepunt", where.point),
        _Scope("vak", where.section, where.scenario),
        _Scope("vak", where.section),
        _Scope("traject"),
    )


def _gist(row: DatabaseRow) -> str:
    """The value of a row in a word, to compare it with another's and to quote it."""
    if row.text("distribution_type").casefold() == "cdf_curve":
        return row.key("fragility_values_ref")
    try:
        return f"{row.number('mean'):g}"
    except StudyError:  # no fault in a row that is not used
        return repr(row.text("mean"))


class Parameters:
    """The project's parameters. It remembers which are asked for, to name the others."""

    def __init__(self, database: Database, lines: WaterLevels, notes: Notes) -> None:
        self._lines, self._notes = lines, notes
        own = database.rows(TABLES[0], *_COLUMNS)
        joined = database.rows_if_present(TABLES[1], *_COLUMNS)
        self._tables = [self._indexed(own), self._indexed(joined)]
        self._values: dict[DatabaseRow, Value] = {}
        self._asked: set[str] = set()
        self._overridden: dict[str, str] = {}  # an example for each parameter

    def _indexed(self, rows: list[DatabaseRow]) -> dict[tuple[str, _Scope], DatabaseRow]:
        index: dict[tuple[str, _Scope], DatabaseRow] = {}
        for row in (row for row in rows if row.text("parameter")):
            name, kind = row.text("parameter"), row.text("scope").casefold()
            if not any(map(row.text, ("distribution_type", "mean", "fragility_values_ref"))):
                self._notes.add("Rows without a distribution or a value are skipped.", name)
                continue
            if kind not in _SCOPES:
                raise row.fault("scope", f"unknown scope {kind!r}; use {', '.join(_SCOPES)}")
            scope = _Scope(kind, row.key("scope_referentie"), row.key("ondergrondscenario_naam"))
            if kind == "traject":
                if scope.scenario:
                    self._notes.add("A row for the traject holds in every scenario.", name)
                scope = _Scope(kind)
            if index.setdefault((name, scope), row) is not row:
                self._notes.add("Of several rows with the same scope, the first is taken.", name)
        return index

    def get(self, name: str, where: Where) -> Value | None:
        self._asked.add(name)
        own, joined = (
            next((table[name, scope] for scope in _scopes(where) if (name, scope) in table), None)
            for table in self._tables
        )
        if own and joined and _gist(own) != _gist(joined):
            self._overridden.setdefault(
                name, f"{_gist(joined)} gives way to {_gist(own)} at exit point {where.point}"
            )
        if (row := own or joined) is None:
            return None
        if row not in self._values:
            self._values[row] = self._value(name, row)
        return self._values[row]

    def _value(self, name: str, row: DatabaseRow) -> Value:
        kind, makeup = row.text("distribution_type").casefold(), ((name, 1.0),)
        if kind == "cdf_curve" and name == WATER_LEVEL:
            return Value(line=self._lines.name_for(row), makeup=makeup)
        if kind not in _FAMILIES:
            known = ", ".join([*_FAMILIES, *(["cdf_curve"] if name == WATER_LEVEL else [])])
            message = f"unknown distribution {kind!r} for {name}; choose from {known}"
            raise row.fault("distribution_type", message)
        if row.text("minimum") or row.text("maximum"):
            self._notes.add("A minimum or maximum does not bound a distribution.", name)
        mean = row.number("mean")
        if kind == "deterministic":
            return Value(mean)
        if kind == "log_normal" and mean <= 0:
            raise row.fault("mean", f"a log_normal {name} needs a mean above 0; correct it")
        sd, from_cov = self._spread(name, row, mean)
        as_cov = from_cov and mean > 0 and name not in _LEVELS
        return Value(mean, sd, _FAMILIES[kind], as_cov=as_cov, makeup=makeup) if sd else Value(mean)

    def _spread(self, name: str, row: DatabaseRow, mean: float) -> tuple[float, bool]:
        """The sd, and whether it follows from the variation."""
        cov, sd = row.optional("variation"), row.optional("deviation")
        if (cov is None and sd is None) or min(cov or 0, sd or 0) < 0:
            raise row.fault("deviation", f"{name} needs a variation or deviation of 0 or more")
        if cov is None:
            return sd or 0.0, False
        if cov and not mean:
            self._notes.warn(
                "A variation gives no spread at a mean of 0, so the value is a constant, as in "
                "GeoProb-Pipe. Give a deviation alone for a spread, and import again.",
                name,
            )
        elif sd and not math.isclose(sd, cov * abs(mean), rel_tol=1e-3):
            self._notes.warn(
                "Where the project's variation and deviation disagree, the variation is taken, "
                "also if it is 0. Empty the one that is not meant, and import again.",
                name,
            )
        return cov * abs(mean), True

    def note_unused(self, model: str, calculations: Collection[Where]) -> None:
        keys = [key for table in self._tables for key in table]
        if idle := sorted({name for name, _ in keys} - self._asked):
            self._notes.add(f"The head model {model} does not use {', '.join(idle)}.")
        for name, example in self._overridden.items():
            self._notes.add(
                f"The GIS table's {name} is not used where {TABLES[0]} has one, as in "
                f"GeoProb-Pipe: for instance, {example}."
            )
        scopes = {scope for where in calculations for scope in _scopes(where)}
        for name, scope in keys:
            if name in self._asked and scope not in scopes:
                self._notes.add(
                    "Rows for a section, exit point or scenario that is not computed are not used.",
                    " ".join([name, "of", *filter(None, scope)]),
                )

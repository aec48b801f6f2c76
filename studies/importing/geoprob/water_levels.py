"""The water-level lines, from the project's tables and the files beside it."""

from scipy.special import ndtr

from ...files.sources import Sources
from ...files.tables.read import read_table
from ..source.database import Database, DatabaseRow, grouped
from ..source.notes import Names, Notes, as_table_name
from ..source.project import Line, rising_line

_TABLES = ("fragility_values_invoer", "fragility_values_invoer_hrd")  # by precedence
_FOLDER = "frag_csv_files"
_REFERENCE = "fragility_values_ref"
_RAREST = float(ndtr(-8))


class WaterLevels:
    """The project's lines. `lines` has those that were asked for, by their references."""

    def __init__(self, database: Database, notes: Notes) -> None:
        self._path, self._notes = database.path, notes
        self._names = Names("water-level line", notes, as_table_name)
        self._stored: dict[str, list[DatabaseRow]] = {}
        self.lines: dict[str, Line] = {}
        for table in _TABLES:
            rows = database.rows_if_present(table, _REFERENCE, "waarde", "kans")
            self._stored = {**grouped(rows, _REFERENCE), **self._stored}

    def _from_file(self, name: str, user: DatabaseRow) -> list[tuple[float, float]]:
        path = self._path.parent / _FOLDER / name.replace("\\", "/").rpartition("/")[2]
        if not path.is_file():
            raise user.fault(_REFERENCE, f"{path} does not exist; copy it along with the project")
        table = read_table(
            Sources(), path, lambda names: {"waarde", "kans"} <= set(names), "waarde and kans"
        )
        return [(table.number(row, "waarde", "m"), table.number(row, "kans")) for row in table.rows]

    def _rows(self, reference: str, user: DatabaseRow) -> list[tuple[float, float]]:
        if reference.casefold().endswith(".csv"):
            return self._from_file(reference, user)
        if not reference or reference not in self._stored:
            message = f"{reference!r} is in neither {' nor '.join(_TABLES)}; add that line"
            raise user.fault(_REFERENCE, message)
        filled = (row for row in self._stored[reference] if row.text("waarde") or row.text("kans"))
        return [(row.number("waarde"), row.number("kans")) for row in filled]

    def name_for(self, user: DatabaseRow) -> str:
        """The name of the line to which this row of a parameter table refers."""
        if (reference := user.key(_REFERENCE)) not in self.lines:
            rows = self._rows(reference, user)
            usable = [(level, chance) for level, chance in rows if _RAREST < chance < 1 - 1e-10]
            if len(usable) < len(rows):
                self._notes.add(
                    "Rows of a water-level line with kans of 1 or more, or beta of 8 or more, are "
                    "dropped, as in GeoProb-Pipe."
                )
            kept = rising_line(usable, -1, reference, str(self._path), self._notes)
            self.lines[reference] = Line(self._names.new(reference), None, kept)
        return self.lines[reference].name

    def note_unused(self) -> None:
        for reference in sorted(self._stored.keys() - self.lines.keys()):
            self._notes.add("Water-level lines that no exit point uses are left out.", reference)

"""An SQLite file, read without leaving a trace beside it."""

import math
import shutil
import sqlite3
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...errors import StudyError

_SIGNATURE = b"SQLite format 3\0"
_JOURNALS = ("-wal", "-journal")
_BOOKKEEPING = ("gpkg_", "rtree_", "sqlite_")
_YES, _NO = ("1", "true", "ja", "yes"), ("0", "false", "nee", "no")


def _as_typed(number: float) -> float:
    """The number without the noise of single precision, in which 4.99 is 4.98999977…"""
    if number.is_integer() or float(np.float32(number)) != number:
        return number
    return float(str(np.float32(number)))


@dataclass(frozen=True, eq=False)
class DatabaseRow:
    """One row, by its columns in lower case. NULL, empty text and a missing column are blank."""

    place: str
    cells: Mapping[str, object]

    def text(self, column: str) -> str:
        cell = self.cells.get(column)
        return "" if cell is None else str(cell).strip()

    def key(self, column: str) -> str:
        """An id, of which 4, 4.0 and "4.0" are the same."""
        whole, _, decimals = (text := self.text(column)).partition(".")
        return whole if whole.lstrip("-").isdigit() and not decimals.strip("0") else text

    def fault(self, column: str, message: str) -> StudyError:
        return StudyError(f"{self.place}, column {column}: {message}")

    def optional(self, column: str) -> float | None:
        if (text := self.text(column)).casefold() in ("", "nan"):
            return None
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise self.fault(column, f"{text[:60]!r} is not a number; correct it")
        return _as_typed(number)

    def number(self, column: str) -> float:
        if (number := self.optional(column)) is None:
            raise self.fault(column, "is empty; give a number")
        return number

    def number_or_zero(self, column: str) -> float:
        """The number, or 0 where the cell has none: for describing a row that may be faulty."""
        try:
            return self.optional(column) or 0.0
        except StudyError:
            return 0.0

    def flag(self, column: str) -> bool | None:
        if (text := self.key(column).casefold()) not in ("", *_YES, *_NO):
            raise self.fault(column, f"{text[:60]!r} is neither 0 nor 1; correct it")
        return text in _YES if text else None


def grouped(rows: Iterable[DatabaseRow], column: str) -> defaultdict[str, list[DatabaseRow]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.key(column)].append(row)
    return groups


class Database:
    """The tables of a project, by their names in any letter case."""

    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self.path, self._connection = path, connection
        listing = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
        self._tables = {name.casefold(): name for (name,) in listing}
        self._read: set[str] = set()

    def has(self, table: str) -> bool:
        return table.casefold() in self._tables

    def _select(self, table: str) -> sqlite3.Cursor:
        quoted = self._tables[table.casefold()].replace('"', '""')
        return self._connection.execute(f'SELECT * FROM "{quoted}"')

    def rows(self, table: str, *required: str) -> list[DatabaseRow]:
        advice = "complete the project in the tool that made it"
        if not self.has(table):
            raise StudyError(f"{self.path}: the table {table} is missing; {advice}")
        self._read.add(table.casefold())
        cursor = self._select(table)
        columns = [each[0].casefold() for each in cursor.description]
        if missing := [name for name in required if name not in columns]:
            raise StudyError(f"{self.path}, {table}: has no column {', '.join(missing)}; {advice}")
        return [
            DatabaseRow(
                f"{self.path}, {table}, row {number}", dict(zip(columns, cells, strict=True))
            )
            for number, cells in enumerate(cursor, 1)
        ]

    def rows_if_present(self, table: str, *required: str) -> list[DatabaseRow]:
        return self.rows(table, *required) if self.has(table) else []

    def unread_tables(self) -> list[str]:
        """The tables that hold anything and have not been asked for."""
        return [
            name
            for key, name in sorted(self._tables.items())
            if key not in self._read
            and not key.startswith(_BOOKKEEPING)
            and self._select(name).fetchone()
        ]


def _address(path: Path, stack: ExitStack) -> str:
    """The URI by which SQLite opens the file without writing beside it.

    Even a read-only connection writes -shm and -wal files, unless the file is immutable.
    But an immutable file's journal is ignored. So one that has a journal is read from a copy.
    """
    journals = [Path(f"{path}{ending}") for ending in _JOURNALS]
    journals = [each for each in journals if each.is_file() and each.stat().st_size]
    if not journals and not path.drive.startswith("\\"):  # SQLite takes no URI of a network share
        return f"{path.as_uri()}?mode=ro&immutable=1"
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    for file in (path, *journals):
        shutil.copyfile(file, folder / file.name)
    return (folder / path.name).as_uri()


def _checked_address(path: Path, stack: ExitStack) -> str:
    try:
        if not path.is_file():
            what = "is not a file" if path.exists() else "does not exist"
            raise StudyError(f"{path}: {what}; check the path")
        with path.open("rb") as stream:
            if stream.read(len(_SIGNATURE)) != _SIGNATURE:
                raise StudyError(
                    f"{path}: is not a GeoPackage or an SQLite database; give GeoProb-Pipe's "
                    ".geoprob_pipe.gpkg or VRTOOL's .db"
                )
        return _address(path.resolve(), stack)
    except OSError as error:
        raise StudyError(f"{path}: cannot be read ({error.strerror}); check the path") from None


@contextmanager
def opened(path: Path) -> Iterator[Database]:
    """The database in this file, for the length of the block."""
    with ExitStack() as stack:
        address = _checked_address(path, stack)
        try:
            connection = stack.enter_context(closing(sqlite3.connect(address, uri=True)))
            connection.text_factory = lambda data: data.decode("utf-8", "replace")
            yield Database(path, connection)
        except sqlite3.ProgrammingError:  # our use of the connection, and no fault of the file
            raise
        except sqlite3.DatabaseError as error:
            raise StudyError(f"{path}: is damaged ({error}); copy or save it again") from None

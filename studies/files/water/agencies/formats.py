"""The formats of measured water levels: those that are read, and those that are only named."""

import re
from pathlib import Path

from ....errors import StudyError
from ... import limits
from ...phrases import option
from ...sources import Sources
from ...tables.read import Table, find_table, is_workbook
from ..gauges.column_names import Likeness, likeness
from ..gauges.dates import has_moment
from ..gauges.gauge_table import Choices, GaugeTable
from ..gauges.unit_and_datum import with_row_of_units
from . import noaa, nrfa, usgs, waterinfo

# Each has `recognises(names)` for a header, and `read(table, choices)`.
_AGENCIES = (usgs, waterinfo, noaa, nrfa)

_BINARY = {
    rb"CDF[\x01\x02\x05]|\x89HDF": "NetCDF or HDF",
    rb"%PDF": "PDF",
    rb"\x1f\x8b": "a gzip archive",
    rb"PAR1": "Parquet",
    rb"ZDSS": "HEC-DSS",
    rb"GRIB": "GRIB",
    rb"PK\x03\x04(?!.*xl/)": "a zip archive or an OpenDocument sheet",
}
_TEXT = {
    r"\A\s*(\{\s*\"|\[\s*[{\[])": "JSON",
    r"\A\s*<(!doctype html|html)": "a web page (HTML)",
    r"\A\s*<[?\w]": "XML, such as WaterML",
    r"^\[IDT;": "Rijkswaterstaat's DIA",
    r"^#.*(ZRXP|REXCHANGE|SANR\d)": "ZRXP",
    r"^# FORMAT VERSION[\s\S]*^# NULL VALUE": "GESLA",
    r"^# Title:\s+GRDC": "GRDC",
    r"^Port:[\s\S]*^Parameter code:": "BODC's tide gauge format",
    r"^\[POT (Details|Values)\]": "an NRFA .PT file, which holds flows",
    r"^\[(CDS DETAILS|DESCRIPTORS)\]": "an NRFA catchment description",
    r"^database,id,nrfa": "an NRFA series of flows or rainfall",
}


def _refuse_format(path: Path, name: str | None) -> None:
    if name:
        raise StudyError(
            f"{path}: is {name}, a format that is not supported; unpack or export it as CSV with "
            "a column date and a column level [m]"
        )


def _table(sources: Sources, path: Path, sheet: str | None, named: set[str]) -> Table | None:
    def is_dated(names: list[str]) -> bool:
        return len(names) > 1 and (has_moment(names) or bool(named & set(names)))

    def has_levels(names: list[str]) -> bool:
        """Tried first, since a line such as "date, 2025-01-31" may stand above the header."""
        if any(agency.recognises(names) for agency in _AGENCIES):
            return True
        is_level = (name in named or likeness(name) >= Likeness.POSSIBLE for name in names)
        return is_dated(names) and any(is_level)

    return find_table(
        sources,
        path,
        has_levels,
        is_dated,
        sheet=sheet,
        ragged=usgs.recognises,
        most_rows=limits.SERIES_ROWS,
    )


def read_gauge_table(
    sources: Sources, path: Path, sheet: str | None, date_column: str | None, choices: Choices
) -> GaugeTable:
    data = sources.read(path)
    _refuse_format(
        path, next((n for mark, n in _BINARY.items() if re.match(mark, data, re.S)), None)
    )
    if not is_workbook(sources, path) and not sheet:
        text = sources.text(path)
        found = (name for mark, name in _TEXT.items() if re.search(mark, text[:5000], re.I | re.M))
        _refuse_format(path, next(found, None))
        if gauge := nrfa.read_annual(text, str(path)):
            return gauge
    table = _table(sources, path, sheet, {name for name in (date_column, choices.column) if name})
    if table is None:
        raise StudyError(
            f"{path}: no header row was found; it needs a column year or date, and one with "
            f"levels. Name others with {option('date_column')} and {option('column')}"
        )
    for agency in _AGENCIES:
        if agency.recognises(list(table.units)):
            return agency.read(table, choices)
    return GaugeTable(with_row_of_units(table))

"""The report's table of how the measurements agree with the study."""

from ...display import in_words, with_unit
from ...results.schema import MeasuredResult, StoredResult
from ...results.tables.html import Cell, html_table
from ...results.tables.rows import Row, fields


def _error(variable: str, value: float | None) -> Cell | None:
    return None if value is None else Cell(with_unit(variable, value), value)


def _row(measured: MeasuredResult) -> Row:
    name, is_endless = measured.variable, measured.correlation_length is None
    return {
        "variable": in_words(name),
        "readings": len(measured.readings),
        "with_neighbour": measured.with_neighbour,
        "correlation_length": Cell("endless", 1e300) if is_endless else measured.correlation_length,
        "regional_share": measured.regional_share or None,
        "local_share": None if is_endless else measured.local_share,
        **fields(measured, "scatter"),
        "error": _error(name, measured.error),
        "error_without_neighbours": _error(name, measured.error_without_neighbours),
    }


def check_table(result: StoredResult) -> str:
    headings = {"error": "Error", "error_without_neighbours": "Error without neighbours"}
    return html_table(map(_row, result.measured), table="measurement_checks", headings=headings)

"""The tables of the soil along the dike: its places, and its measurements."""

from limitstates.variables import VARIABLES

from ..schema import MeasuredResult, StoredResult
from .rows import Row, Rows, fields


def _variable(measured: MeasuredResult) -> Row:
    known = VARIABLES.get(measured.variable)
    return {"variable": measured.variable, "unit": known.unit if known else ""}


def places(result: StoredResult) -> Rows:
    for section in result.sections:
        yield from ({"section": section.name} | fields(each) for each in section.places)


def measurements(result: StoredResult) -> Rows:
    for measured in result.measured:
        yield from (_variable(measured) | fields(each) for each in measured.readings)


def bands(result: StoredResult) -> Rows:
    for measured in result.measured:
        for each in measured.band:
            yield _variable(measured) | fields(each, "section chainage low median high")


def measurement_checks(result: StoredResult) -> Rows:
    for each in result.measured:
        yield (
            _variable(each)
            | {"readings": len(each.readings)}
            | fields(
                each,
                "with_neighbour correlation_length regional_share local_share scatter error "
                "error_without_neighbours",
            )
        )

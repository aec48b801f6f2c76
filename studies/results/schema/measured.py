"""A measured variable along the chainage. Its numbers are in the unit of a study file."""

from .base import Maybe, ResultPart


class ReadingResult(ResultPart):
    """One reading, with the median that the others predict and its `miss` in predicted sd."""

    name: str | None = None
    chainage: float
    value: float
    sd: float
    predicted: Maybe
    miss: Maybe
    cov: float | None = None  # where the error was given as that


class BandResult(ResultPart):
    """The 5%, 50% and 95% values at a place, over its scenarios and before any works."""

    section: str
    place: int  # an index into that section's places
    chainage: float
    low: float
    median: float
    high: float


class MeasuredResult(ResultPart):
    """The kernel as it was used, and from `with_neighbour` on the check that leaves each out."""

    variable: str
    correlation_length: Maybe  # None if it is endless
    regional_share: float
    local_share: float
    with_neighbour: int  # readings that have another within the correlation length
    scatter: Maybe  # over that which was predicted
    error: Maybe  # root mean square
    error_without_neighbours: Maybe
    readings: tuple[ReadingResult, ...]
    band: tuple[BandResult, ...]

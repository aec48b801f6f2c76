"""Signs that the rows hold several series rather than one."""

import re
from collections import Counter
from itertools import pairwise

import numpy as np

from ....errors import StudyError
from ....findings import Finding, finding
from ...phrases import counted, listed, option
from ...tables.read import Row, Table
from .column_names import Likeness, is_station, likeness
from .columns import refuse_stations, values_in

_MANY_REPEATS = 0.2  # a change of clock, or an overlap of two downloads, repeats fewer
_NAMES = ("name", "naam", "id", "code", "sensor", "series", "reeks")
_ORIGINS = ("source", "bron", "observer", "method")
_PART_OF_DAY = re.compile(
    r"(?i)[hl]{1,2}w?\d?|(high|low|hoog|laag|morning|evening|ochtend|avond|noon).*|eb+|vloed|"
    r"flood|[ap]m|(min|max)(imum)?|mean"
)


def check_repeats(
    table: Table, rows: list[Row], moments: np.ndarray, levels: np.ndarray, used: set[str]
) -> list[Finding]:
    """Refuse or query different levels at one moment, a sign of several series in one column."""
    keys = moments.astype(np.int64).tolist()
    repeats = len(set(zip(keys, levels.tolist(), strict=True))) - len(set(keys))
    if not repeats:
        return []
    common = Counter(keys).most_common(1)[0][0]
    first, second = [row for row, key in zip(rows, keys, strict=True) if key == common][:2]
    is_year = moments.dtype.kind == "i"
    if repeats > _MANY_REPEATS * len(rows) or (not is_year and repeats > 300):
        for column in sorted(set(table.units) - used):
            cells = [row.cells.get(column) for row in rows]
            is_key = len(set(zip(keys, cells, strict=True))) > len(set(keys)) + 0.9 * repeats
            if is_key and len(set(cells)) <= min(50, len(rows) / 4):
                found = values_in(rows, column)
                if column not in ("tide", "getij") and not all(map(_PART_OF_DAY.fullmatch, found)):
                    refuse_stations(table, column, "series for the same dates", found)
        restarts = np.count_nonzero(np.diff(keys)) + 1 > len(set(keys))
        # One gauge may be read twice on a day, but not twice at one time of day.
        if restarts if is_year else any(key % 86400 for key in keys):
            raise StudyError(
                f"{table.place(second)}: has the same date as line {first.line}, and "
                f"{counted(repeats, 'row')} repeat a date with another level. If they are from "
                f"several stations, add a column station and give {option('station')}"
            )
    if is_year:
        return []  # told with the annual maxima
    return [finding("repeated-dates", first=first.line, second=second.line, count=repeats)]


def check_labels(
    table: Table, rows: list[Row], moments: np.ndarray, used: set[str]
) -> list[Finding]:
    """Refuse stations that overlap in time, and query labels that follow each other.

    Those may be one gauge that was moved or renamed, or several stations.
    """
    findings = []
    for column in sorted(set(table.units) - used):
        is_name = column in _NAMES or is_station(column)
        if not is_name and (likeness(column) == Likeness.OTHER or column in _ORIGINS):
            continue
        found = [label for label in values_in(rows, column) if label or is_station(column)]
        if not 1 < len(found) <= (len(rows) if is_station(column) else min(50, len(rows) / 5)):
            continue
        if not is_name and not any(label[:1].isalpha() for label in found):
            continue
        labels = np.array([str(row.cells.get(column, "")) for row in rows])
        spans = sorted((part.min(), part.max()) for part in (moments[labels == n] for n in found))
        overlap = any(one[1] > other[0] or one == other for one, other in pairwise(spans))
        if overlap and is_station(column):
            refuse_stations(table, column, "stations", found)
        if is_name or not overlap:
            texts = {"column": column, "labels": listed(found)}
            findings.append(finding("several-labels", texts=texts))
    return findings

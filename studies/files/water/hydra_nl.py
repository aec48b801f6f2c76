"""Hydra-NL's hfreq.txt."""

import re
from pathlib import Path

from ...errors import StudyError
from .. import limits
from ..quantities import decimal_marks
from ..tables.read import Row, Table


def hydra_nl_table(text: str, path: Path) -> Table | None:
    """A row count, then a level and a frequency on each line."""
    lines = [(n, line.split()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    notes = tuple(" ".join(cells) for _, cells in lines if cells[0][0] in "#*%")
    lines = [(number, cells) for number, cells in lines if cells[0][0] not in "#*%"]
    if not lines or not re.fullmatch(r"[0-9]{1,9}", " ".join(lines[0][1])):
        return None
    (first, (count,)), *body = lines
    if int(count) != len(body) or not 0 < len(body) <= limits.ROWS:
        raise StudyError(
            f"{path}, line {first}: announces {count} rows but {len(body)} follow; export it again"
        )
    for number, cells in body:
        if len(cells) != 2:
            raise StudyError(f"{path}, line {number}: give a level and a frequency, nothing else")
    rows = [Row(number, {"level": level, "frequency": rate}) for number, (level, rate) in body]
    comma = decimal_marks(cell for _, cells in body for cell in cells) == {","}
    units = {"level": "", "frequency": ""}
    return Table(str(path), first, units, rows, "," if comma else ".", notes)

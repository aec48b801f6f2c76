"""Rows of cells from delimited text or a sheet, and the names in a header."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ...errors import StudyError
from ..datums import datum_of, without_datum

Rows = Iterable[tuple[int, list[Any]]]  # line numbers with their cells

_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_BRACKETED = re.compile(r"(.*?)\s*(?:\[([^\[]*)\]|\(((?:[^()]|\([^()]*\))*)\))?", re.S)


def clean(cell: Any) -> Any:
    """The cell without the spaces and guards that spreadsheets add to text."""
    if not isinstance(cell, str):
        return cell
    text = " ".join(cell.replace("\u200b", "").split())
    is_guarded = text.startswith('="') and text.endswith('"')  # how exports keep 01 from being 1
    return text[2:-1] if is_guarded else text


def column_name(header: Any) -> tuple[str, str]:
    """The name in lower case with underscores, and the unit from its brackets, with any datum."""
    text, datum = str(header).translate(_WIDE_BRACKETS), ""
    if (shorter := without_datum(text)) != text and shorter.endswith((")", "]")):
        text, datum = shorter, f" {datum_of(text)}"  # Stage (ft) NAVD88
    found = _BRACKETED.fullmatch(text)
    assert found is not None
    name = re.sub(r"\s*\.\s*", ".", found[1].casefold())
    return re.sub(r"[\s-]+", "_", name), ((found[2] or found[3] or "").strip() + datum).strip()


def _lined_up(text: str) -> Iterator[tuple[int, list[Any]]]:
    """The cells of columns that are lined up with spaces. One space does not part a header."""
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip().startswith("#") or re.search(r"[^\W\d][,;|]", line):
            yield number, [line]  # a remark, or a line that has another separator
        elif re.search(r"[a-z]{2}", line) and re.search(r"\S {2,}\S", line):
            yield number, re.split(r" {2,}", line.strip())
        else:
            yield number, re.findall(r"\S+(?:\s(?:\[[^\]]*\]|\([^)]*\)))?", line)


def delimited(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[Any]]]:
    """The cells on each line of a text, with the line's number."""
    if delimiter == " ":
        yield from _lined_up(text)
        return
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    last = 0
    try:
        for cells in reader:
            spans_lines, last = reader.line_num > last + 1, reader.line_num
            if spans_lines and any("\n" in cell and cell.count(delimiter) > 1 for cell in cells):
                raise csv.Error("a quote swallows the rows after it")
            yield last, cells
    except csv.Error as error:
        raise StudyError(f"{path}, line {reader.line_num}: {error}; check the quotes") from None

"""Cells and headings that several tables of the page share."""

from collections.abc import Iterable, Mapping

from ...results.schema import Interval, StoredResult
from ...results.tables.html import Cell
from ...results.tables.rows import Row
from ...results.text.numbers import odds_within, show
from ...results.views import is_contested

_MOST_YEARS = 12


def chance(pf: float | None, interval: Interval | None = None) -> Cell:
    """A pf as odds."""
    return Cell(odds_within(pf, interval), pf or 0.0)


def pf_cell(pf: float | None, interval: Interval | None) -> Cell:
    """A pf as a number, or its bound if no sample failed. A missing one sorts with the worst."""
    if pf == 0 and interval and interval[1]:
        return Cell(f"below {show(interval[1], 'pf')}", interval[1])
    return Cell(show(pf, "pf"), 2 if pf is None else pf)


def linked(rows: Iterable[Row], anchors: Mapping[str, str]) -> list[Row]:
    """The rows, with each section's name as a link to it."""
    return [
        row | {"section": Cell(name, link=anchors.get(name))} if (name := row["section"]) else row
        for row in rows
    ]


def verdict_heading(result: StoredResult) -> dict[str, str]:
    return {"verdict": "Verdict by the study's own model" if is_contested(result) else "Verdict"}


def some_years(rows: list[Row], first_above: int | None) -> list[Row]:
    """The rows of round years, of both ends, and of the two between which the limit is passed."""
    step = next(
        each for each in (1, 2, 5, 10, 25, 50, 100, 1000) if len(rows) <= each * _MOST_YEARS
    )
    kept = {row["year"] for row in rows[:1] + rows[-1:]} | {first_above, (first_above or 0) - 1}
    return [row for row in rows if row["year"] % step == 0 or row["year"] in kept]

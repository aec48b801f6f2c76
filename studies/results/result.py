"""The results as scripts and notebooks get them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .records import StudyRecord
from .wording import headline

if TYPE_CHECKING:
    import pandas as pd


class StudyResult(StudyRecord):
    """The outcome of `run_study` or `plan_study`, with the fields of results.json as attributes."""

    def to_frame(self, table: str = "sections") -> pd.DataFrame:
        """One of the tables of the workbook, by its name there."""
        from .frames import make_frame

        return make_frame(self, table)

    def __repr__(self) -> str:
        return f"<{self.name}: {headline(self)}>"

    __str__ = __repr__

"""The results as scripts and notebooks get them."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

from .schema import StoredResult
from .tables.catalogue import make_frame
from .tables.html import html_table
from .tables.sections import section_row
from .text.qualifications import qualifications
from .text.verdict import headline
from .text.warnings import cautions
from .views import worst_sections

if TYPE_CHECKING:
    import pandas as pd

_MOST_ROWS = 60
_COLUMNS = (
    "section length cross_section_pf cross_section_beta required_cross_section_beta "
    "pf share verdict"
)


class StudyResult(StoredResult):
    """The outcome of `run_study` or `plan_study`, with the fields of results.json as attributes."""

    def to_frame(self, table: str = "sections") -> pd.DataFrame:
        """One of the tables of the results, by its name under tables/."""
        return make_frame(self, table)

    def __repr__(self) -> str:
        return f"<{self.name}: {headline(self)}>"

    __str__ = __repr__

    def _repr_html_(self) -> str:
        shown, notes = worst_sections(self, _MOST_ROWS), qualifications(self)
        if len(shown) < len(self.sections):
            notes.append(f"These are the worst {len(shown)} sections; to_frame() has all.")
        table = html_table(map(section_row, shown), _COLUMNS.split(), table="sections")
        warnings = (f"<li>{escape(str(c))}</li>" for c in cautions(self) if c.severity != "note")
        return (
            f"<div><h4>{escape(self.name)}</h4><p><b>{escape(headline(self))}</b></p>"
            f"<p>{escape(' '.join(notes))}</p>{table}<ul>{''.join(warnings)}</ul></div>"
        )

"""The results as scripts and notebooks get them."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

from .later import LaterField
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
    """The outcome of `run_study` or `plan_study`, with the fields of results.json as attributes.

    Attributes:
        stretch: The annual failure probability `pf` of the whole, its `beta` and its `verdict`.
        sections: The same for each section, with its scenarios.
        plan: What to measure or build in each section, after `plan_study`.
        stretch_plan: The same for the stretch as a whole.
        provenance: The versions and the files that gave it.

    Examples:
        >>> from distributions import Gumbel
        >>> from studies import make_study, run_study
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> study = make_study({"model": "bligh", "variables": site, "sections": sections})
        >>> result = run_study(study, explain=False)
        >>> result.complete, list(result.to_frame()["section"])
        (True, ['Invented'])
    """

    _later_fields: tuple[LaterField, ...] = ()

    def to_frame(self, table: str = "sections") -> pd.DataFrame:
        """Returns one of the tables of the results, by its name under tables/."""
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

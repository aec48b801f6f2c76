"""The tables of the page that are about the whole stretch."""

import math
from collections.abc import Iterator
from itertools import pairwise

from ...results.categories import category_limits
from ...results.schema import SectionResult, StoredResult
from ...results.tables import sections, stretch
from ...results.tables.html import Cell, html_table
from ...results.tables.rows import Row
from ...results.text.assemblies import ASSEMBLIES
from ...results.text.numbers import show, signed_beta
from ...results.views import by_weight, verdict_of
from ..plots.selection import MOST_DETAILED
from ..plots.verdicts import anchors_of
from .cells import chance, linked, pf_cell, some_years, verdict_heading


class StretchTables:
    def __init__(self, result: StoredResult) -> None:
        self.result, self.anchors = result, anchors_of(result)
        self.detailed = {each.name for each in by_weight(result)[:MOST_DETAILED]}

    def section_sentences(self) -> Iterator[str]:
        """How to read the table of sections."""
        first = self.result.sections[0]
        if first.required_cross_section_pf is not None:
            yield (
                "The verdict sets the cross-section against its limit: a pf of "
                f"{show(first.required_cross_section_pf, 'pf')}, or a β of "
                f"{show(first.required_cross_section_beta, 'beta')}."
            )
        yield "A whole section counts as many pieces as its length factor says."
        if (assembly := self.result.stretch.assembly) != "independent":
            yield (
                f"Its pf is that with {ASSEMBLIES[assembly].words}, so it need not be the "
                "cross-section's times that factor."
            )
        yield "A share is of the sum over all sections."

    def _row(self, section: SectionResult, row: Row) -> Row:
        anchor, has_page = self.anchors[section.name], section.name in self.detailed
        name = Cell(section.name, link=anchor) if has_page else Cell(section.name, anchor=anchor)
        beta = signed_beta(section.cross_section_beta, section.cross_section_pf)
        order = -math.inf if beta is None else beta  # what was not computed sorts with the worst
        return row | {
            "section": name,
            "verdict": verdict_of(section),
            "cross_section_beta": Cell(show(row["cross_section_beta"], "beta"), order),
            "pf": pf_cell(section.pf, section.interval),
            "cross_section_pf": pf_cell(section.cross_section_pf, section.cross_section_interval),
        }

    def sections(self) -> str:
        """The table of all sections: the cross-section with its verdict, then the whole."""
        rows = map(self._row, self.result.sections, sections.sections(self.result))
        columns = (
            "section cross_section_pf cross_section_beta verdict instantaneous_cross_section_pf "
            "first_year_above length length_factor pf share category"
        )
        headings = verdict_heading(self.result) | {"share": "Share"}
        return html_table(rows, columns.split(), table="sections", headings=headings, sortable=True)

    def _category_limits(self) -> dict[str, float]:
        """The categories' limits; empty if no section has a category."""
        if all(each.category is None for each in self.result.sections):
            return {}
        given = self.result.provenance.settings["requirement"]
        return category_limits(given["signal_probability"], given["annual_probability"])

    def categories(self) -> str:
        """The table of the categories' ranges."""
        if not (limits := self._category_limits()):
            return ""
        ranges = {
            name: f"≤ {show(high, 'pf')}" if math.isfinite(high) else f"> {show(low, 'pf')}"
            for name, (low, high) in zip(limits, pairwise([0.0, *limits.values()]), strict=True)
        }
        keys = {f"class {number}": name for number, name in enumerate(limits)}
        row = {"category": "Whole-section pf"} | {key: ranges[name] for key, name in keys.items()}
        return html_table([row], headings=keys)

    def category_sentences(self) -> Iterator[str]:
        """What a category is, and why a section can fail with a good one."""
        if not (limits := self._category_limits()):
            return
        yield (
            "A category is no verdict. It is the Dutch class of the whole section's pf, from +III "
            "(safest) to -III. It sets that pf against the standard for the whole trajectory and "
            f"all ways to fail ({show(limits['-I'], 'pf')}), and against the signal value "
            f"({show(limits['0'], 'pf')})."
        )
        good = [name for name, limit in limits.items() if limit <= limits["0"]]
        failing = [each for each in self.result.sections if each.verdict == "fail"]
        if count := sum(each.category in good for each in failing):
            yield (
                f"So {count:,} section{'s fail' if count > 1 else ' fails'} with a category of 0 "
                "or better: the limit for one cross-section is stricter."
            )

    def years(self) -> str:
        rows = some_years(list(stretch.years(self.result)), self.result.stretch.first_year_above)
        limit = self.result.stretch.required_pf
        for row in rows:
            row["chance_a_year"] = chance(row["pf"])
            row["above_the_limit"] = None if limit is None else row["pf"] > limit
        return html_table(rows)

    def history(self) -> str:
        rows = linked(sections.observations(self.result), self.anchors)
        headings = {"kind": "Seen", "cross_section_pf": "Cross-section pf after it (1/year)"}
        return html_table(rows, table="observations", headings=headings)

    def provenance(self) -> str:
        return html_table(stretch.provenance(self.result))

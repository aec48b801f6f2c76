"""The front pages' byline, table and warnings. They give one chance for each section."""

from collections.abc import Iterator

from ...results.schema import StoredResult
from ...results.tables.html import Cell, html_table
from ...results.text.numbers import odds, percent, show
from ...results.text.verdict import room_sentences
from ...results.text.warnings import Caution, cautions, doubts
from ...results.views import by_weight, verdict_of
from ..plots.verdicts import anchors_of
from .cells import chance, linked, verdict_heading

_MOST_SECTIONS = 10
_MOST_WARNINGS = 5  # unless more are serious
_SLIGHT = 0.01  # of the stretch's pf: less goes to the back, if it cannot overturn the verdict


def _is_for_the_front(each: Caution) -> bool:
    return each.severity != "note" and not (each.is_outweighed and (each.stake or 0) < _SLIGHT)


class FrontPages:
    def __init__(self, result: StoredResult) -> None:
        self.result, self.verdict = result, result.stretch.verdict
        found = cautions(result)
        ranked = sorted(
            filter(_is_for_the_front, found),
            key=lambda each: (each.severity != "critical", not each.points_against(self.verdict)),
        )
        serious = sum(each.severity == "critical" for each in ranked)
        self.first = [each.for_a_reader() for each in ranked[: max(serious, _MOST_WARNINGS)]]
        self.further = [each for each in found if each not in self.first]

    def byline(self) -> str:
        """What was assessed, when, and by whom."""
        result = self.result
        count = len(result.sections)
        parts = [
            f"Assessment of piping for {result.stretch.length:,.0f} m of dike in {count:,} "
            f"section{'s' if count > 1 else ''}, computed on {result.provenance.created[:10]}."
        ]
        named = {
            "Author": result.author,
            "Organisation": result.organisation,
            "Revision": result.revision,
        }
        parts += [f"{label}: {text.removesuffix('.')}." for label, text in named.items() if text]
        return " ".join(parts)

    def doubt_sentence(self) -> str:
        """That serious warnings point against the verdict; empty if none does."""
        if not (count := len(doubts(self.result))):
            return ""
        subject = "One serious warning" if count == 1 else f"{count} serious warnings"
        what = "this verdict" if self.verdict in ("pass", "fail") else "these figures"
        return " ".join([f"{subject} could put {what} in doubt.", *room_sentences(self.result)])

    def warning_groups(self) -> list[tuple[str, list[Caution]]]:
        """The warnings under their headings, by whether they point against the verdict."""
        groups = [("", self.first)]
        if self.verdict in ("pass", "fail"):
            against = [each for each in self.first if each.points_against(self.verdict)]
            others = [each for each in self.first if each not in against]
            groups = [
                ("These may point against the verdict", against),
                ("These cannot overturn the verdict", others),
            ]
        return [(heading, group) for heading, group in groups if group]

    def table_sentences(self) -> Iterator[str]:
        sections = self.result.sections
        yield "A section is judged by its weakest cross-section: one slice through the dike."
        yield "The table gives its chance of failure in a year, also called pf."
        if (allowed := sections[0].required_cross_section_pf) is not None:
            yield f"To pass, that may be at most {odds(allowed)}."
        if len(sections) > 1:
            yield "A section's share of the total also counts its length."
        if len(sections) > _MOST_SECTIONS:
            yield f"These are the {_MOST_SECTIONS} largest shares."

    def weakest(self) -> str:
        """The table of the sections with the largest pf."""
        rows = [
            {
                "section": each.name,
                "length": Cell(show(float(round(each.length))), each.length),
                "chance": chance(each.cross_section_pf, each.cross_section_interval),
                "verdict": verdict_of(each),
                "part": None if each.share is None else Cell(percent(each.share), each.share),
            }
            for each in by_weight(self.result)[:_MOST_SECTIONS]
        ]
        headings = {"chance": "Chance a year", "part": "Share"} | verdict_heading(self.result)
        columns = ["section", "length", "chance", "verdict", *(["part"] if rows[1:] else [])]
        return html_table(linked(rows, anchors_of(self.result)), columns, headings=headings)

"""The tables of the page that are about the whole stretch."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping

from ...display import in_shown_unit, in_words, shown_unit
from ...results.schema import InputResult, Interval, SectionResult, StoredResult
from ...results.tables import sections, stretch
from ...results.tables.html import Cell, html_table
from ...results.tables.rows import Row
from ...results.text.numbers import odds_within, percent, pf_of, show, signed_beta
from ...results.views import by_weight, importance_of, is_contested, scenarios_of, verdict_of
from ..plots.selection import MOST_DETAILED
from ..plots.verdicts import anchors_of

_MOST_GOVERNING, _MOST_YEARS = 5, 12
_BESIDE = "design-formula"


def chance(pf: float | None, interval: Interval | None = None) -> Cell:
    return Cell(odds_within(pf, interval), pf or 0.0)


def _pf(pf: float | None, interval: Interval | None) -> Cell:
    if pf == 0 and interval and interval[1]:
        return Cell(f"below {show(interval[1], 'pf')}", interval[1])
    return Cell(show(pf, "pf"), 2 if pf is None else pf)


def linked(rows: Iterable[Row], anchors: Mapping[str, str]) -> list[Row]:
    return [
        row | {"section": Cell(name, link=anchors.get(name))} if (name := row["section"]) else row
        for row in rows
    ]


def some_years(rows: list[Row], first_above: int | None) -> list[Row]:
    """Round years, both ends, and the two between which the limit is passed."""
    step = next(
        each for each in (1, 2, 5, 10, 25, 50, 100, 1000) if len(rows) <= each * _MOST_YEARS
    )
    kept = {row["year"] for row in rows[:1] + rows[-1:]} | {first_above, (first_above or 0) - 1}
    return [row for row in rows if row["year"] % step == 0 or row["year"] in kept]


def _drivers(section: SectionResult) -> str:
    if section.pf is None:
        return "not computed; see the warnings"
    shares = sorted(importance_of(section).items(), key=lambda pair: -pair[1])[:2]
    return ", ".join(f"{in_words(name)} {share:.0%}" for name, share in shares if share >= 0.1)


def _source(records: list[InputResult]) -> str:
    assumed = [each for each in records if each.origin == "assumed"]
    if not assumed:
        return "fitted to data" if any(each.origin == "fitted" for each in records) else "the study"
    bases = "; ".join(dict.fromkeys(part for each in assumed for part in each.basis.split("; ")))
    return f"{'assumed' if len(assumed) == len(records) else 'partly assumed'}: {bases}"


class StretchTables:
    def __init__(self, result: StoredResult) -> None:
        self.result, self.ranked, self.anchors = result, by_weight(result), anchors_of(result)
        self.detailed = {each.name for each in self.ranked[:MOST_DETAILED]}
        own = "Verdict by the study's own model" if is_contested(result) else "Verdict"
        self.verdict_heading = {"verdict": own}

    def governing(self) -> str:
        rows = [
            {
                "section": each.name,
                "whole": chance(each.pf, each.interval),
                "part": None if each.share is None else Cell(percent(each.share), each.share),
                "cross": chance(each.cross_section_pf, each.cross_section_interval),
                "allowed": chance(each.required_cross_section_pf),
                "verdict": verdict_of(each),
                "drivers": _drivers(each),
            }
            for each in self.ranked[:_MOST_GOVERNING]
        ]
        headings = {
            "whole": "Whole section, a year",
            "part": "Share of the total",
            "cross": "Cross-section, a year",
            "allowed": "Cross-section, allowed",
            "drivers": "The uncertainties that matter most",
        }
        return html_table(linked(rows, self.anchors), headings=headings | self.verdict_heading)

    def inputs(self) -> str:
        found: dict[str, list[InputResult]] = defaultdict(list)
        for section in self.result.sections:
            for each in (
                i for _, scenario in scenarios_of(section) for i in scenario.inputs if i.used
            ):
                found[each.name].append(each)
        rows = []
        for name, records in found.items():
            medians = sorted(each.median for each in records if each.median is not None)
            ends = dict.fromkeys(in_shown_unit(name, each) for each in medians[:1] + medians[-1:])
            rows.append(
                {
                    "variable": "the year's highest water"
                    if name == "water_level"
                    else in_words(name),
                    "middle": f"{' to '.join(ends)} {shown_unit(name)[0]}",
                    "uncertain": "yes" if any(each.sd != 0 for each in records) else "no",
                    "source": _source(records),
                }
            )
        return html_table(rows, headings={"middle": "Middle value, over the sections"})

    def beside_the_formula(self) -> str:
        """The weakest sections' governing scenarios, by the model and by the design formula.

        Neither applies behind a sheet pile.
        """
        own, rows = self.result.model, []
        for section in self.ranked[:_MOST_GOVERNING] if own != _BESIDE else ():
            found = {each.model: each for each in section.governing.models}
            if {own, _BESIDE} <= found.keys() and section.works != "sheet pile":
                row: Row = {"section": section.name}
                for side, each in (("own", found[own]), ("formula", found[_BESIDE])):
                    row[f"{side}_head"] = each.critical_head
                    row[side] = chance(None if each.beta is None else pf_of(each.beta))
                rows.append(row)
        headings: dict[str, str] = {}
        for side, name in (("own", own), ("formula", "Design formula")):
            headings |= {
                f"{side}_head": f"{name}: head it resists, before its model factor (m)",
                side: f"{name}: chance a year",
            }
        columns = ["section", "own", "formula", "own_head", "formula_head"]
        return html_table(linked(rows, self.anchors), columns, headings=headings)

    def sections(self) -> str:
        rows = []
        for section, row in zip(self.result.sections, sections.sections(self.result), strict=True):
            anchor, verdict = self.anchors[section.name], verdict_of(section)
            has_page = section.name in self.detailed
            name = (
                Cell(section.name, link=anchor) if has_page else Cell(section.name, anchor=anchor)
            )
            beta = signed_beta(section.cross_section_beta, section.cross_section_pf)
            # What could not be computed sorts with the worst.
            row["cross_section_beta"] = Cell(
                show(row["cross_section_beta"], "beta"), -math.inf if beta is None else beta
            )
            row["pf"] = _pf(section.pf, section.interval)
            row["cross_section_pf"] = _pf(section.cross_section_pf, section.cross_section_interval)
            rows.append(row | {"section": name, "verdict": verdict})
        columns = (
            "section length cross_section_pf instantaneous_cross_section_pf cross_section_beta "
            "required_cross_section_beta length_factor pf share verdict category first_year_above"
        )
        return html_table(
            rows, columns.split(), table="sections", headings=self.verdict_heading, sortable=True
        )

    def assemblies(self) -> str:
        record = self.result.stretch
        figures = {
            "With independent sections (the Dutch rule)": record.pf
            if record.assembly == "independent"
            else record.independent_pf,
            "With one shared river": record.shared_pf,
            "The weakest section alone": record.largest_section_pf
            if record.pf is not None
            else None,
            "Before the dike's record": record.prior_pf,
            "If a pipe needed no time (instantaneous)": record.instantaneous_pf,
            "By the model calibrated on tests": record.calibrated.pf if record.calibrated else None,
            "Allowed": record.required_pf,
        }
        decides = list(figures)[record.assembly == "shared"]
        rows = [
            {"the_stretch": name, "chance_a_year": chance(pf, record.interval), "pf": pf or None}
            | {"remark": "decides the verdict" if name == decides and record.required_pf else ""}
            for name, pf in figures.items()
            if pf or (pf == 0 and name == decides)  # only that one has a bound
        ]
        return html_table(rows)

    def years(self) -> str:
        rows = some_years(list(stretch.years(self.result)), self.result.stretch.first_year_above)
        limit = self.result.stretch.required_pf
        for row in rows:
            row["chance_a_year"] = chance(row["pf"])
            row["above_the_limit"] = None if limit is None else row["pf"] > limit
        return html_table(rows)

    def record(self) -> str:
        rows = linked(sections.observations(self.result), self.anchors)
        headings = {"kind": "Seen", "cross_section_pf": "Cross-section pf after it (1/year)"}
        return html_table(rows, table="observations", headings=headings)

    def provenance(self) -> str:
        return html_table(stretch.provenance(self.result))

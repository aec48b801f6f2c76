"""A run on the terminal."""

from collections.abc import Mapping, Sequence

from ..display import in_words
from ..results.schema import SectionResult, StoredResult
from ..results.tables.rows import Row, fields
from ..results.text import advice
from ..results.text import verdict as wording
from ..results.text.investigation import investigation_sentences
from ..results.text.numbers import in_prose
from ..results.text.qualifications import qualifications
from ..results.text.recommendation import recommendation
from ..results.text.warnings import Caution, cautions
from ..results.views import by_weight, is_contested, verdict_of
from .console import print_table, say

_MOST_ROWS, _MOST_CAUTIONS = 10, 40
_HEADINGS = {
    "cross_section_beta": "cross-section beta",
    "required_cross_section_beta": "required cross-section beta",
    "cross_section_pf": "cross-section pf",
    "instantaneous_cross_section_pf": "instantaneous cross-section pf",
    "pf": "whole-section pf",
    "extra_seepage_length": "extra seepage length (m)",
}
_PREFIXES = {"critical": "Warning (serious)", "warning": "Warning", "note": "Note"}


def print_accounts(accounts: Mapping[str, Sequence[str]]) -> None:
    """What the readers understood of each file."""
    for file, sentences in accounts.items():
        say(f"Read {file}: {' '.join(sentences)}")


def print_cautions(found: Sequence[Caution]) -> None:
    for each in found[:_MOST_CAUTIONS]:
        say(f"{_PREFIXES[each.severity]}: {each}")
    if len(found) > _MOST_CAUTIONS:
        say(f"There are {len(found) - _MOST_CAUTIONS} more warnings, of no greater severity.")


def _largest_influence(section: SectionResult) -> Row:
    alpha = section.governing.alpha
    largest = max(alpha, key=lambda name: abs(alpha[name] or 0), default=None)
    return {"largest_influence": in_words(largest) if largest else None}


def _row(section: SectionResult) -> Row:
    figures = fields(
        section,
        "cross_section_beta required_cross_section_beta cross_section_pf "
        "instantaneous_cross_section_pf pf",
    )
    return {"section": section.name, **figures, "verdict": verdict_of(section)}


def _print_sections(result: StoredResult) -> None:
    shown = by_weight(result)[:_MOST_ROWS]
    extra = {plan.name: plan.extra_seepage_length for plan in result.plan}
    rows = [_row(each) for each in shown]
    # Eighty characters hold one more column, which a flood has taken already.
    for row, each in zip(rows, shown, strict=True):
        if extra:
            row["extra_seepage_length"] = extra.get(each.name)
        elif result.stretch.instantaneous_pf is None:
            row |= _largest_influence(each)
    verdict = "verdict by own model" if is_contested(result) else "verdict"
    print_table(rows, _HEADINGS | {"verdict": verdict})
    if any(each is not None for each in extra.values()):
        when = f" through {result.stretch.years[-1].year}" if result.stretch.years else ""
        say(
            f"With the extra seepage length a cross-section just meets its own limit{when}. "
            "A negative one is length to spare."
        )
    if len(shown) < len(result.sections):
        say(
            f"These are the weakest {len(shown)} of {len(result.sections):,}; the results have all."
        )


def _print_plan(result: StoredResult) -> None:
    if (plan := result.stretch_plan) is None:
        return
    say("", *advice.plan_sentences(result))
    steps, year = plan.build_order[1:], ", worst year" if result.stretch.years else ""
    rows = [
        {
            "step": number,
            "section": each.section,
            "measure": advice.measure_in_words(each.measure, each.size),
            **fields(each, "cost pf"),
        }
        for number, each in enumerate(steps[:_MOST_ROWS], 1)
    ]
    if rows:
        how = "" if plan.build_order_assembly == result.stretch.assembly else ", if independent"
        print_table(rows, {"pf": f"stretch pf after{year}{how}"})
    if len(steps) > _MOST_ROWS:
        say(f"These are the first {_MOST_ROWS} of {len(steps):,} steps; the results have all.")
    found = plan.investigation
    if found and not (found.is_advised or found.awaits_a_change):  # else it is the next step
        say(*investigation_sentences(result))


def print_summary(result: StoredResult) -> None:
    """The verdict, the weakest sections, the warnings, any plan, and last the next step."""
    say(wording.headline(result), wording.figures_sentence(result), *qualifications(result))
    say("", " ".join([f"Study: {result.name}.", *wording.where_sentences(result)]))
    _print_sections(result)
    print_cautions(cautions(result, name_of=str))  # as the study file names them
    _print_plan(result)
    say("", f"Next step: {' '.join(recommendation(result))}", "")


def warn_of_missing_fonts(result: StoredResult) -> None:
    """After a report, name the sections that its PNG files cannot spell."""
    from ..report.drawing.fonts import lacks_a_font  # only a report waits for matplotlib

    if names := [each.name for each in result.sections if lacks_a_font(each.name)]:
        say(
            f"Warning: No installed font has all letters of {in_prose(names, 3)}, so the PNG plots "
            "show boxes. Use the SVG plots, which a browser draws with its own fonts."
        )

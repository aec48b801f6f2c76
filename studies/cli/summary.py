"""A run on the terminal."""

from collections.abc import Mapping, Sequence

from ..display import in_words
from ..results.schema import SectionResult, StoredResult
from ..results.tables.rows import Row, fields
from ..results.text import advice
from ..results.text import verdict as wording
from ..results.text.qualifications import qualifications
from ..results.text.recommendation import recommendation
from ..results.text.warnings import Caution, cautions
from ..results.views import is_contested, verdict_of, worst_sections
from .console import print_table, say

_MOST_ROWS, _MOST_FILES, _MOST_CAUTIONS = 60, 12, 40
_PREFIXES = {"critical": "Warning (serious)", "warning": "Warning", "note": "Note"}


def print_readings(readings: Mapping[str, Sequence[str]], *, brief: bool = False) -> None:
    """What the readers understood of each file."""
    files = list(readings)[: _MOST_FILES if brief else None]
    for file in files:
        say(f"Read {file}: {' '.join(readings[file])}")
    if len(files) < len(readings):
        say(f"Read {len(readings) - len(files)} more files; sandboil check says how.")


def print_cautions(found: Sequence[Caution]) -> None:
    for each in found[:_MOST_CAUTIONS]:
        say(f"{_PREFIXES[each.severity]}: {each}")
    if len(found) > _MOST_CAUTIONS:
        say(f"There are {len(found) - _MOST_CAUTIONS} more warnings, of no greater severity.")


def _largest_influence(section: SectionResult) -> Row:
    alpha = section.governing.alpha
    largest = max(alpha, key=lambda name: abs(alpha[name] or 0), default=None)
    return {"largest influence": in_words(largest) if largest else None}


def _row(section: SectionResult, verdict_heading: str) -> Row:
    return {
        "section": section.name,
        "cross-section beta": fields(section, "cross_section_beta")["cross_section_beta"],
        "required cross-section beta": section.required_cross_section_beta,
        "cross-section pf": section.cross_section_pf,
        "instantaneous cross-section pf": section.instantaneous_cross_section_pf,
        "whole-section pf": section.pf,
        verdict_heading: verdict_of(section),
    }


def _print_sections(result: StoredResult) -> None:
    shown = worst_sections(result, _MOST_ROWS)
    heading = "verdict by own model" if is_contested(result) else "verdict"
    extra = {plan.name: plan.extra_seepage_length for plan in result.plan}
    rows = [_row(each, heading) for each in shown]
    # Eighty characters hold one more column, which a flood has taken already.
    for row, each in zip(rows, shown, strict=True):
        if extra:
            row["extra seepage length (m)"] = extra.get(each.name)
        elif result.stretch.instantaneous_pf is None:
            row |= _largest_influence(each)
    print_table(rows)
    if any(each is not None for each in extra.values()):
        when = f" through {result.stretch.years[-1].year}" if result.stretch.years else ""
        say(
            f"With the extra seepage length a cross-section just meets its own limit{when}. "
            "A negative one is length to spare."
        )
    if len(shown) < len(result.sections):
        say(f"These are the worst {len(shown)} of {len(result.sections):,}; the results have all.")


def _print_plan(result: StoredResult) -> None:
    if (plan := result.stretch_plan) is None:
        return
    say("", *advice.plan_sentences(result))
    steps, year = plan.build_order[1:], "worst year, " if result.stretch.years else ""
    if steps:
        print_table(
            {"step": number, "section": each.section}
            | {"measure": advice.measure_in_words(each.measure, each.size), "cost": each.cost}
            | {f"stretch pf after, {year}if independent": each.pf}
            for number, each in enumerate(steps[:_MOST_ROWS], 1)
        )
    if len(steps) > _MOST_ROWS:
        say(f"These are the first {_MOST_ROWS} of {len(steps):,} steps; the results have all.")


def print_summary(result: StoredResult) -> None:
    """The verdict comes first."""
    say(wording.headline(result), wording.figures_sentence(result), *qualifications(result))
    say("", " ".join([f"Study: {result.name}.", *wording.where_sentences(result)]))
    _print_sections(result)
    print_readings(result.provenance.readings, brief=True)
    print_cautions(cautions(result, name_of=str))  # as the study file names them
    say("", *recommendation(result))
    _print_plan(result)

"""How sections look, and where they link to, in the plots of the whole stretch."""

from typing import NamedTuple

from ...results.schema import SectionResult, StoredResult
from ...results.text.numbers import odds_within
from ...results.views import is_contested, verdict_of
from ..drawing.chart import BLUE, GREY, ORANGE, RED, Link


class Look(NamedTuple):
    """How a verdict is drawn. It has a marker and dashes too, for black-and-white print."""

    label: str
    colour: str
    marker: str
    dashes: tuple[float, ...] = ()


def looks_of(result: StoredResult) -> dict[str | None, Look]:
    passed = Look("pass", BLUE, "o")
    return {
        "pass": Look("pass by the study's own model", GREY, "o")
        if is_contested(result)
        else passed,
        "undecided": Look("undecided", ORANGE, "D", (3, 1)),
        "fail": Look("fail", RED, "v", (1, 0.6)),
        "incomplete": Look("not computed", "black", "x", (1, 2)),
        None: Look("section, with no requirement", GREY, "o"),
    }


def looks_in_use(result: StoredResult) -> list[Look]:
    present = set(map(verdict_of, result.sections))
    return [look for verdict, look in looks_of(result).items() if verdict in present]


def anchors_of(result: StoredResult) -> dict[str, str]:
    return {each.name: f"section-{number}" for number, each in enumerate(result.sections, 1)}


def link_to(section: SectionResult, anchor: str) -> Link:
    pf = section.cross_section_pf
    known = odds_within(pf, section.cross_section_interval)
    chance = "not computed" if pf is None else f"cross-section {known} a year"
    return Link(anchor, f"Section {section.name}: {chance}")

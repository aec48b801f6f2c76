"""What the reader of any tool gives: every calculation in full, in this package's names."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import StudyError
from ...files.maps.lines import Parts
from .notes import Notes
from .values import Value

Variables = Mapping[str, Value]
_ROUNDING = 0.05  # by which the sum of weights may miss 1 without a caveat


class Setting(NamedTuple):
    """One key of the study file, with the comment behind it."""

    key: str  # with its table before a dot
    value: str | float | list[str] | None  # None leaves it to the user
    comment: str = ""


class Line(NamedTuple):
    """Rising levels, each with its probability or β."""

    name: str
    year: int | None
    rows: Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Section:
    """A section with its `cases`, by exit point (None if it has none) and scenario."""

    name: str
    length: float
    sensitive_fraction: float | None
    weights: Mapping[str, float]
    cases: Mapping[tuple[str | None, str], Variables]
    chainages: Mapping[str, float | None] = field(default_factory=dict)
    start_chainage: float | None = None
    remark: str = ""
    geometry: Parts | None = None


@dataclass(frozen=True)
class Project:
    """A whole project, with the settings of the study that it becomes."""

    name: str
    settings: Sequence[Setting]
    sections: Sequence[Section]
    left_out: int  # the number of sections
    lines: Sequence[Line]
    line_measure: str
    origins: Mapping[str, str]  # what each variable is in the other tool
    units: Mapping[str, str] = field(default_factory=dict)  # where they are not ours
    correlations: Mapping[tuple[str, str], float] = field(default_factory=dict)
    epsg: int | None = None


def scaled_weights(weights: Sequence[float], section: str, place: str, notes: Notes) -> list[float]:
    """The probabilities of a section's scenarios, scaled to the sum of 1 that a study needs."""
    total = math.fsum(weights)
    if min(weights) < 0 or max(weights) > 1 + _ROUNDING or not total:
        raise StudyError(
            f"{place}: the probabilities of the scenarios of section {section} sum to {total:g}; "
            "make them fractions that sum to 1"
        )
    if abs(total - 1) > 1e-6:
        say = notes.warn if abs(total - 1) > _ROUNDING else notes.add
        say(
            f"The scenarios of section {section} have probabilities that sum to {total:g}. They "
            f"are scaled to 1, which multiplies its pf by {1 / total:.4g}. Without scaling, as in "
            f"VRTOOL, the section is {'less safe' if total > 1 else 'safer'}; check its weights."
        )
    return [weight / total for weight in weights]


def lines_in_use(lines: Iterable[Line], sections: Iterable[Section]) -> list[Line]:
    """The lines without those that only a left-out section has."""
    used = {case["water_level"].line for each in sections for case in each.cases.values()}
    return [line for line in lines if line.name in used]


def rising_line(
    rows: Sequence[tuple[float, float]], sign: int, label: str, place: str, notes: Notes
) -> list[tuple[float, float]]:
    """The rows of a water-level line that get rarer as they get higher, from the lowest up.

    `sign` is 1 where the measure rises with the level, and -1 where it falls.
    """
    kept: list[tuple[float, float]] = []
    distinct = {(round(level, 6), float(f"{measure:.10g}")) for level, measure in rows}
    for level, measure in sorted(distinct, key=lambda row: (-row[0], sign * row[1])):
        if not kept or (level < kept[-1][0] and sign * measure < sign * kept[-1][1]):
            kept.append((level, measure))
    if len(kept) < 2:
        raise StudyError(
            f"{place}: the water-level line {label} needs two or more levels, of which the higher "
            "is the rarer; correct it"
        )
    if len(kept) < len(distinct):
        notes.add(
            "Rows of a water-level line are dropped where another row makes a level as high at "
            "least as likely. That is the safe side.",
            label,
        )
    return kept[::-1]

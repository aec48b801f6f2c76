"""What the reader of any tool gives: every calculation in full, in this package's names."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import StudyError
from ...files.maps.lines import Parts
from .notes import Notes
from .values import Value

Variables = Mapping[str, Value]
_ROUNDING = 0.05  # by which weights may sum to more than 1


class Setting(NamedTuple):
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
    """`cases` go by exit point and scenario. Without exit points, the point is None."""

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


def leave_out(section: str, length: float, reason: str, notes: Notes) -> None:
    notes.warn(
        f"A section is left out if {reason}. The results say nothing of it, and the other sections "
        "get only their own share of the allowed probability.",
        f"section {section} ({length:.0f} m)",
    )


def scaled_weights(weights: Sequence[float], section: str, place: str, notes: Notes) -> list[float]:
    total = math.fsum(weights)
    if min(weights) < 0 or not 0 < total <= 1 + _ROUNDING:
        raise StudyError(
            f"{place}: the probabilities of the scenarios of section {section} sum to {total:g}; "
            "make them fractions that sum to 1"
        )
    if abs(total - 1) > 1e-6:
        say = notes.warn if abs(total - 1) > _ROUNDING else notes.add
        say(
            f"The scenarios of section {section} have probabilities that sum to {total:g}. They "
            f"are scaled to 1, which multiplies its pf by {1 / total:.4g}."
        )
    return [weight / total for weight in weights]


def rising_line(
    rows: Sequence[tuple[float, float]], sign: int, label: str, place: str, notes: Notes
) -> list[tuple[float, float]]:
    """`sign` is 1 where the measure rises with the level, and -1 where it falls."""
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

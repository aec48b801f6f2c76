"""Where the value of some tests is not what a user will save, why, and what to change."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...findings import Finding, finding
from ...study.checks.combinations import why_no_field
from ...study.field.places import count_of
from .appraiser import Appraiser
from .replanning import Replanned
from .value import Shares

_CLEARLY_SHORT = 0.8  # of the value, by two standard errors; a field of short sections saves more
_MATTERS = 0.1  # of the value: what some places must hold to be named as a cause
_SHORT_SECTION = 0.5  # correlation lengths; over that the soil of a section is still much alike
_NOTABLE_CHANCE = 0.01  # that no works pass; the draws cannot tell less
_ROUNDING = 1e-6  # of a sum of shares


class Change(NamedTuple):
    """What would let the plan follow the soil: the field's assembly, and shorter sections."""

    needs_field: bool = False
    longest_section: float | None = None


def _matter(appraiser: Appraiser, shares: Shares, which: NDArray[np.bool_]) -> bool:
    """Whether the places of this mask hold a part of the value that matters."""
    valuation = appraiser.valuation
    savings = valuation.savings_at(valuation.least(shares))
    saved = valuation.saved_at_each(shares, np.arange(len(which)), savings)
    return bool(saved[which].sum() > _MATTERS * max(saved.sum(), 0))


def change_for(appraiser: Appraiser, shares: Shares) -> Change:
    """What the study should change to use such tests; nothing if it cannot be a field."""
    settings, sections = appraiser.study.settings, appraiser.study.sections
    reaches = [appraiser.reaches[each] for each in shares]
    lengths = (each.field.kernel(name).length for each in reaches for name in each.loadings)
    if math.isinf(length := min(lengths, default=math.inf)) or why_no_field(settings, sections):
        return Change()
    longest = max(float(f"{_SHORT_SECTION * length:.2g}"), settings.field.spacing)
    section = appraiser.places.section
    has_several = np.bincount(section) > 1
    is_long = has_several & [count_of(each.length, longest) > 1 for each in sections]
    may_cut = longest < (settings.longest_section or math.inf)
    needs_cut = may_cut and _matter(appraiser, shares, is_long[section])
    return Change(
        settings.assembly != "field" and _matter(appraiser, shares, has_several[section]),
        longest if needs_cut else None,
    )


def doubts_about(
    appraiser: Appraiser, shares: Shares, value: float, after: Replanned, change: Change
) -> Iterator[Finding]:
    """Findings on the `value` of these tests, beside what they save `after` planning again."""
    if value and after.saving + 2 * after.error < _CLEARLY_SHORT * value:
        causes = ["field"] * change.needs_field + ["cut"] * bool(change.longest_section)
        yield finding(
            "tests-save-less",
            case="-and-".join(causes),
            worth=value,
            saving=float(f"{after.saving:.3g}"),
            longest=change.longest_section or 0.0,
        )
    if after.no_plan >= _NOTABLE_CHANCE:
        yield finding("tests-may-leave-no-plan", chance=after.no_plan)
    parts = appraiser.valuation.parts(shares, np.arange(len(appraiser.places)))
    if _matter(appraiser, shares, np.sum(list(parts.values()), axis=0) > 1 + _ROUNDING):
        yield finding("tests-at-ceiling")

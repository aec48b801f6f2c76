"""What the stretch and each of its cross-sections may have."""

import math
from typing import NamedTuple

from ...results.categories import category_limits
from ...study.keys import Settings
from ...study.model import Section, Study


class Limits(NamedTuple):
    stretch: float | None
    cross_section: float | None


def limits_of(study: Study) -> Limits:
    """The allowed pf of the stretch and of a cross-section. A part gets its share by length."""
    requirement, effect = study.settings.requirement, study.settings.length_effect
    if requirement is None:
        return Limits(None, None)
    length = math.fsum(section.length for section in study.sections)
    whole = max(requirement.trajectory_length or length, length)
    allowed = requirement.piping_share * requirement.annual_probability
    pieces = 1 + effect.sensitive_fraction / effect.independent_length * whole
    return Limits(allowed * (length / whole), allowed / pieces)


def length_factor(settings: Settings, section: Section) -> float:
    """N, the number of independent pieces that the section counts as."""
    per_metre = section.sensitive_fraction / settings.length_effect.independent_length
    return max(1.0, per_metre * section.length)


def category_of(pf: float | None, settings: Settings) -> str | None:
    """The Dutch category of a section's pf, where the study has a signal probability."""
    requirement = settings.requirement
    if pf is None or requirement is None or (signal := requirement.signal_probability) is None:
        return None
    limits = category_limits(signal, requirement.annual_probability)
    return next(name for name, limit in limits.items() if pf <= limit)

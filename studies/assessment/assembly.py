"""From scenarios to cross-sections, sections and the stretch, with their verdicts.

Sums are exact (`fsum`), so the order of scenarios and sections cannot change a digit.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from reliability import FragilityCurve

from ..results.records import (
    FragilityPoint,
    Interval,
    ScenarioResult,
    SectionResult,
    StretchResult,
    Verdict,
)
from ..study.keys import Requirement
from ..study.study import Section, Study


def beta_of(pf: float | None) -> float | None:
    return None if pf is None else float(-ndtri(pf))


def any_fails(probabilities: Iterable[float], times: float = 1.0) -> float:
    """1 − Π(1 − p)^times, in logarithms so that tiny probabilities survive."""
    logs = [math.log1p(-p) if p < 1 else -math.inf for p in probabilities]
    return -math.expm1(times * math.fsum(logs)) + 0.0


def _interval(
    total: float, parts: Sequence[tuple[float, float, Interval | None]]
) -> Interval | None:
    """Around a sum of (weight, pf, interval). Independent sampling errors add in squares; the
    bounds of parts without a failing sample are no such errors, and add in full."""
    if not any(interval for _, _, interval in parts):
        return None
    reaches = [(w * (pf - i[0]), w * (i[1] - pf), pf) for w, pf, i in parts if i]
    down = math.sqrt(math.fsum((d / total) ** 2 for d, _, pf in reaches if pf and total)) * total
    up = math.sqrt(math.fsum((u / total) ** 2 for _, u, pf in reaches if pf and total)) * total
    up += math.fsum(u for _, u, pf in reaches if not pf)
    return max(total - down, 0.0), min(total + up, 1.0)


def _verdict(pf: float | None, interval: Interval | None, limit: float | None) -> Verdict | None:
    if limit is None:
        return None
    if pf is None:
        return "incomplete"
    low, high = interval or (pf, pf)
    return "pass" if high <= limit else "fail" if low > limit else "undecided"


def _category(pf: float | None, requirement: Requirement | None) -> str | None:
    if pf is None or requirement is None or (signal := requirement.signal_probability) is None:
        return None
    most = requirement.annual_probability
    limits = {"+III": signal / 1000, "+II": signal / 100, "+I": signal / 10, "0": signal}
    limits |= {"-I": most, "-II": 10 * most}
    return next((name for name, limit in limits.items() if pf <= limit), "-III")


def required_pf(study: Study) -> float | None:
    requirement = study.settings.requirement
    return requirement.piping_share * requirement.annual_probability if requirement else None


def _weights(scenarios: Sequence[ScenarioResult]) -> list[float]:
    """A survived level also favours the scenarios that were likelier to survive it."""
    weights = [each.weight * each.survival_probability for each in scenarios]
    return [weight / (math.fsum(weights) or 1) for weight in weights]


def _weighted_pf(scenarios: Sequence[ScenarioResult]) -> float:
    pairs = zip(_weights(scenarios), scenarios, strict=True)
    return min(math.fsum(weight * (each.pf or 0) for weight, each in pairs), 1.0)


def _mixed_fragility(
    scenarios: Sequence[ScenarioResult], governing: ScenarioResult
) -> tuple[FragilityPoint, ...]:
    if len(scenarios) == 1 or not all(each.fragility for each in scenarios):
        return governing.fragility if len(scenarios) == 1 else ()
    levels, parts = [point.water_level for point in governing.fragility], []
    for weight, each in zip(_weights(scenarios), scenarios, strict=True):
        curve = FragilityCurve(
            values=np.array([point.water_level for point in each.fragility]),
            beta=np.array(
                [beta_of(p.pf) if p.beta is None else p.beta for p in each.fragility], float
            ),
        )
        parts.append(weight * ndtr(-curve.beta_at(levels)))
    pf = np.minimum(np.sort(parts, axis=0).sum(0), 1)
    return tuple(
        FragilityPoint(water_level=level, pf=p, beta=beta_of(p))
        for level, p in zip(levels, pf, strict=True)
    )


def assemble_section(
    study: Study, stretch_length: float, section: Section, scenarios: Sequence[ScenarioResult]
) -> SectionResult:
    per_metre = section.sensitive_fraction / study.settings.length_effect.independent_length
    factor, allowed = max(1.0, per_metre * section.length), required_pf(study)
    limit = allowed and allowed / (1 + per_metre * stretch_length)
    weighted = list(zip(_weights(scenarios), scenarios, strict=True))
    governing = max(weighted, key=lambda pair: (pair[0] * (pair[1].pf or 0), pair[1].name))[1]
    cross = pf = cross_interval = interval = None
    if not any(each.error for each in scenarios):
        cross = _weighted_pf(scenarios)
        pf = cross if factor == 1 else any_fails([cross], factor)
        cross_interval = _interval(cross, [(w, s.pf or 0, s.interval) for w, s in weighted])
    if cross_interval:
        interval = any_fails(cross_interval[:1], factor), any_fails(cross_interval[1:], factor)
    # Without a failing sample, only the upper bound can place the section.
    ranked = interval[1] if interval and not pf else pf
    return SectionResult(
        name=section.name,
        length=section.length,
        length_factor=factor,
        survived_level=section.survived_level,
        cross_section_pf=cross,
        cross_section_beta=beta_of(cross),
        cross_section_interval=cross_interval,
        required_cross_section_pf=limit,
        required_cross_section_beta=beta_of(limit),
        pf=pf,
        beta=beta_of(pf),
        interval=interval,
        verdict=_verdict(cross, cross_interval, limit),
        category=_category(ranked, study.settings.requirement),
        governing_scenario=governing.name,
        fragility=_mixed_fragility(scenarios, governing),
        scenarios=tuple(scenarios),
    )


def with_shares(sections: Sequence[SectionResult]) -> tuple[SectionResult, ...]:
    total = math.fsum(section.pf or 0 for section in sections)
    return tuple(
        each.model_copy(update={"share": each.pf / total})
        if each.pf is not None and total
        else each
        for each in sections
    )


def assemble_stretch(study: Study, sections: Sequence[SectionResult]) -> StretchResult:
    known = [
        any_fails([_weighted_pf(each.scenarios)], each.length_factor)
        if each.pf is None
        else each.pf
        for each in sections
    ]
    at_least = max(any_fails(known), *known)
    pf = at_least if all(each.pf is not None for each in sections) else None
    interval = None if pf is None else _interval(pf, [(1, s.pf or 0, s.interval) for s in sections])
    return StretchResult(
        status="incomplete" if pf is None else "complete",
        length=math.fsum(each.length for each in sections),
        pf=pf,
        beta=beta_of(pf),
        interval=interval,
        pf_at_least=at_least,
        largest_section_pf=max(known),
        required_pf=required_pf(study),
        verdict=_verdict(pf, interval, required_pf(study)),
    )

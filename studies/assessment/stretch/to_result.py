"""From the computed stretch to the stored results of it and of its sections."""

import math

from ...results.schema import Calibrated, SectionResult, StretchResult, StretchYear
from ..scenario.case import INSTANTANEOUS, LOAD, PRIOR
from ..scenario.chance import verdict_on
from ..section.requirement import category_of, limits_of
from ..section.years import first_year_above
from .stretch import FIELD, INDEPENDENT, SHARED, Stretch

_SPANS = (25, 100)  # years, for the chance of getting through them


def section_results(stretch: Stretch) -> tuple[SectionResult, ...]:
    """Each section's result, with its pf under the study's assembly and its share of their sum."""
    chosen = stretch.sections(stretch.assembly)
    shared = stretch.sections(SHARED) if SHARED in stretch.rivers else {}
    total = math.fsum(chosen[each.name].pf for each in stretch.outcomes if each.complete)
    results = []
    for outcome in stretch.outcomes:
        assert outcome.result is not None
        update: dict[str, object] = {}
        if outcome.complete:
            own = chosen[outcome.name]
            update = {
                "pf": own.pf,
                "beta": own.beta if math.isfinite(own.beta) else None,
                "interval": own.interval,
                "category": category_of(own.bound, stretch.study.settings),
                "share": own.pf / total if total else None,
                "shared_pf": shared[outcome.name].pf if shared else None,
            }
        results.append(outcome.result.model_copy(update=update))
    return tuple(results)


def _pf_at_least(stretch: Stretch) -> float:
    """The stretch's pf, or a lower bound of it from the calculations that succeeded."""
    if (chance := stretch.chosen()) is not None:
        return chance.pf
    if stretch.study.settings.assembly == INDEPENDENT:
        return stretch.chance(INDEPENDENT).pf
    return max(each.cross_section_pf for each in stretch.outcomes)


def stretch_result(stretch: Stretch, calibrated: Calibrated | None) -> StretchResult:
    """The stored result of the whole stretch."""
    study, chance, annual = stretch.study, stretch.chosen(), stretch.annual
    settings, limit = study.settings, limits_of(study).stretch
    river = stretch.rivers.get(stretch.assembly) or stretch.rivers.get(SHARED)
    sections = stretch.sections(stretch.assembly)
    weakest = max(study.sections, key=lambda each: (sections[each.name].pf, each.name))
    load = weakest.scenarios[0].input(LOAD)
    prior = stretch.chosen(PRIOR) if stretch.has_history else None
    at_once = stretch.chosen(INSTANTANEOUS) if settings.flood else None
    start = settings.years.start if settings.years else 0
    years = () if annual is None else enumerate(annual.tolist(), start)
    # Over the years, floods that end differ in more than the peak that the tables know them by.
    through = {t: river.survival_through(t) for t in _SPANS} if river and not settings.flood else {}
    return StretchResult(
        status="complete" if chance else "incomplete",
        length=math.fsum(section.length for section in study.sections),
        pf=chance.pf if chance else None,
        beta=chance.beta if chance else None,
        interval=chance.interval if chance else None,
        pf_at_least=_pf_at_least(stretch),
        largest_section_pf=sections[weakest.name].pf,
        required_pf=limit,
        verdict=verdict_on(chance, limit),
        assembly=settings.assembly,  # type: ignore[arg-type]
        independent_pf=stretch.chance(INDEPENDENT).pf if chance else None,
        shared_pf=stretch.chance(SHARED).pf if SHARED in stretch.rivers else None,
        field_pf=stretch.chance(FIELD).pf if FIELD in stretch.rivers else None,
        fragility=river.fragility(load.distribution) if river and load else (),
        calibrated=calibrated,
        prior_pf=prior.pf if prior else None,
        survival_probability=river.survival_probability if river and stretch.has_history else None,
        survival_through=through,
        instantaneous_pf=at_once.pf if at_once else None,
        years=tuple(StretchYear(year=year, pf=pf) for year, pf in years),
        first_year_above=None if annual is None else first_year_above(start, annual, limit),
    )

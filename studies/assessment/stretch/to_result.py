"""From the assembled stretch to the records of it and its sections, and what they call for."""

import math
from collections.abc import Iterator, Sequence

from ...findings import Finding, finding
from ...results.schema import Calibrated, SectionResult, StretchResult, StretchYear
from ...study.checks.combinations import why_not_shared
from ...study.keys import SEMI_PROBABILISTIC
from ..scenario.case import INSTANTANEOUS, LOAD, PRESENT, PRIOR
from ..scenario.chance import verdict_on
from ..section.requirement import category_of, limits_of
from ..section.years import first_year_above
from .assemble import Stretch

UNLIKELY_RECORD = 0.05
_OFTEN = 0.01  # a pf at which decades without a breach are themselves evidence
_ROUGH_GRID = 0.15


def section_records(stretch: Stretch) -> tuple[SectionResult, ...]:
    """Each with the pf of the study's assembly, and its share of their sum."""
    shared, settings = stretch.shared_sections, stretch.study.settings
    chosen = shared if stretch.is_shared else {e.name: e.chances[PRESENT] for e in stretch.outcomes}
    total = math.fsum(chosen[each.name].pf for each in stretch.outcomes if each.complete)
    records = []
    for outcome in stretch.outcomes:
        assert outcome.record is not None
        update: dict[str, object] = {}
        if outcome.complete:
            own = chosen[outcome.name]
            update = {
                "pf": own.pf,
                "beta": own.beta if math.isfinite(own.beta) else None,
                "interval": own.interval,
                "category": category_of(own.bound, settings),
                "share": own.pf / total if total else None,
                "shared_pf": shared[outcome.name].pf if shared else None,
            }
        records.append(outcome.record.model_copy(update=update))
    return tuple(records)


def stretch_record(stretch: Stretch, calibrated: Calibrated | None) -> StretchResult:
    study, river, chance = stretch.study, stretch.river, stretch.chosen()
    settings, limit, independent = study.settings, limits_of(study).stretch, stretch.independent()
    own = {each.name: each.chances[PRESENT] for each in stretch.outcomes}
    sections = stretch.shared_sections if stretch.is_shared else own
    weakest = max(study.sections, key=lambda each: (sections[each.name].pf, each.name))
    load = weakest.scenarios[0].input(LOAD)
    has_record = any(section.has_record for section in study.sections)
    prior = stretch.chosen(PRIOR) if has_record else None
    at_once = stretch.chosen(INSTANTANEOUS) if settings.flood else None
    annual, start = stretch.annual, settings.years.start if settings.years else 0
    years = () if annual is None else enumerate(annual.tolist(), start)
    at_least = chance.pf if chance else independent.pf
    if chance is None and settings.assembly == "shared":  # which the independent pf is no bound of
        at_least = max(each.cross_section_pf for each in stretch.outcomes)
    return StretchResult(
        status="complete" if chance else "incomplete",
        length=math.fsum(section.length for section in study.sections),
        pf=chance.pf if chance else None,
        beta=chance.beta if chance else None,
        interval=chance.interval if chance else None,
        pf_at_least=at_least,
        largest_section_pf=sections[weakest.name].pf,
        required_pf=limit,
        verdict=verdict_on(chance, limit),
        assembly="shared" if settings.assembly == "shared" else "independent",
        independent_pf=independent.pf if chance else None,
        shared_pf=stretch.shared.pf if stretch.shared else None,
        fragility=river.fragility(load.distribution) if river and load else (),
        calibrated=calibrated,
        prior_pf=prior.pf if prior else None,
        survival_probability=river.survival_probability if river and has_record else None,
        instantaneous_pf=at_once.pf if at_once else None,
        years=tuple(StretchYear(year=year, pf=pf) for year, pf in years),
        first_year_above=None if annual is None else first_year_above(start, annual, limit),
    )


def stretch_findings(
    stretch: Stretch, record: StretchResult, sections: Sequence[SectionResult]
) -> Iterator[Finding]:
    study, settings = stretch.study, stretch.study.settings
    if settings.method in ("form", "sorm"):
        yield finding("unchecked", settings.method.upper())
    if record.verdict == "fail" and all(each.verdict == "pass" for each in sections):
        yield finding("sum-fails")
    if settings.method == SEMI_PROBABILISTIC or record.pf is None:
        return
    if stretch.river is None or stretch.shared is None:
        yield finding("not-shared", why_not_shared(settings, study.sections) or "")
    else:
        apart, shared = stretch.independent(), stretch.shared
        verdicts = [str(verdict_on(each, record.required_pf)) for each in (apart, shared)]
        if verdicts[0] != verdicts[1]:
            yield finding(
                "assemblies-differ",
                verdicts[0],
                detail=verdicts[1],
                independent=apart.pf,
                shared=shared.pf,
            )
        if settings.method == "auto" and (error := stretch.river.grid_error(apart)) > _ROUGH_GRID:
            yield finding("rough-shared", error=error)
    survival = record.survival_probability
    if survival is not None and survival < UNLIKELY_RECORD:
        yield finding("contradiction", "That the whole stretch survived", chance=survival)
    untested = (each for each in study.sections if not each.has_record and each.works is None)
    exposed = {each.name for each in untested}
    if math.fsum(each.pf or 0 for each in sections if each.name in exposed) > _OFTEN:
        yield finding("no-record", years=1 / record.pf)

"""One section's measures, and the options and news that it offers to the stretch's plan."""

from functools import partial
from typing import NamedTuple

from ..assessment.failures import attempted
from ..assessment.scenario.chance import beta_of
from ..assessment.scenario.strength import Strength
from ..assessment.scenario.validity import passed_limits
from ..findings import Finding, finding
from ..results.schema import Measure, SectionPlan
from ..study.keys import Works
from ..study.works import is_perfect
from .investigation.news import SectionNews, section_news
from .options import Design, Option, Site, discount_factors
from .river.tables import Basis, SectionTables, section_tables
from .widening import Widenings, widenings_of


class Task(NamedTuple):
    """A section to plan for. It has a `basis` where the stretch shares one river."""

    site: Site
    basis: Basis | None = None


class Planned(NamedTuple):
    """A section's stored result, and its options: first doing nothing, and last each widening."""

    result: SectionPlan
    options: list[Option]
    tables: SectionTables | None = None
    news: SectionNews | None = None  # what tests could tell, if the study has any


def _option(site: Site, works: Works | None, design: Design) -> Option:
    return Option(works, site.cost_of(works) if works else 0.0, design.annual, design.hazard)


def _measure(site: Site, option: Option) -> Measure:
    risk = option.hazard @ discount_factors(site.plan, len(option.hazard))
    return Measure(
        measure=option.measure,
        size=option.size,
        pf=option.annual[0],
        beta=beta_of(option.annual)[0],
        passes=bool(option.annual.max() <= site.limit),
        cost=option.cost,
        risk=float(risk) if site.plan.damage else None,
    )


def _fixed_design(site: Site, works: Works, present: Design) -> Design:
    return site.design(works) if works.filter is None else site.filtered(present, works.filter)


def _pile_findings(works: Works, design: Design) -> list[Finding]:
    """What is doubtful about a sheet pile; nothing for other works."""
    if works.sheet_pile is None:
        return []
    found = [finding("perfect-pile")] if is_perfect(works.sheet_pile) else []
    for case in (each.case for each in design.piece.analyses):
        if case.scenario.physics.model == "sheet-pile":
            passed = passed_limits(case, Strength(case.scenario.physics, case.medians))
            found += [edge.passed_at("medians") for edge in passed]
    return found


def _required(
    site: Site, present: Design, widenings: Widenings | None
) -> tuple[float | None, Option | None]:
    """The extra length that the cross-section's own limit asks for, and that as a measure."""
    found = widenings.required() if widenings else None
    if found is None:
        return None, None
    extra, design = found
    return extra, None if design is None else _option(site, site.widening(extra), design)


def plan_section(task: Task) -> Planned:
    """Compute each measure of the section, and what it needs to meet its own limit."""
    site, basis = task
    section, present = site.section, site.design(None)
    findings = []
    fixed = [(works, _fixed_design(site, works, present)) for works in site.fixed_measures()]
    widenings = widenings_of(site, present)
    extra, widening = _required(site, present, widenings)
    if not site.may_widen:  # the length that it would take is still worth knowing
        widenings = widening = None
    if extra is None and present.annual.max() > site.limit and section.works is None:
        findings.append(finding("out-of-reach"))
    for works, design in fixed:
        findings += [*_pile_findings(works, design), *design.findings]
    findings += [
        each for design in (widenings.designs if widenings else ()) for each in design.findings
    ]
    nothing, others = _option(site, None, present), [_option(site, *each) for each in fixed]
    news = None
    if site.plan.tests:
        work_out = partial(section_news, site, present, fixed, widenings)
        news = attempted("The value of tests", work_out, None, findings)
    lengths = {s.name: s.input("seepage_length") for s in present.piece.point.scenarios}
    result = SectionPlan(
        name=section.name,
        extra_seepage_length=extra,
        required_seepage_length={
            name: each.position + extra
            for name, each in lengths.items()
            if each and extra is not None
        },
        measures=tuple(_measure(site, each) for each in (nothing, widening, *others) if each),
        findings=tuple(findings),
    )
    options = [nothing, *others, *(widenings.options() if widenings else ())]
    designs = [present, *(design for _, design in fixed)]
    tables = section_tables(site, basis, designs, widenings) if basis else None
    return Planned(result, options, tables, news)


def failed_plan(task: Task, reason: str) -> Planned:
    """What stands for a section whose plan could not be computed."""
    doubt = finding("plan-failed", detail=reason)
    return Planned(SectionPlan(name=task.site.section.name, error=reason, findings=(doubt,)), [])

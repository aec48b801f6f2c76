"""The assessment, followed for each section by its measures and site investigations."""

from collections.abc import Sequence
from concurrent.futures import Executor

from ..assessment.assembly import beta_of
from ..assessment.run import cases_of, run_study
from ..assessment.tasks import Progress, run_tasks
from ..errors import Problems
from ..results.records import SectionPlan, StudyResult
from ..study.keys import SEMI_PROBABILISTIC
from ..study.study import Study
from .campaigns import Campaigns
from .measures import measures
from .site import Site

_NO_EVIDENCE = "The plan leaves the survived level out, as that tested the dike as it was."


def _plan_section(site: Site) -> SectionPlan:
    warnings: list[str] = []
    known: dict[float, Sequence[float]] = {0.0: site.probabilities(site.cases, warnings)}
    present_pf = site.combine(known[0.0])
    passes = (beta_of(present_pf) or 0) >= site.target_beta
    extra = site.extra_length(present_pf) if site.lengths() else None
    widening, campaigns = None, None
    if extra is not None and not passes:
        known[extra] = site.probabilities(site.widened(extra), warnings)
        widening = extra, site.combine(known[extra])
    if not site.lengths() or not (passes or widening):
        warnings.append("No seepage length meets the requirement, so no campaigns are ranked.")
    elif site.plan.tests:
        campaigns = Campaigns(site, widening[0] if widening else 0.0, known)
    options = tuple(measures(site, present_pf, widening, warnings))
    ranked = campaigns.ranked() if campaigns else ()
    if campaigns:
        warnings += campaigns.warnings
    return SectionPlan(
        name=site.name,
        extra_seepage_length=extra,
        required_seepage_length={} if extra is None else site.lengths(extra),
        measures=options,
        campaigns=ranked,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _failed(site: Site, reason: str) -> SectionPlan:
    return SectionPlan(name=site.name, error=reason, warnings=(f"The plan failed: {reason}",))


def check_plannable(study: Study) -> None:
    settings, problems = study.settings, Problems()
    if settings.plan is None:
        problems.add(study.source, "has no [plan]; add one with at least widening_cost")
    if settings.requirement is None:
        problems.add(study.source, "has no [requirement] to plan for; add annual_probability")
    if settings.method == SEMI_PROBABILISTIC:
        problems.add(f"{study.source}, method", "a plan needs probabilities; use auto")
    problems.raise_if_any()


def plan_study(
    study: Study,
    *,
    explain: bool = True,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> StudyResult:
    """`run_study`, with `plan` filled in from the study's [plan] table."""
    check_plannable(study)
    assert study.settings.plan is not None
    result = run_study(study, explain=explain, executor=executor, progress=progress)
    # Plain sampling cannot follow pf down to the requirement at a bearable cost.
    method = study.settings.method if study.settings.method in ("form", "sorm") else "auto"
    sites = [
        Site(
            name=section.name,
            length=section.length,
            target_beta=assessed.required_cross_section_beta or 0.0,
            cases=tuple(case.changed(method=method) for case in cases_of(study, section)),
            plan=study.settings.plan,
        )
        for section, assessed in zip(study.sections, result.sections, strict=True)
    ]
    plans = run_tasks(_plan_section, _failed, sites, executor, progress)
    for index, section in enumerate(study.sections):
        if section.survived_level is not None:
            warnings = (*plans[index].warnings, _NO_EVIDENCE)
            plans[index] = plans[index].model_copy(update={"warnings": warnings})
    return result.model_copy(update={"plan": tuple(plans)})

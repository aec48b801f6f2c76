"""The assessment, followed by each section's measures and campaigns, and the stretch's plan."""

from concurrent.futures import Executor
from dataclasses import replace

from ..assessment.failures import NO_ANSWER
from ..assessment.provenance import of_a_plan
from ..assessment.run import assessed_study
from ..assessment.section.requirement import limits_of
from ..assessment.tasks import Progress, quiet_models, run_tasks
from ..findings import finding
from ..problems import Problems
from ..results.result import StudyResult
from ..results.schema import with_findings
from ..study.keys import SEMI_PROBABILISTIC
from ..study.model import Study
from .investigation.advice import with_investigation
from .options import Site
from .river.tables import bases_of
from .section_plan import Task, failed_plan, plan_section
from .stretch_plan import plan_stretch

_NEGLIGIBLE = 0.02  # of a section's even share of the allowed pf: no plan widens it beyond that


def check_plannable(study: Study) -> None:
    """Refuse a study that lacks what a plan needs."""
    settings, problems = study.settings, Problems()
    if settings.plan is None:
        problems.add(study.source, "has no [plan]; add one with at least widening_cost")
    if settings.requirement is None:
        problems.add(study.source, "has no [requirement] to plan for; add annual_probability")
    if settings.method == SEMI_PROBABILISTIC:
        problems.add(f"{study.source}, method", "a plan needs probabilities; use auto")
    problems.raise_if_any()


@quiet_models()
def plan_study(
    study: Study,
    *,
    explain: bool = True,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> StudyResult:
    """Assess a study, and work out what to measure or build by its [plan] table.

    Args:
        study: What `load_study` or `make_study` gave.
        explain: False saves most of the time, by leaving out the sensitivities, what to investigate
            and the other models.
        executor: Runs the sections side by side. The numbers do not depend on it.
        progress: Is called with (done, total).

    Returns:
        What `run_study` gives, with `plan` and `stretch_plan` filled in.

    Raises:
        StudyError: If the study lacks what a plan needs.

    Examples:
        >>> from distributions import Gumbel
        >>> from studies import make_study, plan_study
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> settings = {"model": "bligh", "variables": site, "sections": sections}
        >>> settings["requirement"] = {"annual_probability": 1e-5}
        >>> settings["plan"] = {"widening_cost": 60}
        >>> planned = plan_study(make_study(settings), explain=False)
        >>> planned.stretch.verdict, planned.stretch_plan.verdict
        ('fail', 'pass')
    """
    check_plannable(study)
    result, stretch = assessed_study(study, explain, executor, progress)
    result = result.model_copy(update={"provenance": of_a_plan(result.provenance)})
    # Plain sampling cannot follow pf down to the requirement, and FORM has no sample to re-weight.
    study = replace(study, settings=study.settings.model_copy(update={"method": "auto"}))
    stretch_limit, limit = (each or 0.0 for each in limits_of(study))
    negligible = _NEGLIGIBLE * stretch_limit / len(study.sections)
    sites = [Site(study.settings, section, limit, negligible) for section in study.sections]
    bases = bases_of(stretch)
    tasks = [Task(site, bases.get(site.section.name)) for site in sites]
    planned = run_tasks(plan_section, failed_plan, tasks, executor, progress)
    result = result.model_copy(update={"plan": tuple(each.result for each in planned)})
    if not result.complete:
        return with_findings(result, finding("left-out", case="plan"))
    try:
        plan = plan_stretch(study, stretch, planned, executor)
        result = result.model_copy(update={"stretch_plan": plan})
        return with_investigation(study, result, [each.news for each in planned])
    except NO_ANSWER as error:
        return with_findings(result, finding("plan-failed", detail=str(error)))

"""The weakest sections under other models of piping, with all else as in the study.

Each model has its own priors. The mechanisms, scenarios, exit points, history, flood, works and
method stay, so a section's pf under another model can be set beside its own.
"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from functools import partial

from ...problems import BAD_INPUT
from ...results.schema import ScenarioResult, SectionByModel, SectionResult
from ...results.views import scenarios_of
from ...study.keys import SEMI_PROBABILISTIC, Solver
from ...study.model import Scenario, Section, Study, every_scenario
from ...study.works import with_scenarios
from ..assess_section import Task, assess_section, lost_section
from ..explain.other_models import models_to_compare
from ..tasks import run_tasks

# Each other model takes as long as the study's own, so only a few sections are compared, and none
# with more scenarios than this over all of its exit points.
_MOST_SECTIONS, _MOST_SCENARIOS = 5, 40


def _scenario_under(scenario: Scenario, model: str) -> Scenario:
    """The scenario with this model, in the first year."""
    quick = Solver(boil=scenario.physics.solver.boil)
    return scenario.changed(model=model, solver=quick, has_years=False)


def _section_under(section: Section, model: str) -> Section | None:
    """The section with this model; None if the study does not give what that needs."""
    try:
        return with_scenarios(section, partial(_scenario_under, model=model))
    except BAD_INPUT:
        return None


def _can_be_compared(section: Section) -> bool:
    """Whether a model of piping decides it, which none does behind a sheet pile."""
    scenarios = list(every_scenario([section]))
    has_pile = section.works is not None and section.works.sheet_pile is not None
    has_piping = all("piping" in each.physics.mechanisms for each in scenarios)
    return has_piping and not has_pile and len(scenarios) <= _MOST_SCENARIOS


def _row(model: str, section: SectionResult) -> SectionByModel:
    factors = (each for each in section.governing.inputs if each.name == "model_factor")
    factor = next((each for each in factors if each.used), None)
    return SectionByModel(
        model=model,
        cross_section_pf=section.cross_section_pf,
        cross_section_beta=section.cross_section_beta,
        cross_section_interval=section.cross_section_interval,
        verdict=section.verdict,
        model_factor_median=factor.median if factor else None,
        model_factor_sd=factor.sd if factor else None,
    )


def _with_comparison(own: SectionResult, by_model: Mapping[str, SectionResult]) -> SectionResult:
    """The section's result with each model's pf, and each model's β in its scenarios."""
    betas = {
        (model, scenario.name): scenario.beta
        for model, section in by_model.items()
        for point, scenario in scenarios_of(section)
        if point == own.governing_exit_point
    }

    def with_betas(scenario: ScenarioResult) -> ScenarioResult:
        models = tuple(
            each.model_copy(update={"beta": betas.get((each.model, scenario.name))})
            for each in scenario.models
        )
        return scenario.model_copy(update={"models": models})

    points = tuple(
        point.model_copy(update={"scenarios": tuple(map(with_betas, point.scenarios))})
        for point in own.exit_points
    )
    rows = tuple(_row(model, each) for model, each in by_model.items())
    scenarios = tuple(map(with_betas, own.scenarios))
    return own.model_copy(update={"models": rows, "scenarios": scenarios, "exit_points": points})


def with_other_models(
    study: Study, sections: Sequence[SectionResult], executor: Executor | None
) -> tuple[SectionResult, ...]:
    """These results of the study's sections, the weakest with their `models`."""
    if study.settings.method == SEMI_PROBABILISTIC:
        return tuple(sections)
    given = {each.name: each for each in study.sections}
    usable = (each for each in sections if each.pf and _can_be_compared(given[each.name]))
    weakest = sorted(usable, key=lambda each: (-(each.pf or 0), each.name))[:_MOST_SECTIONS]
    settings = study.settings.model_copy(update={"years": None})
    found, tasks = {}, {}
    for own in weakest:
        section, limit = given[own.name], own.required_cross_section_pf
        first, *others = models_to_compare(section.scenarios[0].physics)
        found[own.name] = {first: own}
        for model in others:
            if changed := _section_under(section, model):
                tasks[own.name, model] = Task(settings, changed, limit, "stored")
    outcomes = run_tasks(assess_section, lost_section, list(tasks.values()), executor, None)
    for (name, model), outcome in zip(tasks, outcomes, strict=True):
        assert outcome.result is not None
        found[name][model] = outcome.result
    return tuple(
        _with_comparison(each, found[each.name]) if each.name in found else each
        for each in sections
    )

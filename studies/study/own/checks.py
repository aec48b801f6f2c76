"""What is tried of a user's model before a run, and what a result must say of it."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor

import numpy as np

from limitstates import LimitState, Model
from limitstates.arrays import Array
from limitstates.derivation import forms_of
from limitstates.margin import quiet_head, requirements

from ...errors import InputError, StudyError
from ...findings import Finding, finding
from ...problems import Problems
from ..model import Scenario, Section, Study, every_scenario
from ..priors import CALIBRATED
from .model import fixed_variables, variables_with_defaults

_TRIED = np.array([0.5, 0.3, 0.7])  # quantiles of every variable, the median first
_SAME = 1e-6  # relative; loose enough for a function that iterates


def _with_own_model(scenarios: Sequence[Scenario]) -> list[Scenario]:
    """Those that run it. Behind a sheet pile only the dike's history may still do so."""
    both = (each for scenario in scenarios for each in (scenario, scenario.before) if each)
    return [each for each in both if each.physics.runs_own_model]


def _try(state: LimitState, values: dict[str, Array]) -> None:
    heads = np.broadcast_to(quiet_head(state, values), _TRIED.shape)
    medians = {name: value[0] for name, value in values.items()}
    if not np.isfinite(heads[0]):
        point = ", ".join(f"{name}={value:.4g}" for name, value in medians.items())
        raise InputError(
            f"your model {state.model} returns {heads[0]} at the medians ({point}); it must "
            "return a critical head in metres, so check its formula and its units"
        )
    if not np.isclose(quiet_head(state, medians), heads[0], rtol=_SAME, atol=0):
        raise InputError(
            f"your model {state.model} gives a point another head in an array than alone; it must "
            "treat each point by itself, without np.mean, np.max or random numbers"
        )
    state.out_of_range(**values)


def try_own_model(sections: Sequence[Section], file: str, problems: Problems) -> None:
    """Call it at a few points of each section, so that a mistake in it shows before a long run."""
    for section in sections:
        for scenario in _with_own_model(section.scenarios):
            state, before = scenario.physics.states["piping"], problems.count
            taken = requirements(state, scenario.used, levels=False).used
            inputs = (each for each in scenario.inputs if each.name in taken)
            values = {each.name: each.distribution.ppf(_TRIED) for each in inputs}
            with (
                problems.at(f"{file}, model, at section {section.name}"),
                np.errstate(all="ignore"),
            ):
                _try(state, values)
            if problems.count > before:
                return


def _values_given_twice(model: Model, scenarios: Sequence[Scenario]) -> Iterator[Finding]:
    """Which value counts, where both the user's function and the study have one."""
    in_study = {each.name for scenario in scenarios for each in scenario.inputs}
    if fixed := [name for name in fixed_variables(model) if forms_of(name) & in_study]:
        yield finding("own-model-bound", model.name, variables=fixed)
    by_prior: set[str] = set()
    by_study: set[str] = set()
    defaults = variables_with_defaults(model)
    for scenario in scenarios:
        plan = requirements(scenario.physics.states["piping"], scenario.used, levels=False)
        for name in defaults & plan.used.union(dict(plan.steps)):
            forms = forms_of(name) & plan.used
            is_assumed = forms and not any(map(scenario.gives, forms))
            (by_prior if is_assumed else by_study).add(name)
    if by_prior:
        yield finding("own-default-assumed", model.name, variables=sorted(by_prior))
    if by_study:
        yield finding("own-default-given", model.name, variables=sorted(by_study))


def doubts_of_own_model(sections: Sequence[Section]) -> Iterator[Finding]:
    """That it is not validated, and what is assumed for it that was meant for other models."""
    if not (scenarios := _with_own_model(list(every_scenario(sections)))):
        return
    physics = scenarios[0].physics
    state = physics.states["piping"]
    model = state.definition
    yield finding("own-model", model.name)
    yield from _values_given_twice(model, scenarios)
    if model.unsafe_bias:
        yield finding(
            "model-bias", model.name, detail=model.unsafe_bias, variables=["model_factor"]
        )
    assumed = {
        name
        for each in scenarios
        for name in requirements(state, each.used).used
        if name in CALIBRATED and not each.gives(name)
    }
    if model.factor is None:
        yield finding("own-model-exact", model.name)
    elif model.factor in assumed:
        factor = physics.prior(model.factor).distribution
        yield finding("own-model-error", model.name, mean=factor.mean, sd=factor.sd)
    if constants := sorted(assumed - {"model_factor"}):
        yield finding("own-model-priors", model.name, case=physics.priors, variables=constants)
    elif physics.priors == "measured":
        yield finding("ignored", model.name, case="priors-not-fitted")


def _name(model: Model) -> str:
    return model.name


def check_can_be_sent(study: Study, executor: Executor | None) -> None:
    """Send it to a worker. Only trying tells, since threads and some clusters take a lambda."""
    if executor is None or (model := study.reading.original.own_model) is None:
        return
    try:
        executor.submit(_name, model).result()
    except Exception as error:  # pickle raises several kinds, and so does each executor
        raise StudyError(
            f"{study.source}, model: your model {model.name} did not reach the executor's workers "
            f"({type(error).__name__}: {error}). Another process cannot take a lambda or a "
            "function made inside another: define it, and its limits, with def at the top of a "
            "module that the workers can import, or run without an executor"
        ) from error

"""Which uncertainty drives a scenario, before any history: for g, and for the failure event."""

import math
from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from reliability import Indices, chaos_sobol, failure_indices, shapley, sobol
from reliability.levels.indices import event_indices
from reliability.levels.nets import NETS

from ...findings import Finding, engine_finding
from ...results.schema import Sensitivity, Share
from ..scenario.analysis import Analysis
from ..scenario.case import LOAD, Case

_GOOD_EXPANSION = 0.003  # the share of the variance that it may miss
_EXPANSION_SAMPLES = 512
_SAMPLES_FOR_EACH_TERM = 3  # with fewer, an expansion fits its samples but not g
_MOST_VARIABLES_OF_DEGREE_4 = 8  # beyond which it has too many terms


class _Samples(NamedTuple):
    """The samples for the indices of g, those of failure, and Shapley's effects."""

    margin: int
    event: int
    effects: int


# Each gives its indices to a few hundredths, in about the time that pf itself took.
_USUAL, _WITH_FLOOD, _COSTLY = (
    _Samples(4096, 512, 1024),
    _Samples(1024, 512, 1024),
    _Samples(256, 128, 128),
)


def _samples(case: Case) -> _Samples:
    physics = case.scenario.physics
    return _COSTLY if physics.is_costly else _WITH_FLOOD if physics.flood else _USUAL


class Sensitivities(NamedTuple):
    indices: Sensitivity = Sensitivity()
    sobol_method: Literal["chaos", "sampling"] | None = None
    validation_error: float | None = None
    findings: tuple[Finding, ...] = ()


def uncertain_but_unused(case: Case) -> list[str]:
    unused = (each for each in case.scenario.inputs if each.name not in case.scenario.used)
    return [each.name for each in unused if not each.distribution.is_constant]


def _correlated_groups(case: Case) -> dict[str, list[str]]:
    """The sets of variables that correlations join, each under its names joined by "+"."""
    groups: list[set[str]] = []
    for pair in case.inputs.correlation:
        linked = [group for group in groups if group & set(pair)]
        groups = [group for group in groups if group not in linked] + [set(pair).union(*linked)]
    return {"+".join(sorted(group)): sorted(group) for group in groups}


def _of_the_margin(case: Case, groups: dict[str, list[str]]) -> Indices:
    """The indices of g: by an expansion, or by sampling where kinks or heavy tails defeat that."""
    g, inputs = case.g, case.inputs
    degree = 2 if len(inputs.random_names) > _MOST_VARIABLES_OF_DEGREE_4 else 4
    quadratic_terms = math.comb(len(inputs.random_names) + 2, 2)
    if quadratic_terms * _SAMPLES_FOR_EACH_TERM <= _EXPANSION_SAMPLES:
        fitted = chaos_sobol(
            g, inputs, samples=_EXPANSION_SAMPLES, max_degree=degree, groups=groups, seed=case.seed
        )
        if fitted.validation_error is not None and fitted.validation_error < _GOOD_EXPANSION:
            return fitted
    return sobol(g, inputs, samples=_samples(case).margin, groups=groups, seed=case.seed)


def _of_the_event(analysis: Analysis, groups: dict[str, list[str]]) -> Indices:
    """The indices of failing, from the sample of critical levels where there is one."""
    case, sampled = analysis.case, analysis.sampled
    size = _samples(case).event
    if sampled is None:
        return failure_indices(
            case.g,
            case.inputs,
            samples=size,
            groups=groups,
            analysis=analysis.point,
            seed=case.seed,
        )
    random = sampled.sampler.others.random_names
    grouped = {name for names in groups.values() for name in names}
    members = groups | {name: [name] for name in random if name not in grouped}
    masks = {label: np.isin(random, names) for label, names in members.items()}
    return event_indices(
        sampled.sampler, sampled.sample, LOAD, masks, net_size=size // NETS, seed=case.seed
    )


def _intervals(indices: Indices, values: Mapping[str, float]) -> dict[str, tuple[float, float]]:
    """The intervals of an expansion's indices.

    It may have put what it misses on the wrong variables, and its fit has noise.
    """
    error = indices.validation_error or 0.0
    reach = error + 2 * math.sqrt(error / _EXPANSION_SAMPLES)
    return {name: (max(v - reach, 0.0), min(v + reach, 1.0)) for name, v in values.items()}


def sensitivities_of(analysis: Analysis) -> Sensitivities:
    """All indices of one scenario."""
    case, groups = analysis.case, _correlated_groups(analysis.case)
    margin, event = _of_the_margin(case, groups), _of_the_event(analysis, groups)
    idle = dict.fromkeys(uncertain_but_unused(case), Share(value=0, interval=(0, 0)))
    shown = [*case.inputs.random_names, *groups]

    def shares(
        values: Mapping[str, float], ends: Mapping[str, tuple[float, float]]
    ) -> dict[str, Share]:
        names = (name for name in shown if name in values)
        return {n: Share(value=min(values[n], 1.0), interval=ends[n]) for n in names} | idle

    effects = {}
    if groups:
        found = shapley(case.g, case.inputs, samples=_samples(case).effects, seed=case.seed)
        effects = shares(found.effect, found.interval)
    indices = Sensitivity(
        sobol_first=shares(margin.first, margin.first_interval or _intervals(margin, margin.first)),
        sobol_total=shares(margin.total, margin.total_interval or _intervals(margin, margin.total)),
        failure_first=shares(event.first, event.first_interval),
        failure_total=shares(event.total, event.total_interval),
        shapley=effects,
    )
    notes = (
        engine_finding("rough", each.method, text)
        for each in (margin, event)
        for text in each.warnings
    )
    method: Literal["chaos", "sampling"] = "chaos" if margin.method == "chaos" else "sampling"
    return Sensitivities(indices, method, margin.validation_error, tuple(notes))

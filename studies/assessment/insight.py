"""What explains a scenario's probability: sensitivities, fragility and the other models."""

from collections.abc import Mapping

import numpy as np
from scipy.special import ndtri

from limitstates.margin import quiet_head
from reliability import Result, failure_indices, form, fragility, shapley, sobol

from ..results.records import FragilityPoint, ModelComparison, Sensitivity, Share
from .case import Case
from .validity import reference_point

_COMPARED = ("design-formula", "full-solver", "sellmeijer-2011", "bligh")
_LEVELS = 12


def _shares(
    values: Mapping[str, float], ends: Mapping[str, tuple[float, float]]
) -> dict[str, Share]:
    return {name: Share(value=value, interval=ends[name]) for name, value in values.items()}


def _correlated_groups(case: Case) -> dict[str, list[str]]:
    groups: list[set[str]] = []
    for pair in case.inputs.correlation:
        linked = [group for group in groups if group & set(pair)]
        groups = [group for group in groups if group not in linked] + [set(pair).union(*linked)]
    return {"+".join(sorted(group)): sorted(group) for group in groups}


def uncertain_but_unused(case: Case) -> list[str]:
    unused = (each for each in case.scenario.inputs if each.name not in case.scenario.used)
    return [each.name for each in unused if not each.distribution.is_constant]


def sensitivity(case: Case, result: Result) -> tuple[Sensitivity, list[str]]:
    """Of g and of the failure event, before any update on a survived level."""
    g, inputs, groups = case.g, case.inputs, _correlated_groups(case)
    # The direct solver is 50,000 times slower than its fast path, so it gets fewer samples.
    solver = case.settings.solver
    slow = "solver" in case.settings.model and not (solver.fast_path and solver.panels == 32)
    size, for_variance = (128, 256) if slow else (1024, 8192)  # 8192 gives Sobol indices to 0.01
    variance = sobol(g, inputs, samples=for_variance, groups=groups, seed=case.seed)
    known = result if case.survived_level is None else None
    event = failure_indices(g, inputs, samples=size, groups=groups, analysis=known, seed=case.seed)
    tables = {
        "sobol_first": _shares(variance.first, variance.first_interval),
        "sobol_total": _shares(variance.total, variance.total_interval),
        "failure_first": _shares(event.first, event.first_interval),
        "failure_total": _shares(event.total, event.total_interval),
    }
    if groups:
        effects = shapley(g, inputs, samples=size, seed=case.seed)
        tables["shapley"] = _shares(effects.effect, effects.interval)
    idle = dict.fromkeys(uncertain_but_unused(case), Share(value=0, interval=(0, 0)))
    shown = {*inputs.random_names, *groups}
    tables = {
        k: {n: s for n, s in table.items() if n in shown} | idle for k, table in tables.items()
    }
    notes = [w for w in (*variance.warnings, *event.warnings) if w not in result.warnings]
    return Sensitivity(**tables), [f"Sensitivity: {note}" for note in notes]


def fragility_points(case: Case, result: Result) -> tuple[tuple[FragilityPoint, ...], list[str]]:
    """From where there is a net load up to a rare level, or to past the design point."""
    water, medians = case.inputs.marginals["water_level"], case.medians
    dry = medians["exit_level"]
    peak = max(water.from_standard(5.0), reference_point(case, result)["water_level"])
    top = dry + max(1.2 * (peak - dry), 1.0)
    levels = np.linspace(dry + 0.25 * (top - dry), top, _LEVELS)
    if case.survived_level is not None:
        levels = np.append(levels, case.survived_level)
    curve = fragility(case.g, case.inputs, variable="water_level", values=levels)
    pf, beta = curve.pf, curve.beta
    if case.survived_level is not None:  # g falls with the level, so the curve is cut off there
        proven = pf[curve.values == case.survived_level][0]
        with np.errstate(invalid="ignore", divide="ignore"):
            pf = np.maximum(pf - proven, 0) / (1 - proven)
        beta = -ndtri(pf)
    points = zip(curve.values, pf, beta, strict=True)
    return (
        tuple(FragilityPoint(water_level=h, pf=p, beta=b) for h, p, b in points),
        [f"Fragility: {note}" for note in curve.warnings[:1]],
    )


def compare_models(case: Case) -> tuple[ModelComparison, ...]:
    compared = []
    for model in dict.fromkeys((case.settings.model, *_COMPARED)):
        try:
            other = case.changed(model=model, mechanisms=("piping",))
        except ValueError:  # the study does not give what this model needs
            continue
        state, result = other.states["piping"], form(other.g, other.inputs, tolerance=0.01)
        assumed = [
            each.name
            for each in other.scenario.inputs
            if each.origin == "assumed" and each.name in other.scenario.used - case.scenario.used
        ]
        notes = [f"assumes {', '.join(assumed)}"] if assumed else []
        notes += state.out_of_range(**reference_point(other, result))
        head = quiet_head(state, other.medians)
        compared.append(
            ModelComparison(model=model, critical_head=head, beta=result.beta, notes=tuple(notes))
        )
    return tuple(compared)

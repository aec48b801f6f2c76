"""The same scenario under the other models of piping, each with its own priors."""

import math
from functools import partial

from limitstates.margin import limits_passed
from reliability import Result, form
from reliability.levels.design_point import first_order
from reliability.levels.ladder import descend
from reliability.levels.sampler import Sampler

from ...problems import BAD_INPUT
from ...results.schema import ModelComparison
from ...study.priors import BEST_ESTIMATE
from ..scenario.case import LOAD, Case
from ..scenario.strength import Strength

_COMPARED = ("design-formula", "full-solver", "sellmeijer-2011", "bligh")


def _first_order(case: Case) -> Result:
    """The levels give the design point sooner than FORM on the kinks of a tabulated line."""
    found = None
    if not (case.load_is_correlated or case.scenario.physics.is_costly):
        model = partial(Strength, case.scenario.physics)
        sampler = Sampler(model, case.g, case.inputs, LOAD, seed=case.seed, budget=math.inf)
        if sampler.dimension:
            nearest = descend(sampler.parts_at, sampler.dimension, sampler.load)
            found = first_order(nearest, case.g, case.inputs, LOAD)
    return found or form(case.g, case.inputs, tolerance=0.01)


def compare_models(case: Case) -> tuple[ModelComparison, ...]:
    """Piping alone and at once, before any record."""
    physics, compared = case.scenario.physics, []
    best = (BEST_ESTIMATE,) if physics.priors == "measured" else ()
    for model in dict.fromkeys((physics.model, *best, *_COMPARED)):
        try:
            other = case.changed(model=model, mechanisms=("piping",), flood=None, has_years=False)
        except BAD_INPUT:  # the study does not give what this model needs
            continue
        result = _first_order(other)
        assumed = [
            each.name
            for each in other.scenario.inputs
            if each.origin == "assumed" and each.name not in case.scenario.used
        ]
        notes = [f"assumes {', '.join(assumed)}"] if assumed else []
        typical = Strength(other.scenario.physics, other.medians)
        point = (
            Strength(other.scenario.physics, result.design_point) if result.converged else typical
        )
        notes += [limit.message for limit in limits_passed(point.states["piping"], point.values)]
        head = typical.heads["piping"]
        compared.append(
            ModelComparison(model=model, critical_head=head, beta=result.beta, notes=tuple(notes))
        )
    return tuple(compared)

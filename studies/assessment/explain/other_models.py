"""The models of piping that a study is compared with, and the head that each resists."""

from limitstates.margin import limits_passed

from ...problems import BAD_INPUT
from ...results.schema import ModelComparison
from ...study.physics import Physics
from ...study.priors import BEST_ESTIMATE
from ..scenario.case import Case
from ..scenario.strength import Strength

_COMPARED = ("design-formula", "full-solver", "sellmeijer-2011", "bligh")


def models_to_compare(physics: Physics) -> tuple[str, ...]:
    """The study's own model, and then those to compare it with."""
    best = (BEST_ESTIMATE,) if physics.priors == "measured" else ()
    return tuple(dict.fromkeys((physics.model, *best, *_COMPARED)))


def compare_models(case: Case) -> tuple[ModelComparison, ...]:
    """Each model's critical head at the medians. `with_other_models` adds the βs."""
    compared = []
    for model in models_to_compare(case.scenario.physics):
        try:
            other = case.changed(model=model, mechanisms=("piping",), flood=None, has_years=False)
        except BAD_INPUT:  # the study does not give what this model needs
            continue
        assumed = [
            each.name
            for each in other.scenario.inputs
            if each.origin == "assumed" and each.name not in case.scenario.used
        ]
        typical = Strength(other.scenario.physics, other.medians)
        notes = [f"assumes {', '.join(assumed)}"] if assumed else []
        notes += [each.message for each in limits_passed(typical.states["piping"], typical.values)]
        head = typical.heads["piping"]
        compared.append(
            ModelComparison(model=model, critical_head=head, beta=None, notes=tuple(notes))
        )
    return tuple(compared)

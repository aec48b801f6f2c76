"""Reliability engines and sensitivity for any limit state g; failure is g < 0.

g takes the variables of a `distributions.Joint` by name: flat arrays, and single numbers for
constants. It returns one value for each point. If it has a method `check_inputs`, that is first
called with the medians.
"""

from .approximation.form import form
from .approximation.sorm import SormResult, sorm
from .automatic.analyze import analyze
from .conditional.fragility import FragilityCurve, fragility
from .conditional.information import Preposterior, preposterior
from .conditional.parameter import solve_parameter
from .conditional.survival import UpdatedResult, update_on_survival
from .levels.critical import CriticalLevels, SampledFragility, critical_levels
from .problem import LimitStateError
from .results import Result
from .sampling.importance import importance_sampling
from .sampling.monte_carlo import monte_carlo
from .sampling.subset import subset_simulation
from .scalars import vectorize
from .sensitivity.chaos import chaos_sobol
from .sensitivity.event import failure_indices
from .sensitivity.indices import Indices
from .sensitivity.moments import BetaDerivatives, beta_derivatives
from .sensitivity.shapley import ShapleyEffects, shapley
from .sensitivity.sobol import sobol
from .systems import parallel, series

__all__ = [
    "BetaDerivatives",
    "CriticalLevels",
    "FragilityCurve",
    "Indices",
    "LimitStateError",
    "Preposterior",
    "Result",
    "SampledFragility",
    "ShapleyEffects",
    "SormResult",
    "UpdatedResult",
    "analyze",
    "beta_derivatives",
    "chaos_sobol",
    "critical_levels",
    "failure_indices",
    "form",
    "fragility",
    "importance_sampling",
    "monte_carlo",
    "parallel",
    "preposterior",
    "series",
    "shapley",
    "sobol",
    "solve_parameter",
    "sorm",
    "subset_simulation",
    "update_on_survival",
    "vectorize",
]

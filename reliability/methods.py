"""The table of engines, for callers that choose one by name."""

import inspect
from collections.abc import Callable
from typing import Any

from distributions import Joint
from distributions.errors import ParameterError

from .approximation.form import form
from .approximation.sorm import sorm
from .automatic.analyze import analyze
from .problem import Margin
from .results import Result
from .sampling.importance import importance_sampling
from .sampling.monte_carlo import monte_carlo
from .sampling.subset import subset_simulation

METHODS: dict[str, Callable[..., Result]] = {
    "auto": analyze,
    "form": form,
    "sorm": sorm,
    "monte-carlo": monte_carlo,
    "importance-sampling": importance_sampling,
    "subset": subset_simulation,
}


def options_of(method: str) -> set[str]:
    if method not in METHODS:
        raise ParameterError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    return set(inspect.signature(METHODS[method]).parameters) - {"g", "inputs"}


def run_method(method: str, g: Margin, inputs: Joint, seed: int | None, **options: Any) -> Result:
    """Run an engine, with the seed if it samples."""
    seeded = {"seed": seed} if "seed" in options_of(method) else {}
    return METHODS[method](g, inputs, **seeded, **options)

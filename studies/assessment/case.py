"""One scenario of one section, as a problem for the engines."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from distributions import Joint
from limitstates import LimitState
from reliability import Result, parallel, update_on_survival
from reliability.methods import options_of, run_method
from reliability.problem import Margin
from reliability.systems import reroute

from ..study.inputs import Input
from ..study.keys import Settings
from ..study.priors import prior
from ..study.step4_build_distributions import needs
from ..study.study import Scenario, limit_states

_DESIGN_PROBABILITY = 1e-3  # of the water level for factors of safety, without a requirement


def _below_a_right_angle(**values: Any) -> dict[str, Any]:
    """A normal tail past 90° would give NaN, and that would swamp the pf of a very safe section.

    Such grains are no easier to roll than at 89°. `check_plausible` refuses more than a far tail.
    """
    return values | {"bedding_angle": np.minimum(values["bedding_angle"], 89.0)}


@dataclass(frozen=True)
class Case:
    settings: Settings
    section: str
    scenario: Scenario
    survived_level: float | None

    @cached_property
    def states(self) -> dict[str, LimitState]:
        return limit_states(self.settings)

    @cached_property
    def g(self) -> Margin:
        system = parallel(*self.states.values())
        if "bedding_angle" not in self.inputs.random_names:
            return system
        return reroute(system, self.inputs.names, _below_a_right_angle)

    @cached_property
    def inputs(self) -> Joint:
        return self.scenario.joint(self.settings)

    @property
    def medians(self) -> dict[str, Any]:
        return {name: marginal.median for name, marginal in self.inputs.marginals.items()}

    @property
    def design_water_level(self) -> float:
        requirement = self.settings.requirement
        probability = requirement.annual_probability if requirement else _DESIGN_PROBABILITY
        return float(self.inputs.marginals["water_level"].isf(probability))

    @property
    def seed(self) -> int:
        """From the names, so that neither the order of the sections nor the worker matters."""
        key = f"{self.settings.seed}\n{self.section}\n{self.scenario.name}".casefold()
        return int.from_bytes(hashlib.sha256(key.encode()).digest()[:6])

    def changed(self, *inputs: Input, **settings: Any) -> "Case":
        """With other inputs or settings, and the priors those need. It has survived nothing."""
        updated = self.settings.model_copy(update=settings)
        known = {each.name: each for each in (*self.scenario.inputs, *inputs)}
        used, missing = needs(limit_states(updated).values(), known)
        if missing:
            raise ValueError(f"{updated.model} needs {', '.join(missing)}")
        known |= {name: prior(name) for name in sorted(used - known.keys())}
        scenario = replace(self.scenario, inputs=tuple(known.values()), used=used)
        return Case(updated, self.section, scenario, None)

    def solve(self) -> Result:
        method, sampling = self.settings.method, self.settings.sampling
        accepted = options_of(method)
        options: dict[str, Any] = {}
        if "target_cov" in accepted:
            options["target_cov"] = sampling.target_cov
        if budget := sampling.max_evaluations:
            if "max_evaluations" in accepted:
                options["max_evaluations"] = budget
            if "samples" in accepted:  # which for subset simulation are those of one level
                options["samples"] = min(20_000, budget // 10) if method == "subset" else budget
        if self.survived_level is None:
            return run_method(method, self.g, self.inputs, self.seed, **options)
        return update_on_survival(
            self.g,
            self.inputs,
            variable="water_level",
            survived=self.survived_level,
            method=method,
            seed=self.seed,
            **options,
        )

"""A section under study for improvement, and the seepage length that it needs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from reliability.conditional.parameter import find_value

from ..assessment.assembly import beta_of
from ..assessment.case import Case
from ..study.keys import Plan

_SLACK = 0.002  # in β, about the sampling error


@dataclass(frozen=True)
class Site:
    name: str
    length: float
    target_beta: float
    cases: tuple[Case, ...]
    plan: Plan

    def probabilities(self, cases: Sequence[Case], warnings: list[str]) -> list[float]:
        """Each scenario's pf. Where no failure was found, its upper bound."""
        found = []
        for result in (case.solve() for case in cases):
            if math.isnan(result.pf):
                raise ValueError(" ".join(result.warnings))
            warnings += () if result.converged else result.warnings
            found.append(result.interval[1] if result.interval and not result.pf else result.pf)
        return found

    def combine(self, probabilities: Sequence[float]) -> float:
        pairs = zip(self.cases, probabilities, strict=True)
        return min(math.fsum(case.scenario.weight * pf for case, pf in pairs), 1.0)

    def lengths(self, extra: float = 0.0) -> dict[str, float]:
        """By scenario; empty where the models have no seepage length."""
        inputs = {c.scenario.name: c.scenario.input("seepage_length") for c in self.cases}
        used = all("seepage_length" in case.scenario.used for case in self.cases)
        return {name: each.position + extra for name, each in inputs.items() if each and used}

    def widened(self, extra: float) -> list[Case]:
        return [shifted(case, "seepage_length", extra) for case in self.cases]

    def extra_length(self, present_pf: float) -> float | None:
        """What the requirement needs; below 0 if there is length to spare, None if out of reach."""
        shortest, known = min(self.lengths().values()), {0.0: beta_of(present_pf) or 0.0}

        def beta_at(extra: float) -> float:
            if extra not in known:
                known[extra] = (
                    beta_of(self.combine(self.probabilities(self.widened(extra), []))) or 0.0
                )
            return known[extra]

        # Aiming just above the target makes the length that is found a passing one.
        goal, near = self.target_beta + _SLACK, 0.0
        short = known[0.0] < goal
        for factor in (1.5, 2.5, 5, 12, 40) if short else (0.7, 0.45, 0.2):
            far = (factor - 1) * shortest
            try:
                if (beta_at(far) < goal) != short:
                    return find_value(beta_at, goal, (min(near, far), max(near, far)), _SLACK)
            except ValueError:
                if short:
                    raise
                break  # so short a length is outside what its distribution allows
            near = far
        return None


def shifted(case: Case, variable: str, distance: float) -> Case:
    given = case.scenario.input(variable)
    assert given is not None
    return case.changed(given.moved(distance)) if distance else case

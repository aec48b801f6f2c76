"""The stretch's plan against enumeration, on generated stretches: `python -m benchmarks.optimum`.

It exits with 1 if a plan is over 2% dearer than the optimum, or lies further from it than it says.
"""

import argparse
import math
from typing import NamedTuple

from studies import make_study, plan_study
from tests.studies.planning.enumeration import ASSEMBLIES, generate, least_cost, passes, works_of

_ALLOWED = 0.02  # of the optimum
_ROUNDING = 1e-9


class Outcome(NamedTuple):
    """The plan's cost and the `least`, which are endless where nothing passes, and its `gap`."""

    cost: float
    least: float
    gap: float

    @property
    def excess(self) -> float:
        if math.isclose(self.cost, self.least):
            return 0.0
        return self.cost / self.least - 1 if self.least else math.inf

    @property
    def is_wrong(self) -> bool:
        claims_too_much = self.least < self.cost * (1 - self.gap - _ROUNDING)
        return abs(self.excess) > _ALLOWED or claims_too_much


def compare(seed: int, assembly: str) -> Outcome:
    keys = generate(seed, assembly)
    plan = plan_study(make_study(keys), explain=False).stretch_plan
    assert plan is not None
    has_margin = plan.gap is not None and all(each.kind != "thin-margin" for each in plan.findings)
    least = least_cost(keys)
    # In the field's chain, works can raise pf a little, so the enumeration may skip a plan.
    if has_margin and plan.cost < (least or math.inf) and passes(keys, works_of(plan)):
        least = plan.cost
    return Outcome(
        plan.cost if has_margin else math.inf, math.inf if least is None else least, plan.gap or 0
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=range(30))
    parser.add_argument("--assemblies", nargs="+", choices=ASSEMBLIES, default=ASSEMBLIES)
    options = parser.parse_args()
    outcomes: dict[str, list[Outcome]] = {assembly: [] for assembly in options.assemblies}
    for seed in options.seeds:
        for assembly, found in outcomes.items():
            found.append(each := compare(seed, assembly))
            print(
                f"Seed {seed}, {assembly}: {each.cost:,.0f} with a gap of {each.gap:.2%}, against "
                f"{each.least:,.0f}{', WRONG' if each.is_wrong else ''}",
                flush=True,
            )
    print("\n| Assembly | Stretches | With works | Proven cheapest | Largest excess | Wrong |")
    print("|---" * 6 + "|")
    for assembly, found in outcomes.items():
        built = [each for each in found if 0 < each.cost < math.inf]
        print(
            f"| {assembly} | {len(found)} | {len(built)} | {sum(not e.gap for e in built)} "
            f"| {max(e.excess for e in found):.2%} | {sum(e.is_wrong for e in found)} |"
        )
    return int(any(each.is_wrong for found in outcomes.values() for each in found))


if __name__ == "__main__":
    raise SystemExit(main())

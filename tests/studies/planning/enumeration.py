"""Small invented stretches, and their cheapest plan by assessing one choice of works after another.

It knows nothing of the planner's search: each choice is a study of its own with [[works]].
"""

from itertools import product

import numpy as np

from studies import make_study
from studies.assessment.section.requirement import limits_of
from studies.assessment.stretch.assemble import assess_stretch
from studies.planning.best_plan import seed_margin, worst_pf

ASSEMBLIES = ("independent", "shared", "field")


def _lognormal(mean, cov):
    return {"distribution": "lognormal", "mean": float(mean), "cov": float(cov)}


def _section(rng, name):
    section = {
        "name": name,
        "length": float(rng.choice([75, 150, 300, 1000, 5000])),
        "variables": {
            "seepage_length": _lognormal(rng.uniform(100, 190), 0.1),
            "exit_level": rng.uniform(-0.5, 0.5),
        },
        "widening_cost": rng.uniform(50, 150),
    }
    if rng.random() < 0.3:
        section["survived_level"] = rng.uniform(2.8, 3.8)
    return section


def generate(seed, assembly, *, sections=3, steps=6):
    """The keys of a study with so many steps of widening for each section, and maybe a filter."""
    rng = np.random.default_rng(seed)
    step = float(rng.choice([10, 20, 30]))
    keys = {
        "model": "sellmeijer-2011",
        "priors": "measured",
        "mechanisms": ["piping"],
        "assembly": assembly,
        "variables": {
            "aquifer_thickness": 20,
            "grain_size": _lognormal(2.5e-4, rng.uniform(0.05, 0.2)),
            "conductivity": _lognormal(2.3e-4, rng.uniform(0.2, 0.6)),
            "water_level": {"distribution": "gumbel", "location": 2.5, "scale": 0.35},
        },
        "sections": [_section(rng, f"S{number}") for number in range(sections)],
        "requirement": {"annual_probability": 10 ** rng.uniform(-2.3, -1.3)},
        "plan": {
            "widening_cost": 100,
            "widening_fixed_cost": float(rng.choice([0, 1000])),
            "widening_step": step,
            "widening_limit": steps * step,
        },
    }
    if rng.random() < 0.4:
        keys["plan"]["filter"] = {"failure_probability": 0.05, "cost": rng.uniform(3000, 9000)}
    if rng.random() < 0.25:
        keys["years"] = {"start": 2025, "end": 2050}
        keys["variables"]["water_level_rise"] = 0.006
    return keys


def _ladders(plan, section):
    """A section's (cost, works), in lists along each of which it only gets safer."""
    name, length, step = section["name"], section["length"], plan["widening_step"]
    widenings = [(0.0, None)]
    for extra in np.arange(step, plan["widening_limit"] + step / 2, step).tolist():
        price = section["widening_cost"] * extra + plan["widening_fixed_cost"]
        widenings.append((length * price, {"section": name, "widening": extra}))
    if "filter" not in plan:
        return [widenings]
    works = {"section": name, "filter": plan["filter"]["failure_probability"]}
    return [widenings, [(length * plan["filter"]["cost"], works)]]


def passes(keys, works):
    """Whether the stretch with these works passes, with the margin for another seed."""
    study = make_study(keys | {"works": [each for each in works if each]})
    stretch = assess_stretch(study, "bare")
    return worst_pf(stretch) <= (1 - seed_margin(stretch)) * limits_of(study).stretch


def works_of(plan):
    """The [[works]] of a stored plan for one of these studies."""
    return [
        {"section": each.section, each.measure: each.size}
        for each in plan.measures
        if each.measure != "none"
    ]


def least_cost(keys):
    """The least cost of all choices that pass; None if none does.

    The only shortcuts are that more widening never hurts, and that what is dearer cannot win.
    """
    best = np.inf
    for ladders in product(*(_ladders(keys["plan"], each) for each in keys["sections"])):
        rungs = np.array(list(product(*(range(len(each)) for each in ladders))))
        chosen = [[own[i] for own, i in zip(ladders, row, strict=True)] for row in rungs]
        costs = np.array([sum(cost for cost, _ in each) for each in chosen])
        is_open = costs < best
        if not is_open.any() or not passes(keys, [works for _, works in chosen[-1]]):
            continue  # even the safest of these fails
        while is_open.any():
            # A dear choice rules out many, whether it fails or passes.
            by_cost = np.flatnonzero(is_open)[costs[is_open].argsort()]
            index = by_cost[len(by_cost) * 3 // 4]
            if passes(keys, [works for _, works in chosen[index]]):
                best = costs[index]
                is_open &= costs < best
            else:
                is_open &= (rungs > rungs[index]).any(1)
    return float(best) if np.isfinite(best) else None

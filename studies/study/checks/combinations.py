"""What cannot be combined is refused by name, before anything is computed."""

import math
from collections.abc import Sequence

from limitstates.variables import BEDDING_ANGLES, PERMEABILITIES, unknown_name

from ...findings.obstacles import Obstacle
from ...problems import Problems
from ..drafting.drafts import Draft
from ..field.places import SLACK, why_no_places
from ..keys import PIEZOMETER, SEMI_PROBABILISTIC, Observation, Settings, StudyKeys
from ..model import Section, every_scenario
from ..physics import Physics
from ..works import pile_factor

SHARED_FACTORS = ("model_factor", "uplift_model_factor")
_COVER = {"uplift", "heave"}
_NEEDED_TO_SEE = {"uplift": {"uplift"}, "boil": _COVER, "no-boil": _COVER}


def _is_correlated(settings: Settings, *names: str) -> bool:
    return any(name in each.variables for each in settings.correlations for name in names)


def why_no_levels(settings: Settings, sections: Sequence[Section]) -> Obstacle | None:
    """Why the load cannot be integrated over a sample of critical levels, if it cannot."""
    if _is_correlated(settings, "water_level"):
        return Obstacle("correlated-load")
    for section in sections:
        levels = (each.input("water_level") for each in every_scenario([section]))
        if any(each is not None and each.distribution.is_constant for each in levels):
            return Obstacle("fixed-load", {"section": section.name})
    return None


def why_not_shared(settings: Settings, sections: Sequence[Section]) -> Obstacle | None:
    """Why the sections cannot share one river and their model errors, if they cannot."""
    if _is_correlated(settings, *SHARED_FACTORS):
        return Obstacle("correlated-factor")
    return why_no_levels(settings, sections)


def why_no_field(settings: Settings, sections: Sequence[Section]) -> Obstacle | None:
    """Why the stretch cannot be assembled from its places, if it cannot."""
    return why_not_shared(settings, sections) or why_no_places(settings, sections)


def check_method(
    keys: StudyKeys, sections: Sequence[Section], file: str, problems: Problems
) -> None:
    """Refuse what the study's method or assembly cannot compute."""
    survived = any(section.survived_level is not None for section in sections)
    observed = any(section.observations for section in sections)
    if keys.method == SEMI_PROBABILISTIC:
        faults = {
            'is calibrated for model = "sellmeijer-2011" only': keys.model != "sellmeijer-2011",
            "knows only uplift, heave and piping": set(keys.mechanisms) - {*_COVER, "piping"},
            "needs the annual_probability of a [requirement]": keys.requirement is None,
            "cannot use a survived_level; remove it or use auto": survived,
            "cannot use observations; remove them or use auto": observed,
            "cannot use a [flood]; remove it or use auto": keys.flood,
            f'cannot use assembly = "{keys.assembly}"; remove it or use auto': (
                keys.assembly != "independent"
            ),
            "has no fragility curves; remove [fragility] or use auto": keys.fragility,
            "has no calibration for a sheet pile; use auto": any(w.sheet_pile for w in keys.works),
        }
        for fault in (fault for fault, applies in faults.items() if applies):
            problems.add(f"{file}, method", f"the semi-probabilistic check {fault}")
        return
    if survived and _is_correlated(keys, "water_level"):
        problems.add(f"{file}, survived_level", "needs a water level without correlations")
    if keys.assembly == "shared" and (reason := why_not_shared(keys, sections)):
        advice = 'change that, or use assembly = "independent"'
        problems.add(f"{file}, assembly", f"cannot be shared, as {reason}; {advice}")
    if keys.assembly == "field" and (reason := why_no_field(keys, sections)):
        other = "independent" if why_not_shared(keys, sections) else "shared"
        advice = f'change that, or use assembly = "{other}"'
        problems.add(f"{file}, assembly", f"cannot be a field, as {reason}; {advice}")
    for feature in (
        n for n, used in {"observations": observed, "years": keys.years}.items() if used
    ):
        if keys.method != "auto":
            problems.add(f"{file}, method", f"{keys.method} cannot use {feature}; use auto")
        elif reason := why_no_levels(keys, sections):
            advice = "give it a distribution of its own"
            problems.add(f"{file}, {feature}", f"cannot be used, as {reason}; {advice}")


def check_stretch(
    keys: StudyKeys, physics: Physics, sections: Sequence[Section], file: str, problems: Problems
) -> None:
    """Refuse keys of the whole stretch that contradict its sections or its models."""
    length = math.fsum(section.length for section in sections)
    whole = keys.requirement.trajectory_length if keys.requirement else None
    if whole is not None and whole < 0.99 * length:
        problems.add(
            f"{file}, requirement.trajectory_length",
            f"{whole:g} m is shorter than the sections together, {length:g} m; check its unit",
        )
    models = [keys.model if each == "piping" else each for each in keys.mechanisms]
    if keys.flood and not any(physics.definition(each).erodes_backward for each in keys.mechanisms):
        advice = "remove it, or use a model of backward erosion"
        if physics.runs_own_model:
            advice += "; if yours is one, give it as Model(function, erodes_backward=True)"
        problems.add(f"{file}, flood", f"no pipe grows in {', '.join(models)}; {advice}")
    if physics.runs_own_model and "piping" not in keys.mechanisms:
        problems.add(f"{file}, mechanisms", f'would not use {keys.model}; add "piping" to them')
    for scenario in every_scenario(sections) if keys.years else ():
        level = scenario.input("water_level")
        if level is not None and level.yearly is not None and scenario.gives("water_level_rise"):
            advice = "the lines for several years hold the rise already; keep one of the two"
            problems.add(f"{file}, water_level_rise", advice)


def _fault_in(observation: Observation, points: list[str], mechanisms: set[str]) -> str | None:
    needed = _NEEDED_TO_SEE.get(observation.kind, set())
    if not needed <= mechanisms or mechanisms.isdisjoint(_COVER):
        names = " and ".join(sorted(needed, reverse=True)) or "uplift or heave"
        return f"kind {observation.kind!r} needs {names} among the mechanisms; add them there"
    if observation.exit_point is None:
        if observation.is_local and len(points) > 1:
            return f"say where it was seen: give exit_point, one of {', '.join(points[:10])}"
    elif not points:
        return "its section has no exit points; remove exit_point"
    elif observation.exit_point.casefold() not in map(str.casefold, points):
        return unknown_name("exit point", observation.exit_point, points)
    return None


def check_observations(keys: StudyKeys, drafts: Sequence[Draft], problems: Problems) -> None:
    """Refuse observations that the mechanisms cannot show, or whose exit point is unknown."""
    for draft in drafts:
        points = [each.name for each in draft.exit_points]
        for place, observation in draft.observations:
            if fault := _fault_in(observation, points, set(keys.mechanisms)):
                problems.add(place, fault)


def _lies_on(sections: Sequence[Section], chainage: float) -> bool:
    return any(e.start - SLACK <= chainage <= e.end + SLACK for e in sections)


def check_plan(keys: StudyKeys, sections: Sequence[Section], file: str, problems: Problems) -> None:
    """Refuse tests and prices that do not fit the study's variables and measures."""
    if (plan := keys.plan) is None:
        return
    given = {each.name for scenario in every_scenario(sections) for each in scenario.inputs}
    are_placed = not problems.count  # after a mistake, the sections have no chainages
    for test in plan.tests:
        for group in (PERMEABILITIES, BEDDING_ANGLES):
            other = given.intersection(group)
            if test.variable in group and other and test.variable not in other:
                message = f"the study states {min(other)}, so test that instead of {test.variable}"
                problems.add(f"{file}, plan.tests", message)
        if test.variable == PIEZOMETER and _COVER.isdisjoint(keys.mechanisms):
            message = "a piezometer needs uplift or heave among the mechanisms; add them there"
            problems.add(f"{file}, plan.tests", message)
        for at in (each for each in test.places if are_placed and not _lies_on(sections, each)):
            first, last = min(s.start for s in sections), max(s.end for s in sections)
            problems.add(
                f"{file}, plan.tests",
                f"the place {at:.10g} lies in no section; give chainages along the whole stretch, "
                f"which runs from {first:.10g} to {last:.10g}",
            )
    if plan.sheet_pile:
        with problems.at(f"{file}, plan.sheet_pile"):
            pile_factor(plan.sheet_pile, f"{file}, plan.sheet_pile")
    for measure in ("seepage_dam", "sheet_pile", "filter"):
        priced = [section.name for section in sections if f"{measure}_cost" in section.costs]
        if priced and getattr(plan, measure) is None:
            message = (
                f"section {priced[0]} has a {measure}_cost; add {measure} here, or remove that"
            )
            problems.add(f"{file}, plan", message)
    if plan.widening_step and plan.widening_limit and plan.widening_limit < plan.widening_step:
        problems.add(f"{file}, plan.widening_limit", "is less than one widening_step; raise it")

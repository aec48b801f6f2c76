"""A stretch made ready to value any tests: its places, their fields, and its allowed hazard."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from limitstates.arrays import Array

from ...assessment.section.requirement import limits_of
from ...results.schema import PlannedMeasure, StretchPlan
from ...study.keys import SiteTest
from ...study.model import Study
from ..options import discount_factors
from .choices import Choices
from .decisions import Profile, prices_for
from .news import SectionNews, Subject, subjects_of
from .places import Places, places_along
from .reach import Reach, Spot
from .value import Shares, Valuation

_ROUNDING = 1e-9  # relative, of a sum of hazards


def name_of(test: SiteTest) -> str:
    """The test's own name, or else that of what it reads."""
    return test.name or ("piezometer" if test.water_level is not None else test.variable)


def by_subject(spots: Sequence[Spot]) -> dict[Subject, list[Spot]]:
    """The tests, by what they read."""
    found: dict[Subject, list[Spot]] = {}
    for each in spots:
        found.setdefault(Subject.of(each.test), []).append(each)
    return found


def _profiles(sections: Sequence[SectionNews], places: Places) -> list[Profile]:
    own = [(each.choices, profile[0]) for each in sections for profile in each.profiles]
    weights = np.bincount(places.profile, places.weight, len(own)).tolist()
    return [Profile(*pair, weight) for pair, weight in zip(own, weights, strict=True)]


def _as_planned(choices: Choices, by_choice: np.ndarray, planned: PlannedMeasure) -> float:
    """An array by choice, at the measure of the plan. Widenings are interpolated."""
    rows = [index for index, each in enumerate(choices.measures) if each == planned.measure]
    logs = np.log(np.maximum(by_choice[rows], np.finfo(float).tiny))
    return math.exp(np.interp(planned.size or 0.0, choices.widening[rows], logs))


def allowed_hazard(
    study: Study,
    plan: StretchPlan,
    hazards: Iterable[tuple[int, Choices, Array]],
    margin: float = 0.0,
) -> float:
    """The stretch's limit less a `margin`, for `hazards` that are summed as if independent.

    Each is an array by choice, after the index of its section and the choices of that.

    The study's assembly gives the plan of works another hazard than that sum. The limit is scaled
    by their ratio, so that tests are valued on the works that the assembly asks for.
    """
    if plan.verdict == "fail":  # no works meet the limit, and so no tests can
        return math.inf
    worst_year = first_year = 0.0
    for section, choices, hazard in hazards:
        measure = plan.measures[section]
        worst_year += _as_planned(choices, hazard, measure)
        first_year += _as_planned(choices, hazard * choices.first_year, measure)
    limit = -math.log1p(-(limits_of(study).stretch or 0.0))
    ratio = first_year / -math.log1p(-plan.pf) if plan.pf else 1.0
    return max(
        ratio * limit * (1 - margin), worst_year * (1 + _ROUNDING)
    )  # as the plan itself passes


def _families(reaches: dict[Subject, Reach]) -> list[list[Subject]]:
    """The subjects, with those together that read the same fields."""
    families: list[list[Subject]] = []
    for subject, reach in reaches.items():
        joined = [own for own in families if any(reach.overlaps(reaches[each]) for each in own)]
        families = [own for own in families if own not in joined]
        families.append([*(each for own in joined for each in own), subject])
    return families


class Appraiser:
    """Values tests at any spots of a study, whose works without them are those of `plan`."""

    def __init__(self, study: Study, sections: Sequence[SectionNews], plan: StretchPlan) -> None:
        keys = study.settings.plan
        assert keys is not None
        self.study, self.sections, self.tests = study, sections, keys.tests
        self.places = places_along(study, sections)
        self.reaches = {each: Reach(study.field, self.places, each) for each in subjects_of(keys)}
        self.plan, self.profiles = plan, (profiles := _profiles(sections, self.places))
        owners = (index for index, each in enumerate(sections) for _ in each.profiles)
        pairs = zip(owners, profiles, strict=True)
        allowed = allowed_hazard(
            study, plan, ((i, e.choices, e.weight * e.hazard) for i, e in pairs)
        )
        prices = prices_for(profiles, allowed, float(discount_factors(keys, 1)[0]))
        self.valuation = Valuation(self.places, profiles, _families(self.reaches), prices, allowed)

    def shares(self, spots: Sequence[Spot]) -> Shares:
        """The share of each subject's variance that these tests remove at each place."""
        return {each: self.reaches[each].shares(own) for each, own in by_subject(spots).items()}

    def value(self, spots: Sequence[Spot]) -> float:
        """What these tests are expected to save, before their cost."""
        return self.valuation.value(self.shares(spots))

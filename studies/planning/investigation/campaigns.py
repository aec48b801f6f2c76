"""Each section's campaigns: so many tests of one kind, spread evenly over it."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from reliability import Preposterior

from ...assessment.explain.what_to_measure import QUANTILES
from ...assessment.scenario.chance import beta_of
from ...assessment.section.requirement import limits_of
from ...results.schema import Campaign, Measure, RankedCampaign, SectionPlan
from ...study.keys import SiteTest
from ...study.model import Section
from .appraiser import Appraiser, name_of
from .news import ScoreCells, Subject, likelihoods
from .places import spread_over
from .reach import Spot

_MOST_SPOTS = 200  # of one campaign; further tests repeat those, which tells nearly the same
_FINE_EDGES = np.concatenate([[-np.inf], np.linspace(-4, 4, 81), [np.inf]])  # for quantiles


def spread_evenly(test: SiteTest, section: Section, count: int) -> list[Spot]:
    """So many tests, at the centres of equal cells of the section."""
    chainages = spread_over(section, min(count, _MOST_SPOTS)).tolist()
    return [Spot(test, each, count / len(chainages)) for each in chainages]


def _without_news(today: Measure, limit: float) -> dict[str, Any]:
    """The fields of a campaign that say what becomes of β, if it stays as it is."""
    spread = dict.fromkeys(("beta_low", "beta_median", "beta_high"), today.beta)
    return spread | {"mean_pf": today.pf, "pass_probability": float((today.pf or 0) <= limit)}


def _with_news(cells: ScoreCells, share: float, limit: float) -> dict[str, Any]:
    """The same at a place where tests remove this share of the variance."""
    joint = cells.mass[:, None] * likelihoods(cells.scores, np.array([share]), _FINE_EDGES)[0]
    joint = joint[:, joint.sum(0) > 0]
    chance, pf = joint.sum(0) / joint.sum(), np.minimum(cells.pf @ joint / joint.sum(0), 1)
    outcomes = Preposterior(probability=chance, pf=pf.max(0))
    low, median, high = outcomes.beta_quantile(QUANTILES)
    return {
        "beta_low": low,
        "beta_median": median,
        "beta_high": high,
        "mean_pf": float(chance @ pf[0]),
        "pass_probability": outcomes.pass_probability(float(beta_of(np.array(limit)))),
    }


def _of_one_kind(
    appraiser: Appraiser, index: int, test: SiteTest, today: Measure, limit: float
) -> Iterator[Campaign]:
    valuation, places, subject = appraiser.valuation, appraiser.places, Subject.of(test)
    section, news = appraiser.study.sections[index], appraiser.sections[index]
    own = places.section == index
    worst = places.profile == places.profile[own].min() + news.worst
    by_count = [appraiser.shares(spread_evenly(test, section, n))[subject] for n in test.counts]
    # Perfect knowledge of the section tells its neighbours at least what any campaign does.
    perfect = valuation.value({subject: np.max([own, *by_count], axis=0)})
    for count, shares in zip(test.counts, by_count, strict=True):
        value, cells = valuation.value({subject: shares}), news.worst_cells.get(subject)
        share = float(shares[worst if worst.any() else own].mean())
        yield Campaign(
            test=name_of(test),
            variable=test.variable,
            count=count,
            test_cost=count * test.cost,
            expected_widening=valuation.widening({subject: shares}, index),
            expected_total_cost=count * test.cost + valuation.without_tests.cost - value,
            value_of_information=value,
            value_of_perfect_information=max(perfect, value),
            **(_with_news(cells, share, limit) if cells else _without_news(today, limit)),
        )


def campaigns_of(appraiser: Appraiser, index: int, plan: SectionPlan) -> tuple[Campaign, ...]:
    """The campaigns of the section with this index and "no tests", the least total cost first."""
    today, limit = plan.measures[0], limits_of(appraiser.study).cross_section or 0.0
    found = [
        Campaign(
            test="no tests",
            variable=None,
            count=0,
            test_cost=0.0,
            expected_widening=appraiser.valuation.widening({}, index),
            expected_total_cost=appraiser.valuation.without_tests.cost,
            value_of_information=0.0,
            **_without_news(today, limit),
        )
    ]
    for test in appraiser.tests:
        found += _of_one_kind(appraiser, index, test, today, limit)
    return tuple(sorted(found, key=lambda each: each.expected_total_cost or 0))


def ranked(plans: tuple[SectionPlan, ...]) -> tuple[RankedCampaign, ...]:
    """The campaigns of all sections, by their value less their cost."""
    found = [
        RankedCampaign(
            section=plan.name,
            test=each.test,
            count=each.count,
            test_cost=each.test_cost,
            value_of_information=each.value_of_information,
            value_of_perfect_information=each.value_of_perfect_information,
            net_value=(each.value_of_information or 0) - each.test_cost,
        )
        for plan in plans
        for each in plan.campaigns
        if each.count
    ]
    return tuple(sorted(found, key=lambda each: -(each.net_value or 0)))

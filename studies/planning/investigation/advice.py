"""The stored results of it all: the stretch's investigation, and each section's campaigns."""

from collections.abc import Iterator, Sequence
from itertools import count, product

import numpy as np

from limitstates.variables import VARIABLES

from ...findings import Finding, finding
from ...results.result import StudyResult
from ...results.schema import Investigation, OneMoreTest, PlannedTest, RankedCampaign, with_findings
from ...study.field.places import may_be_km, why_no_places
from ...study.keys import PIEZOMETER, SiteTest
from ...study.model import Section, Study, every_scenario
from .appraiser import Appraiser, name_of
from .campaigns import campaigns_of, ranked, spread_evenly
from .news import SectionNews, Subject
from .next_study import next_study_files
from .reach import Spot
from .replanning import replanned
from .search import MOST_PLACES, MOST_TESTS, search
from .shortfall import Change, change_for, doubts_about

_MOST_PLOTTED = 400  # chainages; the plot is about as many points wide


def _can_be_measured(test: SiteTest) -> bool:
    return test.variable == PIEZOMETER or VARIABLES[test.variable].measurable


def _tells_anything(appraiser: Appraiser, test: SiteTest) -> bool:
    return bool(appraiser.reaches[Subject.of(test)].loadings)


def _section_at(appraiser: Appraiser, chainage: float) -> Section:
    """That of the nearest place if the chainage lies in it, and else the nearest section."""
    sections, places = appraiser.study.sections, appraiser.places
    candidates = (sections[places.section[places.nearest(chainage)]], *sections)
    return min(candidates, key=lambda each: max(each.start - chainage, chainage - each.end, 0))


def _planned(appraiser: Appraiser, spots: Sequence[Spot]) -> Iterator[PlannedTest]:
    """The tests in order of chainage, under names that no reading of the study has."""
    taken = {each.name for own in appraiser.study.field.measured for each in own.readings}
    names = (name for number in count(1) if (name := f"T{number}") not in taken)
    for test, chainage, _ in sorted(spots, key=lambda each: each.chainage):
        yield PlannedTest(
            name=next(names),
            test=name_of(test),
            variable=test.variable,
            section=_section_at(appraiser, chainage).name,
            chainage=chainage,
            cost=test.cost,
            sd=test.sd,
            cov=test.cov,
            is_own=bool(test.places),
        )


def _one_more(appraiser: Appraiser, test: SiteTest) -> OneMoreTest:
    """What one such test would save by itself, at places all along the dike."""
    every = appraiser.places.chainage
    chainages = np.unique(every[np.linspace(0, len(every) - 1, _MOST_PLOTTED).round().astype(int)])
    subject = Subject.of(test)
    shares = appraiser.reaches[subject].shares_of_each(test, chainages)
    return OneMoreTest(
        test=name_of(test),
        cost=test.cost,
        chainages=tuple(chainages.tolist()),
        values=tuple(appraiser.valuation.value({subject: each}) for each in shares),
    )


def _findings(appraiser: Appraiser, has_plan: bool) -> Iterator[Finding]:
    used = frozenset().union(*(each.used for each in every_scenario(appraiser.study.sections)))
    for test in appraiser.tests:
        variables = [test.variable]
        if not _tells_anything(appraiser, test):
            is_used = test.variable in used or test.variable == PIEZOMETER
            kind = "test-of-constant" if is_used else "worthless-test"
            yield finding(kind, test.variable, variables=variables)
        elif not _can_be_measured(test) and not test.places:
            yield finding("test-not-advised", test.variable, variables=variables)
        if may_be_km(test.places, appraiser.study.sections):
            yield finding("test-places-in-km", name_of(test), last=max(test.places))
    if not has_plan:
        yield finding("tests-without-plan")


def _best_spread_evenly(
    appraiser: Appraiser, tests: Sequence[SiteTest], campaigns: Sequence[RankedCampaign]
) -> list[Spot]:
    """The first of the ranked campaigns that is of one of these kinds, if any is."""
    sections = {each.name: each for each in appraiser.study.sections}
    for each, test in product(campaigns, tests):
        if (each.test, each.test_cost) == (name_of(test), each.count * test.cost):
            spots = spread_evenly(test, sections[each.section], each.count)
            return spots if len(spots) == each.count else []
    return []


def _investigation(
    appraiser: Appraiser, campaigns: Sequence[RankedCampaign], has_plan: bool
) -> tuple[Investigation, list[Finding]]:
    """The user's own tests, with those that gain most beside them."""

    def gain(more: list[Spot]) -> float:
        return appraiser.value(given + more) - sum(each.test.cost for each in more)

    study, findings = appraiser.study, list(_findings(appraiser, has_plan))
    telling = [each for each in appraiser.tests if _tells_anything(appraiser, each)]
    given = [Spot(test, at) for test in appraiser.tests for at in test.places]
    free = [each for each in telling if has_plan and not each.places and _can_be_measured(each)]
    added, was_cut_short = search(appraiser.valuation, appraiser.reaches, free, given)
    if was_cut_short:
        findings.append(finding("search-cut-short", places=MOST_PLACES, tests=MOST_TESTS))
    # One by one is not always best, and the advice may not lose to what it is compared with.
    added = max(added, _best_spread_evenly(appraiser, free, campaigns), key=gain)
    added = [each._replace(chainage=round(each.chainage, 1)) for each in added]
    tests = tuple(_planned(appraiser, spots := given + added))
    if tests and why_no_places(study.settings, study.sections):
        findings.append(finding("tests-without-places"))
    value = appraiser.valuation.value(shares := appraiser.shares(spots))
    after = replanned(appraiser, spots, shares) if spots and has_plan else None
    change = change_for(appraiser, shares) if after else Change()
    if after:
        findings += doubts_about(appraiser, shares, value, after, change)
    investigation = Investigation(
        cost=sum(each.cost for each in tests),
        value=value,
        tests=tests,
        cost_without_tests=appraiser.valuation.without_tests.cost,
        one_more=tuple(
            _one_more(appraiser, each) for each in telling if each.places or _can_be_measured(each)
        ),
        files=next_study_files(study, tests),
        saving=after.saving if after else None,
        saving_error=after.error if after else None,
        no_plan_probability=after.no_plan if after else None,
        needs_field=change.needs_field,
        longest_section=change.longest_section,
    )
    return investigation, findings


def with_investigation(
    study: Study, result: StudyResult, news: Sequence[SectionNews | None]
) -> StudyResult:
    """The planned `result` with its tests valued. That needs the `news` of every section."""
    sections, plan = [each for each in news if each], result.stretch_plan
    if plan is None or study.settings.plan is None or not study.settings.plan.tests:
        return result
    if missing := len(news) - len(sections):
        plan = with_findings(plan, finding("tests-not-valued", count=missing))
        return result.model_copy(update={"stretch_plan": plan})
    appraiser = Appraiser(study, sections, plan)
    plans = tuple(
        each.model_copy(update={"campaigns": campaigns_of(appraiser, index, each)})
        for index, each in enumerate(result.plan)
    )
    campaigns = ranked(plans)
    investigation, findings = _investigation(appraiser, campaigns, has_plan=plan.verdict != "fail")
    plan = plan.model_copy(update={"investigation": investigation, "campaigns": campaigns})
    return result.model_copy(update={"plan": plans, "stretch_plan": with_findings(plan, *findings)})

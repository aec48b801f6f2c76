"""Value of information: what each site investigation is expected to save, over all measures."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from limitstates.arrays import Array
from reliability import Preposterior
from reliability.conditional.information import Cells, observe, reading_noise, reveal

from ...assessment.explain.if_measured import (
    Curve,
    Reading,
    curves_of,
    reading_of_head,
    reading_of_variable,
)
from ...assessment.explain.what_to_measure import cells_of, sample_of
from ...assessment.scenario.case import Question
from ...assessment.section.pieces import Piece, rivals
from ...findings import Finding, finding
from ...results.schema import Campaign
from ...study.keys import PIEZOMETER, SiteTest
from ..options import Design, Site
from ..widening import Widenings, beta_of
from .decisions import Decider, from_zero

_NET_SIZE = 64
_WORTH_SAYING = 0.02  # a chance
_Mixture = list[tuple[float, Cells]]


class _Savings(NamedTuple):
    loss: float
    widening: float
    stuck: float  # the chance of an outcome after which nothing that is allowed passes


class Campaigns:
    """`fixed` has the cost and design of doing nothing, then of each measure of one size."""

    def __init__(
        self, site: Site, fixed: Sequence[tuple[float, Design]], widenings: Widenings | None
    ) -> None:
        widenings = from_zero(widenings)
        self.site, self.present = site, fixed[0][1]
        self.designs = [design for _, design in fixed] + list(
            widenings.designs if widenings else ()
        )
        self.rivals = rivals(self.present.points)
        years = len(self.present.annual)
        self.questions = [Question(each) for each in sorted({0, years - 1})]
        self.decide = Decider(site, [cost for cost, _ in fixed], widenings, years)
        ends = [each.years_on for each in self.questions]
        self.now = self.decide(np.array([each.annual[ends] for each in self.designs])[..., None])
        self.findings: list[Finding] = []

    def _curve(self, piece: Piece, scenario: int, reading: Reading, question: Question) -> Curve:
        """A sheet pile splits each scenario into a sound and a flawed one."""
        split = len(piece.analyses) // len(self.present.points[0].analyses)
        own = piece.analyses[scenario * split : (scenario + 1) * split]
        shares = np.array([each.case.scenario.weight for each in own])
        curves = [
            curves_of(
                sample_of(each),
                piece.kind,
                [reading],
                pf=each.answer(piece.kind, question).chance.bound,
                net_size=_NET_SIZE,
                question=question,
            )[0]
            for each in own
        ]
        pf = shares @ ndtr(-np.array([each.beta for each in curves])) / shares.sum()
        return Curve(curves[0].mass, beta_of(piece.residual * pf))

    def _mixture(self, test: SiteTest) -> tuple[_Mixture, float]:
        """Each scenario's cells, and the scatter of a reading that its direction leaves out."""
        piece, mixture, scatter = self.present.piece, [], 0.0
        for index, (weight, each) in enumerate(zip(piece.weights(), piece.analyses, strict=True)):
            if not weight:
                continue
            if test.water_level is None:
                reading = reading_of_variable(sample_of(each), test.variable)
            else:
                reading = reading_of_head(sample_of(each), test.water_level)
            here = (self.present.points[place].analyses[index] for place in self.rivals)
            seen = [reading.seen_from(each.case, other.case) for other in here]
            curves = [
                self._curve(design.points[place], index, own, question)
                for design in self.designs
                for place, own in zip(self.rivals, seen, strict=True)
                for question in self.questions
            ]
            beta = np.array([curve.beta for curve in curves])
            mixture.append((weight, cells_of(reading, curves[0].mass, beta)))
            scatter = max(scatter, reading.scatter)
        return mixture, scatter

    def _by_point(self, pf: Array) -> Array:
        """As (design, exit point, first and last year, outcome)."""
        return pf.reshape(len(self.designs), len(self.rivals), len(self.questions), -1)

    def _savings(self, chance: Array, pf: Array) -> _Savings:
        """Both sides use the same outcomes, so their errors cancel."""
        pf, chance = self._by_point(pf), chance / chance.sum()
        before, after = self.decide((pf @ chance).max(1)[..., None]), self.decide(pf.max(1))
        saved = min(before.loss[0] - chance @ after.loss, self.now.loss[0])
        if self.site.plan.damage is not None:
            saved = max(saved, 0.0)  # which it is but for rounding and the steps between designs
        narrower = before.widening[0] - chance @ after.widening
        return _Savings(float(saved), float(narrower), float((chance * after.stuck).sum()))

    def without_news(self, name: str, variable: str | None, count: int, cost: float) -> Campaign:
        pf = float(self.present.annual[0])
        beta = float(beta_of(self.present.annual[:1])[0])
        return Campaign(
            test=name,
            variable=variable,
            count=count,
            test_cost=cost,
            beta_low=beta,
            beta_median=beta,
            beta_high=beta,
            mean_pf=pf,
            pass_probability=float(pf <= self.site.limit),
            expected_widening=self.now.widening[0],
            expected_total_cost=cost + self.now.loss[0],
            value_of_information=0.0,
            value_of_perfect_information=0.0 if count else None,
        )

    def of(self, test: SiteTest) -> Iterator[Campaign]:
        variable = test.variable
        name = test.name or ("piezometer" if variable == PIEZOMETER else variable)
        scenarios = [each.case.scenario for each in self.present.piece.analyses]
        if variable != PIEZOMETER and not all(variable in each.used for each in scenarios):
            self.findings.append(finding("worthless-test", variable, variables=[variable]))
            yield from (self.without_news(name, variable, n, n * test.cost) for n in test.counts)
            return
        mixture, scatter = self._mixture(test)
        perfect = self._savings(*reveal(mixture)).loss
        for count in test.counts:
            noise = float(np.hypot(reading_noise(test.sd, test.cov, count), scatter))
            chance, pf = observe(mixture, noise=noise, relative=test.cov is not None)
            saved, narrower, stuck = self._savings(chance, pf)
            if stuck > _WORTH_SAYING:
                self.findings.append(finding("nothing-passes", name, share=stuck))
            if self.site.plan.damage is not None:
                saved = min(saved, perfect)
            outcome = Preposterior(probability=chance, pf=self._by_point(pf)[0, :, 0].max(0))
            low, median, high = outcome.beta_quantile([0.05, 0.5, 0.95])
            yield Campaign(
                test=name,
                variable=variable,
                count=count,
                test_cost=count * test.cost,
                beta_low=low,
                beta_median=median,
                beta_high=high,
                mean_pf=float(chance @ pf[0]),
                pass_probability=outcome.pass_probability(self.site.target_beta),
                expected_widening=max(self.now.widening[0] - narrower, 0.0),
                expected_total_cost=count * test.cost + self.now.loss[0] - saved,
                value_of_information=saved,
                value_of_perfect_information=perfect,
            )

    def ranked(self) -> tuple[Campaign, ...]:
        found = [campaign for test in self.site.plan.tests for campaign in self.of(test)]
        found.insert(0, self.without_news("no tests", None, 0, 0.0))
        return tuple(sorted(found, key=lambda each: each.expected_total_cost or 0))

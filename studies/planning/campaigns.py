"""Value of information: what each site investigation is expected to save on widening."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtri

from reliability import Preposterior
from reliability.conditional.information import Cells, cut_into_cells, observe, reading_noise

from ..assessment.assembly import beta_of
from ..results.records import Campaign
from ..study.keys import SiteTest
from .site import Site


def _needed_widening(site: Site, extras: np.ndarray, pf: np.ndarray) -> np.ndarray:
    """For each column of pf. β is close to linear in ln L, also past the last design."""
    length = min(site.lengths().values())
    x, beta = np.log(length + extras), np.clip(-ndtri(pf), -40, 40)
    segment = np.clip((beta < site.target_beta).sum(0) - 1, 0, len(x) - 2)
    low, high = np.take_along_axis(beta, np.array([segment, segment + 1]), 0)
    part = (site.target_beta - low) / np.maximum(high - low, 1e-9)
    reached = np.minimum(x[segment] + part * np.diff(x)[segment], x[-1] + np.log(20))
    return np.where(beta[0] >= site.target_beta, 0.0, np.exp(reached) - length)


class Campaigns:
    """`known` holds each scenario's pf, by sampling, now and at the required extra length."""

    def __init__(self, site: Site, extra: float, known: dict[float, Sequence[float]]) -> None:
        self.site, self.extra, self.known = site, extra, known
        further = (min(site.lengths().values()) + extra) * np.array([0.2, 0.6, 1.5])
        self.extras = np.unique([0, extra / 2, extra, *(extra + further)])
        self.designs = list(zip(*(site.widened(each) for each in self.extras), strict=True))
        self.present_pf = site.combine(known[0.0])
        self.price = site.plan.widening_cost * site.length
        self.warnings: list[str] = []

    def _cells(self, variable: str) -> list[tuple[float, Cells]]:
        mixture = []
        for index, cases in enumerate(self.designs):
            cells = cut_into_cells(cases[0].g, [case.inputs for case in cases], variable)
            if np.isnan(cells.beta).any():
                raise ValueError(" ".join(cells.warnings))
            anchors = {
                int(np.searchsorted(self.extras, e)): pf[index] for e, pf in self.known.items()
            }
            self.warnings += [f"Value of information: {text}" for text in cells.warnings[:1]]
            mixture.append((cases[0].scenario.weight, cells.calibrated(anchors)))
        return mixture

    def without_news(self, name: str, variable: str | None, count: int, cost: float) -> Campaign:
        beta = beta_of(self.present_pf)
        return Campaign(
            test=name,
            variable=variable,
            count=count,
            test_cost=cost,
            beta_low=beta,
            beta_median=beta,
            beta_high=beta,
            mean_pf=self.present_pf,
            pass_probability=float((beta or 0) >= self.site.target_beta),
            expected_widening=self.extra,
            expected_total_cost=cost + self.price * self.extra,
            value_of_information=0.0,
        )

    def of(self, test: SiteTest) -> Iterator[Campaign]:
        name, variable = test.name or test.variable, test.variable
        if not all(variable in case.scenario.used for case in self.site.cases):
            self.warnings.append(f"The model does not use {variable}, so testing it is worthless.")
            yield from (self.without_news(name, variable, n, n * test.cost) for n in test.counts)
            return
        mixture = self._cells(variable)
        for count in test.counts:
            noise = reading_noise(test.sd, test.cov, count)
            chance, pf = observe(mixture, noise=noise, relative=test.cov is not None)
            outcome = Preposterior(probability=chance, pf=pf[0])
            # Measured against the same cells without news, so that their error cancels.
            before = _needed_widening(self.site, self.extras, (pf @ chance)[:, None])[0]
            saved = min(before - chance @ _needed_widening(self.site, self.extras, pf), self.extra)
            low, median, high = outcome.beta_quantile([0.05, 0.5, 0.95])
            yield Campaign(
                test=name,
                variable=variable,
                count=count,
                test_cost=count * test.cost,
                beta_low=low,
                beta_median=median,
                beta_high=high,
                mean_pf=outcome.mean_pf,
                pass_probability=outcome.pass_probability(self.site.target_beta),
                expected_widening=self.extra - saved,
                expected_total_cost=count * test.cost + self.price * (self.extra - saved),
                value_of_information=self.price * saved,
            )

    def ranked(self) -> tuple[Campaign, ...]:
        found = [campaign for test in self.site.plan.tests for campaign in self.of(test)]
        found.insert(0, self.without_news("no tests", None, 0, 0.0))
        return tuple(sorted(found, key=lambda each: each.expected_total_cost or 0))

"""Results of sampling, with intervals that stay true when few samples fail."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import betaincinv, ndtri, ndtri_exp

from ..doubts import doubt
from ..problem import Problem
from ..results import Result

Z95 = 1.959964
History = list[tuple[int, float, float]]


def thinned(history: History) -> tuple[tuple[int, float, float], ...]:
    """At most 40 entries, spaced evenly on a logarithmic axis."""
    if not history:
        return ()
    return tuple(
        history[i - 1] for i in np.unique(np.geomspace(1, len(history), 40).round().astype(int))
    )


def missed_target(cov: float, target: float | None) -> list[str]:
    if target is None or cov <= target:
        return []
    return [doubt("missed-target", cov=cov, target_percent=100 * target)]


def binomial_cov(failures: int, samples: int) -> float:
    return float(np.sqrt((1 - failures / samples) / failures)) if failures else np.inf


def from_counts(failures: int, samples: int, target: float | None, **rest: Any) -> Result:
    """Plain sampling, with the exact interval of Clopper and Pearson."""
    low = betaincinv(failures, samples - failures + 1, 0.025) if failures else 0.0
    high = betaincinv(failures + 1, samples - failures, 0.975) if failures < samples else 1.0
    cov = binomial_cov(failures, samples)
    warnings = missed_target(cov, target)
    if not failures:
        warnings = [doubt("none-failed", samples=samples, bound=high)]
    elif failures == samples:
        warnings.append(doubt("all-failed", samples=samples, least=low))
    elif failures < 10:
        warnings.append(doubt("few-failed", failures=failures, samples=samples))
    return Result(
        method="monte-carlo",
        pf=failures / samples,
        beta=float(-ndtri(failures / samples)),
        converged=failures > 0 and not missed_target(cov, target),
        cov=cov,
        interval=(float(low), float(high)),
        warnings=tuple(warnings),
        **rest,
    )


def from_logarithm(
    log_pf: float, cov: float, target: float | None, warnings: Sequence[str] = (), **rest: Any
) -> Result:
    """An estimate whose error is taken as lognormal."""
    log_pf, reach = min(log_pf, 0.0), Z95 * np.sqrt(np.log1p(cov**2))
    notes = [*warnings, *missed_target(cov, target)]
    if cov > 0.5:
        notes.append(doubt("rough-interval", cov=cov))
    return Result(
        pf=float(np.exp(log_pf)),
        beta=float(-ndtri_exp(log_pf)),
        converged=cov <= (0.5 if target is None else target),
        cov=cov,
        interval=(float(np.exp(log_pf - reach)), float(min(np.exp(log_pf + reach), 1))),
        warnings=tuple(notes),
        **rest,
    )


def nothing_found(bound: float, key: str, **rest: Any) -> Result:
    return Result(
        pf=0.0,
        beta=np.inf,
        converged=False,
        cov=np.inf,
        interval=(0.0, min(bound, 1.0)),
        warnings=(doubt(key, bound=min(bound, 1.0)),),
        **rest,
    )


def without_uncertainty(problem: Problem, method: str) -> Result:
    pf = float(problem.defined_at(np.zeros((0, 1)))[0] < 0)
    return Result(
        method=method,
        pf=pf,
        beta=float(-ndtri(pf)),
        converged=True,
        evaluations=problem.evaluations,
        cov=0.0,
        interval=(pf, pf),
        warnings=(doubt("nothing-uncertain"),),
    )

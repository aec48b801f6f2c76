"""Plain Monte Carlo, in chunks of constant memory."""

import os
from collections import deque
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from typing import TypeVar

import numpy as np

from distributions import Joint
from distributions.parameters import Value

from ..options import count, fraction, generator, settle_seed
from ..problem import Margin, Problem, is_thread_safe
from ..results import Result
from .estimates import History, binomial_cov, from_counts, thinned, without_uncertainty

_Done = TypeVar("_Done")


def _in_order(
    work: Callable[[int], _Done], chunks: int, threads: int
) -> Generator[_Done, None, None]:
    """The work for each chunk, which other threads do a little ahead."""
    if threads == 1 or chunks < 3:
        yield from map(work, range(chunks))
        return
    pool = ThreadPoolExecutor(threads)
    try:
        ahead: deque[Future[_Done]] = deque()
        for number in range(chunks):
            ahead.append(pool.submit(work, number))
            if len(ahead) > 2 * threads:
                yield ahead.popleft().result()
        yield from (future.result() for future in ahead)
    finally:
        pool.shutdown(cancel_futures=True)


def _failures_among(problem: Problem, values: Mapping[str, Value], size: int) -> int:
    with np.errstate(all="ignore"):
        margins = problem.margins(values, size)
    if np.isnan(margins.min()):
        raise problem.undefined(values, np.isnan(margins))
    return int(np.count_nonzero(margins < 0))


def count_failures(
    problem: Problem, *, samples: int, target_cov: float | None, seed: int, threads: int = 1
) -> Result:
    chunk = int(np.clip(2**21 // problem.dimension, 256, 2**15))
    on_any_thread = is_thread_safe(problem.g)

    def draw(number: int) -> tuple[int, dict[str, Value] | int]:
        """A chunk's size, and its samples or, if g may run here, how many of them fail."""
        size = min(chunk, samples - number * chunk)
        values = problem.inputs.sample(size, seed=generator(seed, number + 1))
        return size, _failures_among(problem, values, size) if on_any_thread else values

    failures = done = 0
    history: History = []
    with closing(_in_order(draw, -(-samples // chunk), threads)) as chunks:
        for size, drawn in chunks:
            failures += drawn if isinstance(drawn, int) else _failures_among(problem, drawn, size)
            done += size
            problem.evaluations += size
            cov = binomial_cov(failures, done)
            history.append((problem.evaluations, failures / done, cov))
            if target_cov is not None and cov <= target_cov:
                break
    return from_counts(
        failures, done, target_cov, evaluations=problem.evaluations, history=thinned(history)
    )


def monte_carlo(
    g: Margin,
    inputs: Joint,
    *,
    samples: int | None = None,
    target_cov: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> Result:
    """The failure probability, by counting failures among random samples.

    Args:
        g: The limit state. It takes arrays by name, and is below 0 at failure.
        inputs: The distributions of its variables.
        samples: How many to draw (10⁶); with `target_cov`, at most (10⁷).
        target_cov: Stop at this coefficient of variation of pf.
        seed: The same seed gives the same result.
        threads: They draw the samples, and also evaluate a g that has the attribute `thread_safe =
            True`; any other g stays on the calling thread. The result is the same for any number.

    Returns:
        The failure probability with its 95% interval.

    Raises:
        LimitStateError: If g gives NaN, or not one number for each point.

    Examples:
        >>> from distributions import Joint, Normal
        >>> from reliability import monte_carlo
        >>> inputs = Joint({"r": Normal(mean=7, sd=0.8), "s": Normal(mean=3, sd=0.6)})
        >>> result = monte_carlo(lambda r, s: r - s - 2, inputs, samples=100_000, seed=1)
        >>> print(f"{result.beta:.1f}")
        2.0
    """
    problem = Problem.single(g, inputs)
    target = None if target_cov is None else fraction("target_cov", target_cov)
    most = (10**6 if target is None else 10**7) if samples is None else count("samples", samples)
    helpers = min(os.cpu_count() or 1, 4) if threads is None else count("threads", threads)
    seed = settle_seed(seed)
    if not problem.dimension:
        return without_uncertainty(problem, "monte-carlo")
    result = count_failures(problem, samples=most, target_cov=target, seed=seed, threads=helpers)
    return replace(result, options={"samples": most, "target_cov": target, "seed": seed})

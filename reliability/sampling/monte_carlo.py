"""Plain Monte Carlo, in chunks of constant memory."""

import os
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import numpy as np

from distributions import Joint
from distributions.parameters import Value

from ..options import count, fraction, generator, settle_seed
from ..problem import Margin, Problem
from ..results import Result
from .estimates import History, binomial_cov, from_counts, thinned, without_uncertainty

_Chunk = tuple[int, dict[str, Value]]


def _prefetched(
    draw: Callable[[int], _Chunk], chunks: int, threads: int
) -> Generator[_Chunk, None, None]:
    """Chunks in order. Other threads only draw them, so g need not be thread-safe."""
    if threads == 1 or chunks < 3:
        yield from map(draw, range(chunks))
        return
    with ThreadPoolExecutor(threads) as pool:
        ahead: deque[Future[_Chunk]] = deque()
        for number in range(chunks):
            ahead.append(pool.submit(draw, number))
            if len(ahead) > 2 * threads:
                yield ahead.popleft().result()
        yield from (future.result() for future in ahead)


def count_failures(
    problem: Problem, *, samples: int, target_cov: float | None, seed: int, threads: int = 1
) -> Result:
    chunk = int(np.clip(2**21 // problem.dimension, 256, 2**15))

    def draw(number: int) -> _Chunk:
        size = min(chunk, samples - number * chunk)
        return size, problem.inputs.sample(size, seed=generator(seed, number + 1))

    failures = done = 0
    history: History = []
    with closing(_prefetched(draw, -(-samples // chunk), threads)) as chunks:
        for size, values in chunks:
            with np.errstate(all="ignore"):
                margins = problem.call(values, size)
            if np.isnan(margins.min()):
                raise problem.undefined(values, np.isnan(margins))
            failures, done = failures + int(np.count_nonzero(margins < 0)), done + size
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
    """Count failures in `samples` samples (10⁶), or until `target_cov` within `samples` (10⁷).

    The result is the same for any number of `threads`. NaN in g raises `LimitStateError`.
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

"""From correlations of the project's parameters to those of our variables.

GeoProb-Pipe correlates the variables' standard normals, and a study the variables themselves.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations
from statistics import fmean

import numpy as np

from distributions import Distribution, ExceedanceLine

from ..source.database import Database
from ..source.notes import Notes
from ..source.project import Line, Variables
from ..source.values import Value, covariance

Pair = tuple[str, str]
_STRONGEST, _STRONG = 0.99, 0.9
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(32)


def _pearson(first: Distribution, second: Distribution, rho: float) -> float:
    """The correlation of two variables whose standard normals have the correlation `rho`."""
    one, other = (each.ravel() for each in np.meshgrid(_NODES, _NODES))
    values = first.from_standard(one), second.from_standard(rho * one + (1 - rho**2) ** 0.5 * other)
    moments = np.cov(values, aweights=np.outer(_WEIGHTS, _WEIGHTS).ravel())
    return float(moments[0, 1] / np.sqrt(moments[0, 0] * moments[1, 1]))


def _distribution(value: Value, lines: Sequence[Line]) -> Distribution:
    if value.line is None:
        return value.distribution()
    levels, chances = zip(*next(e.rows for e in lines if e.name == value.line), strict=True)
    return ExceedanceLine(levels=levels, probability=chances)


class Correlations:
    """The project's correlations. It remembers which are asked for, to name the others."""

    def __init__(self, database: Database, notes: Notes) -> None:
        self._notes = notes
        self._given: dict[frozenset[str], float] = {}
        self._used: set[frozenset[str]] = set()
        columns = ("parameter_a", "parameter_b", "correlation")
        for row in database.rows_if_present("correlatie_invoer", *columns):
            pair = frozenset(map(row.text, columns[:2]))
            if not (coefficient := row.optional("correlation")) or len(pair) == 1:
                continue
            if abs(coefficient) > 1:
                raise row.fault("correlation", "must be from -1 to 1; correct it")
            if self._given.setdefault(pair, coefficient) != coefficient:
                raise row.fault("correlation", "differs from an earlier row's; keep one")

    def rho(self, first: str, second: str) -> float:
        if first == second:
            return 1.0
        self._used.add(pair := frozenset((first, second)))
        return self._given.get(pair, 0.0)

    def _of_normals(self, random: Sequence[Value]) -> np.ndarray:
        """The correlation matrix of the variables' standard normals.

        Two variables that follow from one random parameter are correlated too.
        """
        matrix = np.eye(len(random))
        for (i, one), (j, other) in combinations(enumerate(random), 2):
            matrix[i, j] = matrix[j, i] = covariance(one.makeup, other.makeup, self.rho)
        if len(random) > 1 and abs(np.linalg.eigvalsh(matrix)[0]) < 1e-6:
            self._notes.add(
                "Some variables follow wholly from others, which a study cannot say. Correlations "
                f"are multiplied by {_STRONGEST}."
            )
            matrix *= _STRONGEST
        return matrix.clip(-1, 1)

    def _one_for_all(self, pair: Pair, found: list[float]) -> float:
        # A strong coefficient may be out of reach for another exit point's distributions.
        taken = min(found, key=abs) if min(map(abs, found)) > _STRONG else fmean(found)
        if max(found) - min(found) > 0.01:
            self._notes.warn(
                f"The correlation of {' and '.join(pair)} ranges from {min(found):.2f} to "
                f"{max(found):.2f} over the exit points. A study has one, {taken:.2f}, which may "
                "err to either side."
            )
        return round(taken, 5)

    def of_variables(self, cases: Iterable[Variables], lines: Sequence[Line]) -> dict[Pair, float]:
        found: dict[Pair, list[float]] = defaultdict(list)
        randoms = (tuple((n, v) for n, v in case.items() if v.is_random) for case in cases)
        distinct = {tuple((n, v, v.makeup) for n, v in each): each for each in randoms}
        for random in distinct.values():
            matrix = self._of_normals([value for _, value in random])
            for (i, (first, one)), (j, (second, other)) in combinations(enumerate(random), 2):
                if rho := matrix[i, j]:
                    rho = _pearson(_distribution(one, lines), _distribution(other, lines), rho)
                    if one.is_mixed or other.is_mixed:
                        self._notes.warn(
                            "A variable that follows from several random parameters keeps its "
                            "dependence on others only roughly. That may err to either side.",
                            f"{first} with {second}",
                        )
                found[first, second].append(float(rho))
        for idle in sorted(map(sorted, self._given.keys() - self._used)):
            self._notes.add(
                f"The correlation of {' and '.join(idle)} does nothing, as they are not both "
                "random inputs of the head model."
            )
        return {pair: self._one_for_all(pair, each) for pair, each in found.items() if any(each)}

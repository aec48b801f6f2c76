"""A sparse Chebyshev series in several variables, arranged to be quick on many points."""

from itertools import combinations

import numpy as np
from numpy.polynomial.chebyshev import cheb2poly

from ..arrays import Array

_BLOCK = 4096  # keeps the monomials in the processor's cache


def _in_powers(orders: Array, coefficients: Array) -> Array:
    """A dense array with an axis for each variable. On [−1, 1] this costs at most 3 digits here."""
    dense = np.zeros(orders.max(0) + 1)
    dense[tuple(orders.T)] = coefficients
    for axis, size in enumerate(dense.shape):
        powers = [np.pad(cheb2poly(row), (0, size))[:size] for row in np.eye(size)]
        dense = np.moveaxis(np.tensordot(powers, dense, (0, axis)), 0, axis)
    return dense


class _Monomials:
    """Those of some variables that a series needs, each an earlier one times one variable."""

    def __init__(self, powers: Array, axes: tuple[int, ...]) -> None:
        self._axes, self._rows = axes, {(0,) * len(axes): 0}
        self._steps: list[tuple[int, int]] = []
        self.row_of_term = [self._row(tuple(each)) for each in powers[:, axes].tolist()]
        self.count = len(self._rows)

    def _row(self, powers: tuple[int, ...]) -> int:
        if powers not in self._rows:
            at = next(place for place, power in enumerate(powers) if power)
            earlier = self._row((*powers[:at], powers[at] - 1, *powers[at + 1 :]))
            self._steps.append((earlier, self._axes[at]))
            self._rows[powers] = len(self._steps)
        return self._rows[powers]

    def fill(self, table: Array, points: Array) -> Array:
        rows, variables = list(table), list(points)
        rows[0].fill(1)
        for row, (earlier, axis) in zip(rows[1:], self._steps, strict=True):
            np.multiply(rows[earlier], variables[axis], row)
        return table


class Polynomial:
    """The sum as left·M·right over two groups of variables, so that BLAS does most of the work."""

    def __init__(self, orders: Array, coefficients: Array) -> None:
        dense = _in_powers(orders, coefficients)
        powers, axes = np.argwhere(dense), range(dense.ndim)

        def monomials_needed(split: tuple[tuple[int, ...], ...]) -> int:
            others = (tuple(set(axes) - set(group)) for group in split)
            return sum(int((dense != 0).any(axis=each).sum()) for each in others)

        splits = (
            (group, tuple(axis for axis in axes if axis not in group))
            for size in range(1, dense.ndim // 2 + 1)
            for group in combinations(axes, size)
        )
        left, right = (_Monomials(powers, group) for group in min(splits, key=monomials_needed))
        self._left, self._right, self._matrix = left, right, np.zeros((left.count, right.count))
        self._matrix[left.row_of_term, right.row_of_term] = dense[tuple(powers.T)]

    def __call__(self, points: Array) -> Array:
        """`points` has a row for each variable."""
        result, count = np.empty(points.shape[1]), self._left.count
        # One workspace for all blocks: fresh memory costs more than the arithmetic.
        work = np.empty((2 * count + self._right.count, min(len(result), _BLOCK)))
        for begin in range(0, len(result), _BLOCK):
            block = points[:, begin : begin + _BLOCK]
            rows = work[:, : block.shape[1]]
            left = self._left.fill(rows[:count], block)
            right = self._right.fill(rows[2 * count :], block)
            summed = np.matmul(self._matrix, right, out=rows[count : 2 * count])
            np.einsum("ij,ij->j", left, summed, out=result[begin : begin + _BLOCK])
        return result

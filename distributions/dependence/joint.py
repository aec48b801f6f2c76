"""Named variables with their correlations, and the map between them and standard normal space."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base import Distribution, may_be_infinite
from ..errors import ParameterError
from ..marginals.adapters import as_distribution
from ..marginals.extremes import Gumbel
from ..marginals.normal import LogNormal, Normal
from ..parameters import Array, Value, finite, require
from .nataf import normal_correlation

# Their `_value_at` is `from_standard` without the guards for infinity. A subclass may differ.
_PLAIN = frozenset({Normal, LogNormal, Gumbel})


class Joint:
    """The inputs of a problem: distributions and constants by name, and their correlations.

    Standard normal space has one axis for each of `random_names`; that axis comes first in every
    array.

    Args:
        variables: By name, a distribution (ours, scipy's or chaospy's) or a number, each in its
            variable's unit. Arrays make a batch of problems.
        correlation: Pearson's coefficient for pairs of names, met by Nataf's model.

    Attributes:
        names: The names of all variables.
        random_names: Those that are no constants.
        batch_shape: The shape of the batch; () for one problem.

    Examples:
        >>> from distributions import Joint, Normal
        >>> inputs = Joint(
        ...     {"r": Normal(mean=7, sd=1), "s": Normal(mean=3, sd=1), "c": 1.0},
        ...     correlation={("r", "s"): 0.3},
        ... )
        >>> inputs.random_names
        ('r', 's')
        >>> inputs.sample(100, seed=1)["r"].shape
        (100,)
    """

    def __init__(
        self,
        variables: Mapping[str, Any],
        *,
        correlation: Mapping[tuple[str, str], ArrayLike] | None = None,
    ) -> None:
        self._marginals: dict[str, Distribution] = {}
        for name, value in variables.items():
            try:
                self._marginals[name] = as_distribution(value)
            except ParameterError as error:
                raise ParameterError(f"variable {name!r}: {error}") from None
        self.names = tuple(self._marginals)
        self._constants = {n: m.median for n, m in self._marginals.items() if m.is_constant}
        self.random_names = tuple(name for name in self.names if name not in self._constants)
        self._correlation = self._checked_pairs(correlation or {})
        shapes = [marginal.batch_shape for marginal in self._marginals.values()]
        shapes += [np.shape(value) for value in self._correlation.values()]
        try:
            self.batch_shape: tuple[int, ...] = np.broadcast_shapes(*shapes)
        except ValueError:
            sizes = ", ".join(str(shape) for shape in shapes if shape)
            raise ParameterError(f"array parameters of shapes {sizes} do not broadcast") from None
        self._factor = self._cholesky_factor() if self._correlation else None

    @property
    def marginals(self) -> Mapping[str, Distribution]:
        """The distribution of each variable by name, constants included."""
        return MappingProxyType(self._marginals)

    @property
    def correlation(self) -> Mapping[tuple[str, str], Value]:
        """The pairs that are correlated. Zeros, and pairs with a constant, are left out."""
        return MappingProxyType(self._correlation)

    @property
    def cholesky(self) -> Array:
        """The lower Cholesky factor of the correlation matrix in normal space."""
        return np.eye(len(self.random_names)) if self._factor is None else self._factor.copy()

    @may_be_infinite
    def from_standard(self, u: ArrayLike) -> dict[str, Value]:
        """Returns every variable's value at independent standard normal coordinates u."""
        z = np.asarray(u, dtype=float)
        if len(z) != len(self.random_names):
            raise ParameterError(
                f"u needs a row for each of the {len(self.random_names)} variables"
            )
        return self._values_at(z)

    def to_standard(self, values: Mapping[str, ArrayLike]) -> Array:
        """Returns the coordinates u of these values, with a row for each of `random_names`."""
        rows = [self._marginals[name].to_standard(values[name]) for name in self.random_names]
        z = np.array(np.broadcast_arrays(*rows))
        if self._factor is None:
            return z
        return np.einsum("...ij,j...->i...", np.linalg.inv(self._factor), z)

    def sample(
        self, size: int, *, seed: int | np.random.Generator | None = None
    ) -> dict[str, Value]:
        """Returns random values by name. Constants stay single numbers."""
        rng, shape = np.random.default_rng(seed), (size, *self.batch_shape)
        if self._factor is not None:
            return self.from_standard(rng.standard_normal((len(self.random_names), *shape)))
        drawn = {name: self._marginals[name]._draw(rng, shape) for name in self.random_names}
        return drawn | self._constants

    def replace(self, **variables: Any) -> Joint:
        """Returns a copy with these variables changed or added, and the same correlations."""
        return Joint(self._marginals | variables, correlation=self._correlation)

    def _without(self, name: str) -> Joint:
        """The other variables, where this one has no correlations. Nothing is checked again."""
        others = copy.copy(self)
        others._marginals = {n: each for n, each in self._marginals.items() if n != name}
        others._constants = {n: each for n, each in self._constants.items() if n != name}
        others.names = tuple(others._marginals)
        others.random_names = tuple(n for n in self.random_names if n != name)
        if self._factor is not None:
            others._factor = others._cholesky_factor()
        return others

    def _values_at(self, u: Array) -> dict[str, Value]:
        """`from_standard` without its guards, for engines that call it on a few points."""
        if self._factor is not None:
            u = np.einsum("...ij,j...->i...", self._factor, u)
        values = {}
        for row, name in enumerate(self.random_names):
            marginal: Any = self._marginals[name]
            is_plain = type(marginal) in _PLAIN
            values[name] = (
                marginal._value_at(u[row]) if is_plain else marginal.from_standard(u[row])
            )
        values.update(self._constants)
        return values

    def _select(self, index: Array) -> Joint:
        """The problems at these flat positions of the batch."""
        shape, chosen = self.batch_shape, copy.copy(self)
        chosen._marginals = {n: m._select(shape, index) for n, m in self._marginals.items()}
        chosen._constants = {name: chosen._marginals[name].median for name in self._constants}
        if self._factor is not None and self._factor.ndim > 2:
            square = self._factor.shape[-2:]
            chosen._factor = np.broadcast_to(self._factor, shape + square).reshape(-1, *square)[
                index
            ]
        chosen.batch_shape = index.shape
        return chosen

    def _checked_pairs(
        self, correlation: Mapping[tuple[str, str], ArrayLike]
    ) -> dict[tuple[str, str], Value]:
        pairs = {}
        for (first, second), value in correlation.items():
            label = f"the correlation of {first!r} and {second!r}"
            for name in (first, second):
                require(name in self._marginals, f"{label} names an unknown variable, {name!r}")
            require(first != second, f"{label} needs two different variables")
            require((second, first) not in correlation, f"{label} is given twice")
            coefficient = finite(label, value)
            require(abs(coefficient) < 1, f"{label} must lie between -1 and 1, not {value!s}")
            if np.any(coefficient) and not {first, second} & set(self._constants):
                pairs[first, second] = coefficient
        return pairs

    def _cholesky_factor(self) -> Array:
        entries = {}
        for (first, second), pearson in self._correlation.items():
            try:
                entry = normal_correlation(self._marginals[first], self._marginals[second], pearson)
            except ParameterError as error:
                raise ParameterError(
                    f"the correlation of {first!r} and {second!r}: {error}"
                ) from None
            entries[self.random_names.index(first), self.random_names.index(second)] = entry
        shape = np.broadcast_shapes(*(np.shape(entry) for entry in entries.values()))
        matrix = np.tile(np.eye(len(self.random_names)), (*shape, 1, 1))
        for (row, column), entry in entries.items():
            matrix[..., row, column] = matrix[..., column, row] = entry
        try:
            return np.linalg.cholesky(matrix)
        except np.linalg.LinAlgError:
            pairs = ", ".join(f"{first}/{second}" for first, second in self._correlation)
            raise ParameterError(
                f"the correlations ({pairs}) cannot all hold: their matrix is not positive "
                "definite. Weaken one, or add the pairs that the others imply"
            ) from None

    def __repr__(self) -> str:
        extra = f", correlation={self._correlation}" if self._correlation else ""
        return f"Joint({self._marginals}{extra})"

"""Operations that serve one problem and a batch of them alike.

A batch has its problems on the last axis of every array. One problem lacks that axis, so its
lengths and flags are single numbers, on which an operation starts ten times sooner.
"""

import numpy as np

from distributions.parameters import Array, Value


def dot(a: Array, b: Array) -> Value:
    """Over the first axis, that of the variables. vecdot starts sooner, and einsum runs faster."""
    if a.ndim == 1:
        return a.dot(b)
    if b.size < 400:
        return np.vecdot(a, b, axis=0)  # type: ignore[call-overload]
    return np.einsum("i...,i...->...", a, b)


def some(mask: Value) -> Value:
    return np.count_nonzero(mask) > 0 if mask.ndim else mask


def every(mask: Value) -> Value:
    return np.count_nonzero(mask) == mask.size if mask.ndim else mask


def choose(mask: Value, if_so: Value, if_not: Value) -> Value:
    if mask.ndim:
        return np.where(mask, if_so, if_not)
    return if_so if mask else if_not


def or_zero(values: Array) -> Array:
    """0 for what is not finite."""
    return values if every(finite := np.isfinite(values)) else np.where(finite, values, 0)

"""Randomised Sobol nets of standard normal points.

They are made here as scipy.stats takes longer to import than most studies take to run.
"""

import json
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from scipy.special import ndtri

from distributions.parameters import Array

NETS = 8  # independent replicates, whose scatter is the error
_BITS = 16
LARGEST_NET = 2**_BITS


@cache
def generator_columns(dimension: int) -> Array:
    """The generator columns of scipy's Sobol sequence, as (bit, dimension).

    The first dimensions are stored, and only a larger problem imports scipy for them.
    """
    stored = np.array(json.loads(Path(__file__).with_name("sobol_columns.json").read_bytes()))
    if dimension <= stored.shape[1]:
        return stored[:, :dimension].astype(np.uint16)
    from scipy.stats import qmc

    net = qmc.Sobol(dimension, scramble=False).random_base2(_BITS)
    # scipy walks in Gray order, where point 2^(k+1) − 1 is column k alone.
    return (net[2 ** np.arange(1, _BITS + 1) - 1] * LARGEST_NET).astype(np.uint16)


@lru_cache(maxsize=16)
def _digits(dimension: int, size: int) -> Array:
    """The first points of the sequence as whole numbers, as (dimension, point)."""
    digits = np.zeros((dimension, 1), dtype=np.uint16)
    for column in generator_columns(dimension)[: (size - 1).bit_length()]:
        digits = np.concatenate([digits, digits ^ column[:, None]], axis=1)
    return digits[:, :size].astype(np.intp)


@cache
def _normal_values() -> Array:
    """The standard normal value that each whole number stands for."""
    return ndtri((np.arange(LARGEST_NET) + 0.5) / LARGEST_NET)


def normal_nets(rng: np.random.Generator, dimension: int, size: int) -> Array:
    """Points as (dimension, net, point). A digital shift for each net makes them independent."""
    shifts = rng.integers(LARGEST_NET, size=(dimension, NETS, 1), dtype=np.intp)
    return _normal_values().take(_digits(dimension, size)[:, None] ^ shifts)

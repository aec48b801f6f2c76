"""Checks on the options that several engines share."""

from numbers import Real

import numpy as np

from distributions.errors import ParameterError

_NUMBER = (int, float, Real)  # the first two are much quicker to recognise


def count(name: str, value: float, *, least: int = 1) -> int:
    """A whole number; 1e6 counts as one."""
    if not (isinstance(value, _NUMBER) and least <= value < np.inf and value == int(value)):
        raise ParameterError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def fraction(name: str, value: float) -> float:
    if not (isinstance(value, _NUMBER) and 0 < value < 1):
        raise ParameterError(f"{name} must lie between 0 and 1, not {value!r}")
    return float(value)


def settle_seed(seed: int | None) -> int:
    """The seed, or a fresh one that the result can record."""
    if seed is None:
        return int(np.random.SeedSequence().generate_state(1)[0])
    return count("seed", seed, least=0)


def generator(seed: int, stream: int = 0) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(stream,))))

"""dl/dt = 89 Ce (k (H − Heq)/L)^0.81, solved exactly while the level is held.

Levels are in units of Hc above the threshold. A pipe is known by its equilibrium level e = Heq/Hc,
which rises to 1 at the barrier lc and falls to 0.9 at L, and by whether it is past the barrier. On
either side (level − e)^0.19 is linear in time.

Backward in time from a breach, e also rises to the barrier and then falls. So the same steps serve
in both directions, with the two rates exchanged.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, Value

END_LEVEL = 0.9  # e at l = L
_SPEED, _EXPONENT = 89.0, 0.81
_POWER = 1 - _EXPONENT


def root(excess: Value) -> Value:
    """excess^0.19, and next to 0 where there is no excess."""
    return np.exp(_POWER * np.log(np.maximum(excess, 1e-100)))


def unroot(value: Value) -> Value:
    return np.exp(np.log(np.maximum(value, 1e-19)) * (1 / _POWER))


def barrier_fraction(seepage_length: Value, aquifer_thickness: Value) -> Value:
    """lc/L."""
    return np.tanh(2 * aquifer_thickness / seepage_length) / 2


def time_scale(
    critical_head: Value, seepage_length: Value, conductivity: Value, erosion_coefficient: Value
) -> Value:
    """T, in which a pipe would cross the whole length under an excess of Hc."""
    flux = conductivity * critical_head / seepage_length
    return seepage_length / (_SPEED * erosion_coefficient * flux**_EXPONENT)


def equilibrium(fraction: Value, barrier: Value) -> Value:
    """e for a pipe of l/L = `fraction`."""
    beyond = 1 - (1 - END_LEVEL) * (fraction - barrier) / (1 - barrier)
    return np.minimum(fraction / barrier, beyond)


def rates(barrier: Value, scale: Value) -> tuple[Value, Value]:
    """The change of (level − e)^0.19 in a second, before and after the barrier."""
    return _POWER / (barrier * scale), _POWER * (1 - END_LEVEL) / ((1 - barrier) * scale)


class Path(NamedTuple):
    """What lies ahead of a pipe: the barrier's level, and the rates before and after it."""

    barrier: Value
    before: Value
    after: Value


class Tip(NamedTuple):
    level: Array  # e
    past: Value  # whether it is beyond the barrier


def approach(tip: Value, path: Path, level: Value, duration: Value) -> Array:
    """e after a step at a level that cannot take the pipe over the barrier."""
    return np.maximum(tip, level - unroot(root(level - tip) - path.before * duration))


def time_to_barrier(tip: Tip, path: Path, level: Value, at_barrier: Value) -> Array:
    """Negative beyond it. `at_barrier` is `root(level − path.barrier)`."""
    gap = root(level - tip.level) - at_barrier
    return gap / np.where(tip.past, -path.after, path.before)


def advance(tip: Tip, path: Path, level: Value, duration: Value) -> Tip:
    """The pipe after a step at any level."""
    at_barrier = root(level - path.barrier)
    time = time_to_barrier(tip, path, level, at_barrier) - duration
    past = tip.past | ((time < 0) & (level > path.barrier))
    excess = unroot(at_barrier + time * np.where(past, -path.after, path.before))
    return Tip(np.where(level > tip.level, level - excess, tip.level), past)

"""The steps of the search for design points: sequential quadratic programming.

They are those of Hasofer, Lind, Rackwitz and Fiessler as long as they shrink quickly. Where they
do not, a BFGS estimate of the curvature stops the zigzag that they show on a curved surface or a
kink.

The axes of an array are the variables, the parts of a parallel system and the problems of a batch,
in that order and as far as they apply. For one problem the time goes to starting numpy calls, so a
step makes as few as it can.
"""

import copy

import numpy as np

from distributions.parameters import Array, Value

from .columns import choose, dot, every, some
from .corners import corner_shares

_LONGEST_STEP = 6.0
_PENALTY = 10.0
_QUICK = 0.25  # the ratio of successive steps below which curvature is not worth learning


class Walk:
    """Where the running searches stand, and the step that each would take next."""

    step: Array
    length: Value
    multiplier: Value

    def __init__(self, u: Array, margins: Value, gradients: Array) -> None:
        self.u, self.margins, self.gradients = u, margins, gradients
        self.is_system = gradients.ndim > u.ndim
        self.steepness = dot(gradients, gradients) ** 0.5
        self.squared_distance = dot(u, u)
        self.radius = self.last_length = 0 * self.squared_distance + _LONGEST_STEP
        self.is_curved = self.radius < 0  # where the inverse Hessian is no longer the identity
        self.inverse_hessian: Array | None = None
        self.shares: Array | None = None

    def keep(self, mask: Array) -> "Walk":
        """These problems of a batch."""
        kept = copy.copy(self)
        for name, part in vars(self).items():
            if isinstance(part, np.ndarray):
                setattr(kept, name, part[..., mask])
        return kept

    def largest(self, parts: Value) -> Value:
        return np.maximum.reduce(parts) if self.is_system else parts

    def blend(self, gradients: Array) -> Array:
        """The parts' gradients as one, each by its share in the step."""
        return gradients if self.shares is None else dot(self.shares, gradients.swapaxes(0, 1))

    def is_sound(self, margins: Value, steepness: Value) -> Value:
        """Whether the part that governs has a slope, and none is infinite."""
        if not self.is_system:
            return (steepness > 0) & (steepness < np.inf)
        governing = steepness * (margins == self.largest(margins))
        return (self.largest(governing) > 0) & (self.largest(steepness) < np.inf)

    def aim(self) -> None:
        """Find the step to the nearest point of the linearised surface."""
        margin, gradient, inwards = self.margins, self.gradients, self._unbend(self.u)
        if self.is_system:
            coupling = np.einsum("im...,in...->...mn", gradient, self._unbend(gradient))
            self.shares = corner_shares(margin - dot(inwards, gradient), coupling)
            margin, gradient = dot(self.shares, margin), self.blend(gradient)
        towards = self._unbend(gradient)
        self.multiplier = (margin - dot(gradient, inwards)) / dot(towards, gradient)
        self.step = towards * -self.multiplier - inwards
        self.length = dot(self.step, self.step) ** 0.5

    def trial_point(self) -> Array:
        """The end of the step, which is first shortened to the radius of trust."""
        if some(too_long := self.length > self.radius):
            allowed = choose(too_long, self.radius, self.length)
            self.step, self.length = self.step * (allowed / self.length), allowed
        return self.u + self.step

    def advance(self, u: Array, margins: Value, gradients: Array) -> bool:
        """Move to the trial point if that lowers the merit, and else try half as far next.

        Returns whether all problems moved.
        """
        length, steepness = self.length, dot(gradients, gradients) ** 0.5
        growth = 2 * dot(self.u, self.step) + length * length
        fall, missed = self.margins - margins, self.margins / self.steepness
        misses = margins / self.steepness
        if self.shares is not None:
            fall, missed, misses = dot(self.shares, fall), missed.max(0), misses.max(0)
        # An augmented Lagrangian, which unlike |g| accepts full steps along a curved surface.
        gain = self.multiplier * fall + (_PENALTY * (missed**2 - misses**2) - growth) / 2
        sound = self.is_sound(margins, steepness)
        accepted = sound & (gain > 1e-3 * length * length)
        slow = (length > _QUICK * self.last_length) & (length < 1)
        rejected = accepted ^ np.True_  # on a single flag, far quicker than ~
        if some(usable := sound & (length < 2) & (slow | self.is_curved | rejected)):
            self._learn_curvature(u, self.blend(self.gradients), self.blend(gradients), usable)
        radius, all_moved = self.radius, every(accepted)
        if some(radius < _LONGEST_STEP):
            radius = np.minimum(np.maximum(3 * length, radius), _LONGEST_STEP)
        if not all_moved:
            u, radius = choose(accepted, u, self.u), choose(accepted, radius, length / 2)
            margins = choose(accepted, margins, self.margins)
            gradients = choose(accepted, gradients, self.gradients)
            steepness = choose(accepted, steepness, self.steepness)
            growth = choose(accepted, growth, 0)
        self.u, self.squared_distance = u, self.squared_distance + growth
        self.margins, self.gradients, self.steepness = margins, gradients, steepness
        self.radius, self.last_length = radius, length
        return all_moved

    def _unbend(self, vectors: Array) -> Array:
        if self.inverse_hessian is None:
            return vectors
        if self.u.ndim == 1:
            return self.inverse_hessian.dot(vectors)
        return np.einsum("ijb,j...b->i...b", self.inverse_hessian, vectors)

    def _learn_curvature(self, u: Array, before: Array, after: Array, usable: Value) -> None:
        step, multiplier = self.step, -dot(u, after) / dot(after, after)
        change = step + multiplier * (after - before)
        shortfall = np.maximum(0.1 - dot(step, change) / dot(step, step), 0)
        change = choose(usable, change + shortfall * step, step)  # keeps it positive definite
        weight = choose(usable, 1 / dot(step, change), 0)
        image = self._unbend(change)
        half = weight * ((1 + weight * dot(change, image)) / 2 * step - image)
        update = half[:, None] * step
        if self.inverse_hessian is None:
            self.inverse_hessian = np.multiply.outer(np.eye(len(u)), np.ones(u.shape[1:]))
        self.inverse_hessian += update
        self.inverse_hessian += update.swapaxes(0, 1)
        self.is_curved = self.is_curved | usable

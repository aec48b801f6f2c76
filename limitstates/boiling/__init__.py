"""Fujisawa et al.: the force on boiling sand and how fast it moves. SI units.

The probability of losing too much sand is that of the limit state `sand-loss`.
"""

from .transport import grain_velocity, sand_loss, seepage_force, vessel_velocities

__all__ = ["grain_velocity", "sand_loss", "seepage_force", "vessel_velocities"]

"""Ojha, Singh and Adrian (2003): critical gradients, and critical head against porosity.

Their three critical heads are the models `ojha-…` of `limitstates.critical_head`.
"""

from .calibration import PorosityFit, fit_porosity
from .heads import khilar_gradient, terzaghi_gradient

__all__ = ["PorosityFit", "fit_porosity", "khilar_gradient", "terzaghi_gradient"]

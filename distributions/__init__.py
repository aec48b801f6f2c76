"""Marginals, dependence, maps to and from standard normal space, and fitting."""

from .base import Distribution
from .dependence.joint import Joint
from .fitting.extremes import ExtremeFit, fit_extremes
from .fitting.small_sample import fit_sample
from .marginals.adapters import from_chaospy, from_scipy
from .marginals.bounded import Beta, Triangular, Uniform
from .marginals.constant import Constant
from .marginals.exceedance import ExceedanceLine
from .marginals.extremes import GEV, Exponential, Gumbel, Weibull
from .marginals.normal import LogNormal, Normal
from .marginals.student import LogStudentT, StudentT
from .marginals.truncated import Truncated

__all__ = [
    "GEV",
    "Beta",
    "Constant",
    "Distribution",
    "ExceedanceLine",
    "Exponential",
    "ExtremeFit",
    "Gumbel",
    "Joint",
    "LogNormal",
    "LogStudentT",
    "Normal",
    "StudentT",
    "Triangular",
    "Truncated",
    "Uniform",
    "Weibull",
    "fit_extremes",
    "fit_sample",
    "from_chaospy",
    "from_scipy",
]

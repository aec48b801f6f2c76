"""The physics of piping as array functions, and the limit states that wrap them.

The sub-packages `practice`, `growth`, `erosion`, `vibration`, `boiling` and `seepage` export the
stand-alone formulas of their subjects.
"""

from .catalogue import model_names
from .heads import critical_head, solve_piping
from .margin import LimitState
from .model import Limit, Model, ModelRangeWarning
from .sellmeijer.bedding import bedding_angle
from .solver.solution import PipingSolution

__all__ = [
    "Limit",
    "LimitState",
    "Model",
    "ModelRangeWarning",
    "PipingSolution",
    "bedding_angle",
    "critical_head",
    "model_names",
    "solve_piping",
]

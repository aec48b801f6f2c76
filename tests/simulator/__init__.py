"""A plain simulator of docs/explanation/probability-model.md, and a seeded generator of studies.

It is the product's independent check, so it imports nothing from `studies`, `reliability` or
`distributions`, and takes only physical formulas from `limitstates`. It reads a study as the plain
dictionary of its keys, with numbers in the variables' own units.
"""

from .generate import generate
from .simulate import Estimate, simulate
from .write import write_study

__all__ = ["Estimate", "generate", "simulate", "write_study"]

"""The dimensionless groups that the solution depends on.

Inside the solver x is a fraction of the erosion length ℓ, the gradients p and q are divided by
G tan θ̂, and the slit depth a appears as s = ¾ Ĉ a/d.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..arrays import Array, Value, require
from ..sellmeijer.formulas import scale_factor

DEFAULT_PANELS = 32
HALF_SHARE_DEPTH = 0.25  # the D/L at which the critical slit is half that of a deep aquifer


class Groups(NamedTuple):
    """Flat arrays with one entry a case."""

    scale: Array  # c̄
    lift: Array  # C tan θ̂
    friction: Array  # tan θ
    looseness: Array  # (1 + e) tan θ̂
    grain: Array  # d/(ĈL)
    depth: Array  # D/L

    def take(self, index: Value) -> "Groups":
        return Groups(*(group[index] for group in self))


class Scheme(NamedTuple):
    boil: bool
    finite: bool
    panels: int  # in the slit; the boil has half as many

    @property
    def boil_panels(self) -> int:
        return self.panels // 2 if self.boil else 0

    def halved(self) -> "Scheme":
        return self._replace(panels=self.panels // 2)


def eroded_share(groups: Groups, scheme: Scheme) -> Array | float:
    """About how much a thin aquifer shortens the critical slit."""
    return groups.depth / (groups.depth + HALF_SHARE_DEPTH) if scheme.finite else 1.0


def describe(
    values: Mapping[str, Value], boil: bool | None, panels: int
) -> tuple[Groups, Scheme, Value]:
    """The groups, the scheme, and the unit of head L G tan θ̂ in the shape of the result."""
    described = [values.get(name) is not None for name in ("friction_angle", "void_ratio")]
    boil = any(described) if boil is None else boil
    require(
        all(described) or not boil,
        "the boil needs both friction_angle and void_ratio; boil=False leaves it out",
    )
    whole = isinstance(panels, int | np.integer) and panels % 4 == 0
    require(whole and 16 <= panels <= 512, "panels must be a multiple of 4 from 16 to 512")
    length, grain, drag = values["seepage_length"], values["grain_size"], values["drag_factor"]
    tangent = np.tan(values["bedding_angle"] * (np.pi / 180))
    thickness = values.get("aquifer_thickness")
    *groups, unit = np.broadcast_arrays(
        scale_factor(length, grain, values["intrinsic_permeability"], drag),
        values["surface_factor"] * tangent,
        np.tan(values["friction_angle"] * (np.pi / 180)) if boil else 1.0,
        (1 + values["void_ratio"]) * tangent if boil else 1.0,
        grain / (drag * length),
        1.0 if thickness is None else thickness / length,
        length * values["weight_ratio"] * tangent,
    )
    flat = Groups(*(group.reshape(-1) for group in groups))
    return flat, Scheme(boil, thickness is not None, int(panels)), unit

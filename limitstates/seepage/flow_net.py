"""Confined flow under a flat floor with sheet piles, by finite differences on a graded grid."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array, Value, require

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class FlowNet:
    """What `solve_flow_net` returns.

    x runs from the floor's upstream end and depth downwards, in m. Heads are over the tailwater.

    Attributes:
        discharge: For each metre of structure, in m²/s.
        exit_gradient: The upward gradient behind the structure; infinite without a pile there.
        head: The head difference, in m.
        floor_length: In m.
        sheet_piles: The depth of each pile by its x, in m.

    Examples:
        >>> from limitstates.seepage import solve_flow_net
        >>> net = solve_flow_net(head=3, floor_length=20, aquifer_thickness=15)
        >>> print(f"{net.head_at(x=10):.2f}")
        1.50
    """

    discharge: float
    exit_gradient: float  # beside the floor's downstream end; infinite without a pile there
    head: float
    floor_length: float
    sheet_piles: Mapping[float, float]
    _x: Array = field(repr=False)  # cell edges
    _depth: Array = field(repr=False)
    _heads: Array = field(repr=False)  # at cell centres
    _stream: Array = field(repr=False)  # at cell corners, as a share of the discharge

    def head_at(self, *, x: Value, depth: Value = 0.0) -> Value:
        """Returns the head at these points, in m. At depth 0 under the floor it is the uplift."""
        from scipy.interpolate import RegularGridInterpolator

        x, depth = np.broadcast_arrays(x, depth)
        require((depth >= 0) & (depth <= self._depth[-1]), "depth must lie within the aquifer")
        grid = (_centres(self._x), _centres(self._depth))
        lookup = RegularGridInterpolator(grid, self._heads, bounds_error=False, fill_value=None)
        return lookup((np.clip(x, grid[0][0], grid[0][-1]), depth))[()]

    def draw(self, axes: Axes, *, drops: int = 12, channels: int = 5) -> None:
        """Draw equipotentials (dashed), streamlines and the structure. Returns None.

        `axes` are matplotlib's. `drops` and `channels` count the steps of head and of flow.
        """
        thickness = self._depth[-1]
        levels = np.linspace(0, self.head, drops + 1)[1:-1]
        centres = (_centres(self._x), _centres(self._depth))
        axes.contour(*centres, self._heads.T, levels, colors="#D55E00", linestyles="dashed")
        shares = np.linspace(0, 1, channels + 1)[1:-1]
        axes.contour(self._x, self._depth, self._stream.T, shares, colors="#0072B2")
        axes.plot([0, self.floor_length], [0, 0], color="black", linewidth=5, clip_on=False)
        axes.vlines(list(self.sheet_piles), 0, list(self.sheet_piles.values()), "black", lw=3)
        axes.set(xlim=(-1.5 * thickness, self.floor_length + 1.5 * thickness), ylim=(thickness, 0))
        axes.set(xlabel="Distance (m)", ylabel="Depth (m)", aspect="equal")


def _centres(edges: Array) -> Array:
    return (edges[:-1] + edges[1:]) / 2


def _graded_edges(breaks: Iterable[float], finest: float, growth: float) -> Array:
    """Cells that grow away from every break, where the gradient may be singular."""
    points = sorted(set(breaks))
    edges = [points[:1]]
    for low, high in pairwise(points):
        half = (high - low) / 2
        count = max(2, int(np.ceil(np.log1p(half / finest) / np.log(growth))))
        offsets = np.geomspace(finest, finest + half, count + 1)[1:-1] - finest
        edges.append([*(low + offsets), low + half, *(high - offsets[::-1]), high])
    return np.concatenate(edges)


def _solve_heads(across: Array, down: Array, surface: Array, imposed: Array) -> Array:
    """Balance the flows through faces with these conductances."""
    from scipy.sparse import coo_array, diags_array
    from scipy.sparse.linalg import spsolve

    cells = np.arange(down.shape[0] * across.shape[1]).reshape(down.shape[0], -1)
    first = np.concatenate([cells[:-1].ravel(), cells[:, :-1].ravel()])
    second = np.concatenate([cells[1:].ravel(), cells[:, 1:].ravel()])
    values = np.concatenate([across.ravel(), down.ravel()])
    links = coo_array((values, (first, second)), shape=(cells.size, cells.size))
    links = links + links.T
    leak, source = np.zeros(cells.shape), np.zeros(cells.shape)
    leak[:, 0], source[:, 0] = surface, surface * imposed
    matrix = diags_array(links.sum(axis=1) + leak.ravel()) - links
    return spsolve(matrix.tocsc(), source.ravel()).reshape(cells.shape)


def solve_flow_net(
    *,
    head: float,
    floor_length: float,
    aquifer_thickness: float,
    sheet_piles: Mapping[float, float] | None = None,
    conductivity: float = 1.0,
    vertical_conductivity: float | None = None,
    growth: float = 1.2,
) -> FlowNet:
    """Solve the steady flow under a floor with sheet piles, on a grid.

    Args:
        head: The head difference, in m.
        floor_length: The length of the floor along the flow, in m.
        aquifer_thickness: The thickness D of the sand, in m.
        sheet_piles: The depth of each pile by its x along the floor, both in m.
        conductivity: The horizontal conductivity, in m/s.
        vertical_conductivity: The vertical one, if it differs.
        growth: The ratio of the sizes of adjacent cells. Nearer to 1 is finer.

    Returns:
        The discharge, the exit gradient and the heads.

    Examples:
        >>> from limitstates.seepage import solve_flow_net
        >>> net = solve_flow_net(
        ...     head=3, floor_length=20, aquifer_thickness=15, sheet_piles={20: 5}
        ... )
        >>> print(f"{net.exit_gradient:.2f}")
        0.11
    """
    piles = {float(x): float(depth) for x, depth in (sheet_piles or {}).items()}
    vertical = conductivity if vertical_conductivity is None else vertical_conductivity
    sizes = np.array([head, aquifer_thickness, conductivity, vertical])
    require((sizes > 0) & np.isfinite(sizes), "head, thickness and conductivity must be above 0")
    require(0 <= floor_length < np.inf, "floor_length must be 0 or more")
    require(floor_length > 0 or bool(piles), "give a floor or a sheet pile")
    require(1.05 <= growth <= 2, "growth must lie between 1.05 and 2")
    for position, tip in piles.items():
        require(0 <= position <= floor_length, f"the pile at x = {position:g} is off the floor")
        require(0 < tip < aquifer_thickness, f"the pile at x = {position:g} must end in the sand")
    stretch = np.sqrt(conductivity / vertical)
    gaps = [aquifer_thickness - tip for tip in piles.values()]
    finest = 2e-3 * min(aquifer_thickness, floor_length / stretch or np.inf, *piles.values(), *gaps)
    margin = 5 * aquifer_thickness * stretch  # the flow decays as exp(−πx/2D)
    x = _graded_edges(
        [-margin, 0.0, *piles, floor_length, floor_length + margin], finest * stretch, growth
    )
    depth = _graded_edges([0.0, *piles.values(), aquifer_thickness], finest, growth)
    mid_x, mid_depth = _centres(x), _centres(depth)
    across = conductivity * np.diff(depth) / np.diff(mid_x)[:, None]
    for position, tip in piles.items():
        across[np.searchsorted(mid_x, position) - 1, mid_depth < tip] = 0
    down = vertical * np.diff(x)[:, None] / np.diff(mid_depth)
    surface = vertical * np.diff(x) / mid_depth[0] * ((mid_x < 0) | (mid_x > floor_length))
    imposed = np.where(mid_x < 0, head, 0.0)
    heads = _solve_heads(across, down, surface, imposed)
    discharge = float((surface * heads[:, 0])[mid_x > floor_length].sum())
    passing = np.cumsum((across * -np.diff(heads, axis=0))[:, ::-1], axis=1)[:, ::-1]
    beside = heads[np.searchsorted(mid_x, floor_length), 0] / mid_depth[0]
    return FlowNet(
        discharge=discharge,
        exit_gradient=float(beside) if floor_length in piles else np.inf,
        head=head,
        floor_length=floor_length,
        sheet_piles=piles,
        _x=x,
        _depth=depth,
        _heads=heads,
        _stream=np.pad(passing / discharge, ((1, 1), (0, 1))),
    )

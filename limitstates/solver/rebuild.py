"""Fit the fast path to the direct solver: `python -m limitstates.solver.rebuild`."""

import itertools
import json
from functools import reduce

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.stats import qmc

from ..arrays import Array
from .critical import critical_heads, eroded_share
from .fast_path import BOIL_OFFSET, LOAD_OFFSET, TABLE, Patch, coordinates, scheme_name
from .groups import DEFAULT_PANELS, Groups, Scheme

_TOLERANCE = 4e-4  # largest error in ln H at the fitted points
_Box = dict[str, tuple[float, float]]


def _box(scale: tuple[float, float], load: tuple[float, float], boil: float, depth: float) -> _Box:
    def logarithms(low: float, high: float, offset: float = 0) -> tuple[float, float]:
        return np.log(low + offset), np.log(high + offset)

    return {
        "scale": logarithms(*scale),
        "lift": (-1e-9, 0.55),
        "depth": (np.log(depth), 0.15),  # 0 is infinitely deep; the rest holds the fade
        "friction": (0.29, 0.52),
        "load": logarithms(*load, LOAD_OFFSET),
        "boil": logarithms(1e-4, boil, BOIL_OFFSET),
    }


def _boxes(scheme: Scheme) -> list[_Box]:
    """The first box is small so that ordinary dikes need few terms."""
    if not scheme.boil:
        return [_box((0.004, 1.0 if scheme.finite else 3.5), (0, 1), 1, 0.02)]
    small = _box((0.015, 0.3), (0.005, 0.5), 0.008, 0.02)
    if scheme.finite:
        return [small, _box((0.01, 0.6), (0.005, 0.75), 0.025, 0.02)]
    wide = _box((0.004, 0.8), (0.002, 0.8), 0.04, 1)
    return [small, wide, _box((0.1, 0.8), (0.6, 1.35), 0.03, 1)]


def _groups(at: dict[str, Array], scheme: Scheme) -> Groups:
    """The inverse of `coordinates`."""
    ones, scale = np.ones_like(at["scale"]), np.exp(at["scale"])
    depth = 1 / np.maximum(np.expm1(-at["depth"]), 1e-4) if scheme.finite else ones
    groups = Groups(scale, 2 * at["lift"] / (1 - at["lift"]), ones, ones, ones, depth)
    share = eroded_share(groups, scheme)
    if scheme.boil:
        groups = groups._replace(
            friction=at["friction"] / (1 - at["friction"]),
            looseness=(np.exp(at["load"]) - LOAD_OFFSET) / scale,
            grain=(np.exp(at["boil"]) - BOIL_OFFSET) ** 2 * share * scale,
        )
    return groups._replace(scale=scale * np.cbrt(share))


def _products(points: Array, orders: Array) -> Array:
    """Products of Chebyshev polynomials: a row for each row of `orders`, a column a point."""
    factors = (chebvander(x, each.max()).T[each] for x, each in zip(points, orders.T, strict=True))
    return reduce(np.multiply, factors)


def _select_terms(points: Array, target: Array) -> tuple[Array, Array]:
    """Grow the set of terms towards the neighbours that best explain what is left."""
    orders = {(0,) * len(points)}
    while True:
        chosen = np.array(sorted(orders))
        basis = _products(points, chosen)
        coefficients = np.linalg.solve(basis @ basis.T, basis @ target)
        residual = target - coefficients @ basis
        if abs(residual).max() < _TOLERANCE:
            return chosen, coefficients
        if len(orders) > len(target) // 5:
            raise RuntimeError(f"the fit stalls at an error of {abs(residual).max():.1e}")
        steps = [s for s in itertools.product((0, 1, 2), repeat=len(points)) if 0 < sum(s) <= 2]
        nearby = {tuple(row) for step in steps for row in (chosen + step).tolist()}
        candidates = np.array(sorted(nearby - orders))
        trial = _products(points, candidates)
        gain = abs(trial @ residual) / np.linalg.norm(trial, axis=1)
        best = np.argsort(-gain)[: 1 + len(orders) // 8]
        orders |= {tuple(row) for row in candidates[best].tolist()}


def _fit(box: _Box, scheme: Scheme) -> dict[str, list[object]]:
    names = list(coordinates(Groups(*np.ones((6, 1))), scheme))
    lower, upper = np.array([box[name] for name in names]).T
    reach = np.where(np.array(names) == "depth", 0, upper)
    count = len(names) + 8
    # Chebyshev spacing puts points near the faces, where a polynomial strays first.
    unit = (1 - np.cos(np.pi * qmc.Sobol(len(names), seed=1).random_base2(count))) / 2
    points = (lower + unit * (reach - lower)).T
    heads = critical_heads(_groups(dict(zip(names, points, strict=True)), scheme), scheme).head
    if np.isnan(heads).any():
        raise RuntimeError(f"the solver fails at {np.isnan(heads).sum()} points of {box}")
    normalised = Patch(lower, upper, np.empty(0), np.empty(0)).normalise(list(points))
    orders, coefficients = _select_terms(normalised, np.log(heads))
    print(f"{scheme_name(scheme)}: {len(orders)} terms", flush=True)
    return {
        "lower": lower.tolist(),
        "upper": upper.tolist(),
        "orders": orders.tolist(),
        "coefficients": coefficients.round(9).tolist(),
    }


def main() -> None:
    table = {}
    for finite, boil in itertools.product((False, True), repeat=2):
        scheme = Scheme(boil, finite, DEFAULT_PANELS)
        table[scheme_name(scheme)] = [_fit(box, scheme) for box in _boxes(scheme)]
    TABLE.write_text(json.dumps(table, separators=(",", ":")) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()

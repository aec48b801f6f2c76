"""Whether the failures lie where the models, the line and the measurements can be trusted."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
from scipy.special import ndtr

from distributions import ExceedanceLine
from limitstates import solve_piping
from limitstates.arrays import Array, Value
from limitstates.growth import validity as growth
from limitstates.margin import head_of, limits_passed
from limitstates.model import Limit, arguments
from limitstates.solver.solution import doubts_of
from reliability import Result
from reliability.options import generator
from reliability.problem import Problem
from reliability.sampling.failures import proposal_of, sample_failures

from ...findings import Finding, finding
from ...findings.limits import ABOVE_THE_LINE, BELOW_THE_LINE, OF_MODELS
from .analysis import Analysis
from .case import LOAD, PRESENT, Case
from .strength import Strength

_REAL_SHARE = 0.05  # of pf, beyond a limit, that is worth a warning
_FAST_PATH_TOLERANCE = 1e-3  # what the fast path keeps to on dikes
_FAILURES = 1000  # samples around a design point, which give each share to about 2%
_FAR_TAIL = 3.0  # scales of Student's t, beyond which it is far heavier than a normal
_MOST_SAMPLES = 30  # from which it is nearly normal
_TAIL_SHARE = 0.25  # of pf, in that far tail, that is worth a warning
_GROWTH_RANGE = (
    *("threshold", "critical_head", "seepage_length", "aquifer_thickness"),
    *("initial_pipe_length", "heave_level", "base_level"),
)


class Edge(NamedTuple):
    """A limit as its findings name it: by its key and its model, or in a user's own words."""

    case: str
    subject: str = ""

    def passed_at(self, point: Literal["design-point", "medians", "characteristic"]) -> Finding:
        return finding("range-point", self.subject, case=self.case, detail=point)

    def passed_by(self, share: float) -> Finding:
        return finding("range-share", self.subject, case=self.case, share=share)


_ABOVE, _BELOW = Edge(ABOVE_THE_LINE), Edge(BELOW_THE_LINE)


def _edge(model: str, limit: Limit) -> Edge:
    if limit.key in OF_MODELS:
        return Edge(limit.key, model)
    return Edge("", f"{model}: {limit.message}")


class _Failures(NamedTuple):
    """Samples, each with its share of pf, and the shares off either end of the line."""

    strength: Strength
    shares: Array
    off_the_line: dict[Edge, float]


def _line_ends(case: Case) -> Array | None:
    """The lowest and the highest level of its table of water levels, if it has one."""
    line = getattr(case.load(), "base", case.load())
    return line.levels[[0, -1]] if isinstance(line, ExceedanceLine) else None


def passed_limits(case: Case, strength: Strength, level: Value = None) -> dict[Edge, Value]:
    """A mask for each limit that some sample passes; with `level`, those of the line too."""
    masks: dict[Edge, Value] = {}
    for state in strength.states.values():
        passed = limits_passed(state, strength.values)
        masks |= {_edge(state.model, limit): mask for limit, mask in passed.items()}
    if (flood := strength.physics.flood) is not None:
        for name in strength.eroding:
            given = strength.growth(name, strength.values)
            d50 = case.scenario.input("median_grain_size")
            outside = growth.out_of_range(
                flood,
                critical_peak=strength.present[name],
                median_grain_size=d50.distribution.median if d50 else None,
                **{key: given[key] for key in _GROWTH_RANGE if key in given},
            )
            masks |= {Edge(key): mask for key, mask in outside.items()}
    if level is not None and (ends := _line_ends(case)) is not None:
        beyond = {_ABOVE: level > ends[1], _BELOW: level < ends[0]}
        masks |= {edge: mask for edge, mask in beyond.items() if np.any(mask)}
    return masks


def _from_levels(analysis: Analysis, kind: int) -> _Failures | None:
    sampled = analysis.sampled
    assert sampled is not None
    found, load = sampled.estimate(PRESENT, kind), sampled.sampler.load
    if not found.value > 0:
        return None
    weights = sampled.posterior_weights(kind)
    parts = weights * ndtr(-load.to_standard(sampled.sample.levels))
    total, off = parts.sum(), {}
    if (ends := _line_ends(analysis.case)) is not None:
        lowest, highest = load.sf(ends)
        off[_ABOVE] = np.minimum(parts, weights * highest).sum() / total
        off[_BELOW] = np.maximum(parts - weights * lowest, 0).sum() / total
    return _Failures(sampled.strength, parts / total, off)


def _from_design_point(case: Case, point: Result) -> _Failures | None:
    problem = Problem(case.g, case.inputs)
    u, shares = sample_failures(
        problem, proposal_of(problem, point), generator(case.seed, 2), _FAILURES
    )
    if not shares.size:
        return None
    values, off = case.inputs.from_standard(u), {}
    if (ends := _line_ends(case)) is not None:
        off = {_ABOVE: shares @ (values[LOAD] > ends[1]), _BELOW: shares @ (values[LOAD] < ends[0])}
    return _Failures(Strength(case.scenario.physics, values), shares, off)


def _far_tails(case: Case, failures: _Failures, point: dict[str, float]) -> Iterator[Finding]:
    """A finding for each variable from a few samples whose far tail holds much of pf.

    Few samples give Student's t, whose far tail is arithmetic rather than evidence.
    """
    for each in case.scenario.inputs:
        if each.name not in case.scenario.used or each.origin == "assumed":
            continue
        parameters = dict(each.parameters)
        if parameters.get("dof", np.inf) >= _MOST_SAMPLES:
            continue
        values = np.append(failures.strength.given[each.name], point.get(each.name, np.nan))
        centre = each.distribution.median
        if "log_scale" in parameters:
            far = abs(np.log(values / centre)) > _FAR_TAIL * parameters["log_scale"]
        else:
            far = abs(values - centre) > _FAR_TAIL * parameters["scale"]
        if (share := failures.shares @ far[:-1]) > _TAIL_SHARE:
            value = values[-1] if far[-1] else values[(failures.shares * far[:-1]).argmax()]
            count = parameters["dof"] + 1
            yield finding(
                "few-measurements", variables=[each.name], share=share, count=count, value=value
            )


def range_findings(analysis: Analysis, kind: int, point: dict[str, float]) -> list[Finding]:
    """The limits that a real share of pf, or the design `point`, lies beyond."""
    case, failures = analysis.case, None
    found: dict[Edge, Finding] = {}
    tails: list[Finding] = []
    with np.errstate(all="ignore"):
        if analysis.kept is not None:
            failures = _from_levels(analysis, kind)
        elif analysis.point is not None:
            failures = _from_design_point(case, analysis.point)
        if failures is not None:
            masks = passed_limits(case, failures.strength)
            shares = {edge: (failures.shares * mask).sum() for edge, mask in masks.items()}
            for edge, share in (shares | failures.off_the_line).items():
                if share > _REAL_SHARE:
                    found[edge] = edge.passed_by(share)
            tails = list(_far_tails(case, failures, point))
        values = point or case.medians
        for edge in passed_limits(case, Strength(case.scenario.physics, values), values[LOAD]):
            found.setdefault(edge, edge.passed_at("design-point" if point else "medians"))
    return [*found.values(), *tails]


def check_solver(case: Case, point: dict[str, float]) -> tuple[float | None, list[Finding]]:
    """The direct solver at the design point: the fast path's error there, and its own doubts."""
    solver, errors, found = case.settings.solver, [], []
    values = point or case.medians
    for state in case.scenario.physics.states.values():
        if "panels" not in state.definition.options:
            continue
        derived = Strength(case.scenario.physics, values).values
        taken = (*sum(arguments(state.definition.head), ()), "anisotropy")
        own = {name: derived[name] for name in taken if name in derived}
        direct = solve_piping(state.model, boil=solver.boil, panels=solver.panels, **own)
        # The model's own limits are reported with their share of pf.
        known = {limit.key for limit in limits_passed(state, derived)}
        for key in (key for key in doubts_of(direct) if key not in known):
            if key == "coarse-grid":
                found.append(finding("solver", state.model, case=key, grid_error=direct.grid_error))
            else:
                found.append(finding("solver", state.model, case=key))
        if solver.fast_path:
            errors.append(abs(head_of(state, derived) / direct.critical_head - 1))
    error = float(np.max(errors)) if errors else None
    if error is not None and error > _FAST_PATH_TOLERANCE:
        found.append(finding("fast-path", error=error))
    return error, found

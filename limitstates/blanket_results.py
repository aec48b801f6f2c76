"""What blanket theory reports for one cross-section at one water level."""

from collections.abc import Mapping
from math import inf
from typing import NamedTuple

from .arrays import Value
from .constants import WATER_UNIT_WEIGHT
from .derivation import derive
from .exit_head import exit_head, head_under_cover
from .practice.ends import Ends, foreland_variables
from .practice.leakage import blanket_flow, end_variables


class BlanketResults(NamedTuple):
    discharge: float | None  # m²/s; None unless the blankets, the dike and the sand are described
    exit_gradient: float  # upward through the cover, at the exit
    factor_of_safety: float | None  # against uplift; None without a cover's weight, inf unloaded
    head: float  # under the cover at the exit, in metres above the datum


def _completed(
    values: Mapping[str, Value], ends: Ends, *required: str, optional: tuple[str, ...] = ()
) -> dict[str, Value] | None:
    plan = derive(required, optional, frozenset(values), ends)
    return None if plan.missing else plan.apply(values)


def _discharge(values: Mapping[str, Value], ends: Ends, head: float) -> float | None:
    names = (
        *("conductivity", "aquifer_thickness", "dike_base_length"),
        *foreland_variables(ends.foreland, frozenset(values)),
        *end_variables("hinterland", ends.hinterland),
    )
    known = _completed(values, ends, *names)
    if known is None:
        return None
    described = {name: known[name] for name in names}
    flow = blanket_flow(
        head=head, foreland_end=ends.foreland, hinterland_end=ends.hinterland, **described
    )
    return float(flow.discharge)


def blanket_results(
    values: Mapping[str, Value],
    water_level: float,
    foreland_end: str = "open",
    hinterland_end: str = "open",
) -> BlanketResults | None:
    """From single numbers by variable, as given or as derived. No model factor is applied.

    None without a cover or a response factor. A hinterland that has no blanket still has a
    discharge, but no excess head.
    """
    ends = Ends(foreland_end, hinterland_end)
    levels = ("polder_level", "mean_exit_head", "mean_water_level")
    known = _completed(
        values, ends, "exit_level", "cover_thickness", "response_factor", optional=levels
    )
    if known is None:
        return None
    inland = known["polder_level" if "polder_level" in known else "exit_level"]
    discharge = _discharge(values, ends, water_level - inland)
    if hinterland_end == "none":
        return BlanketResults(discharge, 0.0, None, float(exit_head(known)))
    if known["cover_thickness"] <= 0:
        return None
    head = float(head_under_cover(known, water_level))
    gradient = float((head - exit_head(known)) / known["cover_thickness"])
    safety = None
    if "cover_unit_weight" in values:
        weight = values["cover_unit_weight"] / values.get("water_unit_weight", WATER_UNIT_WEIGHT)
        safety = inf if gradient <= 0 else float((weight - 1) / gradient)
    return BlanketResults(discharge, gradient, safety, head)

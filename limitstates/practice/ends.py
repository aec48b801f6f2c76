"""What the two ends of a blanket make of the seepage length and the response factor."""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Value
from ..model import Narrowed
from .leakage import Blanket, end_variables, foreland_entry, leaked_share

_FORELAND = frozenset({"foreland_length", "foreland_resistance", "foreland_leakage_length"})
_HINTERLAND = frozenset({"hinterland_length", "hinterland_resistance", "dike_base_length"})


class Ends(NamedTuple):
    foreland: str = "open"
    hinterland: str = "open"

    def as_options(self) -> dict[str, Any]:
        return {"foreland_end": self.foreland, "hinterland_end": self.hinterland}


OPEN_ENDS = Ends()


def _blanket(side: str, end: str, values: dict[str, Value]) -> Blanket:
    names = f"{side}_length", f"{side}_resistance", "conductivity", "aquifer_thickness"
    return Blanket(end, *map(values.get, names))


def _with_foreland(end: str, **values: Value) -> Value:
    foreland = _blanket("foreland", end, values)
    added = foreland.effective_length
    if end != "open" and foreland.width is not None:
        # W is a resistance. A pipe cannot be longer than the blanket that roofs it.
        added = np.minimum(added, foreland.width)
    return values["seepage_length"] + added


def _response_factor(ends: Ends, **values: Value) -> Value:
    return leaked_share(
        foreland_entry(_blanket("foreland", ends.foreland, values)),
        values["dike_base_length"],
        _blanket("hinterland", ends.hinterland, values),
        values.get("exit_distance", 0.0),
    )


def foreland_variables(end: str, given: frozenset[str]) -> tuple[str, ...]:
    """Those of W₁. An open foreland need not be described."""
    if end == "open" and not given & _FORELAND:
        return ()
    return end_variables("foreland", end)


def seepage_length_rule(ends: Ends, given: frozenset[str]) -> Narrowed | None:
    needs = foreland_variables(ends.foreland, given)
    if ends.foreland == "none" or not needs:
        return None
    width = ("foreland_length",) if ends.foreland == "endless" else ()
    return Narrowed(_with_foreland, ends.foreland, ("seepage_length", *needs), width)


def response_factor_rule(ends: Ends, given: frozenset[str]) -> Narrowed | None:
    """For a hinterland that has a blanket."""
    if ends.hinterland == "open" and not given & _HINTERLAND:
        return None
    needs = (
        *end_variables("hinterland", ends.hinterland),
        "dike_base_length",
        *foreland_variables(ends.foreland, given),
    )
    return Narrowed(_response_factor, ends, tuple(dict.fromkeys(needs)), ("exit_distance",))

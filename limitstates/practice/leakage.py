"""The head under a leaky cover. Lengths in m, conductivity in m/s, resistances in s."""

from typing import NamedTuple

import numpy as np

from ..arrays import Value, formula, require
from ..errors import VariableError
from ..variables import unknown_name

BLANKET_ENDS = ("open", "block", "endless", "tight", "none")
_BARE_LENGTH = 0.43  # of the aquifer's thickness: the resistance of sand without a blanket


def check_end(name: str, end: str) -> None:
    if end not in BLANKET_ENDS:
        raise VariableError(unknown_name(name, str(end), list(BLANKET_ENDS)))


def end_variables(side: str, end: str) -> tuple[str, ...]:
    """What the effective length of the "foreland" or the "hinterland" depends on."""
    check_end(f"{side}_end", end)
    leakage = ("conductivity", "aquifer_thickness", f"{side}_resistance")
    width = (f"{side}_length",)
    by_end = {"endless": leakage, "tight": width, "none": ("aquifer_thickness",)}
    return by_end.get(end, leakage + width)


class Blanket(NamedTuple):
    """The cover on one side of the dike. What its end does not need may be None."""

    end: str
    width: Value
    resistance: Value
    conductivity: Value
    aquifer_thickness: Value

    @property
    def leakage_length(self) -> Value:
        return np.sqrt(self.conductivity * self.aquifer_thickness * self.resistance)

    @property
    def effective_length(self) -> Value:
        """W, the length of sealed aquifer that has the same resistance."""
        if self.end == "none":
            return _BARE_LENGTH * self.aquifer_thickness
        if self.end == "tight":
            return self.width
        leakage = self.leakage_length
        if self.end == "endless":
            return leakage
        if self.end == "open":
            return leakage * np.tanh(self.width / leakage)
        require(self.width != 0, "a blanket that ends at a seepage block needs a length above 0")
        return leakage / np.tanh(self.width / leakage)

    def decay(self, distance: Value) -> Value:
        """The excess head at a distance from the toe, over that at the toe; NaN beyond the end."""
        if self.end == "none":
            return 0.0 * distance
        if self.end == "endless":
            return np.exp(-distance / self.leakage_length)
        inside = distance <= self.width if self.end == "block" else distance < self.width
        rest = np.where(inside, self.width - distance, np.nan)
        if self.end == "tight":
            return rest / self.width
        # The ratio of two sinh or cosh, written so that a long hinterland cannot overflow.
        leakage = self.leakage_length
        near, far = np.expm1(-2 * rest / leakage), np.expm1(-2 * self.width / leakage)
        mirror = 2 if self.end == "block" else 0
        return np.exp(-distance / leakage) * (near + mirror) / (far + mirror)


def leaked_share(entry: Value, base: Value, hinterland: Blanket, distance: Value) -> Value:
    """The response factor behind a foreland with the effective length `entry`."""
    outlet = hinterland.effective_length
    return outlet / (entry + base + outlet) * hinterland.decay(distance)


@formula(zero=("foreland_length",))
def entry_length(
    *,
    conductivity: Value,
    aquifer_thickness: Value,
    foreland_length: Value,
    foreland_resistance: Value,
) -> Value:
    """What the foreland adds to the seepage length: W₁ = λ₁ tanh(L₁/λ₁), with λ₁ = √(kD c₁).

    Args:
        conductivity: The hydraulic conductivity k, in m/s.
        aquifer_thickness: The thickness D of the sand, in m.
        foreland_length: The width L₁ of the foreland, in m.
        foreland_resistance: The resistance c₁ of its blanket, in s.

    Returns:
        W₁, in m.

    Examples:
        >>> from limitstates.practice import entry_length
        >>> found = entry_length(
        ...     conductivity=5e-4,
        ...     aquifer_thickness=20,
        ...     foreland_length=100,
        ...     foreland_resistance=1e6,
        ... )
        >>> print(f"{found:.3g}")
        76.2
    """
    sand = conductivity, aquifer_thickness
    return Blanket("open", foreland_length, foreland_resistance, *sand).effective_length


def foreland_entry(foreland: Blanket) -> Value:
    """W₁. An open foreland that is not described has no resistance."""
    if foreland.end == "open" and (foreland.width is None or foreland.resistance is None):
        neither = foreland.width is None and foreland.resistance is None
        require(neither, "give both foreland_length and foreland_resistance, or neither")
        return 0.0
    return foreland.effective_length


@formula(zero=("foreland_length", "exit_distance"))
def response_factor(
    *,
    conductivity: Value,
    aquifer_thickness: Value,
    dike_base_length: Value,
    hinterland_length: Value,
    hinterland_resistance: Value,
    foreland_length: Value = None,
    foreland_resistance: Value = None,
    exit_distance: Value = 0.0,
) -> Value:
    """The share of the head difference that reaches the exit, under the blanket.

    r = W₃/(W₁ + L₂ + W₃) · sinh((L₃ − x)/λ₃)/sinh(L₃/λ₃), with x from the inner toe. Both ends are
    open; `blanket_flow` takes the others.

    Args:
        conductivity: The hydraulic conductivity k, in m/s.
        aquifer_thickness: The thickness D of the sand, in m.
        dike_base_length: The width L₂ of the dike's base, in m.
        hinterland_length: The width L₃ of the hinterland, in m.
        hinterland_resistance: The resistance c₃ of its blanket, in s.
        foreland_length: The width L₁ of the foreland, in m.
        foreland_resistance: The resistance c₁ of its blanket, in s.
        exit_distance: From the inner toe to the exit, in m.

    Returns:
        r, from 0 to 1. NaN where the exit lies beyond the hinterland.

    Examples:
        >>> from limitstates.practice import response_factor
        >>> found = response_factor(
        ...     conductivity=5e-4,
        ...     aquifer_thickness=20,
        ...     dike_base_length=50,
        ...     hinterland_length=2000,
        ...     hinterland_resistance=1e6,
        ... )
        >>> print(f"{found:.3g}")
        0.667
    """
    sand = conductivity, aquifer_thickness
    entry = foreland_entry(Blanket("open", foreland_length, foreland_resistance, *sand))
    hinterland = Blanket("open", hinterland_length, hinterland_resistance, *sand)
    return leaked_share(entry, dike_base_length, hinterland, exit_distance)


class BlanketFlow(NamedTuple):
    """What `blanket_flow` finds. The heads are in metres above the water behind the dike."""

    entry_length: Value  # W₁, m
    exit_length: Value  # W₃, m
    discharge: Value  # m²/s
    toe_head: Value
    exit_head: Value  # at `exit_distance`


@formula(zero=("foreland_length", "exit_distance"), signed=("head",))
def blanket_flow(
    *,
    head: Value,
    conductivity: Value,
    aquifer_thickness: Value,
    dike_base_length: Value,
    foreland_end: str = "open",
    foreland_length: Value = None,
    foreland_resistance: Value = None,
    hinterland_end: str = "open",
    hinterland_length: Value = None,
    hinterland_resistance: Value = None,
    exit_distance: Value = 0.0,
) -> BlanketFlow:
    """Steady seepage under a dike with a head difference H, by USACE blanket theory. SI units.

    Q = kD H/(W₁ + L₂ + W₃). An end is "open", "block", "endless", "tight" or "none", and a
    resistance is a blanket's thickness over its vertical conductivity. It holds for horizontal flow
    in the sand and vertical flow in the blankets, so for a sand that is far more permeable.

    Args:
        head: The head difference, in m.
        conductivity: The hydraulic conductivity k, in m/s.
        aquifer_thickness: The thickness D of the sand, in m.
        dike_base_length: The width L₂ of the dike's base, in m.
        foreland_end: How the foreland's blanket ends: "open", "block", "endless", "tight" or
            "none".
        foreland_length: The width L₁ of the foreland, in m.
        foreland_resistance: The resistance c₁ of its blanket, in s.
        hinterland_end: The same for the hinterland.
        hinterland_length: The width L₃ of the hinterland, in m.
        hinterland_resistance: The resistance c₃ of its blanket, in s.
        exit_distance: From the inner toe to the exit, in m.

    Returns:
        A named tuple: `entry_length` W₁ and `exit_length` W₃ in m, the `discharge` in m²/s, and
        `toe_head` and `exit_head` in m above the water behind the dike.

    Examples:
        >>> from limitstates.practice import blanket_flow
        >>> flow = blanket_flow(
        ...     head=4,
        ...     conductivity=5e-4,
        ...     aquifer_thickness=20,
        ...     dike_base_length=50,
        ...     hinterland_end="endless",
        ...     hinterland_resistance=1e6,
        ... )
        >>> print(f"{flow.exit_length:.0f} {flow.toe_head:.2f}")
        100 2.67
    """
    given = locals()
    for side, end in (("foreland", foreland_end), ("hinterland", hinterland_end)):
        missing = [name for name in end_variables(side, end) if given[name] is None]
        if missing and (side, end) != ("foreland", "open"):
            raise VariableError(f"{side}_end {end!r} needs {' and '.join(missing)}")
    sand = conductivity, aquifer_thickness
    entry = foreland_entry(Blanket(foreland_end, foreland_length, foreland_resistance, *sand))
    hinterland = Blanket(hinterland_end, hinterland_length, hinterland_resistance, *sand)
    outlet = hinterland.effective_length
    gradient = head / (entry + dike_base_length + outlet)
    return BlanketFlow(
        entry_length=np.asarray(entry)[()],
        exit_length=np.asarray(outlet)[()],
        discharge=conductivity * aquifer_thickness * gradient,
        toe_head=gradient * outlet * hinterland.decay(0.0),
        exit_head=gradient * outlet * hinterland.decay(exit_distance),
    )

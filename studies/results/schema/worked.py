"""One scenario's equations worked out in numbers, for a reader to follow by hand."""

from .base import Maybe, ResultPart


class Balance(ResultPart):
    """One mechanism, in metres of head. Its margin g is `resistance` less `load`."""

    critical_head: Maybe
    resistance: Maybe  # the critical head times its model factor
    load: Maybe


class WorkedPoint(ResultPart):
    """The variables, derived ones too, in the units of a study file; and each mechanism there."""

    values: dict[str, Maybe]
    balances: dict[str, Balance]


class WorkedExample(ResultPart):
    """A section's governing scenario, at two points.

    `typical` has the medians, or a semi-probabilistic check's characteristic values, with the
    design water level. `standard` is the design point in independent standard normal variables.
    """

    sensitive_fraction: float
    equations: dict[str, str]  # by mechanism
    derived: tuple[str, ...]
    typical: WorkedPoint
    design_point: WorkedPoint | None = None
    standard: dict[str, Maybe] = {}

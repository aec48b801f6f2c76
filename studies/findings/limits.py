"""Kinds of finding for a model used beyond its limits. Each case is the key of a limit.

The subject is the model's name. A user's own limit has no key, and its message is the subject.
"""

from limitstates.catalogue import MODELS
from limitstates.growth import validity as growth
from limitstates.solver.limits import DOUBTS

from .kind import Case, Effect, Kind

ABOVE_THE_LINE, BELOW_THE_LINE = "above-the-line", "below-the-line"
OF_MODELS = {
    limit.key: f"{{subject}}: {limit.message}"
    for model in MODELS.values()
    for limit in model.limits
    if limit.key
}
_EXTENDED = ", on the extended line. How often that happens is a guess"
_SHARE = "For {share:.0%} of the failures in one subsoil scenario, "
_LIMITS = {
    **OF_MODELS,
    **growth.LIMITS,
    ABOVE_THE_LINE: "the water level is above its table" + _EXTENDED,
    BELOW_THE_LINE: "the water level is below its table" + _EXTENDED,
}
# Beyond any other limit, nobody knows which way the model errs.
_EFFECTS: dict[str, Effect] = {"low-fast-path": "less safe", "growth-base-level": "less safe"}


def _cases(opening: str, phrases: dict[str, str]) -> dict[str, Case]:
    return {key: Case(f"{opening}{text}.", _EFFECTS.get(key)) for key, text in phrases.items()}


KINDS = {
    "range-share": Kind(
        "warning",
        _SHARE + "{subject}.",
        lambda numbers: numbers["share"],
        cases=_cases(_SHARE, _LIMITS),
    ),
    "range-point": Kind(
        "warning",
        "At {detail}, {subject}.",
        cases=_cases("At {detail}, ", _LIMITS),
        details={
            "design-point": "the design point",
            "medians": "the medians",
            "characteristic": "the characteristic values",
        },
    ),
    "solver": Kind("warning", "{subject}.", cases=_cases("{subject}: ", DOUBTS)),
}

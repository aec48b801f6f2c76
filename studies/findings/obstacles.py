"""What keeps a study from an assembly or a feature: an error if it was asked for, else a note."""

from typing import Any, NamedTuple

from .kind import Case, Kind

_CLAUSES = {
    "correlated-load": "the water level is correlated with another variable",
    "fixed-load": "section {section} has a fixed water level",
    "correlated-factor": "a model factor is correlated with another variable",
    "too-many-places": (
        "its {count:,.0f} places are over the limit of {limit:,.0f} (a wider field.spacing gives "
        "fewer)"
    ),
    "no-chainage": "exit point {point} of section {section} has no chainage",
    "outside": "exit point {point} of section {section} lies outside it",
    "overlap": (
        "section {section} starts at chainage {start:.10g}, before {other} ends at {end:.10g}"
    ),
}


class Obstacle(NamedTuple):
    """One such reason, with its values. As text it is a clause, to follow "as"."""

    case: str
    texts: dict[str, str] = {}  # noqa: RUF012
    numbers: dict[str, Any] = {}  # noqa: RUF012

    def __str__(self) -> str:
        return _CLAUSES[self.case].format(**self.texts, **self.numbers)


def _without(assembly: str) -> Kind:
    opening = f"There is no pf for {assembly}, as "
    cases = {case: Case(f"{opening}{clause}.") for case, clause in _CLAUSES.items()}
    return Kind("note", opening + "{subject}.", effect="neither", cases=cases)


KINDS = {"not-shared": _without("a shared river"), "no-field": _without("the field")}

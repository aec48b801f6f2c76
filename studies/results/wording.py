"""Numbers and verdicts in words, the same in every output."""

import re
from collections import defaultdict
from typing import Any, NamedTuple

from .records import StudyRecord

_VERDICTS = {
    "pass": "The stretch meets the requirement.",
    "fail": "The stretch does not meet the requirement.",
    "undecided": "It is not certain whether the stretch meets the requirement.",
    "incomplete": "The assessment is incomplete, so there is no verdict.",
    None: "The study sets no requirement, so there is no verdict.",
}


class Caution(NamedTuple):
    text: str
    sections: tuple[str, ...]
    varies: bool  # the numbers in the text are those of the first section


def show(value: Any, column: str = "") -> str:
    """A value as text. Its column's name says how many digits mean something."""
    if value is None or value != value:
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return str(value)
    words = set(re.split(r"[_. ]", column))
    if "pf" in words:
        return f"{value:.2e}" if value else "0"
    if words & {"beta", "alpha", "sobol", "shapley"} or column == "failure_total":
        return f"{value + 0:.3f}".replace("-0.000", "0.000")
    if words & {"cov", "share"} or column == "pass_probability":
        return f"{value:.1%}"
    if column.endswith(("seepage_length", "widening")):
        return f"{round(value, 1) + 0:.1f}"
    if "cost" in words or column == "value_of_information" or 1e4 <= abs(value) < 1e15:
        return f"{value:,.0f}".replace(",", "\u202f") if abs(value) >= 0.5 else "0"
    return f"{value:.4g}"


def verdict_sentence(result: StudyRecord) -> str:
    return _VERDICTS["incomplete" if result.stretch.pf is None else result.stretch.verdict]


def probability_sentence(result: StudyRecord) -> str:
    stretch = result.stretch
    if stretch.pf is None:
        text = (
            "Some calculations failed. The others give an annual probability of failure of at "
            f"least {show(stretch.pf_at_least, 'pf')}"
        )
    elif not stretch.pf and stretch.interval and stretch.interval[1]:
        text = (
            "No failure was found; the annual probability of failure is below "
            f"{show(stretch.interval[1], 'pf')}"
        )
    else:
        details = [] if stretch.beta is None else [f"beta {show(stretch.beta, 'beta')}"]
        if stretch.interval:
            low, high = (show(end, "pf") for end in stretch.interval)
            details.append(f"95% sampling interval {low} to {high}")
        text = f"The annual probability of failure is {show(stretch.pf, 'pf')}"
        text += f" ({'; '.join(details)})" if details else ""
    allowed = f"; {show(stretch.required_pf, 'pf')} is allowed" if stretch.required_pf else ""
    return f"{text}{allowed}."


def headline(result: StudyRecord) -> str:
    return f"{verdict_sentence(result)} {probability_sentence(result)}"


def cautions(result: StudyRecord) -> list[Caution]:
    """Every warning once, with its sections: failures first, then by their share of pf."""
    texts: dict[str, dict[str, None]] = defaultdict(dict)
    places: dict[str, dict[str, None]] = defaultdict(dict)
    plans = {plan.name: plan for plan in result.plan}
    for section in sorted(result.sections, key=lambda s: (s.pf is not None, -(s.pf or 0))):
        found = [warning for each in section.scenarios for warning in each.warnings]
        for text in (*found, *(plans[section.name].warnings if section.name in plans else ())):
            kind = re.sub(r"\d[\d.e+-]*", "#", text)
            texts[kind][text] = places[kind][section.name] = None
    general = [Caution(text, (), False) for text in result.warnings]
    return general + [
        Caution(next(iter(t)), tuple(places[k]), len(t) > 1) for k, t in texts.items()
    ]

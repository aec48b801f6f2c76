"""The verdict and the stretch's probabilities in sentences, the same in every output."""

from collections import Counter
from collections.abc import Iterator

from ..schema import StoredResult, Verdict
from ..views import by_weight, is_contested, verdict_of
from .numbers import brief, compared, in_prose, kilometres, odds, percent, show

CALIBRATED = "the model calibrated in the laboratory"
_VERDICTS = {
    "pass": "The {stretch} meets {requirement}.",
    "fail": "The {stretch} does not meet {requirement}.",
    "undecided": "It is not certain whether the {stretch} meets {requirement}.",
    "incomplete": "The assessment is incomplete, so there is no verdict.",
    None: "The study sets no requirement, so there is no verdict.",
}
# A trajectory's length is given in round figures, so a stretch this near to it is the whole.
_WHOLE = 0.995
DOES = {"pass": "passes", "fail": "fails", "undecided": "is undecided"}
_COUNTED: dict[Verdict, tuple[str, str]] = {
    "incomplete": ("was not computed", "were not computed"),
    "fail": ("fails", "fail"),
    "undecided": ("is undecided", "are undecided"),
    "pass": ("passes", "pass"),
}


def _both_ways(pf: float) -> str:
    return f"{odds(pf)} a year, pf {brief(pf)}"


def part_of_trajectory(result: StoredResult) -> str | None:
    """As in "1.6 km of a trajectory of 44 km"; None if the stretch is the whole."""
    whole = (result.provenance.settings.get("requirement") or {}).get("trajectory_length")
    length = result.stretch.length
    if not whole or length > _WHOLE * whole:
        return None
    digits = 2 if kilometres(length) != kilometres(whole) else 4
    return f"{kilometres(length, digits)} of a trajectory of {kilometres(whole, digits)}"


def verdict_sentence(result: StoredResult) -> str:
    """The first sentence of every output."""
    stretch, check, part = result.stretch, result.stretch.calibrated, part_of_trajectory(result)
    subject = f"stretch, {part}," if part else "stretch"
    if stretch.pf is None:
        return _VERDICTS["incomplete"]
    if check is None or not is_contested(result):
        requirement = "its part of the requirement" if part else "the requirement"
        return _VERDICTS[stretch.verdict].format(stretch=subject, requirement=requirement)
    own = (
        f"The {subject} passes by the study's own model ({result.model}: {_both_ways(stretch.pf)})"
    )
    if check.pf is None or check.verdict not in DOES:
        return f"{own}, but the check by {CALIBRATED} could not be completed."
    return (
        f"{own}, but {DOES[check.verdict]} by {CALIBRATED} "
        f"({_both_ways(check.pf)}: {check.verdict})."
    )


def probability_sentence(result: StoredResult) -> str:
    stretch, limit = result.stretch, result.stretch.required_pf
    if is_contested(result):
        return f"Do not rely on the pass: {odds(limit)} a year is allowed."
    digits = 4 if odds(stretch.pf) == odds(limit) else 2
    allowed = f", where {odds(limit, digits)} is allowed" if limit else ""
    if stretch.pf is None:
        if not stretch.pf_at_least:
            return "Some calculations failed, so the chance of failure is not known."
        text = "Some calculations failed. By the others, the chance of failure is at least"
        return f"{text} {odds(stretch.pf_at_least)} a year{allowed}."
    if not stretch.pf and stretch.interval and stretch.interval[1]:
        bound = odds(stretch.interval[1]).removeprefix("less than ")
        return f"No failure was found; the chance of failure is below {bound} a year{allowed}."
    if stretch.pf > 0.95:
        return (
            f"Failure by piping is all but certain in any year (pf {brief(stretch.pf)}){allowed}."
        )
    return f"The chance of failure by piping is {odds(stretch.pf, digits)} a year{allowed}."


def room_sentences(result: StoredResult) -> Iterator[str]:
    """How far the pf of a stretch that passes is from its limit."""
    stretch = result.stretch
    pf, limit = stretch.pf, stretch.required_pf
    if stretch.verdict != "pass" or not (pf and limit) or is_contested(result):
        return
    if limit < 1.01 * pf:
        yield "The pass has less than 1% of room."
    else:
        yield f"To lose the pass, the chance would have to be {compared(limit, pf)}."


def figures_sentence(result: StoredResult) -> str:
    stretch = result.stretch
    allowed = f"; {show(stretch.required_pf, 'pf')} is allowed" if stretch.required_pf else ""
    if stretch.pf is None:
        return (
            f"The annual pf of the stretch is at least {show(stretch.pf_at_least, 'pf')}{allowed}."
        )
    if not stretch.pf and stretch.interval and (bound := stretch.interval[1]):
        return f"The annual pf of the stretch is below {show(bound, 'pf')}{allowed}."
    details = [] if stretch.beta is None else [f"beta {show(stretch.beta, 'beta')}"]
    if stretch.interval:
        low, high = (show(end, "pf") for end in stretch.interval)
        details.append(f"95% sampling interval {low} to {high}")
    more = f" ({'; '.join(details)})" if details else ""
    return f"The annual pf of the stretch is {show(stretch.pf, 'pf')}{more}{allowed}."


def headline(result: StoredResult) -> str:
    return f"{verdict_sentence(result)} {probability_sentence(result)}"


def where_sentences(result: StoredResult) -> Iterator[str]:
    count, verdicts = len(result.sections), Counter(map(verdict_of, result.sections))
    parts = [
        f"{verdicts[key]:,} {words[verdicts[key] > 1]}"
        for key, words in _COUNTED.items()
        if verdicts[key]
    ]
    if parts and count > 1:
        model = " by the study's own model" if is_contested(result) else ""
        yield f"Of {count:,} sections, {in_prose(parts)}{model}."
    largest, share = [], 0.0
    for section in by_weight(result) if count > 1 and result.stretch.pf else ():
        largest.append(section.name)
        if (share := share + (section.share or 0)) >= 0.5:
            subject = "Section {} carries" if len(largest) == 1 else "Sections {} carry"
            yield f"{subject.format(in_prose(largest))} {percent(share)} of the chance of failure."
            break

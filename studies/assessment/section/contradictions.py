"""Whether a section's history agrees with its inputs, and what is at odds where it does not."""

from collections.abc import Iterator

import numpy as np

from limitstates.exit_head import head_under_cover

from ...findings import Finding, finding
from ..history.evidence import OBSERVED, Evidence
from ..history.head_readings import HeadLine
from ..scenario.sampling import Sampled, likelihood_of
from .pieces import Piece, Pieces

_UNLIKELY_SURVIVAL = 0.01
_UNLIKELY_SIGHT = 1e-3  # lower, as the user reports the one piece of many where it was seen
_UNLIKELY_SCATTER = 1e-3
_IMPOSSIBLE = 1e-10  # over six standard deviations from what the model expects


def _least_plausible(pieces: Pieces) -> Piece:
    return min(pieces.kinds[OBSERVED], key=lambda piece: piece.plausibility)


def contradictions(pieces: Pieces) -> Iterator[Finding]:
    """Findings for a history that was unlikely, and for readings that no straight line fits."""
    chance = _least_plausible(pieces).plausibility
    was_seen = len(pieces.kinds) > 1
    if chance < (_UNLIKELY_SIGHT if was_seen else _UNLIKELY_SURVIVAL):
        yield finding("contradiction", case="seen" if was_seen else "survived", chance=chance)
    for piece in pieces.kinds[OBSERVED]:
        line = piece.analyses[0].case.evidence[OBSERVED].heads
        if line is not None and line.chance_of_scatter < _UNLIKELY_SCATTER:
            yield finding("scattered-heads", times=np.sqrt(line.scatter / line.freedom))


def _cause_in_heads(sampled: Sampled, line: HeadLine) -> str:
    """Where the readings and the model part, and which input holds the model there."""
    weights, values = sampled.sample.weights, sampled.earlier.values

    def typical(samples: np.ndarray) -> float:
        return float(np.average(np.nan_to_num(samples + 0 * weights), weights=weights))

    expected = typical(head_under_cover(values, line.water_level))
    cause = (
        f"at a water level of {line.water_level:.2f} m the readings give a head of "
        f"{line.head:.2f} m, and the model {expected:.2f} m"
    )
    response = values["response_factor"]
    if line.slope_precision:
        cause += (
            f"; they rise by {line.slope:.2f} a metre, and the model by {typical(response):.2f}"
        )
    if np.ndim(response):
        return f"{cause}. Check their datum and sd, or widen the spread of response_factor"
    given = sampled.case.scenario.input("response_factor")
    how = "assumed to be" if given is not None and given.origin == "assumed" else "held at"
    return f"{cause}. response_factor is {how} a constant {response:g}; give it a mean and a spread"


def _plausibility_of(sampled: Sampled, part: Evidence) -> float:
    earlier, weights = sampled.earlier, sampled.sample.weights
    with np.errstate(all="ignore"):
        found = np.mean(weights * likelihood_of(part, earlier, earlier.present))
    return found / (part.heads.expected_evidence(earlier.values, weights) if part.heads else 1.0)


def _cause(samples: list[Sampled]) -> str:
    """The first part of one point's evidence that no scenario can explain, in words."""
    evidence = samples[0].case.evidence[OBSERVED]

    def is_impossible(part: Evidence) -> bool:
        return all(_plausibility_of(each, part) < _IMPOSSIBLE for each in samples)

    if evidence.heads is not None and is_impossible(Evidence(heads=evidence.heads)):
        likeliest = max(samples, key=lambda each: each.case.scenario.weight)
        return _cause_in_heads(likeliest, evidence.heads)
    for sign in (each for each in evidence.signs if is_impossible(Evidence(signs=(each,)))):
        does = "always gives a boil" if sign.kind == "no-boil" else f"gives no {sign.kind}"
        return (
            f"the model {does} at a water level of {sign.water_level:g} m. Check that level's "
            "datum, or widen the spreads of the cover and of response_factor"
        )
    if is_impossible(Evidence(evidence.survived)):
        return (
            f"the model cannot survive the water level of {evidence.survived:g} m. Check its "
            "datum, or widen the spreads of the soil"
        )
    return "each can occur, but not all together. Check their levels against each other"


def why_unexplained(pieces: Pieces) -> str | None:
    """Why no sample can explain the section's history; None where some can."""
    piece = _least_plausible(pieces)
    if pieces.failed or piece.plausibility >= _IMPOSSIBLE:
        return None

    def own_plausibility(each: Piece) -> float:
        answers = (analysis.answer(OBSERVED) for analysis in each.analyses)
        return max(answer.evidence / answer.expected_evidence for answer in answers)

    at_fault = min(pieces.kinds[OBSERVED], key=own_plausibility)
    samples = [each.sampled for each in at_fault.analyses]
    where = f"at exit point {at_fault.point.name}, " if at_fault.point.name else ""
    return where + _cause([each for each in samples if each is not None])

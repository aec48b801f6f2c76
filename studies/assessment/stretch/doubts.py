"""What a reader must be told about the assembled stretch."""

import math
from collections.abc import Iterator, Sequence

from ...findings import Finding, finding
from ...results.schema import SectionResult, StretchResult
from ...study.checks.combinations import why_no_field, why_not_shared
from ...study.keys import SEMI_PROBABILISTIC
from ..scenario.chance import verdict_on
from .stretch import FIELD, INDEPENDENT, Stretch

UNLIKELY_SURVIVAL = 0.05  # of the whole stretch
_OFTEN = 0.01  # a pf at which decades without a breach are themselves evidence
_NOTABLE = 1.25  # the factor on the chain's pf from which a reader should know of it
_UNCHECKED = 0.15  # the relative reach of that factor, beyond which the draws told too little
_ROUGH = 0.08  # the relative reach of the tables' error, beyond which pf may be a tenth off


def _other_verdicts(stretch: Stretch, limit: float | None) -> Iterator[Finding]:
    """A finding for each assembly whose verdict is not that of the study's own.

    The field refines both rules, so under it their verdicts are no doubt.
    """
    own = stretch.chance(stretch.assembly)
    others = [] if stretch.assembly == FIELD else [INDEPENDENT, *stretch.rivers]
    for assembly in others:
        other = stretch.chance(assembly)
        if (verdict := verdict_on(other, limit)) != verdict_on(own, limit):
            texts = {"verdict": str(verdict), "own_verdict": str(verdict_on(own, limit))}
            case = f"{stretch.assembly}, {assembly}"
            yield finding("assemblies-differ", case=case, texts=texts, own=own.pf, other=other.pf)


def _of_the_chain(stretch: Stretch) -> Iterator[Finding]:
    """What drawn fields said of the chain, where that decides."""
    if stretch.assembly != FIELD or stretch.corrections is None:
        return
    factor = stretch.corrections.stretch[0].factor
    reach = max(each.reach for each in stretch.corrections.stretch.values())
    if abs(math.log(factor)) > math.log(_NOTABLE):
        case = "own-model" if stretch.runs_own_model else ""
        yield finding("chain-corrected", case=case, factor=factor)
    if reach > _UNCHECKED and stretch.runs_own_model:
        yield finding("own-model-unchecked")
    if reach > _UNCHECKED and stretch.has_history:
        kind = "seen-unchecked" if stretch.has_observed_piece else "chain-unchecked"
        yield finding(kind, error=reach)


def _of_the_assemblies(stretch: Stretch, limit: float | None) -> Iterator[Finding]:
    settings, sections = stretch.study.settings, stretch.study.sections
    if reason := why_no_field(settings, sections):
        kind = "not-shared" if why_not_shared(settings, sections) else "no-field"
        yield finding(kind, case=reason.case, texts=reason.texts, **reason.numbers)
    yield from _other_verdicts(stretch, limit)
    yield from _of_the_chain(stretch)
    for assembly, error in stretch.errors.items():
        if error.reach > _ROUGH:
            yield finding("rough-tables", case=assembly, error=error.reach)


def _of_the_history(
    stretch: Stretch, result: StretchResult, sections: Sequence[SectionResult]
) -> Iterator[Finding]:
    survival = result.survival_probability
    if survival is not None and survival < UNLIKELY_SURVIVAL:
        yield finding("contradiction", case="stretch", chance=survival)
    untested = {e.name for e in stretch.study.sections if not e.has_history and e.works is None}
    if math.fsum(each.pf or 0 for each in sections if each.name in untested) > _OFTEN:
        yield finding("no-record")


def stretch_findings(
    stretch: Stretch, result: StretchResult, sections: Sequence[SectionResult]
) -> Iterator[Finding]:
    """The findings about the stretch as a whole."""
    method = stretch.study.settings.method
    if method in ("form", "sorm"):
        yield finding("unchecked", method.upper())
    if result.verdict == "fail" and all(each.verdict == "pass" for each in sections):
        yield finding("sum-fails", case="field" if stretch.assembly == FIELD else "")
    if method != SEMI_PROBABILISTIC and stretch.complete:
        yield from _of_the_assemblies(stretch, result.required_pf)
        yield from _of_the_history(stretch, result, sections)

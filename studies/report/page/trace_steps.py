"""The sums that lead from a scenario's pf to the stretch's, with the stored numbers filled in.

A step that no hand can do, such as averaging over a shared river, is shown as the factor that it
makes. So every printed line holds as arithmetic.
"""

import math
from collections.abc import Iterator, Sequence
from statistics import NormalDist
from typing import NamedTuple

from limitstates.practice.semi_probabilistic import CALIBRATION

from ...results.schema import ScenarioResult, SectionResult, StoredResult
from ...results.text.assemblies import ASSEMBLIES, meaning_of
from ...results.text.numbers import compared, in_prose, odds, show

_SAME = 0.002  # a smaller relative difference is lost in three printed digits
_MOST_TERMS = 4


class Step(NamedTuple):
    title: str
    text: str
    sums: Sequence[str] = ()


def _pf(value: float | None) -> str:
    return show(value, "pf")


def _any_fails(chances: Sequence[tuple[float, float]]) -> float:
    """1 − Π(1 − p)^n for pairs of n and p."""
    if any(pf >= 1 for _, pf in chances):
        return 1.0
    return -math.expm1(math.fsum(count * math.log1p(-pf) for count, pf in chances))


def _scaled(label: str, start: float, end: float) -> str:
    return f"{label} = {_pf(start)} × {end / start:.4g} = {_pf(end)}"


def _calibrations(result: StoredResult, scenario: ScenarioResult) -> Iterator[str]:
    """Each mechanism's β in a semi-probabilistic check, from its factor of safety."""
    standard = result.provenance.settings["requirement"]["annual_probability"]
    of_standard = -NormalDist().inv_cdf(standard)
    for mechanism, beta in scenario.mechanism_beta.items():
        if (factor := scenario.factors_of_safety.get(mechanism)) and beta is not None:
            reference, weight, spread = CALIBRATION[mechanism]
            yield (
                f"{mechanism}: β = (ln({factor:.4g}/{reference:g}) + {weight:g} × "
                f"{of_standard:.3f})/{spread:g} = {show(beta, 'beta')}"
            )


def _scenario(result: StoredResult, section: SectionResult, distance: float | None) -> Step:
    scenario, title = section.governing, "From the margin to the scenario's pf"
    found = f"pf = Φ(−β) = Φ({show(-(scenario.beta or 0), 'beta')}) = {_pf(scenario.pf)}"
    sums = [] if scenario.beta is None else [found]
    if result.method == "semi-probabilistic":
        text = (
            "The Dutch calibration turns each factor of safety F into β = (ln(F/c₁) + c₂ βn)/c₃, "
            "with βn the β of the standard. The highest β counts."
        )
        return Step(title, text, [*_calibrations(result, scenario), *sums])
    text = f"pf is the chance of all combinations that fail, found by the method {scenario.method}."
    if distance is None or scenario.beta is None:
        return Step(title, text, sums)
    credits = {
        "the dike's history": scenario.prior_pf is not None,
        "the end of a flood": scenario.instantaneous_pf is not None,
    }
    counted = " and ".join(what for what, applies in credits.items() if applies)
    text += (
        f" As a rough check, the design point lies √Σu² = {distance:.2f} from the medians, where "
        f"the method finds a β of {scenario.beta:.2f}."
    )
    if scenario.beta < 0:
        text += " It is negative because the medians themselves fail."
    return Step(title, f"{text} That β also counts {counted}." if counted else text, sums)


def _cross_section(section: SectionResult) -> Step:
    own = section.cross_section_pf or 0.0
    terms = [
        (each.weight if each.updated_weight is None else each.updated_weight, each.pf or 0.0)
        for each in section.scenarios
    ]
    total = math.fsum(weight * pf for weight, pf in terms)
    products = " + ".join(f"{weight:.4g} × {_pf(pf)}" for weight, pf in terms)
    text, sums = (
        "Each scenario counts by its weight.",
        [f"Σ weight × pf = {products} = {_pf(total)}"],
    )
    if any(each.stated_weight is not None for each in section.scenarios):
        text += " The measurements have changed the study's weights; the section's page has both."
    if any(each.updated_weight is not None for each in section.scenarios):
        text += " The weights are those after the dike's history."
    if total and not math.isclose(total, own, rel_tol=_SAME):
        text += f" The {section.works or 'rest of the model'} then makes the factor below."
        sums.append(_scaled("cross-section pf", total, own))
    text += f" The result, {odds(own)} a year, is the section's figure on the front pages."
    return Step("From the scenarios to the cross-section", text, sums)


def _limits(result: StoredResult, section: SectionResult) -> Iterator[Step]:
    settings, length = result.provenance.settings, result.stretch.length
    given, effect = settings.get("requirement"), settings.get("length_effect")
    if not (given and effect and section.required_cross_section_pf):
        return
    whole = max(given.get("trajectory_length") or 0, length)
    allowed = f"{given['piping_share']:g} × {given['annual_probability']:g}"
    a, b = effect["sensitive_fraction"], effect["independent_length"]
    pieces = f"(1 + {a:g} × {whole:g}/{b:g})"
    count = given["piping_share"] * given["annual_probability"] / section.required_cross_section_pf
    if not math.isclose(count, 1 + a * whole / b, rel_tol=_SAME):
        pieces = f"{count:.4g}"  # release 1.0 took the sections' own sensitive fractions
    part = f" × {length:g}/{whole:g}" if whole > length else ""
    yield Step(
        "The limits",
        "Piping gets its share of the standard. A cross-section gets that divided by 1 + a × (the "
        "trajectory's length)/b, with a the sensitive fraction and b the independent length. "
        f"Against that limit this cross-section's verdict is {section.verdict}.",
        [
            f"allowed for the stretch = {allowed}{part} = {_pf(result.stretch.required_pf)}",
            f"allowed for a cross-section = {allowed}/{pieces} = "
            f"{_pf(section.required_cross_section_pf)}",
        ],
    )


def _whole_section(result: StoredResult, section: SectionResult) -> Step:
    own, count, whole = section.cross_section_pf or 0.0, section.length_factor, section.pf or 0.0
    text = "A section of length ℓ counts as N = max(1, aℓ/b) pieces, and fails if any piece does."
    sums, effect = [], result.provenance.settings.get("length_effect")
    if section.worked_example and effect:
        a, b = section.worked_example.sensitive_fraction, effect["independent_length"]
        sums.append(f"N = max(1, {a:g} × {section.length:g}/{b:g}) = {count:.4g}")
    reached = _any_fails([(count, own)])
    sums.append(f"independent pieces: pf = 1 − (1 − {_pf(own)})^{count:.4g} = {_pf(reached)}")
    apart = section.independent_pf
    if apart and not math.isclose(reached, apart, rel_tol=_SAME):
        text += " What was seen here concerns only one of the pieces, which makes the next factor."
        sums.append(_scaled("with what was seen: pf", reached, apart))
        reached = apart
    if result.stretch.assembly != "independent":
        assembly = ASSEMBLIES[result.stretch.assembly]
        meaning = meaning_of(result.stretch.assembly, result.stretch)
        text += (
            f" This study has {assembly.words} instead. {meaning} That takes a computer; "
            f"here pf comes out {compared(whole, reached)}."
        )
        if result.stretch.assembly == "field" and whole > 1.01 * reached:
            text += " It can be higher, as the soil now also varies within one piece."
        sums.append(_scaled(f"with {assembly.words}: pf", reached, whole))
    return Step("From the cross-section to the whole section", text, sums)


def _in_independent_pieces(section: SectionResult, pf: float) -> str:
    """The sum that gives another section's `pf` from its row in the table of sections."""
    own, count = section.cross_section_pf or 0.0, section.length_factor
    label, rule = f"section {section.name}", f"1 − (1 − {_pf(own)})^{count:.4g}"
    by_rule = _any_fails([(count, own)])
    if by_rule and not math.isclose(by_rule, pf, rel_tol=_SAME):
        label, rule = f"{label}, whose pieces differ", f"({rule}) × {pf / by_rule:.4g}"
    return f"{label}: pf = {rule} = {_pf(pf)}"


def _stretch(result: StoredResult, section: SectionResult) -> Iterator[Step]:
    stretch = result.stretch
    if stretch.pf is None or section.share is None:
        return
    total = math.fsum(each.pf or 0 for each in result.sections)
    text = (
        "A section's share is its whole pf over the sum for all sections. The stretch fails if any "
        "section does."
    )
    if stretch.pf <= total * (1 + _SAME):
        text += " Sections can fail in the same year, so its pf is no more than that sum."
    sums = [f"share = {_pf(section.pf)}/{_pf(total)} = {show(section.share, 'share')}"]
    is_independent = stretch.assembly == "independent"
    terms = [(s, (s.pf if is_independent else s.independent_pf) or 0) for s in result.sections]
    terms.sort(key=lambda pair: -pair[1])
    named = terms if len(terms) <= _MOST_TERMS + 1 else terms[:_MOST_TERMS]
    apart = [pf for _, pf in named]
    if len(terms) > 1:
        text += f" The factors are those of sections {in_prose([s.name for s, _ in named])}"
        text += "." if is_independent else ", each in independent pieces as worked out below."
    if rest := terms[len(named) :]:
        text += f" The last factor stands for the other {len(rest):,} sections."
        apart.append(_any_fails([(1, pf) for _, pf in rest]))
    if not is_independent:
        text += f" The table of sections has them with {ASSEMBLIES[stretch.assembly].words}."
        sums += [_in_independent_pieces(each, pf) for each, pf in named if each is not section]
        if any(each.observations for each, _ in named):
            text += " A piece where something was seen has a pf of its own."
    reached = _any_fails([(1, pf) for pf in apart])
    factors = " × ".join(f"(1 − {_pf(pf)})" for pf in apart)
    sums.append(f"independent sections: pf = 1 − {factors} = {_pf(reached)}")
    if not is_independent and reached:
        text += " The last line is no check: its factor is the computed pf over the one before."
        if stretch.assembly == "field" and stretch.prior_pf is not None:
            text += " It includes the correction for the history, by drawn fields."
        sums.append(_scaled(f"with {ASSEMBLIES[stretch.assembly].words}: pf", reached, stretch.pf))
    yield Step("From the sections to the stretch", text, sums)


def steps_of(
    result: StoredResult, section: SectionResult, distance: float | None
) -> Iterator[Step]:
    """The steps for a section with a pf above 0. `distance` is that of its design point."""
    yield _scenario(result, section, distance)
    yield _cross_section(section)
    yield from _limits(result, section)
    yield _whole_section(result, section)
    yield from _stretch(result, section)

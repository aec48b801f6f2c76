"""The tables with rows for each section."""

from limitstates.variables import VARIABLES

from ..schema import SectionResult, StoredResult
from ..text.what_to_measure import ranked_prospects
from ..views import importance_of, scenarios_of
from .rows import Row, Rows, fields


def section_row(section: SectionResult) -> Row:
    return {"section": section.name} | fields(
        section,
        "length cross_section_pf cross_section_interval cross_section_beta "
        "required_cross_section_pf required_cross_section_beta length_factor pf interval beta "
        "share verdict category survived_level governing_scenario",
    )


def sections(result: StoredResult) -> Rows:
    for section in result.sections:
        parts = (section, *(each for _, each in scenarios_of(section)))
        notes = dict.fromkeys(text for each in parts for text in each.warnings)
        later = fields(
            section,
            "independent_pf shared_pf prior_cross_section_pf instantaneous_cross_section_pf "
            "governing_exit_point first_year_above works works_size",
        )
        yield section_row(section) | {"warnings": " ".join(notes)} | later


def exit_points(result: StoredResult) -> Rows:
    for section in result.sections:
        for each in section.exit_points:
            key = {"section": section.name, "exit_point": each.name}
            yield key | fields(each, "chainage distance pf interval beta verdict")


def observations(result: StoredResult) -> Rows:
    """A survived level is listed as one. The probabilities are of the section's whole history."""
    for section in result.sections:
        seen = [fields(each) for each in section.observations]
        if section.survived_level is not None:
            blank = dict.fromkeys(("head", "sd", "detection", "exit_point"))
            seen.insert(0, {"kind": "survived", "water_level": section.survived_level} | blank)
        effect = fields(section, "prior_cross_section_pf cross_section_pf")
        yield from ({"section": section.name} | each | effect for each in seen)


def years(result: StoredResult) -> Rows:
    for section in result.sections:
        yield from ({"section": section.name} | fields(each) for each in section.years)


def importance(result: StoredResult) -> Rows:
    for section in result.sections:
        for name, share in importance_of(section).items():
            yield {
                "section": section.name,
                "variable": name,
                "alpha_squared": share,
                "measurable": name in VARIABLES and VARIABLES[name].measurable,
            }


def investigate(result: StoredResult) -> Rows:
    for rank, each in enumerate(ranked_prospects(result.sections), 1):
        yield (
            {"rank": rank, "section": each.section.name, "variable": each.variable}
            | fields(each.section, "cross_section_beta required_cross_section_beta")
            | {"beta_low": each.low, "beta_median": each.median, "beta_high": each.high}
            | {"verdict_change": each.verdict_change, "share": each.section.share}
        )


def fragility(result: StoredResult) -> Rows:
    for section in result.sections:
        yield from ({"section": section.name} | fields(point) for point in section.fragility)


def models(result: StoredResult) -> Rows:
    for section in result.sections:
        yield from ({"section": section.name} | fields(each) for each in section.models)


def water_levels(result: StoredResult) -> Rows:
    for section in result.sections:
        yield from ({"section": section.name} | fields(each) for each in section.water_levels)

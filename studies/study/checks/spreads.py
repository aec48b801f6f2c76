"""Soil that is given as a single number, as if it were known exactly."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ...display import with_unit
from ...findings import Finding, finding
from ..keys import SEMI_PROBABILISTIC, Settings
from ..model import Section, every_scenario
from ..toml_text import assignment
from ..variables.input import Input

_KIND = "no-spread"
# Only what a site investigation leaves in doubt and pf is sensitive to. Surveyed geometry, managed
# water levels and the constants of the models may well be single numbers. These are starting points
# of the size used in Dutch assessments; docs/reference/study-file.md lists them.
USUAL_SPREADS = {
    "seepage_length": ("cov", 0.1),
    "aquifer_thickness": ("cov", 0.15),
    "cover_thickness": ("cov", 0.2),
    "grain_size": ("cov", 0.15),
    "median_grain_size": ("cov", 0.15),
    "d10": ("cov", 0.15),
    "permeability_ratio": ("cov", 0.5),
    "conductivity": ("cov", 0.5),
    "intrinsic_permeability": ("cov", 0.5),
    "transmissivity": ("cov", 0.5),
    "exit_level": ("sd", 0.1),
    "sand_top_level": ("sd", 0.3),
    "cover_unit_weight": ("cov", 0.05),
    "response_factor": ("cov", 0.1),
    "foreland_resistance": ("cov", 0.5),
    "hinterland_resistance": ("cov", 0.5),
}
_WORST_VALUES = {"cover_thickness": 0.0, "response_factor": 1.0}  # no spread can make these worse


def _lacks_spread(given: Input) -> bool:
    return (
        given.name in USUAL_SPREADS
        and given.origin != "assumed"
        and given.distribution.is_constant
        and given.position != _WORST_VALUES.get(given.name)
    )


def _line_to_paste(name: str, constants: list[Input]) -> str:
    """The variable with its usual spread. It keeps the value that [variables] gave it, if any."""
    key, size = USUAL_SPREADS[name]
    family = "normal" if key == "sd" else "lognormal"
    at_the_top = next((each for each in constants if each.origin == "inherited"), None)
    mean = {"mean": with_unit(name, at_the_top.position, 6)} if at_the_top else {}
    return assignment(name, {"distribution": family, **mean, key: size})


def missing_spreads(settings: Settings, sections: Sequence[Section]) -> Iterator[Finding]:
    """One finding for all soil that a model uses and that is constant anywhere."""
    if settings.method == SEMI_PROBABILISTIC:  # which takes a number as its characteristic value
        return
    constants = defaultdict(list)
    for scenario in every_scenario(sections):
        for each in scenario.inputs:
            if each.name in scenario.used and _lacks_spread(each):
                constants[each.name].append(each)
    if names := [name for name in USUAL_SPREADS if name in constants]:
        lines = "; ".join(_line_to_paste(name, constants[name]) for name in names)
        yield finding(_KIND, variables=names, texts={"spreads": lines})


def in_view_of(verdict: str | None, findings: Iterable[Finding]) -> Iterator[Finding]:
    """The study's findings, where missing spreads are critical if the stretch passes."""
    for each in findings:
        may_be_false_pass = each.kind == _KIND and verdict == "pass"
        yield each.model_copy(update={"severity": "critical"}) if may_be_false_pass else each

"""Every plot of the report, by its name. A new one is one row of `KINDS`."""

from collections.abc import Callable
from typing import NamedTuple

from ...results.schema import SectionResult, StoredResult
from ...results.views import by_weight
from ..drawing.chart import Chart
from . import curves, influence, plan
from .cross_section import cross_section
from .investigation import investigation
from .map import stretch_map
from .profile import profile
from .soil import soil
from .water_levels import water_level_line, water_level_lines

_OfSection = Callable[[StoredResult, SectionResult], Chart | None]
_EXPLAINED = "a probabilistic run with explain=True"


class Kind(NamedTuple):
    """How to draw one kind. Each function gives None where the results lack what it `needs`."""

    of_stretch: Callable[[StoredResult], Chart | None] | None
    of_section: _OfSection | None
    needs: str


def _own(draw: Callable[[SectionResult], Chart | None]) -> _OfSection:
    return lambda result, section: draw(section)


KINDS = {
    "beta": Kind(profile, None, "sections"),
    "map": Kind(stretch_map, None, "a map with the sections' lines"),
    "soil": Kind(soil, None, "tables.measurements in the study"),
    "investigate": Kind(
        influence.investigate,
        _own(influence.investigate_section),
        f"{_EXPLAINED}, and an uncertain variable that can be measured",
    ),
    "importance": Kind(
        influence.importance,
        _own(lambda section: influence.importance_of_sections([section])),
        "a design point, and a pf above 0",
    ),
    "sensitivity": Kind(None, _own(influence.sensitivity), _EXPLAINED),
    "fragility": Kind(curves.stretch_fragility, _own(curves.fragility), "a fragility curve"),
    "convergence": Kind(
        None, _own(curves.convergence), "a method that samples in steps, such as monte-carlo"
    ),
    "section": Kind(None, _own(curves.overview), "a probabilistic run"),
    "cross-section": Kind(None, _own(cross_section), "a water level and an exit level"),
    "water-level": Kind(water_level_lines, water_level_line, "a new run, with an uncertain load"),
    "years": Kind(curves.stretch_years, _own(curves.section_years), "[years] in the study"),
    "growth": Kind(None, _own(curves.growth), f"[flood] in the study, and {_EXPLAINED}"),
    "plan": Kind(plan.build_order, None, "a plan that builds something, from plan_study"),
    "investigation": Kind(investigation, None, "plan_study with plan.tests"),
    "campaigns": Kind(plan.stretch_campaigns, plan.section_campaigns, "plan_study with plan.tests"),
}


def chart_of(result: StoredResult, kind: str, section: SectionResult | None = None) -> Chart | None:
    """The plot of this section; without one, the stretch's or the weakest section's."""
    of_stretch, of_section, _ = KINDS[kind]
    if section is None and of_stretch and (chart := of_stretch(result)):
        return chart
    if of_section is None:
        return None
    charts = (of_section(result, each) for each in ([section] if section else by_weight(result)))
    return next(filter(None, charts), None)

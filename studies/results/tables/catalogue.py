"""Results as tables. The workbook and the CSV files are made from these."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from limitstates.variables import unknown_name

from ...errors import InputError
from ..schema import StoredResult
from . import exchange, plans, scenarios, sections, soil, stretch

if TYPE_CHECKING:
    import pandas as pd


Columns = dict[str, list[Any]]


class Table(NamedTuple):
    contents: Callable[[StoredResult], Any]  # rows, or arrays by column
    about: str
    in_workbook: bool = True


TABLES = {
    "stretch": Table(stretch.stretch, "The verdict and the probabilities of the whole stretch."),
    "sections": Table(sections.sections, "Each section, and its weakest cross-section."),
    "scenarios": Table(scenarios.scenarios, "Each subsoil scenario of a cross-section."),
    "warnings": Table(stretch.warnings, "Every warning, with its severity, place and effect."),
    "inputs": Table(scenarios.inputs, "Each variable of each scenario, in the unit of its row."),
    "sensitivity": Table(scenarios.sensitivity, "Sobol and failure indices, with 95% intervals."),
    "importance": Table(
        sections.importance, "Each variable's share α² in a section's reliability."
    ),
    "fragility": Table(sections.fragility, "A cross-section's pf if the water reaches a level."),
    "models": Table(scenarios.models, "Each scenario's critical head and β under other models."),
    "section_models": Table(sections.models, "The weakest cross-sections under other models."),
    "water_levels": Table(sections.water_levels, "Each section's water-level line."),
    "attempts": Table(scenarios.attempts, "What each method gave, as a cross-check."),
    "required_lengths": Table(plans.required_lengths, "The seepage length that the limit needs."),
    "measures": Table(plans.measures, "Each measure at each cross-section, against its own limit."),
    "campaigns": Table(plans.campaigns, "Each section's campaigns of tests, the cheapest first."),
    "provenance": Table(
        stretch.provenance, "Versions, settings, and what was read from each file."
    ),
    "investigate": Table(
        sections.investigate, "Where to measure what, by the chance of another verdict."
    ),
    "exit_points": Table(sections.exit_points, "The cross-section at each exit point."),
    "places": Table(soil.places, "The cross-section at each place along the chainage."),
    "measurements": Table(soil.measurements, "Each reading, and what the others predict of it."),
    "measurement_checks": Table(
        soil.measurement_checks, "How well the readings predict each other."
    ),
    "bands": Table(soil.bands, "Each measured variable at each place, before any works."),
    "observations": Table(sections.observations, "The dike's history, and pf before and after it."),
    "stretch_fragility": Table(stretch.fragility, "The stretch's pf in a flood of a given rarity."),
    "stretch_years": Table(stretch.years, "The stretch's annual pf in each year."),
    "years": Table(sections.years, "Each cross-section's annual and lifetime pf in each year."),
    "blankets": Table(scenarios.blankets, "Blanket theory at the medians and the design level."),
    "growth": Table(scenarios.growth, "The pipe's growth during a flood, at the design point."),
    "stretch_plan": Table(plans.stretch_plan, "The plan for the whole stretch, and its saving."),
    "planned_measures": Table(plans.planned_measures, "What that plan builds at each section."),
    "build_order": Table(plans.build_order, "The order to build in, and the stretch's pf by then."),
    "investigation": Table(plans.investigation, "The campaign of tests: its cost and its value."),
    "planned_tests": Table(
        plans.planned_tests, "Each test of that campaign, and where to make it."
    ),
    "one_more_test": Table(plans.one_more_test, "What one test alone would save, along the dike."),
    "ranked_campaigns": Table(
        plans.ranked_campaigns, "The sections' campaigns, by value less their cost."
    ),
    "fragility_exchange": Table(
        exchange.fragility_exchange, "Fragility curves for other tools.", in_workbook=False
    ),
}


def make_frame(result: StoredResult, table: str) -> pd.DataFrame:
    import pandas as pd

    if table not in TABLES:
        raise InputError(unknown_name("table", table, list(TABLES)))
    return pd.DataFrame(TABLES[table].contents(result))


def columns_of(result: StoredResult, table: str) -> Columns:
    """The same table without pandas, whose import would be a tenth of a report's time."""
    contents = TABLES[table].contents(result)
    if isinstance(contents, dict):
        return {name: values.tolist() for name, values in contents.items()}
    rows = list(contents)
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}

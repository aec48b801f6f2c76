"""The tables with rows for each scenario, at every exit point."""

import math
from collections.abc import Iterator

from ..schema import ScenarioResult, StoredResult
from ..views import scenarios_of
from .rows import Row, Rows, fields


def _each(result: StoredResult) -> Iterator[tuple[Row, ScenarioResult]]:
    has_points = any(section.exit_points for section in result.sections)
    for section in result.sections:
        for point, scenario in scenarios_of(section):
            key: Row = {"section": section.name, "scenario": scenario.name}
            yield (key | {"exit_point": point} if has_points else key), scenario


def _mechanism_beta(scenario: ScenarioResult) -> Row:
    """A null is infinite: failure is certain if the dike's is, or if the margin is already gone."""
    row = {}
    for name, beta in scenario.mechanism_beta.items():
        safety = scenario.factors_of_safety.get(name)
        gone = (scenario.pf or 0) > 0.5 or (safety is not None and safety < 1)
        row[f"mechanism_beta.{name}"] = -math.inf if beta is None and gone else beta
    return row


def scenario_row(scenario: ScenarioResult) -> Row:
    own = fields(
        scenario,
        "weight survival_probability pf interval beta method cov converged evaluations "
        "fast_path_error design_water_level",
    )
    safety = {f"factor_of_safety.{k}": v for k, v in scenario.factors_of_safety.items()}
    later = "error prior_pf updated_weight instantaneous_pf exit_type "
    later += "sobol_method sobol_validation_error stated_weight"
    return own | safety | fields(scenario, later) | _mechanism_beta(scenario)


def scenarios(result: StoredResult) -> Rows:
    yield from (key | scenario_row(each) for key, each in _each(result))


def inputs(result: StoredResult) -> Rows:
    for key, scenario in _each(result):
        for each in scenario.inputs:
            yield (
                key
                | {"variable": each.name}
                | fields(each, "unit distribution origin basis used median mean sd")
                | {
                    "design_point": scenario.design_point.get(each.name),
                    "alpha": scenario.alpha.get(each.name),
                    "source": each.source,
                }
            )


def indices_of(scenario: ScenarioResult) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for kind, shares in scenario.sensitivity:
        columns = (kind, f"{kind}_lower", f"{kind}_upper")
        for name, share in shares.items():
            rows.setdefault(name, {}).update(
                zip(columns, (share.value, *share.interval), strict=True)
            )
    return rows


def sensitivity(result: StoredResult) -> Rows:
    for key, scenario in _each(result):
        yield from (key | {"variable": name} | row for name, row in indices_of(scenario).items())


def models(result: StoredResult) -> Rows:
    for key, scenario in _each(result):
        yield from (key | fields(m) | {"notes": "; ".join(m.notes)} for m in scenario.models)


def attempts(result: StoredResult) -> Rows:
    for key, scenario in _each(result):
        yield from (key | fields(attempt) for attempt in scenario.attempts)


def blankets(result: StoredResult) -> Rows:
    for key, scenario in _each(result):
        if scenario.blanket:
            yield key | fields(scenario, "design_water_level") | fields(scenario.blanket)


def growth(result: StoredResult) -> Rows:
    for key, scenario in _each(result):
        length = {"seepage_length": scenario.growth_seepage_length}
        yield from (key | fields(point) | length for point in scenario.growth)

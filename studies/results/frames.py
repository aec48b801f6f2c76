"""Results as tables. The report, the workbook and the CSV files are all made from these."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from limitstates.variables import VARIABLES, unknown_name

from .records import Record, ScenarioResult, SectionResult, StudyRecord

Rows = Iterator[dict[str, Any]]


def _fields(record: Record, names: str) -> dict[str, Any]:
    """These fields, with each interval as two columns."""
    row = {}
    for name in names.split():
        if name.endswith("interval"):
            stem = name.replace("interval", "pf")
            row[f"{stem}_lower"], row[f"{stem}_upper"] = getattr(record, name) or (None, None)
        else:
            row[name] = getattr(record, name)
    return row


def _each_scenario(result: StudyRecord) -> Iterator[tuple[dict[str, str], ScenarioResult]]:
    for section in result.sections:
        for scenario in section.scenarios:
            yield {"section": section.name, "scenario": scenario.name}, scenario


def _stretch(result: StudyRecord) -> Rows:
    numbers = "status verdict pf interval beta required_pf pf_at_least largest_section_pf length"
    yield _fields(result, "name model method seed") | _fields(result.stretch, numbers)


def section_row(section: SectionResult) -> dict[str, Any]:
    return {"section": section.name} | _fields(
        section,
        "length cross_section_pf cross_section_interval cross_section_beta "
        "required_cross_section_pf required_cross_section_beta length_factor pf interval beta "
        "share verdict category survived_level governing_scenario",
    )


def _sections(result: StudyRecord) -> Rows:
    for section in result.sections:
        notes = dict.fromkeys(text for each in section.scenarios for text in each.warnings)
        yield section_row(section) | {"warnings": " ".join(notes)}


def _scenarios(result: StudyRecord) -> Rows:
    for key, each in _each_scenario(result):
        yield (
            key
            | _fields(
                each,
                "weight survival_probability pf interval beta method cov converged evaluations "
                "fast_path_error design_water_level",
            )
            | {f"factor_of_safety.{name}": value for name, value in each.factors_of_safety.items()}
            | {"error": each.error}
        )


def _inputs(result: StudyRecord) -> Rows:
    for key, scenario in _each_scenario(result):
        for each in scenario.inputs:
            yield (
                key
                | {"variable": each.name}
                | _fields(each, "unit distribution origin basis used median mean sd")
                | {
                    "design_point": scenario.design_point.get(each.name),
                    "alpha": scenario.alpha.get(each.name),
                }
            )


def _sensitivity(result: StudyRecord) -> Rows:
    for key, scenario in _each_scenario(result):
        rows: dict[str, dict[str, float]] = {}
        for kind, shares in scenario.sensitivity:
            for name, share in shares.items():
                columns = (kind, f"{kind}_lower", f"{kind}_upper")
                rows.setdefault(name, {}).update(
                    zip(columns, (share.value, *share.interval), strict=True)
                )
        yield from (key | {"variable": name} | row for name, row in rows.items())


def _importance(result: StudyRecord) -> Rows:
    """α² for each section, with its scenarios weighted by their part of its pf."""
    for section in result.sections:
        squares: dict[str, float] = {}
        for each in section.scenarios:
            part = each.weight * each.survival_probability * (each.pf or 0)
            for name, alpha in each.alpha.items():
                squares[name] = squares.get(name, 0) + part * (alpha or 0) ** 2
        total = sum(squares.values())
        for name, square in squares.items() if section.pf and total else ():
            yield {
                "section": section.name,
                "variable": name,
                "alpha_squared": square / total,
                "measurable": name in VARIABLES and VARIABLES[name].measurable,
            }


def _fragility(result: StudyRecord) -> Rows:
    for section in result.sections:
        yield from ({"section": section.name} | dict(point) for point in section.fragility)


def _models(result: StudyRecord) -> Rows:
    for key, scenario in _each_scenario(result):
        yield from (key | dict(m) | {"notes": "; ".join(m.notes)} for m in scenario.models)


def _attempts(result: StudyRecord) -> Rows:
    for key, scenario in _each_scenario(result):
        yield from (key | dict(attempt) for attempt in scenario.attempts)


def _warnings(result: StudyRecord) -> Rows:
    blank = {"section": None, "scenario": None}
    yield from (blank | {"warning": text} for text in result.warnings)
    for key, scenario in _each_scenario(result):
        yield from (key | {"warning": text} for text in scenario.warnings)
    for plan in result.plan:
        yield from (blank | {"section": plan.name, "warning": text} for text in plan.warnings)


def _required_lengths(result: StudyRecord) -> Rows:
    for plan in result.plan:
        for scenario, length in plan.required_seepage_length.items():
            yield {
                "section": plan.name,
                "scenario": scenario,
                "required_seepage_length": length,
                "extra_seepage_length": plan.extra_seepage_length,
            }


def _measures(result: StudyRecord) -> Rows:
    for plan in result.plan:
        yield from ({"section": plan.name} | dict(each) for each in plan.measures)


def _campaigns(result: StudyRecord) -> Rows:
    for plan in result.plan:
        for rank, each in enumerate(plan.campaigns, 1):
            yield {"section": plan.name, "rank": rank} | dict(each)


def _provenance(result: StudyRecord) -> Rows:
    record = result.provenance
    yield {"item": "created", "value": record.created}
    yield from ({"item": f"version of {k}", "value": v} for k, v in record.versions.items())
    yield from ({"item": f"SHA-256 of {k}", "value": v} for k, v in record.checksums.items())
    yield from (
        {"item": k, "value": _plain(v)} for k, v in record.settings.items() if v not in (None, [])
    )


def _plain(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_plain(v)}" for key, v in value.items() if v is not None)
    return f"({'; '.join(map(_plain, value))})" if isinstance(value, list) else str(value)


TABLES: dict[str, Callable[[StudyRecord], Rows]] = {
    "stretch": _stretch,
    "sections": _sections,
    "scenarios": _scenarios,
    "warnings": _warnings,
    "inputs": _inputs,
    "sensitivity": _sensitivity,
    "importance": _importance,
    "fragility": _fragility,
    "models": _models,
    "attempts": _attempts,
    "required_lengths": _required_lengths,
    "measures": _measures,
    "campaigns": _campaigns,
    "provenance": _provenance,
}


def make_frame(result: StudyRecord, table: str) -> pd.DataFrame:
    if table not in TABLES:
        raise ValueError(unknown_name("table", table, list(TABLES)))
    return pd.DataFrame(TABLES[table](result))

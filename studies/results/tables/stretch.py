"""The tables of the stretch and the run as a whole."""

from typing import Any

from ..schema import StoredResult
from ..text.warnings import every_finding
from .rows import Rows, fields


def stretch(result: StoredResult) -> Rows:
    whole = result.stretch
    row = fields(result, "name model method seed") | fields(
        whole,
        "status verdict pf interval beta required_pf pf_at_least largest_section_pf length "
        "assembly independent_pf shared_pf prior_pf survival_probability instantaneous_pf "
        "first_year_above",
    )
    check = fields(whole.calibrated) if whole.calibrated else {}
    yield row | {
        f"calibrated_{name}": check.get(name) for name in ("model", "pf", "beta", "verdict")
    }


def fragility(result: StoredResult) -> Rows:
    yield from map(fields, result.stretch.fragility)


def years(result: StoredResult) -> Rows:
    yield from map(fields, result.stretch.years)


def warnings(result: StoredResult) -> Rows:
    for each in every_finding(result):
        yield {
            "section": each.section,
            "scenario": each.scenario,
            "warning": each.finding.sentence(),
            "severity": each.finding.severity,
            "kind": each.finding.kind,
            "exit_point": each.exit_point,
            "effect": each.finding.effect,
        }


def _plain(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_plain(v)}" for key, v in value.items() if v is not None)
    return f"({'; '.join(map(_plain, value))})" if isinstance(value, list) else str(value)


def provenance(result: StoredResult) -> Rows:
    run = result.provenance
    yield {"item": "created", "value": run.created}
    if run.command:
        yield {"item": "command that repeats the run", "value": run.command}
    yield from ({"item": f"version of {k}", "value": v} for k, v in run.versions.items())
    yield from ({"item": f"SHA-256 of {k}", "value": v} for k, v in run.checksums.items())
    yield from (
        {"item": k, "value": _plain(v)} for k, v in run.settings.items() if v not in (None, [])
    )
    for file, sentences in run.readings.items():
        yield from ({"item": f"read from {file}", "value": each} for each in sentences)

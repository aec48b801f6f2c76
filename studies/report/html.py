"""The report: one page that needs no other file, script or network."""

import base64
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined

from ..results import wording
from ..results.records import ScenarioResult, StudyRecord
from .figures import MOST_DETAILED, Figures, by_weight
from .labels import label

_Rows = list[dict[str, Any]]


def _by_section(rows: _Rows) -> dict[str, _Rows]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.get("section", "")].append(row)
    return groups


def _filled(columns: list[str], rows: _Rows) -> list[str]:
    """Columns that are empty throughout only take room."""
    return [c for c in columns if any(wording.show(row.get(c)) not in ("–", "") for row in rows)]


def _is_numeric(column: str, rows: _Rows) -> bool:
    return not any(isinstance(row.get(column), str) for row in rows)


def _differences(
    main: ScenarioResult, others: list[ScenarioResult]
) -> Iterator[tuple[str, str, list[str]]]:
    """Each variable, with its unit, that the other scenarios state differently."""
    used = [{i.name: i for i in each.inputs if i.used} for each in (main, *others)]
    for name, record in {name: i for inputs in used for name, i in inputs.items()}.items():
        own, *texts = (each[name].distribution if name in each else "–" for each in used)
        if set(texts) != {own}:
            yield name, record.unit, ["the same" if text == own else text for text in texts]


def to_html(result: StudyRecord, frames: Mapping[str, pd.DataFrame], figures: Figures) -> bytes:
    environment = Environment(
        loader=PackageLoader("studies.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"show": wording.show, "label": label, "filled": _filled}
    environment.tests["numeric_in"] = _is_numeric
    tables = {name: frame.to_dict("records") for name, frame in frames.items()}
    indices = {(r["section"], r["scenario"], r["variable"]): r for r in tables["sensitivity"]}
    tables["inputs"] = [
        indices.get((row["section"], row["scenario"], row["variable"]), {}) | row
        for row in tables["inputs"]
    ]
    ranked = by_weight(result)
    page = environment.get_template("report.html").render(
        result=result,
        verdict=wording.verdict_sentence(result),
        probability=wording.probability_sentence(result),
        cautions=wording.cautions(result),
        ranked=ranked,
        differences=_differences,
        detailed={section.name for section in ranked[:MOST_DETAILED]},
        tables=tables,
        of={name: _by_section(rows) for name, rows in tables.items()},
        safety=[c for c in frames["scenarios"] if c.startswith("factor_of_safety")],
        images={key: base64.b64encode(svg).decode() for key, svg in figures.inline.items()},
    )
    return page.encode()

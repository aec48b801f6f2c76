"""What changed between two runs."""

import math
from typing import Any

import pandas as pd

from .records import StudyRecord

_Key = tuple[str, str, str]  # section, scenario, item


def _items(result: StudyRecord) -> dict[_Key, Any]:
    record, stretch = result.provenance, result.stretch
    general = {name: getattr(stretch, name) for name in ("verdict", "status", "pf", "beta")}
    general |= {"required_pf": stretch.required_pf, "name": result.name}
    for name, value in record.settings.items():
        parts = value.items() if isinstance(value, dict) else [("", value)]
        general |= {f"{name}.{key}".rstrip("."): part for key, part in parts}
    general |= {f"version of {name}": value for name, value in record.versions.items()}
    general |= {f"checksum of {name}": value[:12] for name, value in record.checksums.items()}
    items = {("", "", name): value for name, value in general.items()}
    for section in result.sections:
        items[section.name, "", "section"] = "present"
        for name in ("verdict", "category", "cross_section_beta", "pf", "length", "survived_level"):
            items[section.name, "", name] = getattr(section, name)
        for each in section.scenarios:
            own = {"scenario": "present", "weight": each.weight, "beta": each.beta}
            own |= {given.name: given.distribution for given in each.inputs}
            items |= {(section.name, each.name, name): value for name, value in own.items()}
    for plan in result.plan:
        items[plan.name, "", "extra_seepage_length"] = plan.extra_seepage_length
    return items


def _intervals(result: StudyRecord) -> dict[tuple[str, str], Any]:
    found = {("", ""): result.stretch.interval}
    for section in result.sections:
        found[section.name, ""] = section.interval
        found |= {(section.name, each.name): each.interval for each in section.scenarios}
    return found


def compare_results(before: StudyRecord, after: StudyRecord) -> pd.DataFrame:
    """A row for each setting, input and result that differs.

    `remark` marks a changed probability whose two sampling intervals overlap.
    """
    old, new, rows = _items(before), _items(after), []
    ranges = _intervals(before), _intervals(after)
    for key in old | new:
        section, scenario, item = key
        was, now = old.get(key), new.get(key)
        numbers = isinstance(was, float) and isinstance(now, float)
        if was == now or (numbers and math.isclose(old[key], new[key], rel_tol=1e-9)):
            continue
        # Of a section or scenario that is in only one run, only that is said.
        in_both = all((section, scenario) in each for each in ranges)
        kept = all((section, "") in each for each in ranges)
        if in_both or item == "section" or (item == "scenario" and kept):
            first, second = (each.get((section, scenario)) for each in ranges)
            overlap = first and second and first[0] <= second[1] and second[0] <= first[1]
            noise = overlap and item in ("pf", "beta", "cross_section_beta")
            rows.append((*key, was, now, "within sampling error" if noise else ""))
    columns = ["section", "scenario", "item", "before", "after", "remark"]
    return pd.DataFrame(rows, columns=columns, dtype=object)

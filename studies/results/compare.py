"""What changed between two runs."""

import math
from typing import Any

import pandas as pd

from .schema import SectionResult, StoredResult
from .tables.rows import Row, fields
from .text.advice import measure_in_words

_Key = tuple[str, str, str]  # section, scenario, item
# The settings that results of earlier releases do not state.
_IMPLIED = {
    "priors": "thesis",
    "assembly": "independent",
    "field": {"spacing": 25.0, "correlation_length": {}, "regional_share": {}, "local_share": {}},
}


def _general(result: StoredResult) -> Row:
    record, stretch = result.provenance, result.stretch
    general = fields(
        stretch,
        "verdict status pf beta required_pf independent_pf shared_pf prior_pf "
        "survival_probability instantaneous_pf first_year_above",
    )
    if stretch.calibrated:
        general |= {f"calibrated.{k}": v for k, v in fields(stretch.calibrated).items()}
    if stretch.years:
        general[f"pf in {stretch.years[-1].year}"] = stretch.years[-1].pf
    if result.stretch_plan:
        plan = fields(result.stretch_plan, "cost risk pf verdict saving holds_through")
        general |= {f"stretch_plan.{name}": value for name, value in plan.items()}
    general["name"] = result.name
    for name, value in (_IMPLIED | record.settings).items():
        parts = value.items() if isinstance(value, dict) else [("", value)]
        general |= {f"{name}.{key}".rstrip("."): part for key, part in parts}
    general |= {f"version of {name}": value for name, value in record.versions.items()}
    return general | {f"checksum of {k}": value[:12] for k, value in record.checksums.items()}


def _of_section(section: SectionResult) -> Row:
    own = {"section": "present"} | fields(
        section,
        "verdict category cross_section_beta pf length survived_level prior_cross_section_pf "
        "instantaneous_cross_section_pf governing_exit_point first_year_above works",
    )
    seen = (
        " ".join(f"{key} {value}" for key, value in each if value is not None)
        for each in section.observations
    )
    own["observations"] = "; ".join(seen) or None
    for point in section.exit_points:
        own[f"beta at exit point {point.name}"] = fields(point, "beta")["beta"]
    return own


def _items(result: StoredResult) -> dict[_Key, Any]:
    items = {("", "", name): value for name, value in _general(result).items()}
    for section in result.sections:
        items |= {(section.name, "", name): value for name, value in _of_section(section).items()}
        for each in section.scenarios:
            own = {"scenario": "present"} | fields(each, "weight beta")
            own |= {given.name: given.distribution for given in each.inputs}
            items |= {(section.name, each.name, name): value for name, value in own.items()}
    for plan in result.plan:
        items[plan.name, "", "extra_seepage_length"] = plan.extra_seepage_length
    for built in result.stretch_plan.measures if result.stretch_plan else ():
        items[built.section, "", "planned measure"] = measure_in_words(built.measure, built.size)
    return items


def _intervals(result: StoredResult) -> dict[tuple[str, str], Any]:
    found = {("", ""): result.stretch.interval}
    for section in result.sections:
        found[section.name, ""] = section.interval
        found |= {(section.name, each.name): each.interval for each in section.scenarios}
    return found


def compare_results(before: StoredResult, after: StoredResult) -> pd.DataFrame:
    """List what differs between two results.

    Args:
        before: The earlier result.
        after: The later one.

    Returns:
        A row for each setting, input and result that differs. `remark` marks a changed probability
        whose two sampling intervals overlap.

    Examples:
        >>> from distributions import Gumbel
        >>> from studies import compare_results, make_study, run_study, vary_study
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> study = make_study({"model": "bligh", "variables": site, "sections": sections})
        >>> result = run_study(study, explain=False)
        >>> wider = run_study(vary_study(study, seepage_length=100), explain=False)
        >>> compare_results(result, wider).empty, compare_results(result, result).empty
        (False, True)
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

"""What changed between two runs."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from .schema import SectionResult, StoredResult
from .tables.rows import fields
from .text.advice import measure_in_words

# The settings that results of earlier releases do not state.
_IMPLIED = {
    "priors": "thesis",
    "assembly": "independent",
    "field": {"spacing": 25.0, "correlation_length": {}, "regional_share": {}, "local_share": {}},
}
_SAMPLED = ("pf", "beta", "cross_section_beta")


class Item(NamedTuple):
    """Something to compare: a `name` within a `group` of `_LABELS`."""

    name: str
    group: str = "result"

    @property
    def label(self) -> str:
        return _LABELS[self.group].format(self.name)

    @property
    def column(self) -> str:
        """The column whose format its numbers take."""
        if self.group in ("result", "calibrated", "stretch_plan"):
            return self.name
        return {"year": "pf", "exit_point": "beta"}.get(self.group, "")


_LABELS = {
    "result": "{}",
    "calibrated": "calibrated.{}",
    "stretch_plan": "stretch_plan.{}",
    "year": "pf in {}",
    "exit_point": "beta at exit point {}",
    "measure": "planned measure",
    "given": "{}",
    "version": "version of {}",
    "checksum": "checksum of {}",
}
_Items = dict[Item, Any]
_Key = tuple[str, str, Item]  # section, scenario, item


class Change(NamedTuple):
    section: str
    scenario: str
    item: Item
    before: Any
    after: Any
    remark: str


def _grouped(values: Mapping[str, Any], group: str = "result") -> _Items:
    return {Item(name, group): value for name, value in values.items()}


def _general(result: StoredResult) -> _Items:
    run, stretch = result.provenance, result.stretch
    figures = fields(
        stretch,
        "verdict status pf beta required_pf independent_pf shared_pf field_pf prior_pf "
        "survival_probability instantaneous_pf first_year_above",
    )
    general = _grouped(figures)
    if stretch.calibrated:
        general |= _grouped(fields(stretch.calibrated), "calibrated")
    if stretch.years:
        general[Item(str(stretch.years[-1].year), "year")] = stretch.years[-1].pf
    if result.stretch_plan:
        plan = fields(result.stretch_plan, "cost risk pf verdict saving holds_through")
        general |= _grouped(plan, "stretch_plan")
    general[Item("name", "given")] = result.name
    for name, value in (_IMPLIED | run.settings).items():
        parts = value.items() if isinstance(value, dict) else [("", value)]
        general |= {Item(f"{name}.{key}".rstrip("."), "given"): part for key, part in parts}
    checksums = {file: value[:12] for file, value in run.checksums.items()}
    return general | _grouped(run.versions, "version") | _grouped(checksums, "checksum")


def _of_section(section: SectionResult) -> _Items:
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
    points = {point.name: fields(point, "beta")["beta"] for point in section.exit_points}
    return _grouped(own) | _grouped(points, "exit_point")


def _items(result: StoredResult) -> dict[_Key, Any]:
    items = {("", "", item): value for item, value in _general(result).items()}
    for section in result.sections:
        items |= {(section.name, "", item): value for item, value in _of_section(section).items()}
        for each in section.scenarios:
            own = _grouped({"scenario": "present"} | fields(each, "weight beta"))
            own |= _grouped({given.name: given.distribution for given in each.inputs}, "given")
            items |= {(section.name, each.name, item): value for item, value in own.items()}
    for plan in result.plan:
        items[plan.name, "", Item("extra_seepage_length")] = plan.extra_seepage_length
    for built in result.stretch_plan.measures if result.stretch_plan else ():
        items[built.section, "", Item("", "measure")] = measure_in_words(built.measure, built.size)
    return items


def _intervals(result: StoredResult) -> dict[tuple[str, str], Any]:
    found = {("", ""): result.stretch.interval}
    for section in result.sections:
        found[section.name, ""] = section.interval
        found |= {(section.name, each.name): each.interval for each in section.scenarios}
    return found


def changes_between(before: StoredResult, after: StoredResult) -> list[Change]:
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
        if in_both or item == Item("section") or (item == Item("scenario") and kept):
            first, second = (each.get((section, scenario)) for each in ranges)
            overlap = first and second and first[0] <= second[1] and second[0] <= first[1]
            noise = overlap and item.group == "result" and item.name in _SAMPLED
            rows.append(Change(*key, was, now, "within sampling error" if noise else ""))
    return rows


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
    rows = [(*each[:2], each.item.label, *each[3:]) for each in changes_between(before, after)]
    return pd.DataFrame(rows, columns=list(Change._fields), dtype=object)

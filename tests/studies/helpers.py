"""Invented studies to vary, and ways to read their results."""

import json
from pathlib import Path

import studies
from tests.problems import FIXTURES

DEMO = Path(studies.__file__).parent / "examples" / "demo"
ONE_SECTION = FIXTURES / "one-section.toml"
KNOWN = FIXTURES / "known"  # each has its answers in its header

SOIL = """
[variables]
seepage_length = { distribution = "lognormal", mean = 60, cov = 0.1 }
grain_size = { distribution = "lognormal", mean = 2.5e-4, cov = 0.15 }
permeability_ratio = { distribution = "lognormal", mean = 5e-4, cov = 0.5 }
water_level = { distribution = "gumbel", location = 2.0, scale = 0.35 }
exit_level = 0
"""
SECTION = """
[[sections]]
name = "A"
length = 300
"""
REQUIREMENT = """
[requirement]
annual_probability = 1e-3
"""
PLAIN = SOIL + SECTION


def replaced(text, **variables):
    """The study with these variables changed, added, or (for None) left out."""
    lines = [line for line in text.split("\n") if line.split(" = ")[0] not in variables]
    added = [f"{name} = {value}" for name, value in variables.items() if value is not None]
    at = lines.index("[variables]") + 1
    return "\n".join([*lines[:at], *added, *lines[at:]])


def only_scenario(result):
    (section,) = result.sections
    (scenario,) = section.scenarios
    return scenario


def inputs_of(study):
    """Every number that a study hands to the engines, to compare two ways of writing it."""
    return [
        (
            section.name,
            section.length,
            scenario.name,
            scenario.weight,
            {i.name: i.distribution.ppf([0.01, 0.5, 0.999]).tolist() for i in scenario.inputs},
        )
        for section in study.sections
        for scenario in section.scenarios
    ]


def stored(folder):
    def refuse(constant):
        raise AssertionError(f"{constant} is not strict JSON")

    return json.loads((folder / "results.json").read_text("utf-8"), parse_constant=refuse)


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def quick(path, **options):
    return studies.run_study(studies.load_study(path, **options), explain=False)


def kinds(result):
    """Of the findings at every level of a result."""
    holders = [result, *result.sections, *(s for each in result.sections for s in each.scenarios)]
    holders += [*result.plan, *filter(None, [result.stretch_plan])]
    return {each.kind for holder in holders for each in holder.findings}


def within_error(record, expected, errors=3, reference=0.001):
    """For anything with a pf and a 95% interval. The reference has a relative error too."""
    own = (record.interval[1] - record.interval[0]) / 2 / 2.365
    return abs(record.pf - expected) < errors * (own**2 + (reference * expected) ** 2) ** 0.5

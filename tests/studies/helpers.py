"""Invented studies to vary, and ways to read their results."""

import json
from pathlib import Path

import studies
from tests.problems import FIXTURES

DEMO = Path(studies.__file__).parent / "examples" / "demo"
ONE_SECTION = FIXTURES / "one-section.toml"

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

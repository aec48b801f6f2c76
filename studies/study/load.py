"""Reading a study file."""

import tomllib
from os import PathLike
from pathlib import Path
from typing import Any

from limitstates.variables import PERMEABILITIES

from ..errors import Problems, StudyError
from ..files import limits
from ..files.maps import read_section_lines
from ..files.sources import Sources
from .keys import FORMAT, SEMI_PROBABILISTIC, Settings, StudyKeys
from .step1_check_keys import validate
from .step2_read_variables import entries_from_toml
from .step3_gather_sections import Draft, Drafts
from .step5_complete_scenarios import Resolver
from .study import Section, Study


def _parse(sources: Sources, path: Path) -> dict[str, Any]:
    text = sources.text(path, limits.STUDY_BYTES)
    try:
        raw = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise StudyError(
            f"{path}: is not valid TOML: {error}. Put text and paths in straight quotes, and "
            "write decimals with a point"
        ) from None
    if isinstance(version := raw.get("format"), int) and version > FORMAT:
        raise StudyError(f"{path}, format: {version} is newer than this sandboil reads; upgrade it")
    return raw


def _check_method(keys: StudyKeys, sections: list[Section], file: str, problems: Problems) -> None:
    survived = any(section.survived_level is not None for section in sections)
    if survived and any("water_level" in each.variables for each in keys.correlations):
        problems.add(f"{file}, survived_level", "needs a water level without correlations")
    if keys.method != SEMI_PROBABILISTIC:
        return
    faults = {
        'is calibrated for model = "sellmeijer-2011" only': keys.model != "sellmeijer-2011",
        "knows only uplift, heave and piping": set(keys.mechanisms) - {"uplift", "heave", "piping"},
        "needs the annual_probability of a [requirement]": keys.requirement is None,
        "cannot use a survived_level; remove it or use auto": survived,
    }
    for fault in (fault for fault, applies in faults.items() if applies):
        problems.add(f"{file}, method", f"the semi-probabilistic check {fault}")


def _check_tests(keys: StudyKeys, sections: list[Section], file: str, problems: Problems) -> None:
    given = {each.name for s in sections for scenario in s.scenarios for each in scenario.inputs}
    for test in keys.plan.tests if keys.plan else ():
        other = given.intersection(PERMEABILITIES)
        if test.variable in PERMEABILITIES and other and test.variable not in other:
            message = f"the study states {min(other)}, so test that instead of {test.variable}"
            problems.add(f"{file}, plan.tests", message)


def load_study(
    path: str | PathLike[str],
    *,
    model: str | None = None,
    method: str | None = None,
    seed: int | None = None,
) -> Study:
    """Read and check a study with its tables. The keywords override the file's own.

    Raises `StudyError`, which lists every problem found.
    """
    path, problems = Path(path), Problems()
    sources, file = Sources(path.parent), str(path)
    overrides = {"model": model, "method": method, "seed": seed}
    overrides = {key: value for key, value in overrides.items() if value is not None}
    refused = validate(Settings, overrides, "the option --", problems)[1]
    overrides = {key: value for key, value in overrides.items() if (key,) not in refused}
    keys, rejected = validate(StudyKeys, _parse(sources, path) | overrides, f"{file}, ", problems)
    stretch = Draft(
        "", file, keys, entries_from_toml(keys.variables, f"{file}, variables", problems)
    )
    drafts = Drafts(sources, problems)
    drafts.from_toml(keys, file, rejected)
    faulty = {location[0] for location in rejected | refused}
    drafts.complete = "tables" not in faulty
    drafts.from_tables(keys, file)
    stretch.water_level = drafts.water_level
    if "water_level" in stretch.entries and keys.tables.water_levels:
        problems.add(f"{file}, variables.water_level", "is also given by a table; keep one")
    if sum(len(draft.scenarios) or 1 for draft in drafts.sections.values()) > limits.SCENARIOS:
        raise StudyError(f"{file}: has over the limit of {limits.SCENARIOS} scenarios; split it")
    strict = drafts.complete and not faulty & {"model", "mechanisms", "variables"}
    if not drafts.sections and drafts.complete and "sections" not in faulty:
        problems.add(file, "has no sections; add [[sections]], or a table of them under [tables]")
    resolver = Resolver(stretch, sources, problems, strict=strict)
    sections = [resolver.section(draft) for draft in drafts.sections.values()]
    if not faulty & {"model", "requirement"}:
        _check_method(keys, sections, file, problems)
    _check_tests(keys, sections, file, problems)
    lines = None
    with problems.at(f"{file}, map"):
        if keys.map and sections:
            names = [section.name for section in sections]
            map_path = sources.locate(keys.map.file)
            lines = read_section_lines(sources, map_path, names, keys.map.name_property)
    problems.raise_if_any()
    return Study(
        name=keys.name or path.stem,
        sections=tuple(sections),
        warnings=tuple(dict.fromkeys(resolver.warnings)),
        settings=Settings.model_construct(**{k: getattr(keys, k) for k in Settings.model_fields}),
        checksums=tuple(sources.checksums().items()),
        lines=lines,
        source=file,
    )

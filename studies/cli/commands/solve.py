"""`sandboil solve`."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

import typer

from limitstates.variables import BEDDING_ANGLES, PERMEABILITIES, VARIABLES, unknown_name

from ...assessment.deterministic import solve_all
from ...assessment.scenario.case import cases_of
from ...errors import StudyError
from ...files.output.folder import write_files
from ...files.sources import Sources
from ...problems import Problems
from ...report.drawing.to_matplotlib import save, styled
from ...report.plots import solve_and_fit as single
from ...study.keys import Solver
from ...study.load import load_study
from ...study.physics import Physics
from ...study.variables.build import build_input
from ...study.variables.entries import entries_from_toml
from ..console import print_table, say
from ..repeats import warn_of_repeat

_Item = TypeVar("_Item")

_PLAIN = Physics("full-solver", ("piping",), Solver())
_LABORATORY = {
    "seepage_length": 0.8,
    "grain_size": 2e-4,
    "permeability_ratio": 5e-4,
    "bedding_angle": 54.0,
    "drag_factor": 4.0,
    "surface_factor": 0.4,
}


def _pick(kind: str, wanted: str | None, items: dict[str, _Item]) -> _Item:
    matches = [
        item for name, item in items.items() if name.casefold() == (wanted or name).casefold()
    ]
    if not matches:
        raise StudyError(f"--{kind}: {unknown_name(kind, str(wanted), list(items))}")
    return matches[0]


def _from_study(
    path: Path, section: str | None, scenario: str | None
) -> tuple[dict[str, float], Physics]:
    study = load_study(path)
    chosen = _pick("section", section, {each.name: each for each in study.sections})
    point = chosen.cross_sections[0]
    cases = cases_of(study.settings, chosen, point)
    case = _pick("scenario", scenario, {each.scenario.name: each for each in cases})
    where = chosen.name if point.name is None else f"{chosen.name}, exit point {point.name}"
    say(f"Section {where}, scenario {case.scenario.name}: medians, at the design level.")
    if study.settings.flood:
        say("The [flood] is left out: these are the heads for water that stays.")
    given = (each for each in case.scenario.inputs if each.origin != "assumed")
    values = {each.name: float(each.distribution.median) for each in given}
    return values | {"water_level": case.design_water_level()}, case.scenario.physics


def _from_options(assignments: Sequence[str]) -> dict[str, float]:
    problems, values = Problems(), {}
    given = [(name.strip(), value) for name, _, value in (a.partition("=") for a in assignments)]
    pairs = dict(given)
    for name, count in Counter(name for name, _ in given).items():
        if count > 1:
            warn_of_repeat(f"--set {name}", pairs[name])
    for name, entry in entries_from_toml(pairs, "--set", problems).items():
        with problems.at(entry.place):
            if not entry.broken:
                values[name] = build_input(name, entry.parameters, Sources(), "given").position
    problems.raise_if_any()
    return values


def _listing(values: dict[str, float]) -> str:
    return ", ".join(f"{n} {v:.4g} {VARIABLES[n].unit}".strip() for n, v in values.items())


def solve_case(
    study: Path | None,
    section: str | None,
    scenario: str | None,
    assignments: Sequence[str],
    out: Path,
) -> None:
    changes, problems = _from_options(assignments), Problems()
    if study is None and (section or scenario):
        raise StudyError("--section and --scenario: need a study; give its file")
    given, physics = _from_study(study, section, scenario) if study else ({}, _PLAIN)
    for group in (PERMEABILITIES, BEDDING_ANGLES):
        if changes.keys() & set(group):
            given = {name: value for name, value in given.items() if name not in group}
    given = given | changes or _LABORATORY
    with problems.at("--set"):
        comparison = solve_all(given, physics)
    problems.raise_if_any()
    say(f"Given: {_listing(given)}", f"Assumed: {_listing(comparison.assumed) or 'nothing'}")
    print_table(comparison.table.to_dict("records"), {"critical_head": "critical head (m)"})
    solved = {model: each for model, each in comparison.solutions.items() if each.converged}
    for model, each in solved.items():
        say(
            f"{model}: critical erosion length {each.critical_erosion_length:.4g} m, Reynolds "
            f"number {each.reynolds_number:.3g}, residual {each.residual:.1g}, grid error "
            f"{each.grid_error:.1g}"
        )
    if solved:
        with styled():
            files = {
                "head.png": save(single.head_curves(solved, comparison.length), "png"),
                "profiles.png": save(single.profiles(solved), "png"),
            }
        write_files(out, files)
        say(f"Written: {out / 'head.png'} and {out / 'profiles.png'}")
    if comparison.table["critical_head"].isna().any():
        raise typer.Exit(1)

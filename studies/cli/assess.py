"""`sandboil check`, `run` and `plan`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import typer

from ..assessment.run import run_study
from ..files.maps import read_section_lines
from ..files.output import check_writable
from ..files.sources import Sources
from ..planning.plan import plan_study
from ..report.write import write_results
from ..results.result import StudyResult
from ..results.wording import cautions, headline
from ..study.load import load_study
from ..study.study import Study, every_scenario
from .console import print_table, progress_bar, say, warn
from .executors import executor_for


def load(path: Path, map_file: Path | None, **overrides: Any) -> Study:
    study = load_study(path, **overrides)
    if map_file is None:
        return study
    names = [section.name for section in study.sections]
    return replace(study, lines=read_section_lines(Sources(), map_file, names))


def check(path: Path, model: str | None, method: str | None) -> None:
    study = load_study(path, model=model, method=method)
    scenarios = list(every_scenario(study.sections))
    say(f"{path} is valid. Sections: {len(study.sections)}; scenarios: {len(scenarios)}.")
    inputs = [(each, each.name in s.used) for s in scenarios for each in s.inputs]
    notes = [
        f"Assumed: {i.name} = {i.describe()} ({i.basis})"
        for i, _ in inputs
        if i.origin == "assumed"
    ]
    notes += [f"Unused by {study.settings.model}: {each.name}" for each, used in inputs if not used]
    for note in dict.fromkeys(notes):
        say(note)
    warn(dict.fromkeys([*study.warnings, *(text for each, _ in inputs for text in each.warnings)]))


def _summarise(result: StudyResult) -> None:
    rows, plans = [], {plan.name: plan for plan in result.plan}
    for section in result.sections:
        alpha, plan = section.governing.alpha, plans.get(section.name)
        best = plan.campaigns[0] if plan and plan.campaigns else None
        rows.append(
            {
                "section": section.name,
                "cross_section_beta": section.cross_section_beta,
                "pf": section.pf,
                "verdict": section.verdict if section.pf is not None else "incomplete",
                "largest_alpha": max(alpha, key=lambda name: abs(alpha[name] or 0), default=None),
                "extra_seepage_length": plan.extra_seepage_length if plan else None,
                "best_campaign": best
                and (f"{best.count} × {best.test}" if best.count else best.test),
            }
        )
    say(result.name)
    print_table(rows)
    for caution in cautions(result):
        more = f" and {len(caution.sections) - 1} more" if len(caution.sections) > 1 else ""
        warn(
            [caution.text + (f" (section {caution.sections[0]}{more})" if caution.sections else "")]
        )
    say(headline(result))


def assess(
    study: Study,
    out: Path,
    *,
    with_plan: bool,
    report: bool = True,
    explain: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
) -> None:
    check_writable(out)
    with executor_for(workers, scheduler) as executor, progress_bar() as progress:
        result = (plan_study if with_plan else run_study)(
            study, explain=explain, executor=executor, progress=progress
        )
    _summarise(result)
    write_results(result, out, report=report)
    say(f"Written: {out / ('report.html' if report else 'results.json')}")
    if not result.complete:
        raise typer.Exit(1)

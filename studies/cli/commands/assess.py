"""`sandboil check`, `run` and `plan`."""

from pathlib import Path
from typing import Any

import typer

from ...assessment.run import run_study
from ...errors import is_fault
from ...files.output.folder import check_writable, refuse_own_output
from ...report.study_folders import keep_entered_readings
from ...report.write import write_run
from ...results.result import StudyResult
from ...results.text.investigation import investigation_of, table_to_fill_in
from ...results.text.warnings import Located, every_finding, summarised
from ...study.load import study_at
from ...study.model import Study, every_scenario
from ..console import progress_bar, say
from ..exits import Status
from ..summary import print_accounts, print_cautions, print_summary, warn_of_missing_fonts
from ..workers.choose import executor_for


def load(path: Path, map_file: Path | None, **overrides: Any) -> Study:
    return study_at(path, map_file, **overrides)


def check(path: Path, map_file: Path | None, model: str | None, method: str | None) -> None:
    study = load(path, map_file, model=model, method=method)
    scenarios = list(every_scenario(study.sections))
    say(f"{path} is valid. Sections: {len(study.sections)}; scenarios: {len(scenarios)}.")
    print_accounts(study.reading.understood)
    inputs = dict.fromkeys((each, each.name in s.used) for s in scenarios for each in s.inputs)
    notes = [
        f"Assumed: {i.name} = {i.describe()} ({i.basis})"
        for i, _ in inputs
        if i.origin == "assumed"
    ]
    notes += [f"Unused by {study.settings.model}: {each.name}" for each, used in inputs if not used]
    for note in dict.fromkeys(notes):
        say(note)
    print_cautions(summarised(map(Located, study.reading.findings), name_of=str))


def assess(
    study: Study,
    out: Path,
    *,
    with_plan: bool,
    report: bool = True,
    explain: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
) -> StudyResult:
    check_writable(out)
    if (original := study.reading.original) is not None:
        refuse_own_output(out, [original.path, *original.contents])
    keep_entered_readings(out)
    compute = run_study
    if with_plan:  # only then, as a run need not wait for its import
        from ...planning.run import plan_study

        compute = plan_study
    scenarios = sum(1 for _ in every_scenario(study.sections))
    with executor_for(workers, scheduler, scenarios) as executor:
        with progress_bar() as progress:
            result = compute(study, explain=explain, executor=executor, progress=progress)
        print_summary(result)
    write_run(result, out, report=report, study=original.path if original else None)
    if report:
        warn_of_missing_fonts(result)
    say(f"Written: {out / ('report.html' if report else 'results.json')}")
    if result.stretch_plan and result.stretch_plan.reinforced_files:
        say(f"The stretch after the works: {out / 'reinforced' / 'study.toml'}")
    found = investigation_of(result)
    if found and found.is_advised and (table := table_to_fill_in(found)):
        say(f"The table for the readings of the tests: {out / table}")
    return result


def conclude(result: StudyResult) -> None:
    """End with the status that the results call for."""
    reasons = (each.finding.detail for each in every_finding(result))
    if fault := next(filter(is_fault, reasons), None):
        typer.echo(f"Not everything was computed: {fault}", err=True)
        raise typer.Exit(int(Status.FAULT))
    if not result.complete:
        raise typer.Exit(int(Status.CALCULATION_FAILED))

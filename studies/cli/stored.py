"""`sandboil report` and `compare`."""

from pathlib import Path

from ..files.maps import read_section_lines
from ..files.sources import Sources
from ..findings import finding
from ..report.write import write_results
from ..results.compare import compare_results
from ..results.records.base import with_findings
from ..results.result import StudyResult
from ..results.storage import FILE_NAME, load_results
from ..results.wording import headline, show
from .console import print_table, say, warn


def _with_map(result: StudyResult, file: Path) -> StudyResult:
    sources = Sources(file.parent)
    lines = read_section_lines(sources, file, [section.name for section in result.sections])
    understood = tuple(sources.readings[sources.label(file)])
    say(*understood)
    warn(sources.warnings)
    known = result.provenance
    provenance = known.model_copy(
        update={
            "checksums": known.checksums | sources.checksums(),
            "readings": known.readings | {sources.label(file): understood},
        }
    )
    result = result.model_copy(update={"map": lines, "provenance": provenance})
    if result.warnings and not result.findings:  # results of release 1.0 have only sentences
        warnings = dict.fromkeys([*result.warnings, *sources.warnings])
        return result.model_copy(update={"warnings": tuple(warnings)})
    return with_findings(result, *(finding("input", text) for text in sources.warnings))


def report(path: Path, out: Path | None, map_file: Path | None) -> None:
    result = load_results(path)
    if map_file:
        result = _with_map(result, map_file)
    # A renamed copy gets a folder of its own, or it would replace the results.json beside it.
    beside = path.parent if path.name == FILE_NAME else path.with_name(f"{path.stem}-report")
    folder = out or (path if path.is_dir() else beside)
    write_results(result, folder)
    if not result.explained:
        warn(["This run left out Sobol indices and fragility; repeat it without --no-report."])
    say(headline(result), f"Written: {folder / 'report.html'}")


def compare(before: Path, after: Path) -> None:
    results = load_results(before), load_results(after)
    changes = compare_results(*results).to_dict("records")
    say(f"Before: {headline(results[0])}", f"After:  {headline(results[1])}")
    if not changes:
        say("Nothing changed.")
        return
    print_table(
        row | {side: show(row[side], row["item"]) for side in ("before", "after")}
        for row in changes
    )

"""`sandboil report` and `compare`."""

from pathlib import Path

from ..files.maps import read_section_lines
from ..files.sources import Sources
from ..report.write import write_results
from ..results.compare import compare_results
from ..results.storage import FILE_NAME, load_results
from ..results.wording import headline, show
from .console import print_table, say, warn


def report(path: Path, out: Path | None, map_file: Path | None) -> None:
    result = load_results(path)
    if map_file:
        names, sources = [section.name for section in result.sections], Sources(map_file.parent)
        lines = read_section_lines(sources, map_file, names)
        warnings = tuple(dict.fromkeys([*result.warnings, *sources.warnings]))
        result = result.model_copy(update={"map": lines, "warnings": warnings})
        say(*sources.readings[sources.label(map_file)])
        warn(sources.warnings)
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

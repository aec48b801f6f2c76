"""`sandboil report` and `compare`."""

from pathlib import Path

from ...files.output.folder import study_of
from ...files.sources import Sources
from ...findings import distinct
from ...report.write import write_run
from ...results.compare import changes_between
from ...results.result import StudyResult
from ...results.storage import FILE_NAME, load_results
from ...results.text.numbers import show
from ...results.text.qualifications import qualifications, unchecked_sentence
from ...results.text.verdict import headline
from ...results.text.warnings import cautions
from ..console import print_table, say, warn
from ..map_option import read_map_option
from ..summary import print_accounts, print_cautions, warn_of_missing_fonts


def _with_map(result: StudyResult, file: Path) -> tuple[StudyResult, Sources]:
    lines, sources = read_map_option(file, result.sections)
    understood = {name: tuple(said) for name, said in sources.accounts.items()}
    known = result.provenance
    files = {
        "readings": known.readings | understood,
        "checksums": known.checksums | sources.checksums(),
    }
    # Not `with_findings`: results of release 1.0 have warnings that are no findings.
    update = {
        "map": lines,
        "warnings": tuple(dict.fromkeys([*result.warnings, *sources.warnings])),
        "findings": distinct([*result.findings, *sources.findings]),
        "provenance": known.model_copy(update=files),
    }
    return result.model_copy(update=update), sources


def _own_folder(results: Path) -> Path:
    """A renamed copy gets a folder of its own, or it would replace the results.json beside it."""
    if results.is_dir():
        return results
    return (
        results.parent if results.name == FILE_NAME else results.parent / f"{results.stem}-report"
    )


def report(path: Path, out: Path | None, map_file: Path | None) -> None:
    result, sources = load_results(path), Sources()
    if map_file:
        result, sources = _with_map(result, map_file)
    folder = out or _own_folder(path)
    write_run(result, folder, report=True, study=study_of(path if path.is_dir() else path.parent))
    say(headline(result), *qualifications(result))
    print_accounts(sources.accounts)
    print_cautions(cautions(result, name_of=str))
    if not result.explained:
        warn(["This run left out Sobol indices and what to investigate; repeat it with --explain."])
    warn_of_missing_fonts(result)
    say(f"Written: {folder / 'report.html'}")


def compare(before: Path, after: Path) -> None:
    results = load_results(before), load_results(after)
    changes = changes_between(*results)
    for label, result in zip(("Before:", "After: "), results, strict=True):
        say(" ".join(filter(None, (label, headline(result), unchecked_sentence(result)))))
    if not changes:
        say("Nothing changed.")
        return
    print_table(
        each._asdict()
        | {"item": each.item.label}
        | {
            "before": show(each.before, each.item.column),
            "after": show(each.after, each.item.column),
        }
        for each in changes
    )

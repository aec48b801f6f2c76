"""Everything that a run leaves in its folder."""

import contextlib
from os import PathLike
from pathlib import Path

from ..errors import StudyError
from ..files import limits
from ..files.output.folder import writing
from ..files.sources import read_bytes
from ..results.result import StudyResult
from ..results.storage import FILE_NAME, from_json, to_json
from ..results.stored_files import INPUTS
from ..results.tables.catalogue import TABLES, columns_of
from .export.text_tables import document_table, to_csv
from .study_folders import (
    input_files,
    keep_entered_readings,
    place_for_inputs,
    unpack_investigation,
    unpack_reinforced,
)

_LAST_COMPLETE = "results.last-complete.json"
_DOCUMENT_COLUMNS = ["section", "length", "cross_section_beta", "pf", "beta", "verdict", "category"]


def _report_files(result: StudyResult) -> dict[str, bytes]:
    # Imported here, so that a run without a report does not wait for them.
    from .drawing.to_matplotlib import to_png
    from .export.map_files import map_files
    from .export.workbook import to_xlsx
    from .page.page import to_html
    from .plots.selection import draw_figures, png_charts, stretch_charts

    charts = stretch_charts(result)
    tables = {name: columns for name in TABLES if (columns := columns_of(result, name))}
    figures = draw_figures(result, charts)
    files = figures.files | {f"tables/{name}.csv": to_csv(each) for name, each in tables.items()}
    summary = {name: tables["sections"][name] for name in _DOCUMENT_COLUMNS}
    files["tables/sections.md"] = document_table(summary, "markdown").encode()
    files["tables/sections.tex"] = document_table(summary, "latex").encode()
    files |= map_files(result)
    last = {"report.xlsx": to_xlsx(result, tables), "report.html": to_html(result, figures)}
    pngs = {name: to_png(chart) for name, chart in png_charts(charts).items()}
    return pngs | files | last


def _built_report(result: StudyResult, folder: Path) -> dict[str, bytes]:
    """The workbook and the maps pass through the temporary folder, which may be full."""
    from xlsxwriter.exceptions import XlsxFileError  # type: ignore[import-untyped]

    try:
        return _report_files(result)
    except (OSError, XlsxFileError) as error:
        what = "report.xlsx" if isinstance(error, XlsxFileError) else "the report"
        raise StudyError(
            f"{folder}: {what} cannot be written ({error}), so no file was changed; make room in "
            "the temporary folder or set TMPDIR to another, or use --no-report"
        ) from None


def _report_with_inputs(result: StudyResult, folder: Path) -> dict[str, bytes]:
    """The report, and the study that the command in it repeats."""
    under = place_for_inputs(folder)
    inputs = input_files(result, folder, under)
    command = result.provenance.command.replace(f"{INPUTS}/", f"{under}/")
    provenance = result.provenance.model_copy(update={"command": command})
    return inputs | _built_report(result.model_copy(update={"provenance": provenance}), folder)


def _last_complete(folder: Path) -> dict[str, bytes]:
    for file in (folder / FILE_NAME, folder / _LAST_COMPLETE):
        with contextlib.suppress(StudyError):  # there are no earlier results
            data = read_bytes(file, limits.RESULTS_BYTES)
            if from_json(data, file).complete:
                return {_LAST_COMPLETE: data}
    return {}


def write_results(result: StudyResult, folder: str | PathLike[str], *, report: bool = True) -> None:
    """Write results.json and, with `report`, the page, workbook, tables and plots: all or none.

    With a report comes inputs/, which holds the study and every file that it read.
    A plan's reinforced study goes under reinforced/, and the study to fill in after its tests under
    investigation/, with or without a report.
    Files of an earlier run in the folder are replaced or removed. If that run was complete and this
    one is not, its results stay as results.last-complete.json.

    Args:
        result: What `run_study`, `plan_study` or `load_results` gave.
        folder: Where to write them.
        report: False writes the results without the page, workbook, tables and plots.

    Returns:
        None.

    Raises:
        StudyError: If the folder cannot be written.

    Examples:
        >>> from pathlib import Path
        >>> from distributions import Gumbel
        >>> from studies import make_study, run_study, write_results
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> study = make_study({"model": "bligh", "variables": site, "sections": sections})
        >>> result = run_study(study, explain=False)
        >>> write_results(result, "out", report=False)
        >>> Path("out/results.json").is_file()
        True
    """
    write_run(result, Path(folder), report=report)


def write_run(
    result: StudyResult, folder: Path, *, report: bool, study: Path | None = None
) -> None:
    """As `write_results`. The folder keeps note of the `study` file that was run."""
    studies = unpack_reinforced(result, folder) | unpack_investigation(result, folder)
    rendered = _report_with_inputs(result, folder) if report else {}
    stored = to_json(result)
    with writing(folder, replaces_run=True, study=study) as files:
        keep_entered_readings(folder)
        files |= {FILE_NAME: stored} | studies | rendered
        if not result.complete:
            files |= _last_complete(folder)

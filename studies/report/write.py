"""Everything that a run leaves in its folder."""

import contextlib
from os import PathLike
from pathlib import Path

from ..errors import StudyError
from ..files.output import write_files
from ..results.records import StudyResult
from ..results.storage import FILE_NAME, load_results, to_json

_LAST_COMPLETE = "results.last-complete.json"
_DOCUMENT_COLUMNS = ["section", "length", "cross_section_beta", "pf", "beta", "verdict", "category"]


def _report_files(result: StudyResult) -> dict[str, bytes]:
    # Imported here, so that a run without a report does not wait for matplotlib.
    from ..results.frames import TABLES
    from .figures import draw_figures
    from .geojson import to_geojson
    from .html import to_html
    from .text_tables import format_table, to_csv
    from .workbook import to_xlsx

    frames = {name: result.to_frame(name) for name in TABLES}
    filled = {name: frame for name, frame in frames.items() if not frame.empty}
    figures, summary = (
        draw_figures(result, frames["importance"]),
        frames["sections"][_DOCUMENT_COLUMNS],
    )
    files = figures.files | {f"tables/{name}.csv": to_csv(frame) for name, frame in filled.items()}
    files["tables/sections.md"] = format_table(summary, "markdown").encode()
    files["tables/sections.tex"] = format_table(summary, "latex").encode()
    if result.map:
        files["results.geojson"] = to_geojson(result, result.map)
    return files | {"report.xlsx": to_xlsx(filled), "report.html": to_html(result, frames, figures)}


def write_results(result: StudyResult, folder: str | PathLike[str], *, report: bool = True) -> None:
    """Write results.json and, with `report`, the page, workbook, tables and plots: all or none.

    Files of an earlier run in the folder are replaced or removed. If that run was complete and this
    one is not, its results stay as results.last-complete.json.
    """
    folder = Path(folder)
    files = _report_files(result) if report else {}
    for name in (_LAST_COMPLETE, FILE_NAME) if not result.complete else ():
        with contextlib.suppress(StudyError):  # there are no earlier results
            if load_results(folder / name).complete:
                files[_LAST_COMPLETE] = (folder / name).read_bytes()
    write_files(folder, files | {FILE_NAME: to_json(result)}, replaces_run=True)

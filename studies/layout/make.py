"""From the user's request to a folder with a study and its plan view."""

from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from ..errors import StudyError
from ..files.output.new_files import refuse_existing, write_new_files
from ..files.sources import Sources
from .request import Request

_PLAN_VIEW = "plan-view.png"
_LONGEST_TITLE = 100


class LaidOut(NamedTuple):
    study: Path
    plan_view: Path
    sections: int
    exit_points: int
    accounts: Mapping[str, list[str]]  # what was understood of each layer and table
    warnings: list[str]


def _require_extra(request: Request) -> None:
    needed = ["shapely", "pyproj", *(["rasterio"] if request.terrain else [])]
    if missing := [name for name in needed if find_spec(name) is None]:
        raise StudyError(
            f'layout: needs {", ".join(missing)}, of an extra; run pip install ".[gis]"'
        )


def _title(folder: Path) -> str:
    name = "".join(filter(str.isprintable, folder.resolve().name))
    return name[:_LONGEST_TITLE].strip() or "dike"


def lay_out(request: Request, folder: Path) -> LaidOut:
    """Write the study with its tables, its map and its plan view, or nothing."""
    _require_extra(request)
    from .site import survey
    from .writing.plan_view import plan_view
    from .writing.study_files import STUDY, laid_out_files

    refuse_existing([folder / STUDY])
    site, title = survey(request, sources := Sources()), _title(folder)
    files = laid_out_files(site, request, title, sources) | {_PLAN_VIEW: plan_view(site, title)}
    if request.sections and request.sections.resolve().parent == folder.resolve():
        # The user's table of sections may stand there already, under the name that it gets.
        table = request.sections.name, sources.read(request.sections)
        files = dict(each for each in files.items() if each != table)
    write_new_files(folder, files)
    counts = len(site.sections.extents), len(site.exits.names)
    return LaidOut(folder / STUDY, folder / _PLAN_VIEW, *counts, sources.accounts, sources.warnings)

"""The files of the study that a layout becomes."""

from collections.abc import Iterator
from pathlib import Path
from string import Template

import numpy as np
import shapely

from limitstates.variables import VARIABLES

from ...files.maps.geojson import geojson_of, named_crs
from ...files.maps.whole_line import piece_between
from ...files.sources import Sources
from ...files.tables.read import Table, is_workbook
from ...files.tables.unknown_headers import columns_block
from ...files.tables.write import Cells, csv_table
from ...findings import sentences
from ...study.drafting.rows import KEY_COLUMNS
from ...study.keys import SectionKeys
from ...study.toml_text import assignment, inline
from ..request import Request
from ..site import Site

STUDY, _EXITS, _MAP = "study.toml", "exit_points.csv", "sections.geojson"
_TEMPLATE = Path(__file__).with_name("template.toml")
_MEANINGS = {
    "seepage_length": "the distance to the entry line",
    "foreland_length": "what the entry line lies beyond the outer toe",
    "exit_distance": "the distance to the inner toe",
    "dike_base_length": "the difference between the distances to the two toes",
    "ground_level": "from the raster; it serves as the exit_level",
}
_TO_OUTER_TOE = "the distance to the outer toe; the foreland adds to it"
# Lines for the user to fill in, which only some layouts need.
_FORELAND = 'foreland_resistance = { distribution = "lognormal", mean = "... day", cov = 0.5 }'
_EXIT_LEVEL = 'exit_level = { distribution = "normal", mean = ..., sd = 0.1 }'


def _exit_table(site: Site) -> bytes:
    """The headers that start with # are there to check against a GIS, and a study skips them."""
    numbers = {f"{name} [m]": values for name, values in site.variables.items()}
    numbers |= {f"# to {n.replace('_', ' ')} [m]": values for n, values in site.distances.items()}
    shown, rows = site.plane.to_shown(site.exits.points), list[Cells]()
    for index in np.argsort(site.chainages, kind="stable"):
        row: Cells = {
            "section": site.section_names[index],
            "exit_point": site.exits.names[index],
            "chainage [m]": round(site.chainages[index], 2),
        }
        for header, values in numbers.items():
            row[header] = None if np.isnan(values[index]) else round(values[index], 2)
        remarks = (each.remark for each in site.doubts if each.concerns[index])
        rows.append(
            row | {"# x": shown[index, 0], "# y": shown[index, 1], "note": "; ".join(remarks)}
        )
    return csv_table(list(rows[0]), rows)


def _section_table(site: Site, request: Request, sources: Sources) -> tuple[str, bytes]:
    """The name and the content of the table of sections. The user's own is copied whole."""
    if request.sections:
        suffix = "xlsx" if is_workbook(sources, request.sections) else "csv"
        return f"sections.{suffix}", sources.read(request.sections)
    rows: list[Cells] = [
        {"section": name, "start_chainage [m]": first, "length [m]": round(last - first, 2)}
        for name, (first, last) in site.sections.extents.items()
    ]
    return "sections.csv", csv_table(list(rows[0]), rows)


def _map(site: Site) -> bytes:
    points = shapely.get_coordinates(site.dike.line)
    distances = np.concatenate([[0], np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()])
    chainages = site.sections.calibration.chainage(distances)
    lines = {
        name: [
            site.plane.to_shown(np.array(part)).tolist()
            for part in piece_between(points, chainages, *ends)
        ]
        for name, ends in site.sections.extents.items()
    }
    system = site.plane.shown
    return geojson_of(lines, named_crs(system.to_string()) if system else None)


def _notes(sources: Sources) -> Iterator[str]:
    bearing = (each for each in sources.findings if each.kind.startswith("layout-"))
    if notes := sentences(each for each in bearing if each.effect != "neither"):
        yield "\n# These bear on the verdict, so the report shows them until you remove them."
        printable = ("".join(filter(str.isprintable, each)) for each in notes)
        yield from ["notes = [", *(f"    {inline(each)}," for each in printable), "]"]


def _columns(table: Table | None, request: Request) -> Iterator[str]:
    """The lines of [columns]: the user's own, and comments for the unknown headers."""
    if table is None:
        return
    known = ["section", *KEY_COLUMNS[SectionKeys], *VARIABLES]
    unknown = [table.headers[name] for name in table.units if name.partition(".")[0] not in known]
    if request.columns or unknown:
        yield from ["", "[columns]"]
    for ours, theirs in request.columns.items():
        yield assignment(ours, theirs[0] if len(theirs) == 1 else theirs)
    if unknown:
        yield "# The table has these headers too. Give each our name, or list it under ignore."
        free = [name for name in known if name not in table.units]
        _, *suggestions = columns_block(unknown, free).split("\n")
        yield from (f"# {line.removeprefix('# ')}" for line in suggestions)


def _study_text(site: Site, request: Request, title: str, sections: str, sources: Sources) -> str:
    table, variables = site.sections.table, site.variables
    source = {"file": sections, "sheet": table.sheet} if table and table.sheet else sections
    meanings = _MEANINGS | ({"seepage_length": _TO_OUTER_TOE} if site.lines.outer_toe else {})
    wanted = [_FORELAND] if "foreland_length" in variables else []
    wanted += [] if "ground_level" in variables else [_EXIT_LEVEL]
    return Template(_TEMPLATE.read_text("utf-8")).substitute(
        name=inline(title),
        notes="".join(f"{line}\n" for line in _notes(sources)),
        sections=inline(source),
        columns="".join(f"{line}\n" for line in _columns(table, request)),
        given="\n".join(f"#   {name}: {meanings[name]}" for name in variables),
        wanted="".join(f"# {line}\n" for line in wanted),
    )


def laid_out_files(site: Site, request: Request, title: str, sources: Sources) -> dict[str, bytes]:
    """The study, its tables and its map, by their names."""
    name, sections = _section_table(site, request, sources)
    return {
        STUDY: _study_text(site, request, title, name, sources).encode(),
        name: sections,
        _EXITS: _exit_table(site),
        _MAP: _map(site),
    }

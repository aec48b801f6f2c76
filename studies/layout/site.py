"""The site: all layers on one plane, and every exit point with its chainage and lengths."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from limitstates.arrays import Array

from ..errors import StudyError
from ..files.phrases import listed
from ..files.sources import Sources
from ..findings import finding
from .doubts import Doubt, about_points
from .exits import Exits, exit_points
from .geometry.layers import Layer, Shapes, known_system, read_layer
from .geometry.lines import Boundary, Dike
from .geometry.plane import Plane, plane_for
from .lengths import Boundaries, lengths_at, river_side
from .properties import tell_of_unused
from .request import LEAST_LENGTH, Request
from .sections import Sections, sections_along, warn_of_rival_columns

_FARTHEST = 5000.0  # m from the dike; the longest seepage length that a study takes


@dataclass(frozen=True)
class Site:
    """Arrays, and `section_names`, have an entry for each exit point."""

    plane: Plane
    dike: Dike
    lines: Boundaries
    river_side: int
    sections: Sections
    exits: Exits
    chainages: Array
    section_names: list[str]
    distances: dict[str, Array]
    variables: dict[str, Array]
    doubts: list[Doubt]

    def on_dike(self, chainages: Array) -> Array:
        """The points of the dike at these chainages, by (point, axis)."""
        return self.dike.at(self.sections.calibration.distance(chainages))


def _only_lines(layer: Layer, plane: Plane, sources: Sources) -> Shapes:
    if layer.is_point.any():
        raise StudyError(f"{layer.label}: has points where lines are needed; give another layer")
    tell_of_unused(layer, sources)
    return plane.shapes_of(layer, sources)


def _boundary(layer: Layer, dike: Dike, plane: Plane, sources: Sources) -> Boundary:
    shapes = _only_lines(layer, plane, sources)
    if (gap := shapely.distance(shapes, dike.line).min()) > _FARTHEST:
        raise StudyError(
            f"{layer.label}: lies {gap / 1000:,.0f} km from the dike; check the coordinate system "
            "of both, and give that of a layer without one with --crs"
        )
    return Boundary(shapes, layer.label)


def _in_sections(
    exits: Exits, dike: Dike, sections: Sections, sources: Sources
) -> tuple[Exits, Array, list[str]]:
    """The exit points that lie in a section, with their chainages and their sections."""
    chainages = sections.calibration.chainage(dike.locate(exits.points)[0])
    homes = [sections.at(chainage) for chainage in chainages]
    if not (kept := np.array([home is not None for home in homes])).any():
        raise StudyError("--exits: none lies in a section; check --start-chainage and --reverse")
    if not kept.all():
        sources.warn(about_points("layout-in-no-section", "--exits", exits.only(~kept).names))
    if empty := [name for name in sections.extents if name not in homes]:
        sources.warn(finding("layout-no-exits", texts={"sections": listed(empty)}))
    return exits.only(kept), chainages[kept], [home for home in homes if home is not None]


def survey(request: Request, sources: Sources) -> Site:
    """Read the layers and measure the exit points. `sources` gets what is doubtful."""
    dike_layer = read_layer(sources, request.dike)
    wanted = (request.entry, request.outer_toe, request.inner_toe)
    beside = [read_layer(sources, each) if each is not None else None for each in wanted]
    exit_layers = [read_layer(sources, each) for each in request.exits]
    for_unnamed = known_system(request.crs, "--crs") if request.crs else None
    plane = plane_for(dike_layer, [*filter(None, beside), *exit_layers], for_unnamed)

    shapes = _only_lines(dike_layer, plane, sources)
    dike = Dike.through(shapes, dike_layer.label, reverse=request.reverse)
    if dike.length < LEAST_LENGTH:
        raise StudyError(f"{dike_layer.label}: is under 1 m long; check its system, or give --crs")
    if dike.turned:
        label = dike_layer.label
        sources.warn(finding("layout-parts-turned", label, turned=dike.turned, length=dike.length))
    entry, *toes = (_boundary(each, dike, plane, sources) if each else None for each in beside)
    assert entry is not None
    lines = Boundaries(entry, *toes)
    side = river_side(dike, lines, sources)
    sections = sections_along(dike.length, request, sources)
    sources.understood(
        Path(dike_layer.label),
        f"A dike of {dike.length:,.0f} m, with the river on its {'left' if side > 0 else 'right'}. "
        f"Coordinate system: {plane.shown.name if plane.shown else 'not stated'}.",
    )

    on_plane = [(each, plane.shapes_of(each, sources)) for each in exit_layers]
    exits = exit_points(on_plane, dike, entry, request, sources)
    exits, chainages, homes = _in_sections(exits, dike, sections, sources)
    distances, variables, doubts = lengths_at(exits.points, dike, lines, side)
    if request.terrain:
        from .terrain import doubts_of_levels, ground_levels

        levels = ground_levels(request.terrain, exits.points, plane, sources)
        variables["ground_level"] = levels
        doubts += doubts_of_levels(levels, chainages, request.terrain.name)
    warn_of_rival_columns(sections, variables, sources)
    doubts = [each for each in doubts if each.concerns.any()]
    for each in doubts:
        sources.warn(about_points(each.kind, each.subject, exits.only(each.concerns).names))
    return Site(
        plane, dike, lines, side, sections, exits, chainages, homes, distances, variables, doubts
    )

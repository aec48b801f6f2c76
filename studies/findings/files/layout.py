"""Kinds of finding about the layers of a layout. The subject is the layer.

Those that may bear on pf become the notes of the study that is written.
"""

from ..kind import Case, Kind

_POINTS = "This concerns {count:.0f} of the exit points: {points}."

KINDS = {
    "layout-unknown-system": Kind(
        "warning",
        "{subject} names no coordinate system, and is taken to be in {system}. Check the plan "
        "view, or give --crs.",
        cases={
            "none-named": Case(
                "{subject} names no coordinate system, and is taken to be in metres. Check the "
                "plan view, or give --crs."
            )
        },
    ),
    "layout-blank-features": Kind(
        "warning", "{subject}: features without a geometry are left out ({count:.0f})."
    ),
    "layout-properties-unused": Kind(
        "warning",
        "{subject}: these properties look like variables, but a layer gives only places and names, "
        "so they are not used: {properties}. To use them, add them as columns to exit_points.csv "
        "or to the table of sections.",
    ),
    "layout-both-sides": Kind(
        "warning",
        "{subject} lies on the land's side along {share:.0%} of the dike. Seepage lengths are "
        "measured to it there too; check the plan view.",
    ),
    "layout-parts-turned": Kind(
        "warning",
        "{subject}: {turned:,.0f} m of its {length:,.0f} m is drawn against the rest. The line is "
        "taken to run the way of most of its length; check the chainage in the plan view, as "
        "--reverse counts it from the other end.",
    ),
    "layout-wrong-side": Kind(
        "warning",
        "The nearest spot of {subject} lies on the wrong side of the dike, and the distance is "
        "measured to it. Remove that part of the line. " + _POINTS,
    ),
    "layout-column-replaced": Kind(
        "critical",
        "{subject}: its column {column} is not used where a section has exit points, as each gets "
        "the {variable} that is measured here. To keep yours, remove {variable} from "
        "exit_points.csv.",
        effect="neither",  # so that it becomes no note: the study itself tells of it
    ),
    "layout-raster-replaced": Kind(
        "warning",
        "{subject}: its column {column} sets the level at the exit, and the raster's ground_level "
        "does not. Remove that column to use the raster's.",
        effect="neither",
    ),
    "layout-river-side": Kind(
        "critical",
        "An exit point on the river's side of the dike, the side of {subject}, has lengths that "
        "mean nothing. Move it, or remove its row. " + _POINTS,
    ),
    "layout-past-dike": Kind(
        "warning",
        "An exit point past an end of the dike gets the chainage of that end. " + _POINTS,
        effect="neither",
    ),
    "layout-past-line": Kind(
        "warning",
        "{subject} ends before an exit point, whose distance to it may then be too long. Extend "
        "the line. " + _POINTS,
        effect="safer",
    ),
    "layout-entry-in-base": Kind(
        "warning",
        "Where {subject} is nearer than the outer toe, the seepage length ends at it and there is "
        "no foreland. " + _POINTS,
        effect="neither",
    ),
    "layout-in-base": Kind(
        "warning",
        "An exit point between the dike's line and {subject} gets an exit_distance of 0; check its "
        "place. " + _POINTS,
    ),
    "layout-out-of-reach": Kind(
        "warning",
        "{subject}: an exit point over {reach:g} m from the dike is left out; raise --reach to "
        "keep it. " + _POINTS,
        effect="safer",
    ),
    "layout-in-no-section": Kind(
        "warning", "An exit point that lies in no section is left out. " + _POINTS, effect="neither"
    ),
    "layout-no-exits": Kind(
        "warning",
        "These sections have no exit point, so their lengths are yours to give: {sections}.",
        effect="neither",
    ),
    "layout-gap": Kind(
        "warning",
        "{subject} has a gap, or ends, at an exit point. Its ground_level is left empty for you "
        "to give; in a ditch, the raster does not see the bottom. " + _POINTS,
    ),
    "layout-zero-level": Kind(
        "warning",
        "{subject} is exactly 0 at an exit point, which may stand for a gap. It is kept as the "
        "ground_level; check it. " + _POINTS,
    ),
    "layout-odd-level": Kind(
        "critical",
        "{subject} gives an exit point a ground_level far from that of the others. Check that "
        "its heights are in metres, and that this is no code for a gap. " + _POINTS,
    ),
    "layout-whole-heights": Kind(
        "critical",
        "{subject} gives only whole numbers. As metres they are too coarse; if they are in cm, "
        "change the unit in the header of ground_level.",
    ),
    "layout-height-unit": Kind(
        "critical",
        "{subject} does not name the unit of its heights, and its coordinates are in {unit}. The "
        "heights are taken as metres; if they are not, change the unit in the header of "
        "ground_level.",
    ),
    "layout-start-assumed": Kind(
        "warning",
        "The dike's line is {length:,.0f} m long, and the sections run from chainage {first:,.0f} "
        "to {last:,.0f}. Its first point is taken as chainage 0; give --start-chainage to confirm "
        "or correct that.",
    ),
}

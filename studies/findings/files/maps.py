"""Kinds of finding about a map. The subject is the map's file."""

from ..kind import Case, Kind

_CHECK_NAMES = "check the map, and set name_property under [map]."
_NAMES_FROM = "{subject}: section names are taken from {property}, but "

KINDS = {
    "map-reader": Kind("warning", "{subject}: {message}", effect="neither"),
    "map-names": Kind(
        "warning",
        _NAMES_FROM + "it may match by chance; " + _CHECK_NAMES,
        effect="neither",
        cases={
            "row-number": Case(_NAMES_FROM + "it may be just the row number; " + _CHECK_NAMES),
            "rival": Case(_NAMES_FROM + "{rival} holds others; " + _CHECK_NAMES),
        },
    ),
    "map-without-line": Kind(
        "warning",
        "{subject}: section {sections} has no line on the map.",
        effect="neither",
        cases={"several": Case("{subject}: sections {sections} have no line on the map.")},
    ),
    "map-without-system": Kind(
        "warning",
        "{subject}: names no coordinate system; assign one in a GIS, and export again.",
        effect="neither",
    ),
    # Measurements by x and y get their chainage from the map, so its place can bear on pf.
    "map-parts-turned": Kind(
        "warning",
        "{subject}: {turned:,.0f} m of its line of {length:,.0f} m is drawn against the rest. The "
        "chainage is taken to run the way of most of its length; draw all parts in its direction.",
    ),
    "map-start-assumed": Kind(
        "warning",
        "{subject}: its line is {length:,.0f} m long, and the sections run from chainage "
        "{first:,.0f} to {last:,.0f}. Its first point is taken as chainage 0; set start_chainage "
        "under [map] to confirm or correct that.",
    ),
}

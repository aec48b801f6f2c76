"""The properties of a layer's features, of which a layout reads only the names of exit points."""

from pathlib import Path

from limitstates.variables import VARIABLES

from ..files.phrases import listed
from ..files.sources import Sources
from ..files.tables.unknown_headers import likely_name
from ..findings import finding
from .geometry.layers import Layer

_SHAPEFILE_LETTERS = 10  # at which that format cuts off the name of a property
_CUT_OFF = {name[:_SHAPEFILE_LETTERS] for name in VARIABLES}


def _is_variable(key: str) -> bool:
    return key.casefold() in _CUT_OFF or likely_name(key, VARIABLES) is not None


def tell_of_unused(layer: Layer, sources: Sources, used: str | None = None) -> None:
    """Name the properties that have values, but for `used`, and warn of those like a variable."""
    filled = (key for each in layer.properties for key in each if each[key] not in (None, ""))
    if unused := [key for key in dict.fromkeys(filled) if key != used]:
        sources.understood(Path(layer.label), f"These properties are not used: {listed(unused)}.")
    if variables := [key for key in unused if _is_variable(key)]:
        texts = {"properties": listed(variables)}
        sources.warn(finding("layout-properties-unused", layer.label, texts=texts))

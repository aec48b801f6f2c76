"""All levels of a study must be measured from one vertical datum."""

from typing import Any

from ...files.datums import datum_of
from ...files.sources import Sources
from ...problems import Problems

_FREE_TEXT = ("name", "file", "sheet", "column", "date_column", "station", "section", "exit_point")


def _note(raw: Any, place: str, sources: Sources) -> None:
    if isinstance(raw, str):
        if datum := datum_of(raw):
            sources.note_datum(place, datum)
    elif isinstance(raw, list):
        for number, each in enumerate(raw, 1):
            _note(each, f"{place}[{number}]", sources)
    elif isinstance(raw, dict):
        for key, each in raw.items():
            if key not in (*_FREE_TEXT, "water_level_line"):
                _note(each, f"{place}.{key}", sources)


def check_datums(raw: dict[str, Any], file: str, sources: Sources, problems: Problems) -> None:
    """The readers have noted those of their files."""
    for key in [key for key in raw if key not in ("name", "tables", "map", "water_level_line")]:
        _note(raw[key], f"{file}, {key}", sources)
    if len(sources.datums) > 1:
        found = " and ".join(f"{datum} ({place})" for datum, place in sources.datums.items())
        problems.add(file, f"mixes the vertical datums {found}; convert every level to one of them")

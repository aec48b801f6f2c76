"""All levels of a study must be measured from one vertical datum."""

from typing import Any

from ...files.datums import datum_of
from ...files.sources import Sources
from ...problems import Problems

# Keys whose text may mention a datum without being a level.
_FREE_TEXT = frozenset(
    {"name", "notes", "author", "organisation", "revision", "source", "tables", "map", "columns"}
    | {"file", "sheet", "column", "date_column", "station", "section", "exit_point"}
    | {"water_level_line", "datum"}
)


def _note(raw: Any, place: str, sources: Sources) -> None:
    if isinstance(raw, str):
        if datum := datum_of(raw):
            sources.note_datum(place, datum)
    elif isinstance(raw, list):
        for number, each in enumerate(raw, 1):
            _note(each, f"{place}[{number}]", sources)
    elif isinstance(raw, dict):
        for key, each in raw.items():
            if key not in _FREE_TEXT:
                _note(each, f"{place}.{key}", sources)


def check_datums(raw: dict[str, Any], file: str, sources: Sources, problems: Problems) -> None:
    """Refuse a study that names two datums. The readers have noted those of their files."""
    if isinstance(stated := raw.get("datum"), str) and stated.strip():
        sources.note_datum(f"{file}, datum", datum_of(stated) or stated.strip())
    for key in [key for key in raw if key not in _FREE_TEXT]:
        _note(raw[key], f"{file}, {key}", sources)
    if len(sources.datums) > 1:
        found = " and ".join(f"{datum} ({place})" for datum, place in sources.datums.items())
        problems.add(file, f"mixes the vertical datums {found}; convert every level to one of them")

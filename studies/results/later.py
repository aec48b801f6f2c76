"""Fields of results.json from a later release: set aside on reading, and put back on writing."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import reduce
from operator import getitem
from typing import Any, NamedTuple

from ..findings import Finding, finding

Place = Sequence[str | int]  # the keys and indices that lead to a field


class LaterField(NamedTuple):
    place: Place
    value: Any


def _holder(stored: Any, place: Place) -> Any:
    return reduce(getitem, place[:-1], stored)


def _notice(fields: Iterable[LaterField]) -> Finding:
    names = dict.fromkeys(str(each.place[-1]) for each in fields)
    return finding("later-fields", texts={"fields": ", ".join(names)})


def set_aside(stored: dict[str, Any], places: Iterable[Place]) -> tuple[LaterField, ...]:
    """Take these fields out of `stored`, and add a warning that says to upgrade."""
    fields = tuple(LaterField(each, _holder(stored, each).pop(each[-1])) for each in places)
    notice = _notice(fields)
    stored.setdefault("findings", []).append(notice.model_dump(mode="json"))
    stored.setdefault("warnings", []).append(notice.sentence())
    return fields


def put_back(stored: dict[str, Any], fields: Sequence[LaterField]) -> None:
    """Undo `set_aside`, so that writing a report again loses nothing."""
    notice = _notice(fields)
    stored["findings"] = [each for each in stored["findings"] if each["kind"] != notice.kind]
    stored["warnings"] = [each for each in stored["warnings"] if each != notice.sentence()]
    for place, value in fields:
        with suppress(LookupError):  # a script has removed the part that held it
            _holder(stored, place)[place[-1]] = value

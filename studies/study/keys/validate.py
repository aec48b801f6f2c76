"""Checking keys against the schema in a way that goes on after the first mistake."""

import copy
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from limitstates.variables import VARIABLES, unknown_name

from ...problems import BAD_INPUT, Problems

_Keys = TypeVar("_Keys", bound=BaseModel)
Location = tuple[str | int, ...]

_PLAIN_WORDS = {
    "missing": "is missing; add it",
    "model_type": "must be a table of keys",
    "dict_type": "must be a table of keys",
    "tuple_type": "must be a list, in [ ] or as [[...]] tables",
    "string_type": "must be text; put it in quotes",
}


def _mistakes(failure: ValidationError) -> list[ErrorDetails]:
    """The user's mistakes. Pydantic takes a fault in a validator for one too; that is raised."""
    errors = failure.errors()
    for error in errors:
        cause = error.get("ctx", {}).get("error")
        if isinstance(cause, Exception) and not isinstance(cause, BAD_INPUT):
            raise cause
    return errors


def _table_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_table_in, get_args(annotation))), None)


def _explain(error: ErrorDetails, schema: type[BaseModel]) -> str:
    if error["type"] != "extra_forbidden":
        message = error["msg"].removeprefix("Value error, ").replace("Input should", "must")
        return _PLAIN_WORDS.get(error["type"], message)
    *parents, key = error["loc"]
    for parent in parents:
        if isinstance(parent, str):
            schema = _table_in(schema.model_fields[parent].annotation) or schema
    if key in VARIABLES and "variables" in schema.model_fields:
        return f"is a variable; write variables.{key}"
    return unknown_name("key", str(key), list(schema.model_fields))


def _describe(location: Location, raw: Any) -> str:
    """A path such as sections[A].length, with names where the entries have them."""
    text = ""
    for step in location:
        try:
            raw = raw[step]
        except (KeyError, IndexError, TypeError):
            raw = None
        if isinstance(step, int):
            text += f"[{raw['name'] if isinstance(raw, dict) and 'name' in raw else step + 1}]"
        else:
            text += f".{step}"
    return text.lstrip(".")


def _remove(raw: Any, location: Location) -> None:
    """Drop the deepest part of the location that exists. In a list it is marked, to go later."""
    parent, key = None, None
    for step in location:
        inside = isinstance(raw, list) and isinstance(step, int) and step < len(raw)
        if not (inside or (isinstance(raw, dict) and step in raw)):
            break
        parent, key, raw = raw, step, raw[step]
    if parent is not None:
        parent[key] = _remove


def _sweep(raw: Any) -> Any:
    if isinstance(raw, dict):
        return {key: _sweep(value) for key, value in raw.items() if value is not _remove}
    return [_sweep(v) for v in raw if v is not _remove] if isinstance(raw, list) else raw


def validate(
    schema: type[_Keys], raw: dict[str, Any], place: str, problems: Problems
) -> tuple[_Keys, set[Location]]:
    """The keys that are left of `raw` without its mistakes, and where those were.

    Every key at the top of `schema` must have a default.
    """
    rejected: set[Location] = set()
    while True:
        try:
            return schema.model_validate(raw), rejected
        except ValidationError as failure:
            errors = _mistakes(failure)
        if not rejected:  # later errors only follow from what was dropped
            for error in errors:
                echo = error["type"] == "too_short" and bool(error["input"])
                if not echo:
                    problems.add(f"{place}{_describe(error['loc'], raw)}", _explain(error, schema))
        rejected |= {error["loc"] for error in errors}
        raw = copy.deepcopy(raw)
        for error in errors:
            _remove(raw, error["loc"])
        raw = _sweep(raw)


def validate_whole(
    schema: type[_Keys], raw: dict[str, Any], place: str, problems: Problems
) -> _Keys | None:
    """The keys of a row that is of no use in part, or None if it has any mistake."""
    try:
        return schema.model_validate(raw)
    except ValidationError as failure:
        for error in _mistakes(failure):
            column = f", column {error['loc'][0]}" if error["loc"] else ""
            problems.add(place + column, _explain(error, schema))
        return None

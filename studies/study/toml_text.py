"""The one writer of TOML: values, lines and study files, laid out as a person would write them."""

from collections.abc import Iterator, Mapping
from numbers import Real
from typing import Any

import tomli_w

_FIRST = ("format", "name")
_WIDTH = 100


def _key(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")


def inline(value: Any, digits: int | None = None) -> str:
    """A value as TOML on one line. With `digits`, numbers are rounded to that many."""
    if isinstance(value, Mapping):
        pairs = ", ".join(assignment(key, each, digits) for key, each in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(inline(each, digits) for each in value)}]"
    if digits is not None and isinstance(value, Real) and not isinstance(value, int):
        return repr(float(f"{value:.{digits}g}")).removesuffix(".0")
    return tomli_w.dumps({"x": value}).removeprefix("x = ").removesuffix("\n")


def assignment(key: str, value: Any, digits: int | None = None) -> str:
    """The line `key = value`."""
    return f"{_key(key)} = {inline(value, digits)}"


def _has_heading(key: str, value: Any, depth: int) -> bool:
    if isinstance(value, list):
        return bool(value) and all(isinstance(each, Mapping) for each in value)
    if not isinstance(value, Mapping):
        return False
    return depth == 0 or key == "variables" or len(inline(value)) + len(key) > _WIDTH


def _lines(table: Mapping[str, Any], path: tuple[str, ...]) -> Iterator[str]:
    holds_variables = path[-1:] == ("variables",)
    below = {
        key: value
        for key, value in table.items()
        if not holds_variables and _has_heading(key, value, len(path))
    }
    yield from (assignment(key, v) for key, v in table.items() if key not in below)
    for key, value in below.items():
        heading = ".".join(map(_key, (*path, key)))
        for each in value if isinstance(value, list) else [value]:
            yield f"\n[[{heading}]]" if isinstance(value, list) else f"\n[{heading}]"
            yield from _lines(each, (*path, key))


def toml_text(keys: Mapping[str, Any]) -> str:
    """A whole study file, in which each variable takes one line."""
    ordered = {key: keys[key] for key in _FIRST if key in keys} | dict(keys)
    return "\n".join(_lines(ordered, ())).lstrip("\n") + "\n"

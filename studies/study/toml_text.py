"""The keys of a study as the text of a study file, laid out as a person would write it."""

from collections.abc import Iterator, Mapping
from typing import Any

import tomli_w

_FIRST = ("format", "name")
_WIDTH = 100


def _key(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")


def _inline(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{_key(key)} = {_inline(each)}" for key, each in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return tomli_w.dumps({"x": value}).removeprefix("x = ").removesuffix("\n")


def _has_heading(key: str, value: Any, depth: int) -> bool:
    if isinstance(value, list):
        return bool(value) and all(isinstance(each, Mapping) for each in value)
    if not isinstance(value, Mapping):
        return False
    return depth == 0 or key == "variables" or len(_inline(value)) + len(key) > _WIDTH


def _lines(table: Mapping[str, Any], path: tuple[str, ...]) -> Iterator[str]:
    holds_variables = path[-1:] == ("variables",)
    below = {
        key: value
        for key, value in table.items()
        if not holds_variables and _has_heading(key, value, len(path))
    }
    yield from (f"{_key(key)} = {_inline(v)}" for key, v in table.items() if key not in below)
    for key, value in below.items():
        heading = ".".join(map(_key, (*path, key)))
        for each in value if isinstance(value, list) else [value]:
            yield f"\n[[{heading}]]" if isinstance(value, list) else f"\n[{heading}]"
            yield from _lines(each, (*path, key))


def toml_text(keys: Mapping[str, Any]) -> str:
    """Each variable takes one line."""
    ordered = {key: keys[key] for key in _FIRST if key in keys} | dict(keys)
    return "\n".join(_lines(ordered, ())).lstrip("\n") + "\n"

"""The keys of `[columns]`, which give the user's own headers our names."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator

from ...errors import InputError
from ...files.sources import OwnHeaders

_IGNORE = "ignore"


def _flat(keys: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The keys with their dots, as TOML makes a table of grain_size.cov without quotes."""
    for key, value in keys.items():
        if isinstance(value, Mapping):
            yield from _flat(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _headers_by_name(keys: Any) -> Any:
    if not isinstance(keys, Mapping):
        return keys  # which the schema refuses
    headers = {}
    for name, value in _flat(keys):
        given = value if isinstance(value, list | tuple) else [value]
        if not name.strip() or not all(isinstance(each, str) and each.strip() for each in given):
            raise InputError(
                f"{name} must be a header in quotes, or a list of them, as in "
                'seepage_length = "Kwelweglengte (m)"'
            )
        headers[name] = tuple(given)
    return headers


Columns = Annotated[dict[str, tuple[str, ...]], BeforeValidator(_headers_by_name)]


def own_headers(columns: Mapping[str, tuple[str, ...]]) -> OwnHeaders:
    entries = [(name, each) for name in columns if name != _IGNORE for each in columns[name]]
    return OwnHeaders(tuple(entries), columns.get(_IGNORE, ()))

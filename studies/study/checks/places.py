"""The sections that a finding is about, as its sentence names them."""

from collections.abc import Iterable

from ...files.phrases import first_of

_MOST_NAMED = 6


def at_sections(names: Iterable[str]) -> dict[str, str]:
    """The `texts` of a finding whose template has {sections}."""
    return {"sections": first_of(list(dict.fromkeys(names)), _MOST_NAMED)}

"""Phrases that the readers' messages share."""

from collections.abc import Iterable, Sequence

from ..findings.files.file_kind import option

__all__ = ["and_more", "counted", "first_of", "listed", "option"]

_MOST_LISTED = 12


def first_of(items: Sequence[object], most: int) -> str:
    hidden = len(items) - most
    return ", ".join(map(str, items[:most])) + (f" and {hidden} more" if hidden > 0 else "")


def listed(items: Iterable[object]) -> str:
    """The first of these cells of a file, each cut short, as they can be of any length."""
    return first_of([str(item)[:80] for item in items], _MOST_LISTED)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def and_more(lines: Sequence[int]) -> str:
    """The end of a message about the first of these lines, so that one cause has one message."""
    return f" (likewise {counted(len(lines) - 1, 'more line')})" if len(lines) > 1 else ""

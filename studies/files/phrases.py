"""Phrases that the readers' messages share."""

from collections.abc import Iterable, Sequence

_MOST_LISTED = 12


def first_of(items: Sequence[object], most: int) -> str:
    hidden = len(items) - most
    return ", ".join(map(str, items[:most])) + (f" and {hidden} more" if hidden > 0 else "")


def listed(items: Iterable[object]) -> str:
    """For cells of a file, which can be of any length."""
    return first_of([str(item)[:80] for item in items], _MOST_LISTED)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def and_more(lines: Sequence[int]) -> str:
    """To follow a message about the first of these lines, so that one cause has one message."""
    return f" (likewise {counted(len(lines) - 1, 'more line')})" if len(lines) > 1 else ""


def option(name: str) -> str:
    return f"--{name.replace('_', '-')} (`{name}` in a study)"

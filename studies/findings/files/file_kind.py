"""What the kinds of finding about an input file share."""

from collections.abc import Mapping

from ..kind import Effect, Kind


def of_a_file(
    template: str, effect: Effect = "either", details: Mapping[str, str] | None = None
) -> Kind:
    """A reader's warning. Its subject, if it has one, is the file or a place in it."""
    return Kind("warning", template, effect=effect, details=details or {}, is_of_a_file=True)


def option(name: str) -> str:
    """An option of a reader, by both of its names."""
    return f"--{name.replace('_', '-')} (`{name}` in a study)"

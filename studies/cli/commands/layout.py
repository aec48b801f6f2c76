"""`sandboil layout`."""

from pathlib import Path
from typing import Any

from ...errors import StudyError
from ...files.phrases import counted
from ...files.quantities import quantity
from ...layout.make import lay_out
from ...layout.request import Request
from ...problems import BAD_INPUT
from ..console import say, warn
from ..summary import print_accounts

_LENGTHS = ("section_length", "spacing", "reach", "start_chainage")


def _own_headers(columns: list[str]) -> dict[str, tuple[str, ...]]:
    """The user's headers by ours, from options such as `section=Dijkvak`."""
    headers: dict[str, tuple[str, ...]] = {}
    for given in columns:
        ours, _, theirs = map(str.strip, given.partition("="))
        if not ours or not theirs:
            raise StudyError(f"--column {given}: write it as OURS=YOURS, as in section=Dijkvak")
        headers[ours] = (*headers.get(ours, ()), theirs)
    return headers


def _in_metres(option: str, text: str) -> float:
    try:
        return quantity(text, "m")
    except BAD_INPUT as error:
        raise StudyError(f"--{option.replace('_', '-')}: {error}") from None


def layout(out: Path, columns: list[str], **options: Any) -> None:
    options |= {key: _in_metres(key, options[key]) for key in _LENGTHS if options[key] is not None}
    done = lay_out(Request(columns=_own_headers(columns), **options), out)
    print_accounts(done.accounts)
    sections, points = counted(done.sections, "section"), counted(done.exit_points, "exit point")
    say(f"Laid out {sections} with {points}.")
    warn(done.warnings)
    say(
        f"Written: {done.study}",
        f"Look at {done.plan_view}. Then see what is still to give: sandboil check {done.study}",
    )

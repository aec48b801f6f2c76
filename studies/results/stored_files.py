"""Files as results.json holds them: as text where that is exact, and else in base64."""

import base64
import unicodedata
from collections.abc import Mapping

INPUTS = "inputs"  # the folder beside results.json with the study that gave it
INVESTIGATION = "investigation"  # that with the study to fill in after a plan's tests
_ENCODED = "base64:"


def _as_text(data: bytes) -> str:
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = None
    # Reading results.json drops byte-order marks and joins accents, as for any text file.
    if (
        text is not None
        and unicodedata.is_normalized("NFC", text)
        and not ("\0" in text or "\ufeff" in text or text.startswith(_ENCODED))
    ):
        return text
    return _ENCODED + base64.b64encode(data).decode()


def stored_files(files: Mapping[str, bytes]) -> dict[str, str]:
    """These files, by name, in the form that results.json holds."""
    return {name: _as_text(data) for name, data in files.items()}


def contents_of(stored: str) -> bytes | None:
    """The bytes of a stored file, or None if it is damaged."""
    try:
        if stored.startswith(_ENCODED):
            return base64.b64decode(stored.removeprefix(_ENCODED), validate=True)
        return stored.encode()
    except ValueError:  # from the standard library alone
        return None

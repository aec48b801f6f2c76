"""The files of a plan's reinforced study, as results.json stores them."""

import base64
import re
from pathlib import Path

from ..errors import StudyError
from ..files.output.swap import lies_inside
from ..results.schema import StoredResult

_FOLDER, _ENCODED = "reinforced", "base64:"
# Windows drops a name's last dots and spaces, and reads the others as drives and folders.
_PLAIN_PART = re.compile(
    r'[^\\:*?"<>|\x00-\x1f\x85\u2028\u2029]*[^\\:*?"<>|\x00-\x1f\x85\u2028\u2029. ]'
)


def _contents(text: str) -> bytes:
    if text.startswith(_ENCODED):
        return base64.b64decode(text.removeprefix(_ENCODED), validate=True)
    return text.encode()


def reinforced_files(result: StoredResult, folder: Path) -> dict[str, bytes]:
    """The names may come from a file that someone else made, so none may leave reinforced/."""
    files, advice = {}, "no file was changed; plan the study again"
    for name, text in (result.stretch_plan.reinforced_files if result.stretch_plan else {}).items():
        place, path = f"stretch_plan.reinforced_files: {name!r}", f"{_FOLDER}/{name}"
        if not all(map(_PLAIN_PART.fullmatch, name.split("/"))):
            raise StudyError(f"{place} is not a plain name inside {_FOLDER}/, so {advice}")
        if not lies_inside(folder, path):
            raise StudyError(f"{folder / path}: a link leads it out of {folder}; remove that link")
        try:
            files[path] = _contents(text)
        except ValueError:
            raise StudyError(f"{place} is damaged, so {advice}") from None
    return files

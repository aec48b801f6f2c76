"""The studies that a result holds, as files: its own inputs, and a plan's reinforced study."""

from collections.abc import Mapping
from itertools import count
from pathlib import Path

from ..errors import StudyError
from ..files.output.folder import holds_others_files
from ..files.output.names import is_plain_name
from ..files.output.swap import lies_inside
from ..results.schema import StoredResult
from ..results.stored_files import INPUTS, contents_of


def _unpacked(stored: Mapping[str, str], field: str, folder: Path, under: str) -> dict[str, bytes]:
    """The files by their paths in `folder`, which none may leave, whoever named them."""
    files, advice = {}, "no file was changed; compute the study again"
    for name, text in stored.items():
        place, path = f"{field}: {name!r}", f"{under}/{name}"
        if not is_plain_name(name):
            raise StudyError(f"{place} is not a plain name inside {under}/, so {advice}")
        if not lies_inside(folder, path):
            raise StudyError(f"{folder / path}: a link leads it out of {folder}; remove that link")
        if (contents := contents_of(text)) is None:
            raise StudyError(f"{place} is damaged, so {advice}")
        files[path] = contents
    return files


def unpack_reinforced(result: StoredResult, folder: Path) -> dict[str, bytes]:
    """The study with the works of the result's plan, under reinforced/."""
    stored = result.stretch_plan.reinforced_files if result.stretch_plan else {}
    return _unpacked(stored, "stretch_plan.reinforced_files", folder, "reinforced")


def place_for_inputs(folder: Path) -> str:
    """inputs, or inputs-2 and so on where the user keeps files of their own under that name."""
    names = (f"{INPUTS}-{number}" if number > 1 else INPUTS for number in count(1))
    return next(name for name in names if not holds_others_files(folder, name))


def input_files(result: StoredResult, folder: Path, under: str) -> dict[str, bytes]:
    """The study that gave the result, with every file that it read."""
    return _unpacked(result.provenance.inputs, "provenance.inputs", folder, under)

"""The studies that a result holds, as files: its own inputs, and those that a plan makes."""

from collections.abc import Mapping
from itertools import count
from pathlib import Path

from ..errors import StudyError
from ..files import limits
from ..files.output.folder import holds_others_files
from ..files.output.names import is_plain_name
from ..files.output.swap import lies_inside
from ..files.sources import read_bytes
from ..results.schema import StoredResult
from ..results.storage import FILE_NAME, from_json
from ..results.stored_files import INPUTS, INVESTIGATION, contents_of
from ..results.text.investigation import investigation_of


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


def unpack_investigation(result: StoredResult, folder: Path) -> dict[str, bytes]:
    """The study that waits for the readings of the plan's tests, under investigation/."""
    found = investigation_of(result)
    stored = found.files if found else {}
    return _unpacked(stored, "stretch_plan.investigation.files", folder, INVESTIGATION)


def keep_entered_readings(folder: Path) -> None:
    """Refuse to replace the run in this folder if someone has filled in its table of tests."""
    if not (folder / INVESTIGATION).is_dir():
        return
    try:
        earlier = from_json(
            read_bytes(folder / FILE_NAME, limits.RESULTS_BYTES), folder / FILE_NAME
        )
    except StudyError:  # there are no earlier results
        return
    for name, written in unpack_investigation(earlier, folder).items():
        if (file := folder / name).is_file() and read_bytes(file, limits.RESULTS_BYTES) != written:
            raise StudyError(
                f"{file}: was changed since the plan wrote it, and would be lost; move "
                f"{INVESTIGATION}/ out of {folder}, or choose another folder"
            )


def place_for_inputs(folder: Path) -> str:
    """inputs, or inputs-2 and so on where the user keeps files of their own under that name."""
    names = (f"{INPUTS}-{number}" if number > 1 else INPUTS for number in count(1))
    return next(name for name in names if not holds_others_files(folder, name))


def input_files(result: StoredResult, folder: Path, under: str) -> dict[str, bytes]:
    """The study that gave the result, with every file that it read."""
    return _unpacked(result.provenance.inputs, "provenance.inputs", folder, under)

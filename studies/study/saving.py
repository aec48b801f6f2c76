"""A study as the files of a folder of its own."""

import io
import re
from collections.abc import Mapping
from itertools import count
from pathlib import Path, PurePosixPath
from typing import Any

from ..files.grids import clean
from ..files.sources import Sources, decode
from .keys import FORMAT
from .plain_keys import plain
from .study import Original, Study
from .toml_text import toml_text

STUDY_FILE = "study.toml"
_BROUGHT_IN = "files"  # the folder for files from outside the study's own


def _name_inside(path: Path, folder: Path) -> str | None:
    if path.is_absolute() != folder.is_absolute() or not path.is_relative_to(folder):
        return None
    name = path.relative_to(folder)
    is_plain = not any(part.startswith(".") or ":" in part for part in name.parts)
    return name.as_posix() if is_plain and name.parts[0].casefold() != STUDY_FILE else None


def _new_names(original: Original) -> dict[Path, str]:
    """Files that lay together stay together under their own names, as a shapefile's must."""
    inside = {path: _name_inside(path, original.path.parent) for path in original.contents}
    taken = {PurePosixPath(name).parts[0].casefold() for name in inside.values() if name}
    numbered = (f"{_BROUGHT_IN}-{number}" if number > 1 else _BROUGHT_IN for number in count(1))
    free = (name for name in numbered if name not in taken)
    outside = dict.fromkeys(path.parent for path, name in inside.items() if name is None)
    folders = {parent: next(free) for parent in outside}
    return {path: name or f"{folders[path.parent]}/{path.name}" for path, name in inside.items()}


def _renamed_keys(value: Any, renamed: Mapping[str, str], key: str = "", above: str = "") -> Any:
    if isinstance(value, dict):
        return {name: _renamed_keys(each, renamed, name, key) for name, each in value.items()}
    if isinstance(value, list):
        return [_renamed_keys(each, renamed) for each in value]
    if isinstance(value, str) and (key == "file" or above == "tables"):
        return renamed.get(value.strip(), value)
    return value


def _renamed_in_workbook(data: bytes, renamed: Mapping[str, str]) -> bytes:
    from openpyxl import load_workbook

    # Saving would drop the stored results of formulas, so those take the formulas' place.
    workbook = load_workbook(io.BytesIO(data), data_only=True)
    cells = (cell for sheet in workbook.worksheets for row in sheet.iter_rows() for cell in row)
    if not (naming := [cell for cell in cells if clean(cell.value) in renamed]):
        return data
    for cell in naming:
        cell.value = renamed[clean(cell.value)]
    workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _renamed_in_cells(data: bytes, path: Path, renamed: Mapping[str, str]) -> bytes:
    if data.startswith(b"PK\x03\x04"):
        return _renamed_in_workbook(data, renamed)
    longest_first = sorted(renamed, key=len, reverse=True)
    names = "|".join(r"[^\S\n]+".join(map(re.escape, name.split())) for name in longest_first)
    whole_cell = re.compile(rf'(?<![^\s,;|"])(?:{names})(?![^\s,;|"])')
    text, changes = whole_cell.subn(lambda found: renamed[clean(found[0])], decode(data, path))
    return text.encode() if changes else data


def study_files(study: Study, **changes: Any) -> dict[str, bytes]:
    """The study file and all that it reads, by names that stay inside one folder.

    `changes` replace keys at the top of the study file, and None removes one.
    """
    original = study.reading.original
    names, locate = _new_names(original), Sources(original.path.parent).locate
    renamed = {
        written: names[locate(written)]
        for written in original.file_names
        if locate(written) in names and PurePosixPath(names[locate(written)]) != Path(written)
    }
    keys = plain({"format": FORMAT, **original.keys, "name": study.name, **changes})
    files = {STUDY_FILE: toml_text(_renamed_keys(keys, renamed)).encode()}
    in_cells = {
        clean(old): new for old, new in renamed.items() if locate(old) not in original.tables
    }
    for path, data in original.contents.items():
        may_name_files = path in original.tables and bool(in_cells)
        files[names[path]] = _renamed_in_cells(data, path, in_cells) if may_name_files else data
    return files

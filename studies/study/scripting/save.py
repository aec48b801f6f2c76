"""A study as the files of a folder of its own."""

import io
import re
import tomllib
from collections.abc import Iterable, Mapping
from itertools import count
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import Any

from ...errors import StudyError
from ...files.output.folder import writing
from ...files.output.names import is_plain_name, plain_name
from ...files.sources import Sources, decode
from ...files.tables.grids import clean
from ..field.lines import joined_lines
from ..kept_map import as_geojson
from ..keys import FORMAT
from ..model import Study
from ..toml_text import toml_text
from .plain_keys import plain

STUDY_FILE = "study.toml"
_BROUGHT_IN = "files"  # the folder for files from outside the study's own


def _name_inside(path: Path, folder: Path) -> str | None:
    if path.is_absolute() != folder.is_absolute() or not path.is_relative_to(folder):
        return None
    name = path.relative_to(folder)
    is_plain = is_plain_name(name.as_posix()) and not any(p.startswith(".") for p in name.parts)
    return name.as_posix() if is_plain and name.parts[0].casefold() != STUDY_FILE else None


def _new_names(paths: Iterable[Path], folder: Path) -> dict[Path, str]:
    """Each file's name in the new folder. Neighbours stay together, as a shapefile's must."""
    inside = {path: _name_inside(path, folder) for path in paths}
    taken = {PurePosixPath(name).parts[0].casefold() for name in inside.values() if name}
    numbered = (f"{_BROUGHT_IN}-{number}" if number > 1 else _BROUGHT_IN for number in count(1))
    free = (name for name in numbered if name not in taken)
    outside = dict.fromkeys(path.parent for path, name in inside.items() if name is None)
    folders = {parent: next(free) for parent in outside}
    return {
        path: name or f"{folders[path.parent]}/{plain_name(path.name)}"
        for path, name in inside.items()
    }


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


def _study_text(keys: dict[str, Any], as_written: str | None) -> str:
    """The user's own text with its comments, if that still says the same."""
    if as_written is not None and {"format": FORMAT, **tomllib.loads(as_written)} == keys:
        return as_written
    return toml_text(keys)


def study_files(study: Study, **changes: Any) -> dict[str, bytes]:
    """The study file and all that it reads, by names that stay inside one folder.

    `changes` replace keys at the top of the study file, and None removes one.
    """
    original = study.reading.original
    keys = {"format": FORMAT, **original.keys, "name": study.name, "map": None}
    contents, file_names = dict(original.contents), set(original.file_names)
    if study.lines is not None:
        if original.map and original.map.lines is study.lines:
            map_keys, map_contents = original.map.keys, original.map.contents
        else:  # as after --map
            map_keys, map_contents = as_geojson(
                joined_lines(study.lines, study.sections), "map.geojson", original.path.parent
            )
        keys["map"] = map_keys.model_dump()
        contents |= map_contents
        file_names.add(map_keys.file.strip())
    names, locate = _new_names(contents, original.path.parent), Sources(original.path.parent).locate
    renamed = {
        written: names[locate(written)]
        for written in file_names
        if locate(written) in names and PurePosixPath(names[locate(written)]) != Path(written)
    }
    keys = plain(keys | changes, STUDY_FILE)
    files = {STUDY_FILE: _study_text(_renamed_keys(keys, renamed), original.text).encode()}
    in_cells = {
        clean(old): new for old, new in renamed.items() if locate(old) not in original.tables
    }
    for path, data in contents.items():
        may_name_files = path in original.tables and bool(in_cells)
        files[names[path]] = _renamed_in_cells(data, path, in_cells) if may_name_files else data
    return files


def save_study(study: Study, folder: str | PathLike[str], *, overwrite: bool = False) -> Path:
    """Write study.toml and every file that it reads, or none of them.

    A model of your own is only named there. Give it to `load_study` again.

    Args:
        study: What `load_study` or `make_study` gave.
        folder: Where to write them.
        overwrite: Whether to replace a file that is there already with other content.

    Returns:
        The path of the study file.

    Raises:
        StudyError: If there is such a file, unless `overwrite`.

    Examples:
        >>> from distributions import Gumbel
        >>> from studies import make_study, save_study
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> study = make_study({"model": "bligh", "variables": site, "sections": sections})
        >>> save_study(study, "saved").name
        'study.toml'
    """
    folder, files = Path(folder), study_files(study)
    with writing(folder) as pending:
        for name, data in files.items():
            if not (folder / name).is_file() or (folder / name).read_bytes() != data:
                pending[name] = data
        if not overwrite and (in_the_way := [name for name in pending if (folder / name).exists()]):
            advice = "exists with other content; choose another folder, or give overwrite=True"
            raise StudyError(*(f"{folder / name}: {advice}" for name in in_the_way))
    return folder / STUDY_FILE

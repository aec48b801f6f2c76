"""Files that the user goes on to edit, and that must therefore replace nothing."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from ...errors import StudyError
from .folder import writing


def refuse_existing(paths: Iterable[Path]) -> None:
    if existing := [path for path in paths if os.path.lexists(path)]:
        raise StudyError(*(f"{path}: exists already; choose another folder" for path in existing))


def write_new_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write all of the files, or none if any exists."""
    with writing(folder) as pending:
        refuse_existing(folder / name for name in files)
        pending.update(files)

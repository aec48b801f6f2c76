"""A folder of results, which holds all of a run's files or none."""

import errno
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote, unquote_to_bytes

from ...errors import StudyError
from ..sources import read_bytes
from .lock import LOCK, locked
from .swap import STAGING, exchange, finish_interrupted, lies_inside

_MANIFEST = ".sandboil-files"
_STUDY = "# study: "  # opens the line of the manifest that says which study file was run


def _unwritable(error: OSError, folder: Path) -> StudyError:
    place = Path(error.filename or folder)
    fix = "make room" if error.errno == errno.ENOSPC else "close it if it is open"
    return StudyError(
        f"{folder if place.name == LOCK else place}: cannot be written "
        f"({error.strerror or error}); {fix}, or choose another folder"
    )


def _in_use_or_interrupted(folder: Path) -> bool:
    return os.path.lexists(folder / LOCK) or os.path.lexists(folder / STAGING)


def check_writable(folder: Path) -> None:
    """Fail before a long calculation rather than after it."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise _unwritable(OSError(error.errno, error.strerror, str(folder)), folder) from None
    if _in_use_or_interrupted(folder):
        write_files(folder, {})


def _manifest_lines(folder: Path) -> list[str]:
    manifest = folder / _MANIFEST
    return manifest.read_text("utf-8", "replace").splitlines() if manifest.is_file() else []


def _study_line(folder: Path, study: Path) -> str:
    """The path is relative where it can be, so that it holds when a project is moved."""
    path = str(study.resolve())
    with suppress(ValueError):  # they are on different drives
        path = os.path.relpath(path, folder.resolve())
    return _STUDY + quote(os.fsencode(Path(path).as_posix()), safe="/: ")


def study_of(folder: Path) -> Path | None:
    """The study file whose run is in this folder, if the command line wrote it."""
    for line in _manifest_lines(folder):
        if line.startswith(_STUDY):
            return (folder / os.fsdecode(unquote_to_bytes(line.removeprefix(_STUDY)))).resolve()
    return None


def _earlier_files(folder: Path) -> set[str]:
    names = [line for line in _manifest_lines(folder) if not line.startswith(_STUDY)]
    files = (name for name in names if os.path.isfile(folder / name))  # noqa: PTH113, never raises
    return {name for name in files if name != _MANIFEST and lies_inside(folder, name)}


def refuse_own_output(folder: Path, inputs: Iterable[Path]) -> None:
    """A run removes the files of the run before it, such as the reinforced study of a plan."""
    earlier = {(folder / name).resolve() for name in _earlier_files(folder)}
    for path in (path for path in inputs if path.resolve() in earlier):
        raise StudyError(
            f"{path}: is a file of the earlier run in {folder}, and would be removed; choose "
            "another folder"
        )


def holds_others_files(folder: Path, name: str) -> bool:
    """Whether `name` in the folder is anything but a sub-folder with files of the earlier run."""
    place = folder / name
    if place.is_symlink() or not place.is_dir():
        return os.path.lexists(place)
    earlier = _earlier_files(folder)
    # Hidden files are left by file managers, and no study's file has such a name.
    files = (path for path in place.rglob("[!.]*") if not path.is_dir())
    return any(path.relative_to(folder).as_posix() not in earlier for path in files)


def _keep_users_input(folder: Path, names: set[str]) -> None:
    """tables/sections.csv is as natural a name for a study's input as for its output."""
    for name in sorted(names):
        if name.endswith((".csv", ".toml")) and (folder / name).exists():
            raise StudyError(
                f"{folder / name}: is not from an earlier run, and would be overwritten; move it, "
                "or choose another folder"
            )


@contextmanager
def writing(
    folder: Path, *, replaces_run: bool = False, study: Path | None = None
) -> Iterator[dict[str, bytes]]:
    """`write_files` for files that depend on what is in the folder, which is locked meanwhile.

    `study` is the file that was run, for `study_of` to tell later.
    """
    files: dict[str, bytes] = {}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder):
            finish_interrupted(folder)
            yield files
            earlier = _earlier_files(folder) if replaces_run else set()
            if replaces_run:
                _keep_users_input(folder, set(files) - earlier)
                lines = [*files, _study_line(folder, study)] if study else files
                files = {_MANIFEST: "\n".join(lines).encode(), **files}
            if files:
                exchange(folder, files, sorted(earlier - set(files)))
    except OSError as error:
        raise _unwritable(error, folder) from None


def write_files(folder: Path, files: Mapping[str, bytes], *, replaces_run: bool = False) -> None:
    """Write all of the files or none. Their names may have sub-folders, with "/" between.

    With `replaces_run`, what the previous run wrote and this one does not is removed: an old report
    beside new results would look current. Other files are never touched.
    """
    with writing(folder, replaces_run=replaces_run) as pending:
        pending.update(files)


def read_written(file: Path, limit: int) -> bytes:
    """A file of a run, once any write to its folder is over. A folder at rest is not touched."""
    folder = file.parent
    if not _in_use_or_interrupted(folder):
        with suppress(StudyError):  # a write may have begun just now
            return read_bytes(file, limit)
    if _in_use_or_interrupted(folder):
        try:
            with locked(folder):
                finish_interrupted(folder)
                return read_bytes(file, limit)
        except OSError as error:  # as in a read-only folder; a file that is there is whole
            if not os.path.lexists(file):
                raise StudyError(
                    f"{folder}: a run was stopped while writing here, and its files cannot be put "
                    f"in place ({error.strerror}); copy the whole folder to where you may write"
                ) from None
    return read_bytes(file, limit)

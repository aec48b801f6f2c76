"""Writing a folder of results so that a failure leaves the earlier ones whole."""

import os
import tempfile
from collections.abc import Mapping
from pathlib import Path

from ..errors import StudyError

_MANIFEST = ".sandboil-files"


def _unwritable(error: OSError, folder: Path) -> StudyError:
    return StudyError(
        f"{error.filename2 or error.filename or folder}: cannot be written ({error.strerror}); "
        "close it if it is open, or choose another folder"
    )


def check_writable(folder: Path) -> None:
    """Fail before a long calculation rather than after it."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise _unwritable(OSError(error.errno, error.strerror, str(folder)), folder) from None


def _earlier_files(folder: Path) -> set[str]:
    manifest = folder / _MANIFEST
    names = manifest.read_text("utf-8", "replace").splitlines() if manifest.is_file() else []
    inside = (name for name in names if folder.resolve() in (folder / name).resolve().parents)
    return {name for name in inside if (folder / name).is_file()}


def _keep_users_tables(folder: Path, names: set[str]) -> None:
    """tables/sections.csv is as natural a name for a study's input as for its output."""
    for name in sorted(names):
        if name.endswith(".csv") and (folder / name).exists():
            raise StudyError(
                f"{folder / name}: is not from an earlier run, and would be overwritten; move it, "
                "or choose another folder"
            )


def _swap_in(folder: Path, staging: Path, new: list[str], outdated: set[str]) -> None:
    """Move the new files into place, and the old ones back if any move fails."""
    undo: list[tuple[Path, Path | None]] = []
    try:
        for number, name in enumerate([*outdated, *new]):
            target, spare = folder / name, staging / f"old-{number}"
            target.parent.mkdir(exist_ok=True)
            if target.is_dir():
                raise IsADirectoryError(0, "it is a folder", str(target))
            if name in outdated:
                target.replace(spare)
            else:
                if target.exists():
                    spare.write_bytes(target.read_bytes())
                (staging / "new" / name).replace(target)
            undo.append((target, spare if spare.exists() else None))
    except BaseException:
        for target, kept in reversed(undo):
            kept.replace(target) if kept else target.unlink()
        raise


def write_files(folder: Path, files: Mapping[str, bytes], *, replaces_run: bool = False) -> None:
    """Write all of the files or none.

    With `replaces_run`, what the previous run wrote and this one does not is removed: an old report
    beside new results would look current. Other files are never touched.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        earlier = _earlier_files(folder) if replaces_run else set()
        outdated = earlier - set(files)
        if replaces_run:
            _keep_users_tables(folder, set(files) - earlier)
            files = {_MANIFEST: "\n".join(files).encode(), **files}
        with tempfile.TemporaryDirectory(prefix=".writing-", dir=folder) as staging:
            for name, content in files.items():
                staged = Path(staging, "new", name)
                staged.parent.mkdir(parents=True, exist_ok=True)
                staged.write_bytes(content)
            _swap_in(folder, Path(staging), list(files), outdated)
    except OSError as error:
        raise _unwritable(error, folder) from None

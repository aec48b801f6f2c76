"""Exchanging old files for new ones, in steps that another process can take up after a kill.

The new files are first written in full to a hidden folder, and then a journal that lists them. All
old files move out before any new one moves in, so the two never stand together. Where each file
is tells how far the exchange has come. The caller holds the folder's lock.

It is written by hand, as libraries swap one file or a whole folder, and users keep files here too.
"""

import errno
import json
import os
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

STAGING = ".sandboil-writing"
_JOURNAL = "journal.json"


def lies_inside(folder: Path, name: str) -> bool:
    return folder.resolve() in (folder / name).resolve().parents


def _move(name: str, source: Path, target: Path) -> None:
    (target / name).parent.mkdir(parents=True, exist_ok=True)
    (source / name).replace(target / name)


@dataclass(frozen=True)
class _Swap:
    folder: Path
    leaving: list[str]
    arriving: list[str]

    @property
    def old(self) -> Path:
        return self.folder / STAGING / "old"

    @property
    def new(self) -> Path:
        return self.folder / STAGING / "new"

    def _shift(self, names: Iterable[str], source: Path, target: Path) -> None:
        for name in names:
            if os.path.lexists(source / name):
                try:
                    _move(name, source, target)
                except OSError as error:  # the user knows the file by its place in the folder
                    raise OSError(error.errno, error.strerror, str(self.folder / name)) from None

    def _forward(self) -> None:
        not_yet_out = [name for name in self.leaving if not os.path.lexists(self.old / name)]
        self._shift(not_yet_out, self.folder, self.old)
        self._shift(self.arriving, self.new, self.folder)

    def _back(self) -> None:
        already_in = [name for name in self.arriving if not os.path.lexists(self.new / name)]
        self._shift(reversed(already_in), self.folder, self.new)
        self._shift(reversed(self.leaving), self.old, self.folder)

    def _tidy(self) -> None:
        parents = {p for name in (*self.leaving, *self.arriving) for p in Path(name).parents[:-1]}
        for parent in sorted(parents, reverse=True):
            with suppress(OSError):  # it is not empty
                (self.folder / parent).rmdir()
        _discard(self.folder)

    def carry_out(self) -> None:
        """If even the way back fails, the journal stays for the next command."""
        try:
            self._forward()
        except BaseException:
            self._back()
            self._tidy()
            raise
        self._tidy()


def _discard(folder: Path) -> None:
    # The journal goes first: beside half of its files it would describe another state.
    (folder / STAGING / _JOURNAL).unlink(missing_ok=True)
    shutil.rmtree(folder / STAGING, ignore_errors=True)


def finish_interrupted(folder: Path) -> None:
    """Complete an exchange that had begun, and clear away one that had not."""
    staging = folder / STAGING
    if staging.is_symlink():
        raise OSError(errno.EEXIST, "it is a link, and should be removed", str(staging))
    if not staging.exists():
        return
    try:
        journal = json.loads((staging / _JOURNAL).read_bytes())
        leaving, arriving = (
            [name for name in journal[side] if lies_inside(folder, name)]
            for side in ("leaving", "arriving")
        )
    except (FileNotFoundError, ValueError, KeyError, TypeError):  # no whole journal: nothing moved
        _discard(folder)
    else:
        _Swap(folder, leaving, arriving).carry_out()


def exchange(folder: Path, files: Mapping[str, bytes], outdated: Iterable[str]) -> None:
    """Put `files` in place and remove `outdated`. The first file leaves last and arrives first."""
    replaced = [name for name in reversed(list(files)) if os.path.lexists(folder / name)]
    swap = _Swap(folder, [*outdated, *replaced], list(files))
    name = ""
    try:
        (folder / STAGING).mkdir()
        for name, content in files.items():
            if (folder / name).is_dir():
                raise IsADirectoryError(errno.EISDIR, "it is a folder")
            (swap.new / name).parent.mkdir(parents=True, exist_ok=True)
            (swap.new / name).write_bytes(content)
        journal = {"leaving": swap.leaving, "arriving": swap.arriving}
        (folder / STAGING / _JOURNAL).write_bytes(json.dumps(journal).encode())
    except BaseException as error:
        _discard(folder)
        if isinstance(error, OSError):
            raise OSError(error.errno, error.strerror, str(folder / name)) from None
        raise
    swap.carry_out()

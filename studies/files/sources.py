"""The one place where input files are opened and decoded."""

import codecs
import hashlib
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import StudyError
from ..findings import Finding, sentences
from . import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Nearly any bytes decode as Windows-1252. Western text has no UTF-8 letters in it, and no run of
# three different bytes beyond ASCII.
_NOT_WESTERN = re.compile(rb"\xc3[\x80-\xbf]|([\x80-\xff])(?!\1)([\x80-\xff])(?!\1|\2)[\x80-\xff]")


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    try:
        if not path.is_file():
            what = "is not a file" if path.exists() else "does not exist"
            raise StudyError(f"{path}: {what}; check the path (in a study it starts at the study)")
        if (size := path.stat().st_size) > limit:
            raise StudyError(
                f"{path}: its {size / 1e6:.0f} MB are over the limit of {limit / 1e6:.0f} MB; "
                "check that it is the right file, or split it"
            )
        return path.read_bytes()
    except OSError as error:
        raise StudyError(f"{path}: cannot be read ({error.strerror}); check the path") from None


@contextmanager
def damaged_if_it_fails(problem: str) -> Iterator[None]:
    """Turn any error into this problem, for a library that raises whatever a file leads it to.

    Keep our own code out of the block, or a fault in it would pass for a damaged file.
    """
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:
        raise StudyError(problem.replace("{error}", str(error))) from error


def _encodings(data: bytes) -> list[str]:
    marked = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    if marked:
        return marked[:1]
    if b"\0" in data[:100]:
        return ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252"]


def decode(data: bytes, path: Path) -> str:
    """Text with plain newlines, from UTF-8, UTF-16 or Windows-1252."""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and (foreign := _NOT_WESTERN.search(data)):
            line = data.count(b"\n", 0, foreign.start()) + 1
            raise StudyError(
                f"{path}, line {line}: is in a mix of encodings, or in a code page other than "
                "Windows-1252; save the file as UTF-8"
            )
        if "\0" not in text:
            text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n")
            return unicodedata.normalize("NFC", text.replace("\r", "\n").removesuffix("\x1a"))
    raise StudyError(
        f"{path}: is not text that can be read; save it as UTF-8 (or a table as .xlsx)"
    )


class Frame(NamedTuple):
    """A table that a script gives. It stands in for a file, which is its copy for saving."""

    label: str
    rows: list[list[Any]]  # the header first; an empty cell is ""
    row_labels: tuple[Any, ...]


class OwnHeaders(NamedTuple):
    """A study's [columns]: the user's own headers."""

    entries: tuple[tuple[str, str], ...] = ()  # our name, and a header that has it
    ignored: tuple[str, ...] = ()


class Sources:
    """The input files of a study, each read once, with what the report must say of them.

    `known` files are taken from memory, whatever is on the disk, and `frames` need no parsing.
    """

    def __init__(
        self,
        folder: Path = Path(),
        known: Mapping[Path, bytes] | None = None,
        frames: Mapping[Path, Frame] | None = None,
    ) -> None:
        self.folder, self.known, self.frames = folder, known or {}, frames or {}
        self.contents: dict[Path, bytes] = {}  # of each file that was read
        self.file_names: set[str] = set()  # as the study writes them
        self.accounts: dict[str, list[str]] = {}  # what each reader understood, by file
        self.findings: list[Finding] = []  # the readers' warnings
        self.datums: dict[str, str] = {}  # each vertical datum, with the first place that names it
        self._decoded: tuple[Path, str] | None = None  # the last text, as readers ask again
        self.own_headers = OwnHeaders()
        self.entries_used: set[tuple[str, str]] = set()  # of `own_headers`

    def understood(self, path: Path, sentence: str) -> None:
        said = self.accounts.setdefault(self.label(path), [])
        if sentence not in said:
            said.append(sentence)

    def warn(self, found: Finding) -> None:
        """Keep a warning for `Study.warnings` and the report.

        The report shows one finding of each kind and subject, unless the kind is `of_a_file`.
        """
        if found not in self.findings:
            self.findings.append(found)

    def warn_of(self, path: Path, findings: Iterable[Finding]) -> None:
        """Keep the warnings about a file, with its name as their subject."""
        for found in findings:
            self.warn(found.about(self.label(path)))

    @property
    def warnings(self) -> list[str]:
        """The findings in words."""
        return list(sentences(self.findings))

    def note_datum(self, place: str, datum: str) -> None:
        self.datums.setdefault(datum, place)

    def locate(self, name: str) -> Path:
        """A path as written in a study, which may have come from Windows."""
        self.file_names.add(name.strip())
        return self.folder / name.strip().replace("\\", "/")

    def read(self, path: Path, limit: int = limits.FILE_BYTES) -> bytes:
        if path not in self.contents:
            self.contents[path] = (
                self.known[path] if path in self.known else read_bytes(path, limit)
            )
        return self.contents[path]

    def text(self, path: Path, limit: int = limits.FILE_BYTES) -> str:
        if self._decoded is None or self._decoded[0] != path:
            self._decoded = path, decode(self.read(path, limit), path)
        return self._decoded[1]

    def label(self, path: Path) -> str:
        """The path from the study's folder, so that results name no folder of this machine."""
        same_drive = path.resolve().drive == self.folder.resolve().drive
        return Path(os.path.relpath(path, self.folder)).as_posix() if same_drive else path.name

    def checksums(self) -> dict[str, str]:
        return {
            self.label(path): hashlib.sha256(data).hexdigest()
            for path, data in self.contents.items()
        }

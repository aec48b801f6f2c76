"""What is kept of a study's loading: its findings, and the files that it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from limitstates import Model

from ..files.sources import Frame
from ..findings import Finding
from .kept_map import KeptMap


@dataclass(frozen=True)
class Original:
    """What a study was read from, to save or change it when its files are gone."""

    keys: Mapping[str, Any]
    path: Path
    text: str | None  # of the study file, if there was one
    contents: Mapping[Path, bytes]  # of every file but the study file and the map
    frames: Mapping[Path, Frame]
    file_names: frozenset[str]  # as they are written, in keys or in cells
    tables: frozenset[Path]
    map: KeptMap | None  # the one that `keys` names
    own_model: Model | None = None  # likewise; no file can hold it


@dataclass(frozen=True)
class Loaded:
    """What loading found, and what it understood of each file."""

    findings: tuple[Finding, ...]
    understood: Mapping[str, tuple[str, ...]]
    original: Original = field(repr=False, compare=False)

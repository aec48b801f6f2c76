"""What the user asks of `sandboil layout`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import StudyError

LEAST_LENGTH = 1.0  # m, of a section, the spacing and the reach


@dataclass(frozen=True, kw_only=True)
class Request:
    """The command's options. A layer is FILE or FILE:LAYER, and lengths are in metres."""

    dike: str
    entry: str
    exits: Sequence[str]
    outer_toe: str | None = None
    inner_toe: str | None = None
    terrain: Path | None = None
    sections: Path | None = None
    sheet: str | None = None
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # as under [columns]
    section_length: float | None = None
    spacing: float = 25.0
    reach: float = 500.0
    start_chainage: float | None = None
    reverse: bool = False
    crs: str | None = None  # of the layers that name none

    def __post_init__(self) -> None:
        lengths = {
            "--section-length": self.section_length,
            "--spacing": self.spacing,
            "--reach": self.reach,
        }
        problems = [
            f"{option}: must be at least {LEAST_LENGTH:g} m, not {value:g}; give it in metres"
            for option, value in lengths.items()
            if value is not None and not LEAST_LENGTH <= value < math.inf
        ]
        if self.sections and self.section_length:
            problems.append("--sections and --section-length: both make the sections; keep one")
        if not self.sections and (self.sheet or self.columns):
            problems.append("--sheet and --column: are for a table; add --sections")
        if problems:
            raise StudyError(*problems)

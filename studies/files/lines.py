"""The lines of the sections on a map, as results.json stores them."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

Point = Annotated[list[float], Field(min_length=2)]


class SectionLines(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    crs: Any = None
    lines: dict[str, list[list[Point]]]

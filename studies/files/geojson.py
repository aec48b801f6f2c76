"""The lines of the sections, from GeoJSON."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from ..errors import StudyError
from .lines import SectionLines
from .sources import Sources


def _parts(geometry: dict[str, Any]) -> list[list[list[float]]]:
    coordinates = geometry["coordinates"]
    parts = {"LineString": [coordinates], "MultiLineString": coordinates}[geometry["type"]]
    for part in parts:
        points = np.array(part, dtype=float)
        if points.ndim != 2 or min(points.shape) < 2 or not (abs(points) < 1e12).all():
            raise ValueError("not a line")
    return parts


def read_section_lines(
    sources: Sources, path: Path, names: Sequence[str], name_property: str | None = None
) -> SectionLines:
    """Without `name_property`, the property that holds most section names is taken."""
    text = sources.text(path)
    try:
        collection = json.loads(text)
        features = [
            (dict(f.get("properties") or {}), f["geometry"]) for f in collection["features"]
        ]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise StudyError(f"{path}: is not a GeoJSON FeatureCollection; export it again") from None
    known = {name.casefold(): name for name in names}
    keys = [name_property] if name_property else list({k: 0 for each, _ in features for k in each})
    labels = {
        key: [known.get(str(each.get(key)).strip().casefold()) for each, _ in features]
        for key in keys
    }
    hits = {key: len(set(found) - {None}) for key, found in labels.items()}
    best = [key for key in keys if hits[key] == max(hits.values()) > 0]
    if not best or any(labels[key] != labels[best[0]] for key in best):
        raise StudyError(
            f"{path}: it is not clear which property holds the section names "
            f"({', '.join(best) or 'none matches'}); set name_property under [map]"
        )
    lines: dict[str, list[list[list[float]]]] = {}
    for number, (name, (_, geometry)) in enumerate(zip(labels[best[0]], features, strict=True), 1):
        try:
            if name is not None:
                lines.setdefault(name, []).extend(_parts(geometry))
        except (ValueError, KeyError, TypeError, OverflowError):
            raise StudyError(f"{path}, feature {number}: its geometry must be a line") from None
    try:
        return SectionLines(crs=collection.get("crs"), lines=lines)
    except ValidationError:
        raise StudyError(f"{path}: its crs or coordinates are not valid; export it again") from None

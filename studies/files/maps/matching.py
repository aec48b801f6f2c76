"""Which section a feature of a map belongs to, and which property says so."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ...errors import StudyError
from ...findings import finding
from ..sources import Sources
from .lines import MapLayer

# A GIS numbers its rows under these names, and those numbers match sections 1, 2, 3 by chance.
_ROW_NUMBERS = re.compile(r"(?i)(ogc_|orig_)?fid(_\d+)?|objectid(_\d+)?|[og]id")
_NAMING = re.compile(r"(?i)sect|vak|na(me|am)|code|label|segment|reach|num|(id|nr|no)$")


class Naming(NamedTuple):
    """The sections that one property of a layer names."""

    layer: MapLayer
    key: str
    sections: list[str | None]  # for each feature
    unclear: list[str]

    @property
    def found(self) -> int:
        return len(set(self.sections) - {None}) + len(self.unclear)

    def __str__(self) -> str:
        return f"{self.key} in layer {self.layer.name}" if self.layer.name else self.key


def _text(label: object) -> str:
    return " ".join(unicodedata.normalize("NFC", str(label)).split()).casefold()


def _number(label: object, pattern: str = r"-?\d+(\.\d+)?") -> Decimal | None:
    return Decimal(text) if re.fullmatch(pattern, text := _text(label), re.A) else None


def _naming(layer: MapLayer, key: str, names: Sequence[str]) -> Naming:
    """The section that this property names, for each feature.

    Text matches text. A number matches by value, as a GIS turns 01 into 1 or 1.0.
    """
    by_text = {_text(name): name for name in names}
    by_value: dict[Decimal | None, list[str]] = defaultdict(list)
    for name in names:
        if (value := _number(name)) is not None:
            by_value[value].append(name)
    labels = [feature.properties.get(key) for feature in layer.features]
    spelled = {by_text.get(_text(label)) for label in labels if isinstance(label, str)}
    sections, unclear = [], []
    for label in labels:
        if isinstance(label, str) and _text(label) in by_text:
            fitting = [by_text[_text(label)]]
        elif isinstance(label, str):  # as text, 1.10 is another section than 1.1
            whole = _number(label, r"-?\d+(\.0+)?")
            fitting = [name for name in by_value.get(whole, ()) if name not in spelled]
        else:
            fitting = by_value.get(_number(label), [])
        sections.append(fitting[0] if len(fitting) == 1 else None)
        if len(fitting) > 1:
            unclear.append(f"{label} may be section {' or '.join(fitting)}")
    return Naming(layer, key, sections, list(dict.fromkeys(unclear)))


def namings_in(layer: MapLayer, names: Sequence[str], wanted: str | None) -> list[Naming]:
    """A naming for each property that holds any section's name, or only for the wanted one."""
    keys = list(dict.fromkeys(key for feature in layer.features for key in feature.properties))
    if wanted:
        keys = [wanted] if wanted in keys else [key for key in keys if _text(key) == _text(wanted)]
    return [naming for key in keys if (naming := _naming(layer, key, names)).found]


def tells_features_apart(layer: MapLayer) -> bool:
    """Whether any property but a row's number differs, and so may be meant to name sections."""
    first, *others = (
        {key: value for key, value in each.properties.items() if not _ROW_NUMBERS.fullmatch(key)}
        for each in layer.features
    )
    return any(each != first for each in others)


def _nothing_matches(path: Path, layers: list[MapLayer], wanted: str | None) -> StudyError:
    examples = {
        k: v for layer in layers for f in layer.features[:1] for k, v in f.properties.items()
    }
    listed = ", ".join(f"{key} = {str(value)[:30]}" for key, value in list(examples.items())[:20])
    return StudyError(
        f"{path}: it is not clear which property holds the section names "
        f"({f'{wanted} does not' if wanted else 'none matches'}; it has {listed or 'none'}); use "
        "the same names as in the study, and set name_property under [map]. If its "
        "features are the parts of one line of the whole dike, give start_chainage there instead"
    )


def _may_match_by_chance(naming: Naming) -> bool:
    """Whether any count or class could match, as with sections called 1, 2, 3 or A, B, C."""
    is_short = all(len(name) == 1 or _number(name) is not None for name in naming.sections if name)
    return is_short and not _NAMING.search(naming.key)


def choose_naming(
    sources: Sources, path: Path, layers: list[MapLayer], names: Sequence[str], wanted: str | None
) -> Naming:
    """The property, of those in these layers, that holds most section names."""
    namings = [naming for layer in layers for naming in namings_in(layer, names, wanted)]
    if not namings:
        raise _nothing_matches(path, layers, wanted)
    namings = [each for each in namings if not _ROW_NUMBERS.fullmatch(each.key)] or namings
    best = max(namings, key=lambda each: each.found)
    rivals = [each for each in namings if 2 * each.found >= best.found]
    if len(others := dict.fromkeys(each.layer.name for each in rivals)) > 1:
        raise StudyError(
            f"{path}: the layers {' and '.join(others)} each hold section names; "
            "set layer under [map]"
        )
    rivals = [
        each
        for each in rivals
        if any(b and a != b for a, b in zip(best.sections, each.sections, strict=True))
    ]
    if tied := [each.key for each in rivals if each.found == best.found]:
        raise StudyError(
            f"{path}: it is not clear which property holds the section names "
            f"({', '.join([best.key, *tied])}); set name_property under [map]"
        )
    if best.unclear:
        raise StudyError(f"{path}, {best}: {best.unclear[0]}; store the names as text, in full")
    label, texts = sources.label(path), {"property": str(best)}
    if rivals:
        texts["rival"] = rivals[0].key
        sources.warn(finding("map-names", label, case="rival", texts=texts))
    elif not wanted and _ROW_NUMBERS.fullmatch(best.key):
        sources.warn(finding("map-names", label, case="row-number", texts=texts))
    elif not wanted and _may_match_by_chance(best):
        sources.warn(finding("map-names", label, texts=texts))
    return best

"""Sieve curves (group GRAT) and conductivity tests (group PTST) from AGS4."""

import io
import re
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import StudyError
from ...findings import finding
from ...problems import BAD_INPUT
from ..quantities import quantity, unit_factor
from ..sources import Sources, damaged_if_it_fails
from .sieve_curves import CurveError, Point, SieveCurve

_SAMPLE_KEY = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
_NEEDED = {"GRAT": ("GRAT_SIZE", "GRAT_PERP"), "PTST": ()}
_LINE = re.compile(r'"?(GROUP|HEADING|UNIT|TYPE|DATA)"?,"?(\w*)')


class _Specimen(NamedTuple):
    sample: tuple[str, ...]
    reference: str
    depth: str


class _Group(NamedTuple):
    units: dict[str, str]
    rows: list[dict[str, Any]]


def is_ags(data: bytes, path: Path) -> bool:
    start = data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return path.suffix.lower() == ".ags" or bool(re.match(rb'"GROUP","\w{4}"\s|"\*\*\w{4}"', start))


def _wanted_lines(text: str, path: Path) -> str:
    """The text with other groups blanked: a fault in them blocks nothing, and line numbers hold."""
    if re.search(r'(?m)^\s*"?\*\*\w{4}', text) and not re.search(r'(?m)^\s*"?GROUP', text):
        raise StudyError(
            f"{path}: is AGS3, and only AGS4 is read; export it as AGS4, or copy the group GRAD "
            "to a table with the columns sample, size [mm] and passing"
        )
    lines, group, headed = [], "", False
    for number, raw in enumerate(text.split("\n"), 1):
        line = re.sub(r'"\s*,\s*"', '","', raw.strip()) if raw.strip(", \t") else ""
        found = _LINE.match(line)
        if found and found[1] == "GROUP":
            group, headed = found[2], False
        elif found and found[1] == "HEADING" and group in _NEEDED:
            if headed:  # the library would drop the rows above it
                raise StudyError(f"{path}, line {number}: {group} has a second HEADING; remove it")
            headed = True
        if group in _NEEDED and line and not found:  # the library would pass over it in silence
            raise StudyError(
                f'{path}, line {number}: does not start with "DATA" or another AGS4 descriptor; '
                "mend it, or export the file again"
            )
        lines.append(line if group in _NEEDED else "")
    # The library takes an empty line for the end of a group, and passes over a line of text.
    return "\n".join(line or '"-"' for line in lines)


def _groups(text: str, path: Path) -> list[_Group]:
    wanted = _wanted_lines(text, path)
    try:
        from python_ags4 import AGS4
    except ImportError:
        raise StudyError(f'{path}: AGS4 needs an extra; run pip install ".[ags]"') from None
    invalid = f"{path}: is not valid AGS4 ({{error}}); export it again"
    with damaged_if_it_fails(invalid):
        tables = AGS4.AGS4_to_dict(
            io.StringIO(wanted), get_line_numbers=True, rename_duplicate_headers=False
        )[0]
    groups = []
    for name, needed in _NEEDED.items():
        columns = tables.get(name, {})
        if columns and (missing := {*needed, "HEADING"} - set(columns)):
            raise StudyError(invalid.replace("{error}", f"the group {name} has no {min(missing)}"))
        if len({len(cells) for cells in columns.values()}) > 1:
            raise StudyError(invalid.replace("{error}", f"the rows of {name} differ in length"))
        cells = zip(*columns.values(), strict=True)
        rows = [dict(zip(columns, each, strict=True)) for each in cells]
        units = next((row for row in rows if row["HEADING"] == "UNIT"), {})
        groups.append(_Group(units, [row for row in rows if row["HEADING"] == "DATA"]))
    return groups


def _specimen(row: dict[str, Any]) -> _Specimen:
    def cell(heading: str) -> str:
        text = row.get(heading, "").strip()
        is_depth = heading in ("SAMP_TOP", "SPEC_DPTH") and re.fullmatch(r"\d+(\.\d{0,2}0*)?", text)
        return f"{float(text):.2f}" if is_depth else text

    return _Specimen(tuple(map(cell, _SAMPLE_KEY)), cell("SPEC_REF"), cell("SPEC_DPTH"))


def _unit(group: _Group, heading: str, standard: str, path: Path) -> str:
    unit = group.units.get(heading, "").strip() or standard
    try:
        unit_factor(unit, standard)
    except BAD_INPUT as error:
        raise StudyError(f"{path}, {heading}: {error}") from None
    return unit


def _curves(sources: Sources, path: Path, group: _Group) -> dict[_Specimen, SieveCurve]:
    curves: dict[_Specimen, SieveCurve] = {}
    unit, empty = _unit(group, "GRAT_SIZE", "mm", path), 0
    for row in group.rows:
        specimen, line = _specimen(row), row["line_number"]
        name = " ".join(filter(None, (*specimen.sample, specimen.reference)))
        curve = curves.setdefault(specimen, SieveCurve(name, line))
        if not row["GRAT_PERP"].strip():
            empty += 1
            continue
        try:
            size = quantity(row["GRAT_SIZE"], "m", header_unit=unit)
            passing = quantity(row["GRAT_PERP"].strip().removesuffix("%"), "")
            curve.points.append(Point(size, passing, line))
        except BAD_INPUT as error:
            curve.unreadable = curve.unreadable or CurveError(line, str(error))
    namesakes = Counter(curve.name for curve in curves.values())
    for specimen, curve in curves.items():
        if namesakes[curve.name] > 1:
            curve.name += (
                f" (depth {specimen.depth})" if specimen.depth else f" (line {curve.line})"
            )
    sources.understood(path, f"AGS4: a curve for each specimen in GRAT, with sizes in {unit}.")
    if empty:
        sources.understood(path, f"Rows of GRAT left out for lack of a percentage: {empty}.")
    return curves


def _partners(tested: list[_Specimen], sieved: list[_Specimen]) -> dict[_Specimen, _Specimen]:
    """The sieved specimen for each tested one of a sample, where only one pairing is possible.

    Laboratories often give each test on a sample a specimen reference of its own.
    """
    pairs: dict[_Specimen, _Specimen] = {}
    for fields in (("reference", "depth"), ("depth",), ("reference",), ()):
        alike: dict[tuple, tuple[list, list]] = defaultdict(lambda: ([], []))
        for side, specimens in enumerate((tested, sieved)):
            for each in set(specimens) - set(pairs.values() if side else pairs):
                alike[tuple(getattr(each, name) for name in fields)][side].append(each)
        for shared, (tests, curves) in alike.items():
            # An empty field says nothing, and what is left over is no pair if there was a choice.
            telling = len(fields) == 2 or (all(shared) if fields else len(sieved) == 1)
            if telling and len(curves) == 1:
                pairs |= dict.fromkeys(tests, curves[0])
    return pairs


def _add_tests(
    sources: Sources, path: Path, group: _Group, curves: dict[_Specimen, SieveCurve]
) -> None:
    rows = [row for row in group.rows if row.get("PTST_K", "").strip()]
    if not rows:
        return
    unit, label = _unit(group, "PTST_K", "m/s", path), sources.label(path)
    samples: dict[tuple[str, ...], tuple[list, list]] = defaultdict(lambda: ([], []))
    for side, specimens in enumerate((map(_specimen, rows), curves)):
        for specimen in specimens:
            samples[specimen.sample][side].append(specimen)
    partners = {k: v for sides in samples.values() for k, v in _partners(*sides).items()}
    unused, borrowed = [], []
    for row in rows:
        specimen, line = _specimen(row), row["line_number"]
        if specimen not in partners:
            unused.append(str(line))
            continue
        try:
            value = quantity(row["PTST_K"], "m/s", header_unit=unit)
        except BAD_INPUT as error:
            place = f"{label}, line {line}"
            sources.warn(finding("conductivity-left-out", place, texts={"error": str(error)}))
            continue
        curves[partners[specimen]].conductivities.append(value)
        if partners[specimen] != specimen:
            borrowed.append(str(line))
    sources.understood(path, f"Conductivity from PTST_K, in {unit}.")
    for kind, lines in (("conductivity-borrowed", borrowed), ("conductivity-unpaired", unused)):
        if lines:
            sources.warn(finding(kind, label, texts={"lines": ", ".join(lines)}))


def ags_curves(sources: Sources, path: Path) -> list[SieveCurve]:
    sievings, tests = _groups(sources.text(path), path)
    if not sievings.rows:
        raise StudyError(f"{path}: has no sieve curves; it needs the AGS4 group GRAT")
    curves = _curves(sources, path, sievings)
    _add_tests(sources, path, tests, curves)
    return list(curves.values())

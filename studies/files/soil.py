"""Laboratory data: sieve curves from CSV, xlsx or AGS4, with conductivity where it was measured."""

from __future__ import annotations

import io
import re
from collections import defaultdict
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from limitstates.constants import GRAVITY, KINEMATIC_VISCOSITY
from limitstates.seepage import grain_size_conductivity
from limitstates.variables import VARIABLES

from ..errors import Problems, StudyError
from .quantities import quantity
from .sources import Sources
from .tables import Row, Table, read_table

if TYPE_CHECKING:
    import pandas as pd

_SIEVE = re.compile(r"pass(?:ing)?_?(\d[\d.,]*)_?(mm|um|μm)")
_CONDUCTIVITIES = {"conductivity": "", "k": "", "k_m_per_day": "m/day", "k_m_per_s": "m/s"}
_SAMPLE_KEY = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")
_FINES = 63e-6


@dataclass
class _Sample:
    place: str = ""
    passing: list[tuple[float, float]] = field(default_factory=list)  # size in m, per cent
    conductivity: float = np.nan


def _is_header(names: list[str]) -> bool:
    wide = sum(bool(_SIEVE.fullmatch(name)) for name in names) > 1
    return wide or {"sample", "size", "passing"} <= set(names)


def _percent(table: Table, row: Row, column: str) -> float:
    marked = "%" in table.units[column] + str(row.cells.get(column))
    return table.number(row, column) * (100 if marked else 1)


def _from_table(table: Table, problems: Problems) -> dict[str, _Sample]:
    samples: dict[str, _Sample] = defaultdict(_Sample)
    sieves = {
        name: quantity(f"{found[1].replace(',', '.')} {found[2]}", "m")
        for name in table.units
        if (found := _SIEVE.fullmatch(name))
    }
    if not sieves and not table.units["size"]:
        raise StudyError(f"{table.place(column='size')}: give its unit, as in 'size [mm]'")
    measured = next((name for name in _CONDUCTIVITIES if name in table.units), None)
    if measured:
        table.units[measured] = table.units[measured] or _CONDUCTIVITIES[measured]
    label = "sample" if "sample" in table.units else next(iter(table.units))
    for row in table.rows:
        with problems.at(table.place(row)):
            name = "" if label in (*sieves, measured) else table.text(row, label)
            if sieves and name in samples:
                raise ValueError(f"sample {name!r} appears twice; give each its own name")
            sample = samples[name or f"line {row.line}"]
            sample.place = sample.place or table.place(row)
            if sieves:
                sizes = {column: size for column, size in sieves.items() if column in row.cells}
            else:
                sizes = {"passing": table.number(row, "size", "m")}
            sample.passing += [
                (size, _percent(table, row, column)) for column, size in sizes.items()
            ]
            if measured and measured in row.cells:
                sample.conductivity = table.number(row, measured, "m/s")
    return samples


def _ags_rows(groups: dict[str, Any], group: str) -> tuple[dict[str, str], list[dict[str, Any]]]:
    columns = groups.get(group, {})
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    units = next((row for row in rows if row["HEADING"] == "UNIT"), {})
    return units, [row for row in rows if row["HEADING"] == "DATA"]


def _from_ags(text: str, path: Path, problems: Problems) -> dict[str, _Sample]:
    try:
        from python_ags4 import AGS4
    except ImportError:
        raise StudyError(f'{path}: AGS4 needs an extra; run pip install ".[ags]"') from None
    try:
        groups = AGS4.AGS4_to_dict(io.StringIO(text), get_line_numbers=True)[0]
        (units, curves), (flow_units, flows) = (_ags_rows(groups, g) for g in ("GRAT", "PTST"))
    except Exception as error:  # the reader raises whatever a damaged file leads it to
        raise StudyError(f"{path}: is not valid AGS4 ({error}); export it again") from None

    def sample_of(row: dict[str, Any]) -> str:
        return " ".join(filter(None, (row.get(key) for key in _SAMPLE_KEY)))

    conductivity = {}
    for row in flows:
        with problems.at(f"{path}, line {row['line_number']}"):
            if value := row.get("PTST_K"):
                unit = flow_units.get("PTST_K", "")
                conductivity[sample_of(row)] = quantity(value, "m/s", header_unit=unit)
    samples: dict[str, _Sample] = defaultdict(_Sample)
    for row in curves:
        place = f"{path}, line {row['line_number']}"
        with problems.at(place):
            if row.get("GRAT_PERP"):
                sample = samples[f"{sample_of(row)} {row.get('SPEC_REF', '')}".strip()]
                size = quantity(
                    row.get("GRAT_SIZE"), "m", header_unit=units.get("GRAT_SIZE") or "mm"
                )
                sample.passing.append((size, quantity(row["GRAT_PERP"], "")))
                sample.place = sample.place or place
                sample.conductivity = conductivity.get(sample_of(row), np.nan)
    if not curves:
        raise StudyError(f"{path}: has no sieve curves; it needs the group GRAT")
    return samples


def _properties(sample: _Sample) -> dict[str, Any]:
    """Sizes are interpolated in their logarithm, and never extrapolated."""
    if len(sample.passing) < 2:
        raise ValueError("a sieve curve needs two or more sizes")
    size, passing = np.array(sorted(sample.passing)).T
    if size[0] <= 0 or passing.min() < 0 or not 1.5 < passing.max() <= 100.5:
        raise ValueError("give sizes above 0, and what passes as a percentage from 0 to 100")
    if (falls := np.maximum.accumulate(passing) - passing > 0.5).any():
        raise ValueError(
            f"less passes at {1e3 * size[falls.argmax()]:g} mm than at a finer sieve; give the "
            "cumulative percentage that passes"
        )
    low, high = VARIABLES["conductivity"].usual
    if sample.conductivity <= 0 or sample.conductivity > high:
        raise ValueError(f"conductivity is usually {low:g} to {high:g} m/s; give its unit")
    passing = np.maximum.accumulate(passing)

    def diameter(percent: float) -> float:
        above = int(np.searchsorted(passing, percent))
        if not passing[0] <= percent <= passing[-1]:
            return np.nan
        pair = slice(max(above - 1, 0), above + 1)
        return float(np.exp(np.interp(percent, passing[pair], np.log(size[pair]))))

    d10, d50, d60, d70 = map(diameter, (10, 50, 60, 70))
    fines = np.interp(np.log(_FINES), np.log(size), passing, left=np.nan)
    remarks = {
        "the curve does not reach d10 or d70": np.isnan(d10 + d70),
        "over 10% fines: not a clean sand": fines > 10,
        "d60/d10 is above 4: Sellmeijer's models were tested on uniform sand": d60 / d10 > 4,
    }
    return {
        "d10": d10,
        "median_grain_size": d50,
        "grain_size": d70,
        "uniformity": d60 / d10,
        "fines_percent": fines,
        "conductivity": sample.conductivity,
        "permeability_ratio": sample.conductivity * KINEMATIC_VISCOSITY / GRAVITY / d70**2,
        "conductivity_from_d10": float(grain_size_conductivity(d10=d10)),
        "warnings": "; ".join(remark for remark, applies in remarks.items() if applies),
    }


def soil_samples(sources: Sources, path: Path, sheet: str | None = None) -> pd.DataFrame:
    import pandas as pd

    problems, rows = Problems(), []
    if path.suffix.lower() == ".ags":
        samples = _from_ags(sources.text(path), path, problems)
    else:
        expected = "columns such as pass_0.063mm, or the columns sample, size [mm] and passing"
        table, samples = read_table(sources, path, _is_header, expected, sheet=sheet), {}
        with problems.at(table.place()):
            samples = _from_table(table, problems)
    problems.raise_if_any()
    for name, sample in samples.items():
        with problems.at(sample.place):
            rows.append({"sample": name, **_properties(sample)})
    if not samples:
        problems.add(str(path), "has no sieve results; add them")
    problems.raise_if_any()
    return pd.DataFrame(rows)


def read_soil_samples(path: str | PathLike[str], *, sheet: str | None = None) -> pd.DataFrame:
    """A row for each sieve curve, in SI units: `d10`, `median_grain_size`, `grain_size` (d70),
    `uniformity`, `fines_percent`, `conductivity`, `permeability_ratio` (κ/d70²),
    `conductivity_from_d10` and `warnings`. What the data do not give is NaN.
    """
    return soil_samples(Sources(), Path(path), sheet)

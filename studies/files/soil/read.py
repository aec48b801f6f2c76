"""Laboratory data: sieve curves from CSV, xlsx or AGS4, with conductivity where it was measured."""

from __future__ import annotations

import warnings
from collections import defaultdict
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from limitstates.variables import VARIABLES

from ...errors import StudyError
from ...findings import finding
from ..sources import Sources
from .ags import ags_curves, is_ags
from .sieve_curves import (
    WIDEST_STEP,
    CurveError,
    SieveCurve,
    check_curve,
    kinds_of_doubt,
    properties_of,
)
from .table import table_curves

if TYPE_CHECKING:
    import pandas as pd

_MOST_EXPLAINED = 5


def _check_conductivities(curves: list[SieveCurve], path: Path) -> None:
    """Refuse the file for a conductivity that no soil has.

    A wrong unit is the likely cause, and then the values that pass are wrong too.
    """
    low, high = VARIABLES["conductivity"].usual
    for curve in curves:
        for value in curve.conductivities:
            if not 0 < value <= high:
                raise StudyError(
                    f"{path}, line {curve.line}, sample {curve.name}: conductivity is usually "
                    f"{low:g} to {high:g} m/s, not {value:g}; give its unit, or leave it empty"
                )


def _usable(curves: list[SieveCurve], sources: Sources, path: Path) -> list[SieveCurve]:
    """The curves without faults. If most have one, the file is not what it was taken for."""
    good, bad = [], []
    for curve in curves:
        try:
            check_curve(curve)
            good.append(curve)
        except CurveError as error:
            bad.append((curve.name, error))
    if len(bad) > len(good):
        name, first = bad[0]
        count = f" ({len(bad)} of the {len(curves)} curves have faults)" if len(bad) > 1 else ""
        raise StudyError(f"{path}, line {first.line}, sample {name}: {first}{count}")
    label = sources.label(path)
    for name, fault in bad[:_MOST_EXPLAINED]:
        texts = {"sample": name, "error": str(fault)}
        sources.warn(finding("curve-left-out", f"{label}, line {fault.line}", texts=texts))
    if more := [f"{name} (line {fault.line})" for name, fault in bad[_MOST_EXPLAINED:]]:
        sources.warn(finding("curves-left-out", label, texts={"samples": ", ".join(more)}))
    sources.understood(path, f"Sieve curves used: {len(good)} of {len(curves)}.")
    return good


def soil_curves(sources: Sources, path: Path, sheet: str | None = None) -> list[SieveCurve]:
    """The usable curves of a file, with warnings of the others."""
    if not is_ags(sources.read(path), path):
        curves = table_curves(sources, path, sheet)
    elif sheet:
        raise StudyError(f"{path}: is not a workbook, so it has no sheet {sheet!r}")
    else:
        curves = ags_curves(sources, path)
    curves = _usable(curves, sources, path)
    _check_conductivities(curves, path)
    doubted = defaultdict(list)
    for curve in curves:
        for kind in kinds_of_doubt(curve):
            doubted[kind].append(curve.name)
    for kind, names in doubted.items():
        place = f"{sources.label(path)}, sample {', '.join(names)}"
        sources.warn(finding(kind, place, step=WIDEST_STEP))
    return curves


def soil_samples(sources: Sources, path: Path, sheet: str | None = None) -> pd.DataFrame:
    """A row of properties for each usable sieve curve in the file."""
    import pandas as pd

    return pd.DataFrame(map(properties_of, soil_curves(sources, path, sheet)))


def read_soil_samples(path: str | PathLike[str], *, sheet: str | None = None) -> pd.DataFrame:
    """Read sieve curves, and derive the grain sizes and the permeability of each.

    Each doubt about the file, such as a curve that is left out, is issued as a `UserWarning`.

    Args:
        path: A table, a workbook or an AGS file.
        sheet: The sheet of a workbook.

    Returns:
        A row for each curve, in SI units: `d10`, `median_grain_size`, `grain_size` (d70),
        `uniformity`, `fines_percent`, `conductivity`, `permeability_ratio` (κ/d70²),
        `conductivity_from_d10` and `warnings`. What the data do not give is NaN.
        `attrs["understood"]` says how the file was read, and `attrs["warnings"]` keeps the doubts.

    Raises:
        StudyError: If the file cannot be read as sieve curves.

    Examples:
        >>> import pandas as pd
        >>> from studies import read_soil_samples
        >>> curve = dict(passing_63um=1, passing_125um=12, passing_250um=70, passing_500um=99)
        >>> pd.DataFrame([{"sample": "Invented", **curve}]).to_csv("sieves.csv", index=False)
        >>> print(f"{read_soil_samples('sieves.csv')['grain_size'].iloc[0]:.5f}")
        0.00025
    """
    file = Path(path)
    sources = Sources(file.parent)
    samples = soil_samples(sources, file, sheet)
    samples.attrs = {
        "understood": sources.accounts[sources.label(file)],
        "warnings": sources.warnings,
    }
    for sentence in sources.warnings:
        warnings.warn(sentence, stacklevel=2)
    return samples

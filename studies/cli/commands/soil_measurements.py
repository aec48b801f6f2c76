"""`sandboil soil --measurements`: the samples as a study's table of measurements."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...errors import StudyError
from ...files.output.folder import write_files
from ...files.phrases import counted, listed
from ...files.soil.positions import positions_by_line
from ...files.soil.sieve_curves import SieveCurve, properties_of
from ...files.sources import Frame, Sources
from ...study.scripting.frame_tables import as_csv
from ..console import say, warn

# No laboratory file states its error. These only start the user off, and are said to.
_COVS = {"grain_size": 0.1, "conductivity": 0.3}
_HEADERS = {
    "chainage": "chainage [m]",
    "grain_size": "grain_size [m]",
    "conductivity": "conductivity [m/s]",
}
_COLUMNS = ["chainage", "x", "y", "name", *(n + e for n in _COVS for e in ("", ".cov")), "remark"]


def _cells(curve: SieveCurve) -> dict[str, Any]:
    sample = properties_of(curve)
    cells = {"name": curve.name, "remark": sample["warnings"]}
    for name, cov in _COVS.items():
        if math.isfinite(sample[name]):
            cells |= {name: float(f"{sample[name]:.4g}"), f"{name}.cov": cov}
    return cells


def write_measurements(
    sources: Sources, file: Path, sheet: str | None, curves: Sequence[SieveCurve], out: Path
) -> None:
    if out.suffix.casefold() != ".csv":
        raise StudyError(f"--measurements: {out} must be the name of a new .csv file")
    if out.exists():
        raise StudyError(f"--measurements: {out} exists; choose another name, or remove it")
    positions = positions_by_line(sources, file, sheet)
    rows = [positions[each.line] | _cells(each) for each in curves if positions.get(each.line)]
    if not rows:
        raise StudyError(
            f"{file}: no sample has a position; add a column chainage, or x and y (in AGS4, "
            "LOCA_NATE and LOCA_NATN)"
        )
    columns = [each for each in _COLUMNS if any(row.get(each, "") != "" for row in rows)]
    cells = [[row.get(each, "") for each in columns] for row in rows]
    table = Frame(out.name, [[_HEADERS.get(each, each) for each in columns], *cells], ())
    write_files(out.parent, {out.name: as_csv(table)})
    errors = " and ".join(f"{cov:g} for {name}" for name, cov in _COVS.items() if name in columns)
    say(f"Written: {out}, with {counted(len(rows), 'sample')}, for a study's tables.measurements.")
    warn([f"A reading's cov is assumed: {errors}. Correct it, and keep only aquifer samples."])
    if unplaced := [each.name for each in curves if not positions.get(each.line)]:
        warn([f"Left out for lack of a position: {listed(unplaced)}."])

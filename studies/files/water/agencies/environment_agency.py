"""England's Environment Agency: the readings of its hydrology and flood-monitoring services."""

import re
from dataclasses import replace

from ....errors import StudyError
from ....findings import finding
from ...datums import GAUGE_DATUM
from ...phrases import listed
from ...tables.read import Table
from ..gauges.columns import values_in
from ..gauges.gauge_table import Choices, GaugeTable

# A measure's address ends with the station, the quantity, the statistic and the unit, as in
# .../measures/0000-level-max-86400-m-qualified or .../measures/0000-level-stage-i-15_min-mASD.
_MEASURE = re.compile(r".*/measures/(.+)")
_LEVEL = re.compile(
    r"(?i)(?P<station>.+)-level-(?P<kind>.*)-(?P<unit>m|mASD|mAOD)(?:-qualified)?", re.S
)
_DATUMS = {"m": GAUGE_DATUM, "masd": GAUGE_DATUM, "maod": "AOD"}


def recognises(names: list[str]) -> bool:
    return {"measure", "value", "datetime"} <= set(names)


def read(table: Table, choices: Choices) -> GaugeTable:
    addresses = {
        address: _MEASURE.fullmatch(address) for address in values_in(table.rows, "measure")
    }
    measures = {address: found[1] for address, found in addresses.items() if found}
    if not measures:
        return GaugeTable(table)
    levels = {at: found for at, measure in measures.items() if (found := _LEVEL.fullmatch(measure))}
    if len(levels) != 1:
        raise StudyError(
            f"{table.place(column='measure')}: holds {listed(measures.values())}; download one "
            "measure of the water level, in m, mASD or mAOD"
        )
    ((address, level),) = levels.items()
    datum, kind = _DATUMS[level["unit"].casefold()], level["kind"].split("-")
    findings = [finding("own-datum", texts={"agency": "EA"})] if datum == GAUGE_DATUM else []
    if {"min", "m", "mean"} & set(kind):
        findings.append(finding("not-maxima", detail="other" if "min" in kind else "mean"))
    return GaugeTable(
        replace(table, rows=[row for row in table.rows if row.cells.get("measure") == address]),
        f"the Environment Agency's measure {measures[address]}",
        level="value",
        date="datetime",
        unit="m",
        datum=datum,
        station=level["station"],
        findings=tuple(findings),
    )

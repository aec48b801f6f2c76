"""Ten years of an invented gauge, and ways to write and read them."""

from types import SimpleNamespace

import numpy as np

from studies.files.sources import Sources
from studies.files.water.annual_maxima import read_annual_maxima

DATES = np.arange("2000-01-01", "2010-01-01", dtype="datetime64[D]")
YEARS = DATES.astype("datetime64[Y]").astype(int) + 1970
LEVELS = np.random.default_rng(1).gumbel(1.2, 0.2, len(DATES)).round(2)
MAXIMA = np.array([LEVELS[year == YEARS].max() for year in range(2000, 2010)])


def csv(columns, separator=","):
    """A column that is one text repeats it."""
    count = max(len(cells) for cells in columns.values() if not isinstance(cells, str))
    filled = [[cells] * count if isinstance(cells, str) else cells for cells in columns.values()]
    rows = [columns, *zip(*filled, strict=True)]
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def series(column="level", levels=LEVELS, **more):
    return csv({"date": DATES, column: levels, **more})


def read_gauge(folder, content, **options):
    path, sources = folder / "gauge.csv", Sources(folder)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    maxima = read_annual_maxima(sources, path, **options)
    said = " ".join(sources.accounts["gauge.csv"])
    return SimpleNamespace(
        levels=maxima.levels, warnings=maxima.warnings, said=said, datums=sources.datums
    )

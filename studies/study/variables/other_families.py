"""Distributions beyond our own: scipy's by name, and any other as a table of its quantiles."""

from pathlib import Path

from distributions import Distribution, ExceedanceLine, from_scipy
from distributions.parameters import require
from limitstates.variables import VARIABLES

from ...errors import InputError
from ...files.sources import Sources
from ...files.tables.noted_units import with_noted_units
from ...files.tables.read import read_table
from ...problems import BAD_INPUT

SHAPES = ("shape_1", "shape_2", "shape_3", "shape_4")


def scipy_family(
    *, family: str, location: float = 0.0, scale: float = 1.0, **shapes: float
) -> Distribution:
    """One of scipy's ready-made distributions. It is only looked up, so a file can run no code."""
    from scipy import stats

    found = vars(stats).get(family.casefold())
    if found is None or not isinstance(found, stats.rv_continuous):
        raise InputError(f'scipy.stats has no continuous distribution {family!r}; try "gamma"')
    keys = SHAPES[: found.numargs]
    wanted = f"{', '.join(keys)} (its {found.shapes})" if keys else "no shape"
    require(set(shapes) == set(keys), f"scipy's {family} takes {wanted}")
    return from_scipy(found(*(shapes[key] for key in keys), loc=location, scale=scale))


def read_quantiles(
    variable: str, sources: Sources, path: Path, sheet: str | None
) -> dict[str, tuple[float, ...]]:
    """The parameters in a table of quantiles, where `value` has the probability Φ(`u`)."""
    table = read_table(
        sources, path, lambda n: set(n) == {"u", "value"}, "the columns u and value", sheet=sheet
    )
    table = with_noted_units(sources, path, table, {"value": VARIABLES[variable].unit})
    return {
        "u": tuple(table.number(row, "u") for row in table.rows),
        "values": tuple(table.number(row, "value", VARIABLES[variable].unit) for row in table.rows),
    }


def tabulated(*, u: tuple[float, ...], values: tuple[float, ...]) -> Distribution:
    try:
        return ExceedanceLine(levels=values, beta=u)
    except BAD_INPUT:
        raise InputError("give two or more quantiles, whose values rise with u") from None

"""The correlation length and the shares of each variable's field: the study's, or the defaults."""

import math
from collections.abc import Collection, Iterator, Mapping

from distributions.fields.kernel import Kernel
from limitstates.variables import BEDDING_ANGLES, PERMEABILITIES, VARIABLES

from ..findings import Finding, finding
from .keys import Settings

# One value holds for the whole stretch. A sheet pile's own model factor does have a field.
WITHOUT_FIELD = ("water_level", "model_factor", "uplift_model_factor", "peak_duration")
_LOCAL_SHARE = 0.2  # with it, two real lines of soundings scattered as predicted
_OTHER_LENGTH = 300.0
_ENDLESS = (*BEDDING_ANGLES, "drag_factor", "surface_factor", "erosion_coefficient")
# In metres. The finite ones are Riskeer's defaults for Hydra-Ring.
_LENGTHS = {
    **dict.fromkeys(("grain_size", "d10", "median_grain_size"), 180.0),
    **dict.fromkeys(("cover_thickness", "sand_top_level"), 200.0),
    **dict.fromkeys(PERMEABILITIES, 600.0),
    "aquifer_thickness": 1500.0,
    "seepage_length": 3000.0,
    **dict.fromkeys((*_ENDLESS, "peak_duration", "water_level_rise"), math.inf),
}
_KEYS = ("correlation_length", "regional_share", "local_share")


def forms_of(name: str) -> tuple[str, ...]:
    """The ways to state the same property of the soil, this one first."""
    forms = next((each for each in (PERMEABILITIES, BEDDING_ANGLES) if name in each), ())
    return (name, *(each for each in forms if each != name))


def _entry_for(name: str, entries: Mapping[str, object]) -> str | None:
    if name in WITHOUT_FIELD:
        return None
    return next((each for each in forms_of(name) if each in entries), None)


def _stated(name: str, entries: Mapping[str, float | str]) -> float | None:
    if (entry := _entry_for(name, entries)) is None:
        return None
    value = entries[entry]
    return math.inf if isinstance(value, str) else value


def groups_of(settings: Settings, random: Collection[str]) -> list[tuple[str, ...]]:
    """All variables, with those together that correlations join. Only the `random` ones can be."""
    groups = {name: {name} for name in VARIABLES}
    for each in settings.correlations:
        if each.coefficient and all(name in random for name in each.variables):
            joined = groups[each.variables[0]] | groups[each.variables[1]]
            groups |= dict.fromkeys(joined, joined)
    ordered = (tuple(name for name in VARIABLES if name in group) for group in groups.values())
    return list(dict.fromkeys(ordered))


def stated_local_share(settings: Settings, group: tuple[str, ...]) -> float | None:
    shares = (_stated(name, settings.field.local_share) for name in group)
    return max((each for each in shares if each is not None), default=None)


def kernel_of(settings: Settings, group: tuple[str, ...]) -> Kernel:
    """Correlated variables share one kernel, which takes the roughest of what each has."""
    keys = settings.field
    lengths = (
        _stated(name, keys.correlation_length) or _LENGTHS.get(name, _OTHER_LENGTH)
        for name in group
    )
    regional = min(_stated(name, keys.regional_share) or 0.0 for name in group)
    local = stated_local_share(settings, group)
    return Kernel(min(lengths), regional, _LOCAL_SHARE if local is None else local)


def idle_entries(
    settings: Settings, random: Collection[str], measured: Collection[str]
) -> Iterator[Finding]:
    """The entries of `[field]` that have no effect, or not the one that they state."""
    group_of = {name: group for group in groups_of(settings, random) for name in group}
    tested = {test.variable for test in settings.plan.tests} if settings.plan else set()
    read = {*measured, *tested}
    for key in _KEYS:
        entries = getattr(settings.field, key)
        for entry in entries:
            subject = f"field.{key}.{entry}"
            names = [name for name in sorted(random) if _entry_for(name, entries) == entry]
            if not names:
                kind = "field-shared" if entry in WITHOUT_FIELD else "field-unused"
                yield finding(kind, subject, variables=[entry])
            for name in names:
                group = group_of[name]
                kernel = kernel_of(settings, group)
                used = kernel.length if key == "correlation_length" else getattr(kernel, key)
                if key == "local_share" and read.isdisjoint(group):
                    yield finding("field-unread", subject, variables=[name])
                elif key != "correlation_length" and math.isinf(kernel.length):
                    yield finding("field-endless", subject, variables=[name])
                elif used != _stated(name, entries):
                    yield finding("field-grouped", subject, variables=group, used=used)

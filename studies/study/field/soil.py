"""The study's fields, and its sections given the measurements."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from distributions import Distribution, Joint
from distributions.fields.kriging import Kriging, Readings
from distributions.fields.left_out import roughened
from limitstates.arrays import Array

from ...errors import InputError
from ...files import limits
from ...files.maps.lines import SectionLines
from ..drafting.gather import Drafts
from ..fields import Field
from ..kernels import WITHOUT_FIELD, groups_of, idle_entries, kernel_of, stated_local_share
from ..keys import Settings
from ..model import Section, every_scenario
from .condition import conditioned
from .far_news import warn_of_far_news
from .places import why_no_places
from .scores import Scored, mixed, scored
from .slips import warn_of_slips
from .spots import Source, on_the_dike
from .summary import summaries
from .table import measured_in, measurements_in


def _random(sections: Sequence[Section]) -> dict[str, Distribution]:
    """The variables that are used and uncertain somewhere, each as it is where that is first so."""
    scenarios = every_scenario(sections)
    inputs = dict.fromkeys(each for s in scenarios for each in s.inputs if each.name in s.used)
    return {i.name: i.distribution for i in reversed(inputs) if not i.distribution.is_constant}


def _normal_correlation(settings: Settings, group: Mapping[str, Distribution]) -> Array:
    stated = (each for each in settings.correlations if group.keys() >= set(each.variables))
    factor = Joint(
        group, correlation={each.variables: each.coefficient for each in stated}
    ).cholesky
    return factor @ factor.T


def _kriging(
    settings: Settings, marginals: Mapping[str, Distribution], own: Sequence[Scored], source: Source
) -> Kriging:
    """Of one measured variable and those that are correlated with it."""
    group, names = tuple(marginals), " and ".join(marginals)
    if not set(WITHOUT_FIELD).isdisjoint(group):
        raise InputError(
            f"{names} are correlated, but only some of them vary along the dike; remove that "
            "correlation, or their measurements"
        )
    if len(own) > limits.READINGS:
        raise InputError(
            f"{names} are correlated, and their {len(own):,} readings are over the limit of "
            f"{limits.READINGS:,}; average those that lie together, or split the stretch"
        )
    rows = ((s.chainage, s.score, s.error, group.index(s.measurement.variable)) for s in own)
    readings, kernel = Readings.of(*zip(*rows, strict=True)), kernel_of(settings, group)
    kriging = Kriging(kernel, readings, _normal_correlation(settings, marginals))
    if stated_local_share(settings, group) is None:
        kriging = roughened(kriging)
    if kriging.kernel != kernel:
        first = [own[0].measurement.spot.row]
        source.warn("readings-rough", first, group, share=kriging.kernel.local_share)
    return kriging


def _differ_by_scenario(sections: Sequence[Section], group: Sequence[str]) -> bool:
    found = (mixed(point, name) for s in sections for point in s.cross_sections for name in group)
    return any(each and not each.mixture.is_single for each in found)


def _with_measurements(
    settings: Settings, sections: Sequence[Section], lines: SectionLines | None, source: Source
) -> tuple[list[Section], Field]:
    random = _random(sections)
    field, measurements = (
        Field.prior(settings, random),
        measurements_in(source.table, source.problems),
    )
    source.warn("readings-empty", (row for row in source.table.rows if not any(measured_in(row))))
    if not measurements:
        return list(sections), field
    if reason := why_no_places(settings, sections):
        raise InputError(f"cannot be placed along the dike, as {reason}; change that")
    measurements = on_the_dike(measurements, sections, lines, source)
    warn_of_slips(measurements, sections, source)
    readings = scored(measurements, sections, source)
    source.problems.raise_if_any()
    krigings, by_group, telling = {}, {}, {}
    for group in groups_of(settings, random):
        if own := [each for each in readings if each.measurement.variable in group]:
            marginals = {name: random[name] for name in group}
            krigings[group], by_group[group] = _kriging(settings, marginals, own, source), own
            field = field.given(group, krigings[group])
            if _differ_by_scenario(sections, group):
                telling[group] = own
                if len(group) > 1:
                    source.warn("readings-correlated", [own[0].measurement.spot.row], group)
    done = conditioned(sections, krigings)
    warn_of_far_news(settings, done, telling, source)
    found = (summaries(by_group[group], each, done, source) for group, each in krigings.items())
    return done, replace(field, measured=tuple(each for own in found for each in own))


def soil_of(
    drafts: Drafts, sections: Sequence[Section], lines: SectionLines | None
) -> tuple[list[Section], Field]:
    """The sections, before any works, given the measurements; and the fields that join them."""
    keys, sources, problems, random = (
        drafts.keys,
        drafts.sources,
        drafts.problems,
        _random(sections),
    )
    done, field = list(sections), Field.prior(keys, random)
    if drafts.measurements and keys.tables.measurements:
        label = sources.label(sources.locate(keys.tables.measurements.file))
        is_frame = drafts.measurements.row_labels is not None
        source = Source(
            drafts.measurements, drafts.measurements.label if is_frame else label, sources, problems
        )
        with problems.at(drafts.measurements.label):
            done, field = _with_measurements(keys, sections, lines, source)
        problems.raise_if_any()
    for found in idle_entries(keys, random, [each.variable for each in field.measured]):
        sources.warn(found)
    return done, field

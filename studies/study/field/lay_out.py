"""Completed sections laid along the chainage, given their places, and cut."""

from collections.abc import Sequence

from ..drafting.chainage import placed
from ..drafting.inherit import Completer
from ..model import Section
from .cut import cut
from .lines import uncut_names
from .places import check_chainages, doubts_about_places, with_places
from .spacing import doubts_about_exit_points, spacing_of


def laid_out(sections: Sequence[Section], completer: Completer) -> list[Section]:
    keys, sources, problems = completer.keys, completer.sources, completer.problems
    drafts = list(completer.drafts.sections.values())
    starts = [each.keys.start_chainage for each in drafts]
    done = placed(sections, starts, sources)
    spacing, doubts = spacing_of(keys, done)
    done = with_places(done, spacing)
    if all(each.length for each in done):  # else a length is at fault, and the chainages with it
        for section, draft in zip(done, drafts, strict=True):
            check_chainages(section, draft.observations, problems)
    differ = keys.assembly == "field" or bool(keys.longest_section or keys.tables.measurements)
    doubts += doubts_about_places(done, places_differ=differ)
    doubts += doubts_about_exit_points(keys, done)
    for found in doubts:
        sources.warn(found)
    if keys.longest_section is not None:
        if problems.count:  # the parts, and so their names, cannot be known
            return done
        with problems.at(f"{completer.drafts.file}, longest_section"):
            done = cut(keys, done, spacing, completer.in_part, sources)
    if completer.drafts.complete:
        completer.check_names([*dict.fromkeys([*uncut_names(done), *(s.name for s in done)])])
    return done

"""Completed sections laid along the chainage, given their places, and cut."""

from collections.abc import Sequence

from ..drafting.chainage import placed
from ..drafting.inherit import Completer
from ..model import Section
from .cut import cut
from .lines import uncut_names
from .places import check_chainages, doubts_about_places, with_places


def laid_out(sections: Sequence[Section], completer: Completer) -> list[Section]:
    keys, sources, problems = completer.keys, completer.sources, completer.problems
    drafts = list(completer.drafts.sections.values())
    starts = [each.keys.start_chainage for each in drafts]
    done = with_places(keys, placed(sections, starts, sources))
    if all(each.length for each in done):  # else a length is at fault, and the chainages with it
        for section, draft in zip(done, drafts, strict=True):
            check_chainages(section, draft.observations, problems)
    differ = keys.assembly == "field" or bool(keys.longest_section or keys.tables.measurements)
    for found in doubts_about_places(done, places_differ=differ):
        sources.warn(found)
    if keys.longest_section is not None:
        if problems.count:  # the parts, and so their names, cannot be known
            return done
        with problems.at(f"{completer.drafts.file}, longest_section"):
            done = cut(keys, done, completer.in_part, sources)
    if completer.drafts.complete:
        completer.check_names([*dict.fromkeys([*uncut_names(done), *(s.name for s in done)])])
    return done

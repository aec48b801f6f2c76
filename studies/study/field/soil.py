"""The study's fields, and its sections given the measurements."""

from collections.abc import Sequence

from ...files.maps.lines import SectionLines
from ..drafting.gather import Drafts
from ..fields import Field
from ..kernels import idle_entries
from ..model import Section, every_scenario


def _random(sections: Sequence[Section]) -> set[str]:
    """The variables that are used and uncertain somewhere."""
    inputs = {each for s in every_scenario(sections) for each in s.inputs if each.name in s.used}
    return {each.name for each in inputs if not each.distribution.is_constant}


def soil_of(
    drafts: Drafts, sections: Sequence[Section], lines: SectionLines | None
) -> tuple[list[Section], Field]:
    random = _random(sections)
    for found in idle_entries(drafts.keys, random, ()):
        drafts.sources.warn(found)
    return list(sections), Field.prior(drafts.keys, random)

"""What was seen on the dike, and what it did to a section's pf, in sentences."""

from collections.abc import Iterator

from ..schema import ObservationResult, SectionResult, StoredResult
from ..views import by_weight
from .numbers import compared, in_prose

_MOST_SECTIONS, _MOST_BOILS = 3, 3  # that are described one by one
_UNCHANGED = 0.01  # a relative change of pf


def _boils(section: SectionResult) -> list[ObservationResult]:
    return [each for each in section.observations if each.kind == "boil"]


def _where_and_when(boil: ObservationResult) -> str:
    where = "" if boil.chainage is None else f"at chainage {boil.chainage:g} m "
    if boil.exit_point:
        where = f"at exit point {boil.exit_point} "
    return f"{where}with the water at {boil.water_level:.2f} m"


def boil_sentences(section: SectionResult) -> Iterator[str]:
    """Where and at what level this section boiled, and what its history does to its pf."""
    if not (boils := sorted(_boils(section), key=lambda each: each.water_level)):
        return
    seen = in_prose(list(dict.fromkeys(map(_where_and_when, boils))), _MOST_BOILS)
    what = f"{len(boils):,} sand boils were" if boils[1:] else "A sand boil was"
    yield f"{what} seen in section {section.name}, {seen}."
    before, after = section.prior_cross_section_pf, section.cross_section_pf
    if not (before and after):
        return
    if abs(after / before - 1) >= _UNCHANGED:
        yield f"With its whole history, that section's chance is {compared(after, before)}."
        return
    yield "That section's chance is the same with its history as without."
    yield (
        "A boil is not yet a pipe through the dike. Where it boiled, the dike comes out no weaker "
        "than its weakest place was already taken to be."
    )


def boils_paragraph(result: StoredResult) -> str:
    """The boils of the whole stretch, the weakest sections first; empty if none was seen."""
    boiled = [each for each in by_weight(result) if _boils(each)]
    said = [sentence for each in boiled[:_MOST_SECTIONS] for sentence in boil_sentences(each)]
    if rest := [each.name for each in boiled[_MOST_SECTIONS:]]:
        said.append(f"Boils were also seen in section{'s' if rest[1:] else ''} {in_prose(rest)}.")
    return " ".join(said)

"""The length of sections that give their start and their end, and how those fit together."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...errors import InputError
from ...files.phrases import listed
from ...findings import Finding, finding
from ...problems import Problems
from ..keys import SectionKeys
from .drafts import Draft

_SLACK = 1.0  # m, as chainages in km have three decimals
# In km without that unit, no section would reach this; in metres, hardly any stays under it.
SHORTEST = 20.0
_TINY = 3.0  # m; a section as short is a slip even among long ones
_LONGEST = 1e6  # m, as for the key `length`


def _length(keys: SectionKeys) -> float:
    start, end = keys.start_chainage, keys.end_chainage
    assert end is not None
    if start is None:
        raise InputError("end_chainage needs a start_chainage; add that, or give the length")
    if not 0 < (length := round(end - start, 6)) <= _LONGEST:
        raise InputError(
            f"end_chainage ({end:.10g} m) must lie beyond start_chainage ({start:.10g} m), by at "
            f"most {_LONGEST / 1e3:.0f} km; swap them, or check their unit"
        )
    if keys.length is not None and abs(keys.length - length) > _SLACK:
        raise InputError(
            f"length is {keys.length:.10g} m, but from start_chainage to end_chainage is "
            f"{length:.10g} m; correct one, or leave out the length or the end"
        )
    return keys.length or length


def give_lengths(sections: Sequence[Draft], problems: Problems) -> None:
    """Set the length of each section that has an `end_chainage`."""
    ended = [each for each in sections if each.keys.end_chainage is not None and not each.broken]
    derived = [each for each in ended if each.keys.length is None]
    for section in ended:
        section.broken = True
        with problems.at(section.place):
            section.keys = section.keys.model_copy(update={"length": _length(section.keys)})
            section.broken = False
    lengths = [each.keys.length for each in derived if not each.broken]
    if lengths and max(lengths) < SHORTEST:
        problems.add(
            derived[0].place,
            f"from start_chainage to end_chainage, no section is over {max(lengths):.3g} m long. "
            "If they are in km, say so, as in the header 'start_chainage [km]'; else give the "
            "length as well",
        )


def _starts_in_km(sections: Sequence[Draft]) -> bool:
    """Whether most sections would start where the one before ends, were their starts in km."""
    placed = sorted(
        (each.keys.start_chainage, each.keys.length)
        for each in sections
        if each.keys.start_chainage is not None and each.keys.length >= SHORTEST
    )
    fits = [0.5 < 1e3 * (then - start) / size < 2 for (start, size), (then, _) in pairwise(placed)]
    return 2 * sum(fits) > len(fits)


def unmarked_kilometres(sections: Sequence[Draft]) -> Iterator[Finding]:
    """Findings of lengths and chainages that look like km. Release 1.1 opened such studies."""
    sized = [each for each in sections if each.keys.length]
    are_all_short = all(each.keys.length < SHORTEST for each in sized)
    if short := [each for each in sized if are_all_short or each.keys.length < _TINY]:
        texts = {"sections": listed(each.name for each in short)}
        yield finding("sections-in-km", texts=texts, longest=max(e.keys.length for e in short))
    if _starts_in_km(sized):
        yield finding("starts-in-km")


def gaps_and_overlaps(sections: Sequence[Draft]) -> Iterator[Finding]:
    """Findings where sections do not meet. Without any end, each start may count from its own 0."""
    if all(each.keys.end_chainage is None for each in sections):
        return
    placed = [e for e in sections if e.keys.start_chainage is not None and e.keys.length]
    found: dict[str, list[tuple[str, float]]] = {"sections-gap": [], "sections-overlap": []}
    furthest, reach = None, 0.0
    for section in sorted(placed, key=lambda each: each.keys.start_chainage):
        start = section.keys.start_chainage
        end = start + section.keys.length
        if furthest and abs(start - reach) > _SLACK:
            kind = "sections-gap" if start > reach else "sections-overlap"
            size = abs(start - min(reach, end))
            found[kind].append((f"{furthest.name} and {section.name} ({size:.6g} m)", size))
        if furthest is None or end > reach:
            furthest, reach = section, end
    for kind, pairs in found.items():
        if pairs:
            texts = {"sections": listed(names for names, _ in pairs)}
            yield finding(kind, texts=texts, length=sum(size for _, size in pairs))

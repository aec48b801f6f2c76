"""The ways to assemble sections into a stretch, by name and compared."""

from typing import NamedTuple

from ..schema import StretchResult
from .numbers import compared


class Assembly(NamedTuple):
    words: str  # as in "with independent sections"
    meaning: str


ASSEMBLIES = {
    "independent": Assembly(
        "independent sections",
        "Each piece of dike has a flood and a model error of its own. This is the Dutch rule.",
    ),
    "shared": Assembly(
        "one shared river",
        "All pieces meet the same flood and the same model error. Each has its own soil.",
    ),
    "field": Assembly(
        "a continuous soil",
        "The flood and the model error are shared too. The soil changes gradually along the "
        "dike, so places near each other tend to fail together.",
    ),
}


def meaning_of(assembly: str, stretch: StretchResult) -> str:
    """What an assembly assumes, and for a field that decides, how a history enters it."""
    meaning = ASSEMBLIES[assembly].meaning
    if assembly == stretch.assembly == "field" and stretch.prior_pf is not None:
        meaning += (
            " The dike's history ties places together, so the figures of whole sections and of the "
            "stretch are also corrected by drawing that soil many times."
        )
    return meaning


def pf_by_assembly(stretch: StretchResult) -> dict[str, float]:
    """The stretch's pf under each assembly that was computed."""
    stored = {
        "independent": stretch.independent_pf,
        "shared": stretch.shared_pf,
        "field": stretch.field_pf,
    }
    stored[stretch.assembly] = stretch.pf  # release 1.0 stored only this
    return {name: pf for name, pf in stored.items() if pf is not None}


def assembly_sentences(stretch: StretchResult) -> list[str]:
    """Which assembly counts, and how the others compare with it."""
    own = ASSEMBLIES[stretch.assembly].words
    role = "decides the verdict" if stretch.required_pf else "is the one reported"
    others = [
        f"With {ASSEMBLIES[name].words}, pf is {compared(pf, stretch.pf)}."
        for name, pf in pf_by_assembly(stretch).items()
        if name != stretch.assembly and pf and stretch.pf  # a 0 only says that no sample failed
    ]
    return [f"The figure with {own} {role}.", *others]

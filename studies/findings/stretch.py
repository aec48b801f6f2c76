"""Kinds of finding about the dike's history and the assembly of the stretch."""

from .kind import Kind

KINDS = {
    "ruled-out": Kind(
        "warning",
        "Scenario {detail} cannot have survived or shown what was seen, so it has weight 0.",
        effect="neither",
    ),
    "contradiction": Kind(
        "critical",
        "{subject} had a probability of only {chance:.2g}, so it casts doubt on the inputs or the "
        "model.",
        lambda numbers: -numbers["chance"],
    ),
    "no-record": Kind(
        "warning",
        "At so high a pf, the floods that the dike survived are telling. If it has stood "
        "for decades, give the highest level that it survived as survived_level.",
        effect="less safe",
    ),
    "sum-fails": Kind(
        "critical",
        "Every section passes, but the stretch does not: many short sections add up to more than "
        "the limit for one cross-section allows for.",
        effect="neither",
    ),
    "assemblies-differ": Kind(
        "critical",
        "The verdict depends on the assembly: {subject} with independent sections (pf "
        "{independent:.2e}), and {detail} with one shared river (pf {shared:.2e}).",
    ),
    "not-shared": Kind(
        "note", "There is no pf for a shared river, as {subject}.", effect="neither"
    ),
    "rough-shared": Kind(
        "warning", "The pf for a shared river is rough: its grid misses pf by {error:.0%}."
    ),
}

"""Kinds of finding about the dike's history and the assembly of the stretch."""

from itertools import permutations

from .kind import Case, Effect, Kind, Values

_UNLIKELY = {
    "survived": "The survival",
    "seen": "What was observed",
    "stretch": "That the whole stretch survived",
    "calibrated": "By the calibrated model, that the whole stretch survived",
}
_ASSEMBLIES = {
    "independent": "independent pieces",
    "shared": "one shared river",
    "field": "the soil as a field",
}


def _beside_the_other_assembly(found: Values) -> Effect:
    if "own" not in found.numbers:  # release 1.1 did not store which of the two was the study's
        return "either"
    return "safer" if found.numbers["own"] < found.numbers["other"] else "less safe"


KINDS = {
    "scattered-heads": Kind(
        "critical",
        "The head readings scatter {times:.1f} times as much about a straight line as their sd "
        "allows, so they count for too much. Raise their sd, or leave out faulty ones.",
        lambda numbers: numbers["times"],
    ),
    "rough-tables": Kind(
        "critical",
        "",
        lambda numbers: numbers["error"],
        cases={
            case: Case(
                f"The pf with {name} is rough: its finest tables may be {{error:.0%}} off. Its "
                "interval covers that."
            )
            for case, name in _ASSEMBLIES.items()
        },
    ),
    "chain-corrected": Kind(
        "warning",
        "A history tells of the soil around it too. That changes the stretch's pf by a factor of "
        "{factor:.2g}, which it and its sections include. Single places and cross-sections do not.",
        effect=lambda found: "safer" if found.numbers["factor"] > 1 else "less safe",
        cases={
            "own-model": Case(
                "With your model, drawn fields change the stretch's pf by a factor of "
                "{factor:.2g}, which it and its sections include. Single places and "
                "cross-sections do not."
            )
        },
    ),
    "own-model-unchecked": Kind(
        "warning",
        "Drawn fields could not check the field's pf under your model. If its head rises and falls "
        "again with one variable, pf may lie far above its interval.",
    ),
    "chain-unchecked": Kind(
        "warning",
        "Drawn fields could not settle how the history bears on the soil along the dike, so the "
        "interval of pf reaches {error:.0%} either way. Beside a weaker section that survived, pf "
        "can be over ten times too high.",
    ),
    "seen-unchecked": Kind(
        "critical",
        "Drawn fields could not settle how what was seen bears on the soil beside it. A boil or a "
        "high head may raise pf beyond its interval; assess the sections around it apart.",
    ),
    "ruled-out": Kind(
        "warning",
        "Scenario {detail} cannot have survived or shown what was seen, so it has no weight.",
        effect="neither",
    ),
    "contradiction": Kind(
        "critical",
        "{subject} had a probability of only {chance:.2g}, so it casts doubt on the inputs or the "
        "model.",
        lambda numbers: -numbers["chance"],
        cases={
            case: Case(
                f"{what} had a probability of only {{chance:.2g}}, so it casts doubt on the inputs "
                "or the model."
            )
            for case, what in _UNLIKELY.items()
        },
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
        cases={
            "field": Case(
                "Every section passes, but the stretch does not: along the dike, the places add up "
                "to more than the limit for one cross-section allows for."
            )
        },
    ),
    "assemblies-differ": Kind(
        "critical",
        "The verdict depends on the assembly: {subject} with independent sections (pf "
        "{independent:.2e}), and {detail} with one shared river (pf {shared:.2e}).",
        cases={
            f"{own}, {other}": Case(
                f"The verdict depends on the assembly: {{own_verdict}} with {_ASSEMBLIES[own]} (pf "
                f"{{own:.2e}}), and {{verdict}} with {_ASSEMBLIES[other]} (pf {{other:.2e}})."
            )
            for own, other in permutations(_ASSEMBLIES, 2)
        },
        effect=_beside_the_other_assembly,
    ),
    # Only in results of release 1.1, whose tables were not refined.
    "rough-shared": Kind(
        "warning", "The pf for a shared river is rough: its grid misses pf by {error:.0%}."
    ),
}

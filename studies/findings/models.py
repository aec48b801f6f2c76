"""Kinds of finding about the models and their priors."""

from limitstates.catalogue import MODELS

from .kind import Case, Kind

_BIAS = (
    "In tests, {subject} gives {detail}. That is unsafe, unless the inputs or {variables} allow "
    "for it."
)

KINDS = {
    "model-bias": Kind(
        "critical",
        _BIAS,
        effect="safer",
        cases={
            name: Case(_BIAS.replace("{detail}", model.unsafe_bias))
            for name, model in MODELS.items()
            if model.unsafe_bias
        },
    ),
    # The same warning in results of release 1.0, which stored only its sentence.
    "stored-bias": Kind("critical", "{subject}", effect="safer"),
    "calibration": Kind(
        "warning",
        "The measured priors rest on 32 tests in six series, none longer than 15 m and only two "
        "with an open exit. A real dike lies beyond them.",
    ),
    "own-constants": Kind(
        "critical",
        "The study gives its own {variables}, but takes the model factor that was fitted with the "
        "measured ones. Leave them out, or give a model factor that goes with them.",
    ),
    "own-model-factor": Kind(
        "warning",
        "The study gives its own {variables}, so the measured one for {subject} and its exit type "
        "are not used. At a hole through a cover, tests gave 0.7 of the head at an open exit.",
    ),
    "fast-path": Kind(
        "warning",
        "The fast path is off by {error:.2%}; set fast_path = false in [solver].",
        lambda numbers: numbers["error"],
    ),
    "few-measurements": Kind(
        "critical",
        "{share:.0%} of a scenario's pf rests on the far tail of only {count:.0f} samples of "
        "{variables}: the design point is {value}. Measure more, or bound the distribution.",
        lambda numbers: numbers["share"],
    ),
    "flood": Kind(
        "warning",
        "pf takes credit for floods that end before a pipe has grown through. The law of growth "
        "was fitted to laboratory tests, with a scatter of up to a factor 3.",
    ),
    "flood-base": Kind(
        "note", "Floods rise from the exit level, as flood.base_level is not given."
    ),
    "flood-survived": Kind(
        "warning",
        "A survived level is taken as the peak of a flood with the study's shape and duration. If "
        "that flood was shorter than those to come, it proves less.",
        effect="safer",
        cases={
            "own-duration": Case(
                "A survived level is taken as the peak of a flood like those to come, with a "
                "duration drawn as theirs is. A shorter flood proves less; give its duration as "
                "survived_duration if it is known."
            ),
            "same-shape": Case(
                "A survived level is taken as the peak of a flood with the shape of the study's "
                "file. If that flood was shorter than those to come, it proves less."
            ),
        },
    ),
    "flood-cut": Kind(
        "critical",
        "The flood's file {subject} at {share:.0%} of its height. A pipe also grows on the limb "
        "that is missing, so pf may be far too low; give the whole flood.",
        effect="safer",
    ),
    "flood-pipe": Kind(
        "warning",
        "With {variables} above 0, however little, the cover counts as broken and uplift no longer "
        "protects. So pf can be higher than if a pipe needed no time.",
        effect="less safe",
    ),
}

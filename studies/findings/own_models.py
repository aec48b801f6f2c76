"""Kinds of finding about a model that the user brings. The subject is its name."""

from .kind import Case, Kind

_TAKES = "The study does not give {variables}, so {subject} takes "

KINDS = {
    "own-model": Kind(
        "critical",
        "The model {subject} is the user's own, and sandboil has not validated it. Whoever relies "
        "on this result needs other evidence that the model agrees with tests.",
    ),
    "own-model-error": Kind(
        "warning",
        "No model factor was fitted for {subject}, so it gets that of Dutch practice: lognormal, "
        "with mean {mean:.3g} and sd {sd:.3g}. Tests scatter at least twice as much around "
        "Sellmeijer's models. Give a model_factor that goes with this model.",
    ),
    "own-model-exact": Kind(
        "warning",
        "The model {subject} has no model factor, so it is taken to be without error.",
        effect="safer",
    ),
    "own-model-priors": Kind(
        "critical",
        _TAKES + "priors that were meant for other models.",
        cases={
            "thesis": Case(
                _TAKES + "the thesis's priors. With those, Sellmeijer's models give 2 to 4 times "
                "the measured head. Give values that go with this model.",
                "safer",
            ),
            "measured": Case(
                _TAKES + "the measured priors. Those were fitted together with the model factors "
                "of the built-in models, which it does not get. Give values that go with it."
            ),
        },
    ),
    "own-model-bound": Kind(
        "warning",
        "The model {subject} keeps the {variables} that functools.partial binds. What the study "
        "gives or assumes for that does not reach it; to use the study's, do not bind it.",
    ),
    "own-default-assumed": Kind(
        "critical",
        "The default of {variables} in {subject} is not used: a prior takes its place. To use "
        "your value, give it in the study or bind it with functools.partial.",
    ),
    "own-default-given": Kind(
        "note",
        "The default of {variables} in {subject} is not used where the study gives a value, or "
        "one follows from what it gives.",
        effect="neither",
    ),
    "own-model-replaced": Kind(
        "warning", "The study file names the model {detail}, but {subject} was given in its place."
    ),
}

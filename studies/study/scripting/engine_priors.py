"""The priors of a study, for a script that calls the engines itself."""

import warnings
from collections.abc import Iterable

from distributions import Distribution
from limitstates import LimitState
from limitstates.margin import requirements
from limitstates.model import ModelLike
from limitstates.variables import VARIABLES, unknown_name

from ...errors import StudyError
from ..physics import with_priors
from ..priors import CALIBRATED, EXIT_TYPES, MODEL_ERRORS, prior


def prior_distributions(
    model: ModelLike | LimitState,
    *,
    priors: str,
    exit_type: str = "unknown",
    given: Iterable[str] = (),
) -> dict[str, Distribution]:
    """What a study would assume for the variables of a model, as distributions for a `Joint`.

    Args:
        model: A `LimitState`, or anything that one takes as its model.
        priors: "measured", which were fitted to laboratory tests, or "thesis", with which
            Sellmeijer's models give 2 to 4 times the measured head.
        exit_type: "open", "hole" or "unknown". It sets the measured model factor. A model without
            one, such as your own, gets the factor of Dutch practice: mean 1 and sd 0.12.
        given: The names of the variables that you supply, or your dict of them. They get no prior,
            and neither does what follows from them.

    Returns:
        A distribution for each variable that the model uses and that has a prior, in the
        variable's unit. Those of the site, such as the seepage length, have none.

    Raises:
        StudyError: If the priors, the exit type or a variable is unknown.

    Examples:
        >>> from studies import prior_distributions
        >>> assumed = prior_distributions("design-formula", priors="measured", exit_type="open")
        >>> print(*assumed)
        cover_thickness drag_factor model_factor reference_bedding_angle weight_ratio
        >>> print(f"{assumed['model_factor'].median:.2f}")
        1.50
    """
    state = model if isinstance(model, LimitState) else LimitState(model)
    names = frozenset([given] if isinstance(given, str) else given)
    choices = [
        ("priors", priors, ["measured", "thesis"]),
        ("exit type", exit_type, list(EXIT_TYPES)),
        *(("variable", name, list(VARIABLES)) for name in sorted(names)),
    ]
    if unknown := [
        unknown_name(kind, str(n), known) for kind, n, known in choices if n not in known
    ]:
        raise StudyError(*unknown)
    used = requirements(state, with_priors(names, priors, state._ends)).used
    has_measured_factor = priors == "measured" and state.model in MODEL_ERRORS
    if exit_type != "unknown" and priors == "measured" and not has_measured_factor:
        warnings.warn(f"{state.model} has no model factor by exit type", stacklevel=2)
    if exit_type != "unknown" and priors == "thesis":
        warnings.warn("the thesis's priors do not depend on the exit type", stacklevel=2)
    own = sorted(used & names & set(CALIBRATED))
    if has_measured_factor and own and "model_factor" not in own:
        warnings.warn(
            f"the measured model factor was not fitted with your {' and '.join(own)}", stacklevel=2
        )
    return {
        name: prior(name, priors=priors, model=state.model, exit_type=exit_type).distribution
        for name in sorted(used - names)
    }

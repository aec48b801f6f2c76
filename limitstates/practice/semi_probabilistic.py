"""The calibration that turns a factor of safety into a reliability index."""

import numpy as np
from scipy.special import ndtri

from ..arrays import Value, formula, require

# a, b and c of β = (ln(F/a) + b βn)/c. The piping row holds for the 2011 rule only.
CALIBRATION = {
    "uplift": (0.48, 0.27, 0.46),
    "heave": (0.37, 0.30, 0.48),
    "piping": (1.04, 0.43, 0.37),
}

# The factor of safety is taken at these quantiles, and at these values unless others are given.
QUANTILES = {
    "seepage_length": 0.05,
    "grain_size": 0.05,
    "cover_thickness": 0.05,
    "cover_unit_weight": 0.05,
    "exit_level": 0.05,
    "ground_level": 0.05,
    "polder_level": 0.05,
    "critical_heave_gradient": 0.05,
    "transmissivity": 0.95,
    "conductivity": 0.95,
    "intrinsic_permeability": 0.95,
    "permeability_ratio": 0.95,
    "aquifer_thickness": 0.95,
    "response_factor": 0.95,
}
FIXED_VALUES = {"model_factor": 1.0, "uplift_model_factor": 1.0, "critical_heave_gradient": 0.3}


@formula(signed=("factor_of_safety",))
def calibrated_beta(mechanism: str, *, factor_of_safety: Value, norm: Value) -> Value:
    """The reliability index that Dutch practice reads from a factor of safety.

    Args:
        mechanism: "uplift", "heave" or "piping".
        factor_of_safety: Resistance over load, at characteristic values.
        norm: The allowed annual probability of flooding.

    Returns:
        β, for one year.

    Examples:
        >>> from limitstates.practice import calibrated_beta
        >>> found = calibrated_beta("piping", factor_of_safety=1.3, norm=1e-4)
        >>> print(f"{found:.3g}")
        4.93
    """
    require(mechanism in CALIBRATION, f"mechanism must be one of {', '.join(CALIBRATION)}")
    require(norm < 1, "norm must be a probability below 1")
    reference, weight, spread = CALIBRATION[mechanism]
    with np.errstate(divide="ignore"):
        logarithm = np.log(np.maximum(factor_of_safety, 0) / reference)
    return (logarithm - weight * ndtri(norm)) / spread

"""The predictive distribution of a soil property from a few measurements."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..marginals.student import LogStudentT, StudentT
from ..parameters import finite, positive, require


def fit_sample(
    values: ArrayLike,
    *,
    family: Literal["normal", "lognormal"] = "lognormal",
    target: Literal["point", "mean"] = "point",
) -> StudentT | LogStudentT:
    """Fit a few measurements of a soil property, with the uncertainty of their mean and sd.

    Args:
        values: The n measurements, in any unit.
        family: "normal" or "lognormal".
        target: "point" describes the value at one new place, with scale s √(1 + 1/n). "mean"
            describes the layer's mean (its geometric mean if lognormal), with scale s/√n; that
            holds only for independent samples spread over the layer.

    Returns:
        Student's t with n − 1 degrees of freedom, of the value or of its logarithm.

    Examples:
        >>> from distributions import fit_sample
        >>> sand = fit_sample([0.18, 0.21, 0.25, 0.22, 0.30])
        >>> print(f"{sand.median:.3f} {sand.ppf(0.05):.3f}")
        0.229 0.146
    """
    require(family in ("normal", "lognormal"), "family must be 'normal' or 'lognormal'")
    require(target in ("point", "mean"), "target must be 'point' or 'mean'")
    logarithmic = family == "lognormal"
    data = np.ravel(np.log(positive("values", values)) if logarithmic else finite("values", values))
    count = len(data)
    require(count >= 3, f"a fit needs 3 or more measurements, not {count}")
    require(np.ptp(data) > 0, "all measurements are equal, so there is no spread to fit")
    scale = data.std(ddof=1) * np.sqrt(1 / count + (target == "point"))
    if logarithmic:
        return LogStudentT(median=np.exp(data.mean()), log_scale=scale, dof=count - 1)
    return StudentT(location=data.mean(), scale=scale, dof=count - 1)

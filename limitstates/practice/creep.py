"""The empirical rules of Bligh and Lane. Lengths and heads in m."""

import numpy as np

from ..arrays import Value, formula, require
from ..variables import unknown_name

# Where the sources give a range, the safe end is taken.
SOIL_TABLES = {
    "bligh_ratio": {
        "silty sand": 18.0,
        "fine sand": 15.0,
        "coarse sand": 12.0,
        "gravel and sand": 9.0,
    },
    "lane_ratio": {
        "very fine sand": 8.5,
        "silt": 8.5,
        "fine sand": 7.0,
        "medium sand": 6.0,
        "coarse sand": 5.0,
        "fine gravel": 4.0,
        "medium gravel": 3.5,
        "coarse gravel": 3.0,
        "boulders": 2.5,
        "soft to medium clay": 3.0,
        "hard clay": 1.8,
        "hardpan": 1.6,
    },
}


def creep_ratio(variable: str, soil: str) -> float:
    """Look up Bligh's or Lane's ratio of a soil.

    Args:
        variable: "bligh_ratio" or "lane_ratio".
        soil: Its name, such as "fine sand".

    Returns:
        The seepage length that each metre of head needs, in m/m.

    Raises:
        ValueError: If the soil is not in the table. The message lists those that are.

    Examples:
        >>> from limitstates.practice import creep_ratio
        >>> found = creep_ratio("bligh_ratio", "fine sand")
        >>> print(f"{found:.3g}")
        15
    """
    require(variable in SOIL_TABLES, unknown_name("creep ratio", variable, list(SOIL_TABLES)))
    table, name = SOIL_TABLES[variable], " ".join(soil.casefold().split())
    require(name in table, f"unknown soil {soil!r}; choose from {', '.join(table)}")
    return table[name]


@formula(signed=("x", "z"))
def weighted_creep_length(*, x: Value, z: Value) -> Value:
    """Lane's length along the underside of a structure.

    Parts steeper than 45° count in full and the others for a third.

    Args:
        x: The horizontal places of its corners in m, on the last axis.
        z: Their levels, in m.

    Returns:
        The weighted length, in m.

    Examples:
        >>> from limitstates.practice import weighted_creep_length
        >>> found = weighted_creep_length(x=[0, 0, 30, 30], z=[0, -2, -2, 0])
        >>> print(f"{found:.3g}")
        14
    """
    across, down = np.abs(np.diff(x)), np.abs(np.diff(z))
    return np.sum(np.hypot(across, down) * np.where(down > across, 1, 1 / 3), axis=-1)


def bligh_head(*, seepage_length: Value, bligh_ratio: Value) -> Value:
    return seepage_length / bligh_ratio


def lane_head(*, seepage_length: Value, lane_ratio: Value, vertical_length: Value = 0.0) -> Value:
    return (vertical_length + seepage_length / 3) / lane_ratio

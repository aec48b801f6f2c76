"""What is assumed for a variable that a model needs and the study leaves out."""

from typing import Any


def _lognormal(mean: float, sd: float) -> dict[str, Any]:
    return {"distribution": "lognormal", "mean": mean, "sd": sd}


# Parameters and their basis. A range in the thesis is read as the mean ± 2 sd.
PRIORS: dict[str, tuple[dict[str, Any], str]] = {
    "bedding_angle": ({"distribution": "normal", "mean": 56, "sd": 3.5}, "thesis: 49° to 63°"),
    "drag_factor": (_lognormal(3.5, 0.25), "thesis: 3 to 4"),
    "surface_factor": (
        {"distribution": "uniform", "lower": 0.35, "upper": 0.5},
        "thesis: 0.35 to 0.50",
    ),
    "weight_ratio": ({"value": 1.65}, "quartz"),
    "friction_angle": ({"value": 36}, "the thesis's laboratory sand"),
    "void_ratio": ({"value": 0.8}, "the thesis's laboratory sand"),
    "cover_thickness": ({"value": 0}, "no cover, the safe side"),
    "response_factor": ({"value": 1}, "no damping, the safe side"),
    "model_factor": (_lognormal(1, 0.12), "Dutch practice"),
    "uplift_model_factor": (_lognormal(1, 0.1), "Dutch practice"),
    "critical_heave_gradient": (_lognormal(0.5, 0.1), "Dutch practice"),
    "bligh_ratio": ({"value": 18}, "silty sand, Bligh's weakest soil"),
    "lane_ratio": ({"value": 8.5}, "very fine sand, Lane's weakest soil"),
    "vertical_length": ({"value": 0}, "no cut-off, the safe side"),
    "shear_coefficient": ({"value": 98.1}, "Lane's value, as used by Ojha et al."),
    "loading_coefficient": ({"value": 2}, "Bažant's value for sheet piles"),
}

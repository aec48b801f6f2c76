"""The warnings of the engines, each worded once, under a key that never changes."""

WORDING = {
    # The search for the design point
    "kink": "The design point lies on a kink of g, where a plane fits the surface poorly.",
    "nan-at-medians": "g is NaN at the medians of the inputs.",
    "flat": "No design point was found: g levels off or jumps without passing through 0.",
    "too-far": "No design point was found: g keeps its sign out to beta {beta:g}.",
    "unfinished": "The search for the design point did not converge; try analyze.",
    "passed-nearer": "The search passed a nearer part of g = 0; use analyze.",
    "met-nan": "g is NaN at some points that the search tried.",
    "not-smooth": "g is not smooth at the design point, so its curvature is left out.",
    "too-curved": (
        "The surface curves so far towards the origin that SORM has no value; use analyze."
    ),
    "formulas-differ": (
        "The three SORM formulas disagree by over 25%, or not all exist; use analyze."
    ),
    "several-points": (
        "Several design points matter; pf counts all, alpha describes only the nearest."
    ),
    # Sampling
    "missed-target": (
        "Sampling stopped at a cov of {cov:.2%}, short of the {target_percent:g}% asked for."
    ),
    "no-failure": "No sample failed: all that is known is pf < {bound:.2g}.",
    "none-failed": "None of {samples:.0f} samples failed: all that is known is pf < {bound:.2g}.",
    "none-by-importance": (
        "Importance sampling met no failure: all that is known is pf < {bound:.2g}."
    ),
    "none-by-subsets": (
        "Subset simulation reached no failure: all that is known is pf < {bound:.2g}."
    ),
    "all-failed": "All {samples:.0f} samples failed: all that is known is pf > {least:.6g}.",
    "few-failed": "Only {failures:.0f} of {samples:.0f} samples failed, so pf is a rough guess.",
    "rough-interval": "With a cov of {cov:.0%} the interval itself is uncertain.",
    "nothing-uncertain": "No input is uncertain, so failure is certain or impossible.",
    "nan-in-tails": "g is NaN far in the tails; that counts as failure, {part:.1g} of pf.",
    "dominant-sample": "One sample dominates the error, so the true error may be larger.",
    "methods-differ": (
        "The methods disagree: {other_method} gives pf {other:.3g} and {method} {pf:.3g}. "
        "The interval covers both."
    ),
    # Sensitivity
    "rough-expansion": (
        "The expansion misses {error:.1%} of the variance, so its indices are rough; use sobol."
    ),
    "rough-indices": "Some indices are uncertain by ±{reach:.2f}.",
    "no-variance": "g does not vary, so no variable has any influence.",
    "one-outcome": "Only one outcome was found, so no variable is seen to influence it.",
}


class Doubt(str):
    """A warning that reads as its sentence, and keeps the key and the values that made it."""

    key: str
    values: dict[str, float | str]


def doubt(key: str, **values: float | str) -> Doubt:
    """The warning of this key, with the values that its wording names."""
    made = Doubt(WORDING[key].format_map(values))
    made.key, made.values = key, values
    return made

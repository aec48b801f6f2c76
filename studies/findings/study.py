"""Kinds of finding about a study as a whole: what is valid, but may not be what was meant."""

from distributions.fitting.extremes import DOUBTS

from .kind import Case, Kind

_NO_DURATION = "survived_duration is not used at {sections}"

KINDS = {
    "no-spread": Kind(
        "warning",
        "Given without a spread, and so taken as known exactly: {variables}. That usually makes pf "
        "too low.",
        effect="safer",
        for_author="Give your own spreads, or paste these usual ones under [variables], one to a "
        "line: {spreads}. A table's values then become the means; in a section, write "
        "{{ mean = … }} for a bare number.",
    ),
    "cov-percent": Kind(
        "critical",
        "The cov of {variables} is {cov:g}, so its sd is {cov:g} times its mean. If that is a "
        "percentage, write {meant:g}.",
        effect="less safe",
    ),
    "inputs-not-kept": Kind(
        "warning",
        "The results hold no copy of the study, so their folder has no inputs/ and no command that "
        "repeats the run. Keep what made the study. It cannot be saved: {detail}",
        effect="neither",
    ),
    "subsidence-cancelled": Kind(
        "warning",
        "The polder level cancels up to {share:.0%} of the subsidence by {year:.0f}, at "
        "{sections}: water that stands on the exit does not sink with the ground. If the polder "
        "level will be lowered too, give that rate as polder_level_fall.",
        lambda numbers: numbers["share"],
        effect="safer",
    ),
    "fall-without-polder": Kind(
        "warning",
        "polder_level_fall does nothing at {sections}, for lack of a polder_level. Give that "
        "level; or, if exit_level is the water in a ditch, give its fall as subsidence.",
        effect="safer",
    ),
    "head-stays": Kind(
        "note",
        "mean_exit_head stays as it is while the exit sinks, at {sections}. If that head sinks "
        "too, uplift and heave are less likely in later years than shown.",
        effect="less safe",
    ),
    "no-trend": Kind(
        "warning",
        "Nothing changes with the years: give water_level_rise or subsidence.",
        effect="safer",
    ),
    "head-series": Kind(
        "critical",
        "{subject} has {count:,.0f} head readings at one point. Each counts as independent, which "
        "those of a piezometer's series are not, so the head seems better known than it is. Give "
        "only the peak of each flood.",
    ),
    "duration-unused": Kind(
        "warning",
        f"{_NO_DURATION}.",
        cases={
            "no-shape": Case(f"{_NO_DURATION}: it needs a [flood] with a shape.", "neither"),
            "no-level": Case(
                f"{_NO_DURATION}: it needs the survived_level of that flood.", "neither"
            ),
            "higher-flood": Case(
                f"{_NO_DURATION}: an observation was made in a higher flood than survived_level, "
                "and that flood counts as the survived one. Give its level and its duration."
            ),
        },
    ),
    "graded-sand": Kind(
        "warning",
        "The sand's uniformity d60/d10 is up to {uniformity:.3g}, at {sections}. The model was "
        "calibrated in the laboratory on clean, uniform sand, and is in doubt above {limit:g}.",
        lambda numbers: numbers["uniformity"],
    ),
    "graded-samples": Kind(
        "warning",
        "In {subject}, {count:.0f} of {total:.0f} sieve curves have a uniformity d60/d10 above "
        "{limit:g}, up to {uniformity:.3g}. The models of backward erosion were calibrated in the "
        "laboratory on clean, uniform sand.",
        lambda numbers: numbers["uniformity"],
    ),
    "doubtful-samples": Kind(
        "warning",
        "{variables}: {count:.0f} samples are not clean, uniform sand; see `sandboil soil`.",
    ),
    "doubtful-fit": Kind(
        "warning",
        "{subject}: the fit is in doubt.",
        cases={key: Case(f"{{subject}}: {sentence}") for key, sentence in DOUBTS.items()},
    ),
    "fit-taken-as-exact": Kind(
        "warning",
        "{variables}: The uncertainty of the fit itself is not in pf; `sandboil fit` shows it.",
        effect="safer",
    ),
    "exit-beyond-hinterland": Kind(
        "warning",
        "In section {subject}, exit_distance ({distance:g} m) lies beyond hinterland_length "
        "({length:g} m), where the head is unknown. Both count from the inner toe; correct one of "
        "them.",
    ),
    "lines-unused": Kind(
        "warning", "No water_level_line names these lines: {lines}.", effect="neither"
    ),
    "weights-scaled": Kind(
        "warning",
        "The weights of {subject} sum to {total:g} and are scaled to 1.",
        effect="neither",
    ),
    "constant-correlated": Kind(
        "warning", "Where {subject} is constant its correlations do nothing.", effect="neither"
    ),
    "points-not-drawn": Kind(
        "warning",
        "The exit points of {subject} are not drawn, as these lie outside it: {points}. Give the "
        "section's start_chainage, or correct them.",
        effect="neither",
    ),
    "points-outside": Kind(
        "warning",
        "Section {subject} runs from chainage {start:.10g} to {end:.10g}, so these exit points are "
        "computed but not drawn: {points}. Correct their chainage or their section.",
        effect="neither",
    ),
}

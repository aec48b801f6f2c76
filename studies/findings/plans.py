"""Kinds of finding about works and plans."""

from .kind import Kind

KINDS = {
    # Only in results of release 1.1, which dropped most of the history after works.
    "works-record": Kind(
        "note",
        "After works other than a filter, survived levels and floods without a boil no longer "
        "count, as they tested the dike as it was. Uplift, boils and heads that were seen "
        "still do.",
        effect="less safe",
    ),
    "perfect-pile": Kind(
        "critical",
        "The sheet pile has no model factor of its own and no chance of a flaw, so its pf is a "
        "lower bound. Give its model_factor and failure_probability.",
        effect="safer",
    ),
    "plan-failed": Kind("critical", "The plan failed: {detail}", effect="neither"),
    "out-of-reach": Kind(
        "warning", "No seepage length is enough to reach the required pf.", effect="neither"
    ),
    "worthless-test": Kind(
        "note", "The model does not use {variables}, so testing it is worthless.", effect="neither"
    ),
    "no-plan": Kind(
        "critical",
        "No choice of these measures makes the stretch pass. The plan shows the safest; allow more "
        "widening or other measures.{detail}",
        effect="neither",
    ),
    "has-works": Kind(
        "note", "Section {subject} has works already, and gets no other measure.", effect="neither"
    ),
    "thin-margin": Kind(
        "warning",
        "Even the safest plan leaves too little room for the error of sampling. This plan passes "
        "with the study's seed, and may not with another. Allow more widening or other measures, "
        "or lower sampling.target_cov.",
        effect="either",
    ),
    # Only in results of release 1.1 and before, which valued tests for one section alone.
    "nothing-passes": Kind(
        "warning",
        "After up to {share:.0%} of the outcomes of testing {subject}, no allowed measure is "
        "enough. The saving counts those as if the dearest measure, or any widening, were.",
        lambda numbers: numbers["share"],
        effect="neither",
    ),
    "not-proven": Kind(
        "note",
        "The search could not rule out a plan that is up to {gap:.2%} cheaper.",
        effect="neither",
    ),
    "plan-uncalibrated": Kind(
        "critical",
        "The plan is enough by the study's own model only: by the calibrated model pf "
        'would still be {pf:.2e}. Plan with priors = "measured".',
        effect="safer",
    ),
}

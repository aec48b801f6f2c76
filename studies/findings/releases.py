"""Kinds of finding about results that another release wrote."""

from .kind import Kind

KINDS = {
    "later-fields": Kind(
        "warning",
        "These results come from a later release, with fields that are not shown ({fields}); "
        "upgrade sandboil to read them.",
        effect="neither",
    ),
}

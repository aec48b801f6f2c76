"""Kinds of finding about tests and where to make them."""

from .kind import Kind

KINDS = {
    "test-of-constant": Kind(
        "note",
        "The study leaves no doubt about {variables} in any scenario, so testing it is worthless. "
        "Give it a distribution if it is uncertain.",
        effect="neither",
    ),
    "test-not-advised": Kind(
        "note",
        "A site investigation cannot measure {variables}, so no test of it is advised, whatever "
        "value the sections' campaigns give it.",
        effect="neither",
    ),
    "tests-without-plan": Kind(
        "note",
        "No tests are advised, as no works make the stretch pass. Their values leave its limit "
        "aside.",
        effect="neither",
    ),
    "tests-not-valued": Kind(
        "warning",
        "No tests are valued, as that needs every section and failed for {count:section}.",
        effect="neither",
    ),
    "search-cut-short": Kind(
        "note",
        "The search for tests stops at {tests:,.0f} tests, and looks at the {places:,.0f} places "
        "with most at stake. More tests may pay; plan again after these.",
        effect="neither",
    ),
    "tests-without-places": Kind(
        "warning",
        "The readings of these tests cannot be entered yet. That needs a chainage for each exit "
        "point, inside its section, and sections that do not overlap.",
        effect="neither",
    ),
}

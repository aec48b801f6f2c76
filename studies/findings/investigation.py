"""Kinds of finding about tests and where to make them."""

from .kind import Case, Kind

_SHORT = (
    "The tests are valued at {worth:,.0f}, for works that follow the soil. Planned again as it "
    "stands, this study has an expected saving of {saving:,.0f}. "
)
_WORST = "A section counts by its worst place, which readings tend to make worse"
_LONG = "Each section gets one measure along all of its length"
_FIELD, _CUT = 'assembly = "field"', "longest_section = {longest:g}"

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
    "tests-save-less": Kind(
        "warning",
        _SHORT + "A plan has one measure for each section, and must meet the limit after any "
        "readings, not on average.",
        effect="neither",
        cases={
            "field": Case(f"{_SHORT}{_WORST}. Set {_FIELD}."),
            "cut": Case(f"{_SHORT}{_LONG}. Set {_CUT} (metres)."),
            "field-and-cut": Case(f"{_SHORT}{_WORST}. {_LONG}. Set {_FIELD} and {_CUT} (metres)."),
        },
    ),
    "tests-may-leave-no-plan": Kind(
        "warning",
        "There is a chance of about {chance:.0%} that none of the allowed works pass once the "
        "tests are read. The expected saving then counts the safest, though they fail. Allow more "
        "widening or other measures.",
        effect="neither",
    ),
    "tests-at-ceiling": Kind(
        "warning",
        "Several kinds of test together are valued at no more than exact knowledge of the most "
        "telling one, and these tests reach that. So their value is a lower bound, and more tests "
        "may pay.",
        effect="neither",
    ),
    "test-places-in-km": Kind(
        "warning",
        "The places of the test {subject} all lie within {last:g} m of chainage 0. They are read "
        "as metres; if they are kilometres, multiply them by 1000.",
        effect="neither",
    ),
    "tests-without-places": Kind(
        "warning",
        "The readings of these tests cannot be entered yet. That needs a chainage for each exit "
        "point, inside its section, and sections that do not overlap.",
        effect="neither",
    ),
}

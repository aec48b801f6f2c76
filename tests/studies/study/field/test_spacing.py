"""Places that lie too far apart for the field."""

import pytest

from studies import load_study
from tests.studies.helpers import SOIL

FIELD = 'assembly = "field"\n'
SECTION = '[[sections]]\nname = "A"\nlength = 2000\n'


def told(study, kind):
    return [each for each in study.reading.findings if each.kind == kind]


def points(chainages):
    own = ", ".join(f'{{name = "p{at}", chainage = {at}}}' for at in chainages)
    return f"exit_points = [{own}]\n"


def test_a_coarse_spacing_is_critical_under_the_field(write):
    text = "field.spacing = 100\n" + SOIL + SECTION
    (found,) = told(load_study(write(FIELD + text)), "spacing-coarse")
    assert (found.severity, found.effect, found.variables) == ("critical", "safer", ("grain_size",))
    assert found.sentence().endswith("Set field.spacing = 36.")
    for quiet in (
        text,
        FIELD + text.replace("= 100", "= 50"),
        FIELD + text.replace("2000", "50"),
        FIELD + text + points([500]),
        FIELD + "field.regional_share.grain_size = 1\n" + text,
    ):
        assert not told(load_study(write(quiet)), "spacing-coarse")


def test_the_scenarios_have_a_length_too(write):
    keys = "field.spacing = 50\nlength_effect.independent_length = 100\n"
    scenarios = 'scenarios = [{name = "a", weight = 0.5}, {name = "b", weight = 0.5}]'
    (found,) = told(load_study(write(FIELD + keys + SOIL + SECTION + scenarios)), "spacing-coarse")
    assert "independent_length is only 100 m" in found.sentence()


@pytest.mark.parametrize(
    ("entry", "length", "count", "kinds"),
    [
        ("grain_size = 50", 2000, 200, ["spacing-finer"]),
        ("grain_size = 100", 2000, 80, []),
        ("exit_level = 10", 2000, 80, []),  # a constant
        ("grain_size = 10", 200_000, 8000, ["spacing-coarse"]),  # finer is over the limit
    ],
)
def test_the_default_spacing_follows_a_short_length(write, entry, length, count, kinds):
    text = f"{FIELD}field.correlation_length.{entry}\n{SOIL}{SECTION}"
    study = load_study(write(text.replace("2000", str(length))))
    assert len(study.sections[0].places) == count
    assert [each.kind for each in study.reading.findings if "spacing" in each.kind] == kinds


def test_exit_points_that_leave_long_lengths_bare(write):
    text = SOIL + SECTION + points([100])
    for cut in ("", "longest_section = 100\n"):
        (found,) = told(load_study(write(FIELD + cut + text)), "few-exit-points")
        assert (found.effect, found.numbers["length"]) == ("safer", 1900)
    assert not told(load_study(write(text)), "few-exit-points")
    assert not load_study(write(FIELD + SOIL + SECTION + points(range(50, 2000, 100)))).warnings


def test_exit_points_in_km(write):
    study = load_study(write(FIELD + SOIL + SECTION + points([0.1, 1.5])))
    assert "all exit points are within 1.5 m of 0" in told(study, "chainages-in-km")[0].sentence()

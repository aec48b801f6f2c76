"""A rising river and a sinking polder."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import ndtr

from tests.studies.helpers import KNOWN, quick, replaced

YEARS = (KNOWN / "years.toml").read_text()
# Bligh's head is 5 m, so pf follows from the line alone.
LINES = """
model = "bligh"
years = { start = 2025, end = 2125 }
tables.water_levels = "lines.csv"
[variables]
seepage_length = 90
model_factor = 1
exit_level = 0
[[sections]]
name = "A"
length = 300
"""
TWO_LINES = "year,level,beta\n2000,1,0\n2000,5,4\n2100,2,0\n2100,6,4\n"


def test_annual_and_lifetime_pf():
    result = quick(KNOWN / "years.toml")
    (section,) = result.sections
    annual = [each.cross_section_pf for each in section.years[::25]]
    assert annual == pytest.approx(
        [1.0649e-5, 2.6891e-5, 6.7686e-5, 1.6916e-4, 4.1677e-4], rel=0.005
    )
    lifetime = [section.years[index].lifetime_pf for index in (50, 100)]
    assert lifetime == pytest.approx([1.3965e-3, 7.5752e-3], rel=0.005)
    assert result.stretch.first_year_above == 2110
    assert section.first_year_above in (2092, 2093)  # 2092 is 0.01% above the limit
    assert (result.stretch.verdict, result.stretch.years[0].pf) == ("pass", result.stretch.pf)


def test_lines_are_interpolated_and_extended_at_equal_probability(write):
    years = quick(write(LINES, lines_csv=TWO_LINES)).stretch.years
    expected = ndtr(-4 + (np.arange(2025, 2126) - 2000) / 100)
    assert [each.pf for each in years] == pytest.approx(expected, rel=1e-9)


def test_what_is_refused(refusal):
    closing = TWO_LINES.replace("2100,2,0", "2100,5.5,0")
    assert "cross when they are extended to 2115" in refusal(LINES, lines_csv=closing)
    assert "add [years]" in refusal(LINES.replace("years =", "# "), lines_csv=TWO_LINES)
    rising = replaced(LINES, water_level_rise='"8 mm/year"')
    assert "hold the rise already" in refusal(rising, lines_csv=TWO_LINES)
    assert "form cannot use years" in refusal(f'method = "form"\n{YEARS}')
    assert '"8 mm/year"' in refusal(replaced(YEARS, subsidence=8))


@pytest.mark.parametrize("extra", [{}, {"polder_level": -0.2}])
@pytest.mark.parametrize("method", ["auto", "semi-probabilistic"])
def test_a_later_year_is_a_study_of_the_dike_then(write, method, extra):
    def study(**variables):
        text = YEARS.replace(
            '"design-formula"', '"sellmeijer-2011"\nmechanisms = ["heave", "piping"]'
        )
        return write(replaced(text, aquifer_thickness=20, cover_thickness=3, **extra, **variables))

    later = quick(study(), method=method).sections[0].years[60].cross_section_beta
    water = '{ distribution = "gumbel", location = 2.48, scale = 0.35 }'
    then = quick(study(water_level=water, exit_level=-0.3), method=method)
    assert later == pytest.approx(then.sections[0].cross_section_beta, abs=0.005)


def test_a_later_year_along_one_river(write):
    river = (KNOWN / "shared-river.toml").read_text() + "[years]\nstart = 2000\nend = 2100\n"
    years = quick(write(replaced(river, water_level_rise='"5 mm/year"'))).stretch.years
    then = river
    for location in (2.6, 2.55, 2.5, 2.45):
        then = then.replace(f"location = {location},", f"location = {location + 0.3:.4f},")
    assert years[60].pf == pytest.approx(quick(write(then)).stretch.pf, rel=0.01)


@settings(max_examples=12)
@given(
    st.floats(0, 0.02),
    st.integers(30, 120),
    st.sampled_from(["independent", "shared"]),
    st.sampled_from(["", "survived_level = 3.5"]),
)
def test_pf_never_falls_under_a_rising_load(write, rise, length, assembly, record):
    text = YEARS.replace("length = 300", "length = 2000").replace(
        "length = 60", f"length = {length}"
    )
    text = f'assembly = "{assembly}"\npriors = "measured"\n{record}\n{text}'
    own = dict.fromkeys(["bedding_angle", "drag_factor", "model_factor", "subsidence"])
    result = quick(write(replaced(text, water_level_rise=rise, **own)))
    annual, lifetime = np.array(
        [(y.cross_section_pf, y.lifetime_pf) for y in result.sections[0].years]
    ).T
    for series in (annual, lifetime, np.array([each.pf for each in result.stretch.years])):
        assert (np.diff(series) >= -1e-9 * series[1:]).all()
    assert (annual <= lifetime).all()
    assert (lifetime <= annual.cumsum() * (1 + 1e-9)).all()


def test_a_shared_river_that_outgrows_the_record_between_two_worked_years(write):
    """Nothing can fail before 2038, when the highest flood first passes the survived level."""
    text = """
model = "bligh"
assembly = "shared"
survived_level = 3.7
years = { start = 2025, end = 2075 }
[variables]
seepage_length = { distribution = "lognormal", mean = 90, cov = 0.15 }
model_factor = 1
exit_level = 0
water_level = { distribution = "gumbel", location = 2.45, scale = 0.35, upper = 3.6 }
water_level_rise = 0.008
[[sections]]
name = "A"
length = 3000
"""
    result = quick(write(text))
    pairs = zip(result.stretch.years, result.sections[0].years, strict=True)
    assert all(shared.pf >= own.cross_section_pf for shared, own in pairs)
    assert result.stretch.years[12].pf == 0 < result.stretch.years[14].pf

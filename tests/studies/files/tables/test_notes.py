"""A note counts where it states a unit or datum, not where it mentions one. Data are invented."""

from functools import partial

import pytest

from studies import StudyError
from studies.results.text.warnings import cautions
from tests.studies.gauge import LEVELS, MAXIMA, read_gauge, series
from tests.studies.helpers import PLAIN, quick, replaced

FEET = LEVELS / 0.3048


@pytest.fixture
def read(tmp_path):
    return partial(read_gauge, tmp_path)


@pytest.mark.parametrize(
    "note",
    [
        "# Unit of measurement: ft",
        "# unit_of_measure = ft",
        "# ts_unitsymbol;ft",
        '# level:units = "ft"',
        "# Parameter: Stage ft",
        "# All values are in feet",
        "# Stage in feet above gage datum",
        "# Water levels at Lowbridge 2000-2009 (ft)",
        "# Gauge height (ft): 2000-2009",
        "# Stage (ft) 15-minute values",
        "# Water surface elevation in feet",
        "# Gage height feet",
        "# Datum MLLW Units feet",
        "# Units: ft (converted from m; not validated)",
        "# Rain in mm; levels in ft",
        "# Levels in ft; rain in mm",
        "# Gauge zero: 12.3 m\n# Units: feet",
    ],
)
def test_a_stated_unit_counts_above_and_below_the_table(read, note):
    for text in (f"{note}\n{series(levels=FEET)}", f"{series(levels=FEET)}{note}\n"):
        found = read(text)
        assert (found.levels, found.warnings) == (pytest.approx(MAXIMA), ())


@pytest.mark.parametrize(
    "note",
    [
        "Station elevation (ft): 12",
        "Flood stage (ft),12.5",
        "Gauge datum in feet: 504.1",
        "Flood stage in feet is 12",
        "Water levels in Ft Low",
        "Position in km: 1030",
        "Level accuracy in cm",
        "rain in mm",
        "Rainfall unit: mm",
        "Gauge 200 ft below the bridge at Ft Low",
        "Dates (dd mm yyyy)",
    ],
)
def test_the_unit_of_something_else_is_ignored(read, note):
    found = read(f"# {note}\n{series()}")
    assert (found.levels, found.warnings) == (pytest.approx(MAXIMA), ())


@pytest.mark.parametrize(
    "note",
    [
        "Original data in feet, converted to metres",
        "Original levels in feet",
        "Levels in feet\n# Converted to metres",
        "Source: archive, originally in cm",
        "Original unit: ft",
        "Warning level in ft",
        "Station height (ft)",
        "Benchmark level in feet",
        "Unit: 0.1 ft",
        "Lowbridge (cm)",
    ],
)
def test_an_unclear_unit_keeps_metres_with_a_warning(read, note):
    found = read(f"# {note}\n{series()}")
    assert found.levels == pytest.approx(MAXIMA)
    assert "read in metres, though the note" in found.warnings[0]
    assert read(f"# {note}\n{series()}", unit="m").warnings == ()


def test_the_header_overrules_a_note_with_a_warning(read):
    found = read("# unit: ft\n" + series("level [m]"))
    assert found.levels == pytest.approx(MAXIMA)
    assert "mentions ft" in found.warnings[0]


def test_a_unit_column_may_be_another_quantitys(read):
    assert read(series(discharge=LEVELS * 900, unit="m3/s")).levels == pytest.approx(MAXIMA)
    found = read(series(precipitation=LEVELS * 9, unit="mm"))
    assert found.levels == pytest.approx(MAXIMA)
    assert "unit of precipitation" in found.warnings[0]
    assert read(series(levels=LEVELS * 1e3, unit="mm", rain="1")).levels == pytest.approx(MAXIMA)


@pytest.mark.parametrize(
    "note", ["Parameter: Discharge", "Unit: m³/s", "Daily flow (cfs)", "Variable: temperature"]
)
def test_values_that_a_note_calls_another_quantity_are_refused(read, note):
    with pytest.raises(StudyError, match="holds no water levels"):
        read(f"# {note}\n{series('value')}")
    assert read(f"# {note}\n{series('value')}", unit="m").levels == pytest.approx(MAXIMA)
    assert read(f"# {note}\n{series('level')}").levels == pytest.approx(MAXIMA)


def test_a_code_for_the_quantity_is_looked_up_in_the_title(read):
    title = "Discharge (m3/s) (PARAM = 1) and Water Level (ft) (PARAM = 2)\n"
    assert read(title + series("value", FEET, PARAM="2")).levels == pytest.approx(MAXIMA)
    with pytest.raises(StudyError, match="holds Discharge"):
        read(title + series("value", PARAM="1"))


@pytest.mark.parametrize(
    ("note", "datums"),
    [
        ("Source: TAW (1999)", []),
        ("Converted from TAW", []),
        ("Levels as described in TAW 1999", []),
        ("Project MSL-2", []),
        ("Vertical datum: TAW", ["TAW"]),
        ("Levels in mTAW", ["TAW"]),
        ("Waterstanden t.o.v. TAW", ["TAW"]),
        ("Water levels at Lowbridge (TAW)", ["TAW"]),
        ("Levels in m NAP (NAP is about MSL)", ["NAP"]),
    ],
)
def test_a_datum_counts_only_where_it_is_stated(read, note, datums):
    assert list(read(f"# {note}\n{series()}").datums) == datums


def test_a_readers_warning_reaches_the_top_of_the_results(write):
    text = replaced(PLAIN, water_level='{ distribution = "gumbel", file = "gauge.csv" }')
    result = quick(write(text, gauge_csv=f"# Original data in feet\n{series()}"))
    assert any("mentions feet" in warning for warning in result.warnings)
    assert sum("mentions feet" in each.text for each in cautions(result)) == 1

"""Measured water levels give the right maxima, a warning or a refusal. All data are invented."""

import datetime
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from distributions import GEV, Constant, Gumbel
from studies import StudyError
from studies.files.water.gauges.plausible import doubts_of_levels
from tests.studies.gauge import DATES, LEVELS, MAXIMA, YEARS, csv, read_gauge, series

CENTIMETRES, FEET = (LEVELS * 100).round().astype(int), LEVELS / 0.3048


@pytest.fixture
def read(tmp_path):
    return partial(read_gauge, tmp_path)


def with_reading(value, at=100, levels=LEVELS):
    changed = levels.astype(object)
    changed[at] = value
    return changed


def refusal(read, text, **options):
    with pytest.raises(StudyError) as caught:
        read(text, **options)
    assert len(caught.value.problems) == 1
    return str(caught.value)


@pytest.mark.parametrize(
    ("level", "other"),
    [
        ("value", "standard_deviation"),
        ("value", "level_sd"),
        ("Water Level", "wave_height [m]"),
        ("h", "sea_level_pressure"),
        ("Wasserstand", "Abfluss"),
        ("max", "warning_level"),
    ],
)
def test_columns_are_chosen_by_whole_names(read, level, other):
    found = read(csv({"date": DATES, other: LEVELS / 7, level: LEVELS}))
    assert (found.levels, found.warnings) == (pytest.approx(MAXIMA), ())


@pytest.mark.parametrize("name", ["discharge", "Q", "debiet", "rainfall [mm]", "value [m3/s]"])
def test_other_quantities_are_refused(read, name):
    assert "no column is named as a water level" in refusal(read, series(name))


def test_an_unclear_column_is_settled_by_the_option(read):
    text = csv({"date": DATES, "level_up": LEVELS + 1, "level_down": LEVELS})
    assert "--column" in refusal(read, text)
    assert read(text, column="Level down").levels == pytest.approx(MAXIMA)
    assert "its name does not say so" in read(series("Lowbridge")).warnings[0]


def test_two_columns_of_dates_are_settled_by_the_option(read):
    text = csv({"date": DATES, "date_checked": DATES + 200, "level": LEVELS})
    assert "--date-column" in refusal(read, text)
    assert read(text, date_column="date").levels == pytest.approx(MAXIMA)
    assert read(csv({"when": DATES, "level": LEVELS}), date_column="when").warnings == ()


@pytest.mark.parametrize("key", ["station", "Site No", "locatie", "sensor"])
def test_stations_are_not_merged(read, key):
    names, levels = ["A"] * 10 + ["B"] * 10, [*MAXIMA, *MAXIMA + 2]
    text = csv({key: names, "year": [*range(2000, 2010)] * 2, "level": levels})
    assert "(A, B); choose one with --station" in refusal(read, text)
    assert read(text, station="b").levels == pytest.approx(MAXIMA + 2)
    assert "'C'" in refusal(read, text, station="C")


def test_two_levels_for_one_time_of_day_are_refused(read):
    text = csv({"date": [*DATES, *DATES], "time": "8:00", "level": [*LEVELS, *LEVELS + 1]})
    assert "repeat a date with another level" in refusal(read, text)


@pytest.mark.parametrize("more", [{}, {"tide": ["HW"] * len(DATES) + ["LW"] * len(DATES)}])
def test_a_date_may_have_several_readings(read, more):
    found = read(csv({"date": [*DATES, *DATES], "level": [*LEVELS, *LEVELS - 1], **more}))
    assert found.levels == pytest.approx(MAXIMA)
    assert "the highest counts. If they are from several stations" in found.warnings[0]


@pytest.mark.parametrize("column", ["gauge", "location", "meetlocatie", "plaats"])
def test_labels_that_follow_each_other_are_one_record_with_a_warning(read, column):
    found = read(series(**{column: np.where(YEARS < 2005, "old", "new")}))
    assert found.levels == pytest.approx(MAXIMA)
    assert f"column {column} holds old, new" in found.warnings[0]


def test_stations_may_be_read_as_one_record(read):
    text = series(station=np.where(YEARS < 2005, "A", "B"))
    assert "the word all" in refusal(read, text)
    found = read(text, station="all")
    assert (found.levels, found.warnings) == (pytest.approx(MAXIMA), ())


@pytest.mark.parametrize(
    ("text", "datum"),
    [
        (series("Stage (ft) NAVD88", FEET), "NAVD88"),
        (series("level_ft_ngvd29", FEET), "NGVD29"),
        (series("Waterstand in cm t.o.v. NAP", CENTIMETRES), "NAP"),
        (series("level [cm] (TAW)", CENTIMETRES), "TAW"),
        (series("WaterLevelCm", CENTIMETRES, ref="NAP"), "NAP"),
        (series("Stage (ft. above the sea)", FEET), None),
        (series("level (in cm)", CENTIMETRES), None),
        (series("level", [f"{level} cm" for level in CENTIMETRES]), None),
        (series("level", FEET, Unit="ft", datum="MLLW"), "MLLW"),
        (series("level", FEET, flow_unit="m3/s", level_unit="feet"), None),
        ("# Units: cm\n# Datum: NHN\n" + series("level", CENTIMETRES), "NHN"),
        ("date,2025-01-31\nunit,cm\n" + series("level", CENTIMETRES), None),
        ("Levels in feet above MSL\n" + series("level", FEET), "MSL"),
        (series("level", CENTIMETRES).replace("\n", "\nUTC,cm\n", 1), None),
    ],
    ids=lambda value: str(value)[:30],
)
def test_the_unit_and_datum_come_from_wherever_they_are_stated(read, text, datum):
    found = read(text)
    assert found.levels == pytest.approx(MAXIMA)
    assert list(found.datums) == ([datum] if datum else [])


def test_a_unit_column_of_any_name_is_used_with_a_warning(read):
    found = read(series("level", FEET, maat="ft", rain_unit="mm"))
    assert found.levels == pytest.approx(MAXIMA)
    assert found.warnings == ("The column maat is taken for the unit of the levels.",)


def test_other_columns_may_cast_doubt(read):
    flags = np.where(LEVELS.max() == LEVELS, "suspect", "good")
    assert "column quality marks them: suspect on" in read(series(quality=flags)).warnings[0]
    assert "name holds A, B" in read(series(name=np.where(YEARS < 2005, "A", "B"))).warnings[0]


def test_a_code_among_real_levels_is_found_by_lasting(read):
    found = read(series(levels=with_reading(0.5, slice(0, 100))))
    assert "stays at 0.5 m for 99 days from 2000-01-01" in found.warnings[0]


def test_a_series_with_only_years_cannot_be_judged_by_time(read):
    found = read(csv({"year": YEARS[200:], "level": LEVELS[200:]}))
    assert "fewer readings than usual are kept: 2000" in found.warnings[1]


def test_units_and_datums_that_disagree(read):
    assert "both ft and m" in refusal(read, series("level [m]", unit="ft"))
    assert "--unit" in refusal(read, series("level_cm [m]"))
    assert "says m, but" in read(series("level [m]", CENTIMETRES), unit="cm").warnings[0]
    for datums in (["NAP", "TAW"], ["old", "new"]):
        text = series(datum=np.where(YEARS < 2005, *datums))
        assert f"different datums ({', '.join(datums)})" in refusal(read, text)


@pytest.mark.parametrize("code", [999999999, -99.9999, -32768, 9.99, 1e20, -8888])
def test_codes_are_left_out_with_a_warning(read, code):
    found = read(series(levels=with_reading(code)))
    assert found.levels == pytest.approx(MAXIMA)
    assert f"1 reading, such as {code} on line 102" in found.warnings[0]


@pytest.mark.parametrize("code", [-99.9999, -7, 0.5, 77.7])
def test_a_year_of_codes_is_left_out(read, code):
    found = read(series(levels=with_reading(code, YEARS == 2004)))
    assert found.levels == pytest.approx(np.delete(MAXIMA, 4))
    assert found.warnings


def test_a_level_that_looks_like_a_code_is_kept_among_its_like(read):
    levels = CENTIMETRES + 999 - CENTIMETRES[100]
    found = read(series("level [cm]", levels))
    assert (found.levels, found.warnings) == (pytest.approx(MAXIMA + 9.99 - LEVELS[100]), ())


def test_spikes_are_named(read):
    spiked = series(levels=with_reading(26))
    assert "26 on line 102" in refusal(read, spiked)
    assert read(spiked, missing=26).levels == pytest.approx(MAXIMA)
    assert read(spiked, missing="none").levels[0] == 26
    for spike in (5, 8):
        assert f"{spike} " in read(series(levels=with_reading(spike))).warnings[0]


def test_the_missing_value_may_be_text(read):
    text = series(levels=with_reading("gap", slice(100, 103)))
    assert "'gap' is not a number" in refusal(read, text)
    assert read(text, missing="GAP").warnings == ("Left out: 3 rows with the missing value GAP.",)
    assert "does not occur" in read(series(), missing=-1).warnings[0]


def test_a_jump_in_the_record_is_queried(read):
    found = read(series(levels=LEVELS + 2.33 * (YEARS >= 2005)))
    assert "from 2005 on are all above" in found.warnings[0]


def test_years_are_judged_by_the_time_covered(read):
    late = YEARS >= 2004
    dates = [*DATES, *(f"{date} {hour}:00" for hour in (6, 18) for date in DATES[late])]
    levels = np.array([*LEVELS, *LEVELS[late], *LEVELS[late]])
    found = read(csv({"time": dates, "level": levels}))
    assert (found.levels, found.warnings) == (pytest.approx(MAXIMA), ())
    kept = [date for date in dates if str(date) < "2004" or "04" <= str(date)[5:7] <= "09"]
    found = read(csv({"time": kept, "level": LEVELS[np.arange(len(kept)) % len(LEVELS)]}))
    assert found.levels == pytest.approx(MAXIMA[:4])
    assert "[2004, 2005, 2006, 2007, 2008, 2009]" in found.warnings[0]


def written(form):
    return [date.strftime(form) for date in DATES.astype(datetime.date)]


@pytest.mark.parametrize(
    "dates",
    [
        {"date": "%d/%m/%Y"},
        {"date": "%m/%d/%Y %I:%M %p"},
        {"Datum": "%d.%m.%Y", "Tijd": "12:00"},
        {"Date Time (GMT)": "%Y-%m-%dT%H:%M:%SZ"},
        {"timestamp": "%Y%m%d%H%M"},
        {"date": "%d-%b-%Y"},
        {"year": "%Y", "month": "%m", "day": "%d"},
        {"jaar": "%Y", "doy": "%j"},
        {"year": "%Y", "date": "%Y/%m/%d"},
    ],
    ids=str,
)
def test_every_form_of_date_gives_the_same_water_years(read, dates):
    columns = {name: written(form) for name, form in dates.items()}
    found = read(csv(columns | {"level": LEVELS}), year_start=10)
    starts = [np.datetime64(f"{year}-10-01") for year in range(2000, 2010)]
    expected = [part.max() for part in np.split(LEVELS, np.searchsorted(DATES, starts))[1:-1]]
    assert found.levels == pytest.approx(expected)


def test_unclear_dates_give_one_message(read):
    assert "(likewise 3652 more lines)" in refusal(
        read, csv({"date": written("%d/%m/%y"), "level": LEVELS})
    )
    assert "no such date" in refusal(read, "date,level\n2001-02-30,1\n")
    assert "month first" in refusal(read, "date,level\n13/01/2001,1\n01/13/2002,2\n")
    assert "day or the month" in refusal(read, "date,level\n01/11/2001,1\n", year_start=10)


def test_maxima_of_water_years_all_count(read):
    dates = [f"{2000 + i}-11-20" if i % 2 else f"{2001 + i}-02-10" for i in range(10)]
    found = read(csv({"date": dates, "level": MAXIMA}))
    assert found.levels == pytest.approx(MAXIMA)
    assert "start in October" in found.warnings[0]


def test_a_start_of_the_year_that_cannot_be_used_is_reported(read):
    found = read(csv({"year": range(2000, 2010), "level": MAXIMA}), year_start=10)
    assert "is not used" in found.warnings[0]


@pytest.mark.parametrize(
    ("distribution", "doubt"),
    [
        (Gumbel(location=232, scale=21), "in centimetres"),
        (Gumbel(location=2320, scale=210), "millimetres"),
        (Gumbel(location=20, scale=3.5), "feet"),
        (Gumbel(location=0.023, scale=0.002), "hardly vary"),
        (Gumbel(location=9000, scale=1), "stands at"),
        (GEV(location=2, scale=0.3, shape=0.55), "such a tail"),
    ],
)
def test_levels_of_no_river_or_sea_are_queried(distribution, doubt):
    assert doubt in doubts_of_levels(distribution)[0].sentence()


def test_real_rivers_and_seas_are_not_queried(read):
    assert not doubts_of_levels(Gumbel(location=180, scale=1.5))
    assert not doubts_of_levels(Constant(value=3.0))
    assert "centimetres" in read(series("value", CENTIMETRES)).warnings[0]


UNRELATED = (
    "standard_deviation discharge level_flag stage_code height value x elevation temperature id "
    "time_zone date_checked hour unit_price station_height max reference source h day"
)


@given(
    name=st.sampled_from(UNRELATED.split()) | st.from_regex("[a-z]{1,8}", fullmatch=True),
    cells=st.lists(st.sampled_from(["", "ok", 0, 7, 1.5, 2001, "2020-02-02"]), min_size=1),
    unit=st.sampled_from([("m", 1), ("cm", 0.01), ("mm", 0.001), ("ft", 0.3048)]),
    form=st.sampled_from(["level [{}]", "Level ({}) NAP", "level_{}", "column", "cell", "title"]),
    order=st.randoms(use_true_random=False),
)
def test_restating_a_table_never_changes_the_result_silently(read, name, cells, unit, form, order):
    (symbol, size), title = unit, ""
    dates, levels = DATES[::20], LEVELS[::20]
    columns = {"date": dates, form.format(symbol) if "{" in form else "level": levels / size}
    if form == "column":
        columns["unit"] = symbol
    elif form == "cell":
        columns["level"] = [f"{level} {symbol}" for level in levels / size]
    elif form == "title":
        title = f"# unit: {symbol}\n"

    def reread():
        return read(title + csv(dict(order.sample(list(columns.items()), len(columns)))))

    plain, found = read(csv({"date": dates, "level": levels})), reread()
    expected = pytest.approx(plain.levels)
    assert (found.levels, len(found.warnings)) == (expected, len(plain.warnings))
    columns.setdefault(name, [cells[i % len(cells)] for i in range(len(dates))])
    try:
        found = reread()
    except StudyError as error:
        assert name in str(error)  # noqa: PT017
    else:
        assert found.levels == expected

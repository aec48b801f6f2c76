"""The times of a flood, however they are written. All data are invented."""

import datetime

import pytest

from studies import StudyError
from studies.files.sources import Sources
from studies.files.water.hydrograph import read_hydrograph
from tests.studies.files.tables.test_tables import workbook


@pytest.fixture
def hours(tmp_path):
    def hours(header, *times):
        path, hours.sources = tmp_path / "flood", Sources(tmp_path)
        if isinstance(header, bytes):
            path.write_bytes(header)
        else:
            rows = (f"{time},{level}\n" for time, level in zip(times, (1, 3, 2), strict=True))
            path.write_text(f"{header},level\n{''.join(rows)}")
        return [seconds / 3600 for seconds in read_hydrograph(hours.sources, path, None)[0]]

    return hours


@pytest.mark.parametrize(
    "table",
    [
        ("time", "1995-01-28 06:00", "1995-01-29 07:00", "1995-01-30 24:00"),
        ("date", "1995-01-28 06:00", "1995-01-29 07:00", "1995-01-31 00:00"),
        ("time", "28-01-1995 06:00", "29-01-1995 07:00", "31-01-1995 00:00"),
        ("time", "01-02-1995 06:00", "02-02-1995 07:00", "04-02-1995 00:00"),
        ("time", "02/01/1995 6:00 AM", "02/02/1995 7:00 AM", "02/04/1995 12:00 AM"),
        ("time", "1995-03-25T06:00+01:00", "1995-03-26T08:00+02:00", "1995-03-27T23:00Z"),
        ("", "1995-01-28 06:00", "1995-01-29 07:00", "1995-01-31 00:00"),
        ("date,time", "1995-01-28,06:00", "1995-01-29,07:00", "1995-01-30,24:00"),
        ("Datum,Tijd", "28-1-1995,6:00", "29-1-1995,7:00", "31-1-1995,0:00"),
        ("when,time", "1995-01-28,06:00", "1995-01-29,07:00", "1995-01-31,00:00"),
        (",time", "1995-01-28,06:00", "1995-01-29,07:00", "1995-01-31,00:00"),
        ("date,time UTC", "1995-01-28,06:00", "1995-01-29,07:00", "1995-01-31,00:00"),
        ("date,hour", "1995-01-28,6", "1995-01-29,7", "1995-01-31,0"),
        ("year,month,day,time", "1995,1,28,06:00", "1995,1,29,07:00", "1995,1,31,00:00"),
        ("year,doy,time", "1995,28,06:00", "1995,29,07:00", "1995,31,00:00"),
        ("date,time [h]", "1995-01-28,0", "1995-01-29,25", "1995-01-31,66"),
        ("date,time", "1995-01-28,0:00", "1995-01-29,25:00", "1995-01-31,66:00"),
        ("day,time [h]", "1,0", "2,25", "4,66"),
        ("time [min]", "1000.5", "2500.5", "4960.5"),
    ],
)
def test_every_way_to_write_the_times_gives_the_same_flood(hours, table):
    assert hours(*table) == [0, 25, 66]


def test_a_sheet_may_have_a_date_beside_a_time(hours):
    days = [datetime.datetime(1995, 1, day) for day in (28, 29, 31)]
    rows = zip(days, map(datetime.time, (6, 7, 0)), (1, 3, 2), strict=True)
    assert hours(workbook(flood=[["date", "time", "level"], *rows])) == [0, 25, 66]


def test_an_order_that_no_date_shows_is_said(hours):
    hours("date", "02/01/1995", "02/02/1995", "02/04/1995")
    assert "month first" in hours.sources.accounts["flood"][1]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (("date,time [h]", "1995-01-28,6", "1995-01-29,7", "1995-01-30,8"), "unclear how"),
        (("date,time [h]", "1995-01-28,0", "1995-02-28,25", "1995-03-30,66"), "unclear how"),
        (("day,time [h]", "1,6", "2,7", "3,8"), "unclear how"),
        (("day,time", "1,06:00", "2,07:00", "3,08:00"), "write dates as"),
        (("date,time", "1995-01-28,06:00", "1995-01-29,noon", "1995-01-30,08:00"), "'noon'"),
        (("date,hour", "1995-01-28,6", "1995-01-29,7.5", "1995-01-30,8"), "'7.5'"),
        (("time", "1995-01-28 06:00", "1995-01-32 07:00", "1995-02-02 00:00"), "no such date"),
        (("parameter,time [h]", "discharge,0", "discharge,1", "discharge,2"), "holds discharge"),
    ],
)
def test_times_that_could_mean_two_things_are_refused(hours, table, cause):
    with pytest.raises(StudyError, match=cause):
        hours(*table)


def test_a_flood_from_noaa_has_its_warning_of_feet(hours):
    rows = "".join(f"2020-01-01 0{hour}:00,{level},0\n" for hour, level in enumerate((1, 3, 2)))
    assert hours(f"Date Time, Water Level, L\n{rows}".encode()) == [0, 1, 2]
    assert "NOAA gives feet or metres" in hours.sources.warnings[0]

"""The table of a flood's levels. All data are invented."""

import io

import numpy as np
import pytest
import xlsxwriter

from studies import StudyError
from studies.files.sources import Sources
from studies.files.water.hydrograph import read_hydrograph
from tests.studies.gauge import csv

TRIANGLE = np.interp(range(101), [0, 50, 100], [0, 3, 0]).round(2).tolist()


@pytest.fixture
def read(tmp_path):
    def read(content):
        path, sources = tmp_path / "flood", Sources(tmp_path)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return *read_hydrograph(sources, path, None), sources.warnings

    return read


def hourly(levels, changed=None):
    levels = [(changed or {}).get(hour, level) for hour, level in enumerate(levels)]
    return csv({"time [h]": range(len(levels)), "level": levels})


@pytest.mark.parametrize("levels", [TRIANGLE, [0, 3, 0], [0, 0, 3, 3, 0], [0, 2, -1, 3, -1, 2, 0]])
def test_a_clean_flood_gets_no_warning(read, levels):
    assert read(hourly(levels))[1:] == (tuple(levels), [])


@pytest.mark.parametrize("code", [999, -999, 99.99, -32768])
@pytest.mark.parametrize("levels", [TRIANGLE, [0, 1.5, 3, 2, 1.5, 0]])
def test_a_code_is_refused(read, levels, code):
    with pytest.raises(StudyError, match=f"{code} on line 5"):
        read(hourly(levels, {3: code}))


def test_a_spike_is_named(read):
    with pytest.raises(StudyError, match="26 on line 22"):
        read(hourly(TRIANGLE, {20: 26}))
    assert "4.5 on line 22" in read(hourly(TRIANGLE, {20: 4.5}))[2][0]
    assert "0 on line 47" in read(hourly(TRIANGLE, {45: 0}))[2][0]
    assert "26 on line 5" in read(hourly([0, 1.5, 3, 26, 1.5, 0]))[2][0]


@pytest.mark.parametrize(
    "text", ["# unit: cm\ntime [h],level\n0,0\n1,300\n", "time [h],level,unit\n0,0,cm\n1,300,cm\n"]
)
def test_the_unit_may_stand_outside_the_header(read, text):
    assert read(text) == ((0, 3600), (0, 3), [])


def test_one_cause_gives_one_message(read):
    with pytest.raises(StudyError, match="likewise 2 more lines"):
        read("time,level\n0,0\n1,3\n2,0\n")


@pytest.mark.parametrize("shown", ["[h]:mm", "[h]:mm:ss", "hh:mm"])
def test_times_may_be_hours_and_minutes(read, shown):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["time [h]", "level"])
        sheet.write_column("A2", [0, 0.5, 1.5], book.add_format({"num_format": shown}))
        sheet.write_column("B2", [0, 3, 0])
    expected = ((0, 12 * 3600, 36 * 3600), (0, 3, 0), [])
    assert read(buffer.getvalue()) == read("time,level\n0:00,0\n12:00,3\n36:00,0\n") == expected


@pytest.mark.parametrize("header", ["Stage (ft)", "gage_height_ft", "Waterstand [ft]"])
def test_the_levels_may_be_named_as_in_a_gauges_file(read, header):
    rows = "1995-01-28 00:00,0,5\n1995-01-29 00:00,10,90\n1995-01-30 00:00,0,5\n"
    assert read(f"date,{header},Discharge\n{rows}")[1] == pytest.approx((0, 3.048, 0))


def test_two_columns_of_levels_are_refused(read):
    with pytest.raises(StudyError, match="has both stage and waterstand"):
        read("time [h],stage,waterstand\n0,0,0\n1,1,2\n")

"""Gauges as web services and their Python packages save them. All data are invented."""

import numpy as np
import pytest

from studies import StudyError
from tests.studies.gauge import csv, read_gauge

LEVELS = np.array([2.41, 2.61, 3.29, 2.97, 2.43, 2.81, 2.86, 2.52])
DATES = [f"{year}-01-20" for year in range(2000, 2008)]
FEET, CENTIMETRES = LEVELS / 0.3048, (100 * LEVELS).round()
EA = "http://example.invalid/id/measures/0000-"


def usgs_api(code, statistic="00001", values=FEET):
    site = {"monitoring_location_id": "USGS-1", "parameter_code": code, "statistic_id": statistic}
    return csv(site | {"time": DATES, "value": values, "unit_of_measure": "ft"})


def ea(measure):
    return csv({"measure": EA + measure, "dateTime": DATES, "value": LEVELS})


def ddlpy(**more):
    codes = {"Eenheid.Code": "cm", "Hoedanigheid.Code": "NAP"}
    return csv({"time": DATES} | codes | {"Meetwaarde.Waarde_Numeriek": CENTIMETRES} | more)


def below(table, other):
    return table + other.split("\n", 1)[1]


def peaks(*blocks):
    rows = "".join(f"20 Jan {2000 + i},50.1,{level}\n" for i, level in enumerate(LEVELS))
    head = "[STATION NUMBER]\n1\n[END]\n[POT Details]\nThreshold,40\n[END]\n"
    return f"{head}{''.join(blocks)}[POT Values]\n{rows}[END]\n"


USGS = {"datetime": DATES, "agency_cd": "USGS", "site_no": "01"}
DINO = "Titel:,\n\nLocatie,X-coordinaat,Startdatum\nP1,150000,20-01-2000,\n\n" + csv(
    {"Locatie": "P1", "Peildatum": DATES, "Stand (cm t.o.v. NAP)": CENTIMETRES}
)
READ = {
    "USGS peaks": (csv(USGS | {"peak_va": "2500", "gage_ht": FEET}), "converted from feet"),
    "USGS measurements": (csv(USGS | {"gage_height_va": FEET}), "converted from feet"),
    "USGS API": (usgs_api("00065"), "converted from feet"),
    "USGS API without zeros": (usgs_api("65", "3"), "daily means"),
    "USGS API with flows": (below(usgs_api("00065"), usgs_api("00060", values=9 * FEET)), "00065"),
    "USGS API with means": (
        below(usgs_api("00065"), usgs_api("00065", "00003", FEET - 1)),
        "00065",
    ),
    "USGS API, an unknown code": (usgs_api("99999"), "99999 is not known"),
    "EA": (below(ea("level-max-86400-m-qualified"), ea("flow-m-86400-m3s-qualified")), "own datum"),
    "EA above sea level": (ea("level-stage-i-15_min-mAOD"), "above AOD"),
    "ddlpy": (ddlpy(**{"Grootheid.Code": "WATHTE"}), "above NAP"),
    "DINOloket": (DINO, "above NAP"),
    "NRFA peaks": (peaks("[POT Gaps]\n01 Mar 2001,05 Mar 2001\n[END]\n"), "2001-03-01 to"),
    "pandas' index": (csv({"": DATES, "level [m]": LEVELS}), "Dates: date"),
    "a unit in brackets": (
        csv({"date": DATES, "level": [f"{10 * cm:.0f} [mm]" for cm in CENTIMETRES]}),
        "in mm",
    ),
    "a station with a river's name": (
        csv({"date": DATES, "site": "Flow", "value": LEVELS}),
        "Flow",
    ),
}


@pytest.mark.parametrize("form", READ)
def test_each_form_gives_the_same_levels(tmp_path, form):
    content, words = READ[form]
    found = read_gauge(tmp_path, content)
    assert found.levels == pytest.approx(LEVELS)
    assert words in " ".join([found.said, *found.warnings])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (usgs_api("72019"), "72019 is a depth to groundwater"),
        (csv(USGS | {"72019_Mean": FEET}), "72019 is a depth to groundwater"),
        (csv({"time": range(36545, 36553), "level": LEVELS, "changed": DATES}), "'36545'"),
        (ea("flow-max-86400-m3s-qualified"), "holds 0000-flow"),
        (ea("level-groundwater-i-1_h-mBDAT"), "mBDAT"),
        (ddlpy(**{"Grootheid.Code": "Q"}), "holds Q"),
        (ddlpy(ProcesType="astronomisch"), "astronomisch"),
        (ddlpy().replace("NAP", "MSL", 2), "different datums"),
        (csv({"date": DATES, "series": "Daily mean flow", "value": LEVELS}), "Daily mean flow"),
    ],
)
def test_no_other_quantity_or_date_is_taken_for_the_right_one(tmp_path, content, cause):
    with pytest.raises(StudyError, match=cause):
        read_gauge(tmp_path, content)


def test_peaks_that_the_archive_rejects_are_left_out(tmp_path):
    found = read_gauge(tmp_path, peaks("[POT Rejected]\n01 Oct 1999,20 Jan 2001\n[END]\n"))
    assert found.levels == pytest.approx(LEVELS[2:])
    assert "2 peaks in the periods" in " ".join(found.warnings)


def test_a_usgs_column_of_unknown_unit_is_queried(tmp_path):
    assert (
        "USGS usually gives feet" in read_gauge(tmp_path, csv(USGS | {"stage": FEET})).warnings[0]
    )

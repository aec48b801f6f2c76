"""Agencies' layouts, filled with invented data; and their real files where these are at hand."""

import datetime
from functools import partial

import numpy as np
import pytest

from distributions import fit_extremes
from studies import StudyError
from studies.files.sources import Sources
from studies.files.water.annual_maxima import read_annual_maxima
from studies.files.water.exceedance import read_exceedance_line
from tests.studies.gauge import DATES, LEVELS, MAXIMA, csv, read_gauge, series

DUTCH_DATES = [f"{date:%d-%m-%Y}" for date in DATES.astype(datetime.date)]
FEET = LEVELS / 0.3048


@pytest.fixture
def read(tmp_path):
    return partial(read_gauge, tmp_path)


def test_a_waterinfo_export(read):
    def export(station, quantity, unit, values, quality="Normale waarde"):
        columns = {"MEETPUNT_IDENTIFICATIE": station, "GROOTHEID_OMSCHRIJVING": quantity}
        columns |= {"EENHEID_CODE": unit, "HOEDANIGHEID_CODE": "NAP"}
        columns |= {"WAARNEMINGDATUM": DUTCH_DATES, "WAARNEMINGTIJD (MET/CET)": "12:00:00"}
        return csv(columns | {"NUMERIEKEWAARDE": values, "KWALITEITSOORDEEL_CODE": quality}, ";")

    quality = ["Hiaat waarde"] + ["Normale waarde"] * (len(DATES) - 1)
    text = export("Aa", "Waterhoogte", "cm", [400, *LEVELS[1:] * 100], quality)
    text += export("Aa", "Debiet", "m3/s", LEVELS) + export("Bee", "Waterhoogte", "cm", LEVELS)
    found = read(text, station="Aa")
    assert found.levels == pytest.approx(MAXIMA)
    assert found.warnings == ("Left out: 1 row without a level.",)
    for fact in ("Waterinfo", "in cm", "above NAP", "Station: Aa", "3653 rows of other quantities"):
        assert fact in found.said


def test_a_waterinfo_chart(read):
    what = "Waterhoogte Oppervlaktewater t.o.v. Normaal Amsterdams Peil in cm"
    columns = {"Datum": DUTCH_DATES, "Parameter": what, "Meting": LEVELS * 100, "Verwachting": "9"}
    found = read(csv(columns, ";"))
    assert (found.levels, list(found.datums)) == (pytest.approx(MAXIMA), ["NAP"])


def test_noaa_files(read):
    text = csv({"Date Time": DATES, "Water Level": FEET, "Sigma": "0.1", "I": "0", "L": "0"}, ", ")
    assert "feet or metres" in read(text).warnings[0]
    found = read(text, unit="ft")
    assert (found.levels, found.warnings) == (pytest.approx(MAXIMA), ())
    columns = {"Date": DATES, "Time (GMT)": "00:00", "Predicted (ft)": FEET / 2}
    columns |= {"Preliminary (ft)": FEET, "Verified (ft)": [*FEET[:-400], *"-" * 400]}
    found = read(csv(columns))
    assert found.levels == pytest.approx(MAXIMA)
    assert "not yet verified: 400 readings" in found.warnings[0]
    months = {"Year": np.repeat(range(2000, 2010), 12), "Month": [*range(1, 13)] * 10}
    highest = (MAXIMA[:, None] - 0.05 * np.arange(12)).ravel()
    text = csv(months | {"Highest": highest, "MHHW": highest - 1, "MSL": "0"}, ", ")
    assert read(text, unit="m").levels == pytest.approx(MAXIMA)


def rdb(columns):
    header, body = csv({"agency_cd": "USGS", "site_no": "0123", **columns}, "\t").split("\n", 1)
    rows = "\n".join(row.rstrip("\t") for row in body.split("\n"))
    return f"# Invented data\n{header}\n" + "\t".join(["5s"] * (len(columns) + 2)) + f"\n{rows}"


def test_usgs_daily_values(read):
    flows = {"datetime": DATES, "7_00060_00003": LEVELS * 900}
    means = flows | {"8_00065_00003": FEET - 1}
    found = read(rdb(means | {"9_63160_00001": ["Ice", *FEET[1:]], "9_63160_00001_cd": "A"}))
    assert (found.levels, list(found.datums)) == (pytest.approx(MAXIMA), ["NAVD88"])
    assert read(series("00065_Maximum", FEET)).levels == pytest.approx(MAXIMA)
    assert "daily means" in read(rdb(means)).warnings[1]
    with pytest.raises(StudyError, match="download the gage height"):
        read(rdb(flows))
    with pytest.raises(StudyError, match="download one site"):
        read(rdb(means) + rdb(flows))


def test_usgs_peaks(read):
    dates = ["1889-00-00", "1999-11-02", *(f"{year}-03-00" for year in range(2001, 2010))]
    columns = {"peak_dt": dates, "peak_cd": ["2,7"] + [""] * 10, "gage_ht": [20, *MAXIMA / 0.3048]}
    found = read(rdb(columns | {"gage_ht_cd": ["", "1,6"] + [""] * 9, "ag_gage_ht": ""}))
    assert found.levels == pytest.approx(MAXIMA)
    assert "1999-11-02 are from a year in which the gauge's datum changed" in found.warnings[1]
    assert "historic peaks" in found.warnings[2]


def test_nrfa_annual_maxima(read):
    rows = "".join(f"02 Feb {2000 + i},  {90 + i}.5,  {level}\n" for i, level in enumerate(MAXIMA))
    found = read(
        "[STATION NUMBER]\n99001\n[END]\n[AM Details]\nYear Type,Water Year,Oct\n[End]\n"
        f"[AM Rejected]\n1999,2000\n[END]\n[AM Values]\n{rows}01 Dec 2010, 80, -9999.000\n[END]\n"
    )
    assert found.levels == pytest.approx(MAXIMA[2:])
    assert "rejects are left out: 1999, 2000" in found.warnings[1]
    assert "Station: 99001" in found.said


def test_nrfa_peaks(read):
    dates = [f"{day}/{year} 00:00" for year in range(2000, 2010) for day in ("03/11", "01/12")]
    stages = np.repeat(MAXIMA, 2) - [0, 0.5] * 10
    columns = {"DATE": dates, "STAGE (m)": stages, "FLOW (m^3/s)": "9", "RATING": "1a"}
    found = read('"NAME:","Invented Brook"\n' + csv(columns))
    assert found.levels == pytest.approx(MAXIMA)
    assert "start in October" in found.said


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"CDF\x01\0\0", "NetCDF"),
        ('{"data": [{"t": "2001-01-01", "v": "1"}]}', "JSON"),
        ('<?xml version="1.0"?>', "XML"),
        ("[IDT;*DIF*;A;;20240101]\n", "DIA"),
    ],
)
def test_unsupported_formats_are_named(read, content, name):
    with pytest.raises(StudyError, match=f"{name}.* not supported"):
        read(content)


def test_the_command_shows_what_it_understood_even_of_a_short_record(sandboil, tmp_path):
    (tmp_path / "short.csv").write_text(
        series("level [cm NAP]", site="Aa")[:500].rsplit("\n", 1)[0]
    )
    done = sandboil("fit", "short.csv", "--station", "Aa", "--date-column", "date", "--missing", -9)
    assert (done.status, "too short" in done.err) == (2, True)
    assert "column level, in cm (from the header), above NAP" in done.out


def test_the_command_queries_centimetres_once(sandboil, tmp_path):
    (tmp_path / "gauge.csv").write_text(series("value", LEVELS * 100))
    assert sandboil("fit", "gauge.csv", "--distribution", "gumbel").out.count("centimetres") == 1


# Gumbel's 100-year level by scipy.stats, or None for a refusal; and words that must be said.
REAL = {
    "standard_column.csv": (3.273, "column value"),
    "discharge_only.csv": (None, "discharge"),
    "two_stations.csv": (None, "several stations"),
    "rws_999999999.csv": (3.273, "code for a missing value"),
    "gesla_null.csv": (3.314, "code for a missing value"),
    "rws_spike.csv": (None, "2600 on line 3480"),
    "genuine_999cm.csv": (11.773, "in cm"),
    "unit_paren_then_text.csv": (3.273, "NAVD88"),
    "unit_column.csv": (3.273, "in ft"),
    "waterinfo_direct.csv": (3.273, "in cm"),
    "pegelonline.csv": (327.292, "Are they in centimetres"),
    "interval_change.csv": (3.273, "19 annual"),
    "summer_only_years.csv": (3.277, "10 annual"),
    "ymd_columns.csv": (3.396, "October"),
    "water_year_maxima.csv": (3.396, "--year-start"),
    "noaa_api.csv": (3.197, "NOAA"),
    "usgs_dv.rdb": (3.273, "00065"),
    "waterinfo_export.csv": (None, "too short"),
    "extremes_bm_high.csv": (2.163, "94 annual"),
    "37017.AM": (2.727, "column stage"),
    "37017.CSV": (2.699, "day first"),
    "usgs_01542500_padded.rdb": (5.367, "historic"),
    "usgs_01542500_peaks.rdb": (5.367, "historic"),
    "../../data/water-levels/usgs_03335500_wabash_peaks.rdb": (11.649, "datum changed"),
}


@pytest.mark.parametrize("name", REAL)
def test_real_files(shared, name):
    (level, words), path, sources = REAL[name], shared / "inputs/levels" / name, Sources()
    if level is None:
        with pytest.raises(StudyError, match=words):
            read_annual_maxima(sources, path)
        return
    maxima = read_annual_maxima(sources, path, year_start=10 if "ymd" in name else None)
    assert fit_extremes(maxima.levels).distribution.isf(0.01) == pytest.approx(level, abs=1e-3)
    assert words in " ".join([*maxima.warnings, *sources.accounts[sources.label(path)]])


def test_real_lines(shared):
    folder, sources = shared / "inputs/levels", Sources()
    line = read_exceedance_line(sources, folder / "rp_unit_col.csv")
    assert line.levels == pytest.approx([6.096, 7.0104, 7.62])
    for path in (shared / "data/dutch-tools/geoprob/frag_csv_files").iterdir():
        levels, chances = np.loadtxt(path, delimiter=",", skiprows=1).T
        line = read_exceedance_line(sources, path)
        assert line.sf(levels) == pytest.approx(chances, rel=1e-9, abs=0)
    assert not sources.warnings
    read_exceedance_line(sources, folder / "rp_cm_nounit.csv")
    assert "centimetres" in sources.warnings[0]
    with pytest.raises(StudyError, match="several lines"):
        read_exceedance_line(sources, folder / "rp_two_years.csv")

import numpy as np
import pytest
from scipy.special import ndtri

from distributions import Gumbel, fit_extremes
from studies import StudyError, load_study, run_study
from studies.files.sources import Sources
from studies.files.water.annual_maxima import read_annual_maxima
from studies.files.water.exceedance import read_exceedance_line
from tests.studies.helpers import PLAIN, only_scenario, replaced

WITH_LINE = replaced(PLAIN, water_level='{ distribution = "exceedance", file = "line.txt" }')
LEVELS, FREQUENCIES = [1.0, 2.5, 4.0, 9.0], np.array([5.86, 0.1, 1e-3, 1e-16])
MAXIMA = Gumbel(location=3, scale=0.3).sample(40, seed=1).round(3)


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize(
    "text",
    [
        table("level,frequency", LEVELS, FREQUENCIES),
        table("Level [m+NAP],Frequency [1/year]", LEVELS[::-1], FREQUENCIES[::-1]),
        table("level,probability", LEVELS, -np.expm1(-FREQUENCIES)),
        table("level,return period (years)", LEVELS, 1 / FREQUENCIES),
        table("level [cm],beta", np.multiply(LEVELS, 100), -ndtri(-np.expm1(-FREQUENCIES))),
        table("4", LEVELS, FREQUENCIES).replace(",", "    "),
    ],
)
def test_every_form_of_a_line_gives_the_same_probabilities(write, text):
    scenario = load_study(write(WITH_LINE, line_txt=text)).sections[0].scenarios[0]
    line = scenario.input("water_level").distribution
    assert line.sf(LEVELS) == pytest.approx(-np.expm1(-FREQUENCIES), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("level,probability\n1,0.1\n2,0.2\n3,0.01", "line 3, column probability: the line is not"),
        ("level,probability\n1,5.86\n2,0.2", "give larger values as a frequency"),
        ("level,probability,beta\n1,0.1,1.28\n2,0.01,4", "contradicts probability"),
        ("level,probability\n1,0.1", "two or more levels"),
        ("3\n1 0.1\n2 0.01", "announces 3 rows but 2 follow"),
    ],
)
def test_faulty_lines_are_refused(refusal, text, message):
    assert message in refusal(WITH_LINE, line_txt=text)


def test_a_result_that_rests_on_the_extended_line_says_so(write):
    short, long = ("level,beta\n2,0\n2.5,1" + more for more in ("", "\n12,20"))
    found = [
        only_scenario(run_study(load_study(write(WITH_LINE, line_txt=t)))) for t in (short, long)
    ]
    assert any("above its table" in warning for warning in found[0].warnings)
    assert not found[1].warnings


def test_hydra_ring_tables(shared):
    folder = shared / "data/water-levels"
    line = read_exceedance_line(Sources(), folder / "DESIGNTABLE_RW128.txt")
    assert line.cdf(line.levels[0]) < line.cdf(line.levels[-1])
    with pytest.raises(StudyError, match=r"not_monotonic.txt, line \d+.*not monotonic"):
        read_exceedance_line(Sources(), folder / "DESIGNTABLE_not_monotonic.txt")


def test_a_dated_series_gives_the_maxima_of_its_full_years(tmp_path):
    dates = [f"{1980 + y}-{month:02d}-15" for y in range(40) for month in range(1, 13)]
    levels = (MAXIMA[:, None] - 0.1 * np.arange(12)).ravel()
    (tmp_path / "gauge.csv").write_text(table("date,level", [*dates, "2020-01-15"], [*levels, 1]))
    maxima = read_annual_maxima(Sources(), tmp_path / "gauge.csv")
    assert maxima.levels == pytest.approx(MAXIMA)
    assert "[2020]" in maxima.warnings[0]


def test_a_study_fits_annual_maxima_and_says_what_that_leaves_out(write):
    text = replaced(PLAIN, water_level='{ distribution = "gumbel", file = "maxima.csv" }')
    study = load_study(write(text, maxima_csv=table("year,level", range(1980, 2020), MAXIMA)))
    scenario = only_scenario(run_study(study))
    water = next(each for each in scenario.inputs if each.name == "water_level")
    assert water.origin == "fitted"
    assert water.mean == pytest.approx(fit_extremes(MAXIMA).distribution.mean)
    assert any("uncertainty of the fit" in warning for warning in scenario.warnings)


def test_a_series_without_levels_is_refused(refusal):
    text = replaced(PLAIN, water_level='{ distribution = "gumbel", file = "maxima.csv" }')
    found = refusal(text, maxima_csv="year,level\n2001,\n2002,n/a\n")
    assert "maxima.csv, line 1, column level: has no levels" in found


def test_fit_command(sandboil, tmp_path):
    (tmp_path / "maxima.csv").write_text(table("year,level", range(1980, 2020), MAXIMA))
    done = sandboil("fit", "maxima.csv", "--out", "fit")
    assert f"location = {fit_extremes(MAXIMA).parameters['location']:.7g}" in done.out
    assert (tmp_path / "fit/return-levels-gev.png").read_bytes().startswith(b"\x89PNG")
    (tmp_path / "maxima.csv").write_text(table("year,level", [1980, 1981], [3, -999]))
    done = sandboil("fit", "maxima.csv")
    assert (done.status, "line 3" in done.err, "missing value" in done.err) == (2, True, True)


def real_maxima(shared, name):
    return read_annual_maxima(Sources(), shared / "data/water-levels" / name)


def test_port_pirie_gives_its_published_fit(shared):
    fit = fit_extremes(real_maxima(shared, "portpirie_annual_max.csv").levels, family="gev")
    assert list(fit.parameters.values()) == pytest.approx([3.87475, 0.19804, -0.05009], abs=5e-5)
    assert fit.distribution.isf(0.01) == pytest.approx(4.69, abs=0.005)


@pytest.mark.parametrize("kind", ["annual", "daily"])
def test_hoek_van_holland(shared, kind):
    fit = fit_extremes(real_maxima(shared, f"hoekvanholland_{kind}_max_1976_1994.csv").levels)
    assert list(fit.parameters.values()) == pytest.approx([2.318, 0.208], abs=1e-3)


def test_usgs_peaks_are_converted_from_feet(shared):
    maxima = real_maxima(shared, "usgs_03335500_wabash_peaks.rdb")
    assert maxima.levels.max() == pytest.approx(32.9 * 0.3048)
    assert "feet" in maxima.warnings[0]

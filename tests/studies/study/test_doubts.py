"""What loading warns of in a valid study."""

import pytest

from studies import load_study
from tests.studies.helpers import PLAIN, REQUIREMENT, SECTION, SOIL, quick, replaced

FROM_A_TABLE = """
model = "sellmeijer-2011"
tables.sections = "sections.csv"
[variables]
seepage_length = { distribution = "lognormal", cov = 0.1 }
grain_size = "0.25 mm"
water_level = { distribution = "gumbel", location = 2.5, scale = 0.35 }
"""
COLUMNS = "section,length,seepage_length,conductivity [m/day],aquifer_thickness,cover_thickness,"
TABLE = COLUMNS + "exit_level\nA,300,{},20,20,2,0.5\n"
CONSTANTS = ("aquifer_thickness", "cover_thickness", "grain_size", "conductivity", "exit_level")
YEARS = "[years]\nstart = 2025\nend = 2100\n"
COVERED = 'mechanisms = ["uplift", "piping"]\n' + replaced(
    SOIL, cover_thickness=2, cover_unit_weight=16
)


def found(path, **options):
    return {each.kind: each for each in load_study(path, **options).reading.findings}


def test_constant_soil_is_named_with_spreads_that_can_be_pasted(write, sandboil):
    path = write(FROM_A_TABLE, sections_csv=TABLE.format(200))
    warning = found(path)["no-spread"]
    assert warning.variables == CONSTANTS
    assert "without a spread" in " ".join(sandboil("check", path).out.split())
    lines = dict(line.split(" = ", 1) for line in warning.texts["spreads"].split("; "))
    assert "no-spread" not in found(write(replaced(FROM_A_TABLE, **lines)))
    (scenario,) = load_study(path).sections[0].scenarios
    means = [scenario.input(name).distribution.mean for name in CONSTANTS]
    assert means == pytest.approx([20, 2, 2.5e-4, 20 / 86400, 0.5])


@pytest.mark.parametrize(
    ("length", "verdict", "severity"), [(250, "pass", "critical"), (40, "fail", "warning")]
)
def test_constant_soil_is_critical_where_the_stretch_passes(write, length, verdict, severity):
    result = quick(write(FROM_A_TABLE + REQUIREMENT, sections_csv=TABLE.format(length)))
    assert result.stretch.verdict == verdict
    assert [each.severity for each in result.findings if each.kind == "no-spread"] == [severity]


def test_what_needs_no_spread_is_not_named(write):
    path = write(FROM_A_TABLE + REQUIREMENT, sections_csv=TABLE.format(200))
    assert "no-spread" not in found(path, method="semi-probabilistic")
    level = '{ distribution = "normal", mean = 0, sd = 0.1 }'
    study = replaced(PLAIN, exit_level=level, cover_thickness=0, polder_level=0, d10='"0.1 mm"')
    assert "no-spread" not in found(write(study))


@pytest.mark.parametrize(
    ("polder", "fall", "share"),
    [(0, None, 1), (-0.25, None, 2 / 3), (-1, None, None), (0, 0.01, None), (0, 0.004, 0.6)],
)
def test_subsidence_that_a_polder_level_cancels(write, polder, fall, share):
    study = replaced(PLAIN, subsidence=0.01, polder_level=polder, polder_level_fall=fall)
    warning = found(write(study + YEARS)).get("subsidence-cancelled")
    assert (warning and warning.numbers["share"]) == pytest.approx(share)


def test_a_polder_level_that_falls_with_the_ground_gives_the_pf_of_a_dry_exit(write):
    def last_pf(**variables):
        study = replaced(PLAIN, subsidence=0.01, **variables) + YEARS
        return quick(write(study)).stretch.years[-1].pf

    assert last_pf(polder_level=0, polder_level_fall=0.01) == pytest.approx(last_pf(), rel=0.03)
    assert last_pf(polder_level=0) < last_pf() / 2


def test_levels_that_do_not_follow_are_named(write):
    assert "fall-without-polder" in found(write(replaced(PLAIN, polder_level_fall=0.01) + YEARS))
    study = replaced(COVERED, subsidence=0.01, mean_exit_head=0, mean_water_level=0.5)
    assert "head-stays" in found(write(study + SECTION + YEARS))


def readings(count):
    return "section,kind,water_level,head,sd\n" + "A,head,2,1,0.1\n" * count


def test_a_piezometer_s_series_is_sent_back_for_its_flood_peaks(write, refusal):
    study = 'tables.observations = "heads.csv"\n' + COVERED + SECTION
    assert "head-series" not in found(write(study, heads_csv=readings(100)))
    assert found(write(study, heads_csv=readings(101)))["head-series"].severity == "critical"
    (problem,) = refusal(study, heads_csv=readings(1001)).splitlines()
    assert "heads.csv, section 'A': 1,001 observations" in problem
    assert "flood peaks" in problem
    reading = '{ kind = "head", water_level = 2, head = 1, sd = 0.1 },'
    assert "flood peaks" in refusal(f"{COVERED}{SECTION}observations = [{reading * 1001}]")


FLOOD = '[flood]\nshape = "block"\n'
BOIL = 'observations = [{ kind = "uplift", water_level = 3.5 }]\n'


@pytest.mark.parametrize(
    ("rest", "cases"),
    [
        ("survived_level = 3\n", ["no-shape"]),
        (FLOOD, ["no-level"]),
        ("survived_level = 3\n" + BOIL + FLOOD, ["higher-flood"]),
        ("survived_level = 3.5\n" + BOIL + FLOOD, []),
    ],
)
def test_a_survived_duration_that_cannot_count_is_named(write, rest, cases):
    soil = replaced(COVERED, peak_duration='"48 h"', aquifer_thickness=20)
    study = f'{soil}{SECTION}survived_duration = "24 h"\n{rest}'
    assert [each.case for each in found(write(study)).values() if "duration" in each.kind] == cases


def test_sand_that_is_not_uniform_is_warned_of(write):
    assert "graded-sand" not in found(write(replaced(PLAIN, uniformity=2.5)))
    assert "up to 3, at A" in found(write(replaced(PLAIN, uniformity=3)))["graded-sand"].sentence()
    curves = "sample,size [mm],passing\n" + "".join(
        f"{name},0.1,10\n{name},{d60},60\n{name},{d60 + 0.03:.2f},70\n{name},1,100\n"
        for name, d60 in zip("abcde", (0.2, 0.21, 0.22, 0.23, 0.3), strict=True)
    )
    study = replaced(PLAIN, grain_size='{ distribution = "samples", file = "sieves.csv" }')
    warning = found(write(study, sieves_csv=curves))["graded-samples"]
    assert warning.numbers == pytest.approx({"count": 1, "total": 5, "uniformity": 3, "limit": 2.5})

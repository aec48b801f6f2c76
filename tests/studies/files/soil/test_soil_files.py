"""Laboratory files are read as meant, or the user is told. All data are invented."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from studies import StudyError, read_soil_samples

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

COLUMNS = {
    "sample": ["a", "b", "c"],
    "passing_125um": [10, 20, 5],
    "passing_250um": [70, 50, 60],
    "passing_500um": [99, 90, 70],
}
D70 = [250e-6, 250e-6 * 2**0.5, 500e-6]
COARSE, FINE = {0.125: 10, 0.25: 40, 0.5: 70, 1: 100}, {0.125: 30, 0.25: 70, 0.5: 100}


def wide(columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    return "".join(";".join(map(str, row)) + "\n" for row in rows)


def renamed(header):
    return wide(COLUMNS).replace("passing_250um", header)


@pytest.fixture
def read(tmp_path):
    def read(text, name="lab.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_soil_samples(tmp_path / name)

    return read


@pytest.fixture
def read_ags(read):
    pytest.importorskip("python_ags4", reason="needs the extra `ags`")
    return lambda text: read(text, "lab.ags")


def ags(curves, tests=()):
    """Curves by (reference, depth) of the specimen, and tests as (reference, depth, k)."""

    def group(name, headings, units, rows):
        lines = [
            ("GROUP", name),
            ("HEADING", "LOCA_ID", "SAMP_TOP", "SPEC_REF", "SPEC_DPTH", *headings),
            ("UNIT", "", "m", "", "m", *units),
            *(("DATA", "BH", "3.00", *row) for row in rows),
        ]
        return "".join(",".join(f'"{cell}"' for cell in line) + "\n" for line in lines) + "\n"

    points = [(*key, *point) for key, curve in curves.items() for point in curve.items()]
    sieved = group("GRAT", ["GRAT_SIZE", "GRAT_PERP"], ["mm", "%"], points)
    return sieved + group("PTST", ["PTST_K"], ["m/s"], tests)


@pytest.mark.parametrize(
    "header", ["Passing 250 µm", "% passing 0,25 mm", "finer than 250 micron", "pass250um (%)"]
)
def test_ways_to_name_a_sieve(read, header):
    assert read(renamed(header))["grain_size"].tolist() == pytest.approx(D70)


@pytest.mark.parametrize(
    "header",
    [
        *("passing_250", "pasing_250um", "passing_250nm", "passing_25Oum", "250um", "0.25", "p250"),
        *("retained_250um", "passing (250 um)", "sieve No. 60", "passing_0.125mm", "x250"),
        "passing_1.180um",
    ],
)
def test_a_header_that_nearly_names_a_sieve_is_refused(read, header):
    with pytest.raises(StudyError, match="line 1, column") as refusal:
        read(renamed(header))
    assert len(refusal.value.problems) == 1


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Hydraulic conductivity (m/day)", 8.64),
        ("Ksat [cm/s]", 0.01),
        ("k_m_per_day", 8.64),
        ("kf m/s", 1e-4),
        ("Permeability [m/d]", 8.64),
    ],
)
def test_ways_to_name_the_conductivity(read, header, value):
    samples = read(wide(COLUMNS | {header: [value] * 3}))
    assert samples["conductivity"].tolist() == pytest.approx([1e-4] * 3)


@pytest.mark.parametrize(
    "headers",
    [
        ["conductivty [m/day]"],
        ["kh"],
        ["k10"],
        ["permeability [m2]"],
        ["flow [m/day]"],
        ["k_m_per_day [m/s]"],
        ["k [m/s]", "conductivity [m/s]"],
    ],
)
def test_a_doubtful_conductivity_is_refused(read, headers):
    with pytest.raises(StudyError, match=r"line 1.*(conductivity|two units)"):
        read(wide(COLUMNS | dict.fromkeys(headers, (1e-4,) * 3)))


@pytest.mark.parametrize(
    ("headers", "doubt"), [(["k"], "read as m/s"), (["k [m/s]", "kv [m/s]"], "from k, not kv")]
)
def test_a_choice_about_the_conductivity_is_told(read, headers, doubt):
    with pytest.warns(UserWarning, match=doubt):
        read(wide(COLUMNS | dict.fromkeys(headers, (1e-4,) * 3)))


OTHERS = ["d50_mm", "mass [g]", "electrical conductivity", "clay_2um", "retained_250um", "porosity"]


@given(st.sampled_from(OTHERS), st.permutations(range(5)))
def test_another_column_or_order_changes_nothing(read, other, order):
    columns = list((COLUMNS | {other: [3, 2, 1]}).items())
    samples = read(wide(dict(columns[index] for index in order)))
    assert samples["grain_size"].tolist() == pytest.approx(D70)
    assert any(f"not used: {other[:4]}" in each for each in samples.attrs["understood"])


def long(column, values):
    rows = (
        f"B1,{value},{size},{passing}\n"
        for value, curve in zip(values, (COARSE, FINE), strict=True)
        for size, passing in curve.items()
    )
    return f"sample,{column},size [mm],passing\n{''.join(rows)}"


@pytest.mark.parametrize("column", ["Depth (m)", "borehole", "specimen", "sample top"])
def test_curves_that_share_a_name_stay_apart(read, column):
    text = long(column, (2, 4))
    blanked = text.replace("B1,2,0.25", "B1,,0.25").replace("B1,4,0.5", "B1,4.0,0.5")
    for samples in (read(text), read(blanked)):
        assert samples["grain_size"].tolist() == pytest.approx([5e-4, 2.5e-4])
        assert samples["sample"].is_unique


def test_curves_that_cannot_be_told_apart_are_not_merged(read):
    with pytest.raises(StudyError, match="its own name, depth or specimen"):
        read(long("colour", ("grey", "grey")))


@pytest.mark.parametrize("bad", ["5", "150", "n/a"])
def test_one_bad_curve_is_left_out_by_name(read, sandboil, bad):
    with pytest.warns(UserWarning, match="line 3: sample b is left out"):
        samples = read(wide(COLUMNS | {"passing_250um": [70, bad, 60]}))
    assert samples["grain_size"].tolist() == pytest.approx(D70[::2])
    assert len(samples.attrs["warnings"]) == 1
    printed = sandboil("soil", "lab.csv").out
    assert "Warning: lab.csv, line 3: sample b is left out" in printed
    assert "curves used: 2 of 3" in printed


def test_a_row_of_averages_is_no_sample(read):
    with pytest.warns(UserWarning, match="line 5: sample Average is left out"):
        assert len(read(wide(COLUMNS) + "Average;12;60;86\n")) == 3


def test_mostly_bad_curves_give_one_refusal(read):
    with pytest.raises(StudyError, match="2 of the 3 curves") as refusal:
        read(wide(COLUMNS | {"passing_250um": [70, 1, 1]}))
    assert len(refusal.value.problems) == 1


def test_a_d70_between_distant_sieves_is_queried(read):
    with pytest.warns(UserWarning, match="sample b: d70 lies between"):
        read(wide(COLUMNS | {"passing_500um": [99, 90, ""]}).replace("500um", "500mm"))


@pytest.mark.parametrize(
    "keys", [[("A", "3.00"), ("B", "3.00")], [("", "3.00"), ("", "3.40")], [("1", "3"), ("1", "4")]]
)
def test_ags_specimens_keep_their_own_curve_and_test(read_ags, keys):
    text = ags({keys[0]: COARSE, keys[1]: FINE}, [(*keys[1], 2e-5), (*keys[0], 6e-4)])
    for samples in (read_ags(text), read_ags(text.replace("\n", " \t\n").replace('",', '", '))):
        assert samples["grain_size"].tolist() == pytest.approx([5e-4, 2.5e-4])
        assert samples["conductivity"].tolist() == [6e-4, 2e-5]
        assert samples["sample"].is_unique


@pytest.mark.parametrize(
    ("tests", "expected", "doubt"),
    [
        ([("C", "3.4", 1e-4)], [0, 1e-4], "another specimen"),
        ([("C", "3.20", 1e-4)], [0, 0], "not used.*line 15"),
        ([("A", "3.00", 1e-4), ("C", "3.20", 1e-5)], [1e-4, 0], "not used.*line 16"),
        ([("A", "3.00", 1e-4), ("A", "3.00", 4e-4)], [2e-4, 0], "geometric mean"),
        ([("A", "3.00", "<1e-9")], [0, 0], "line 15: this conductivity is left out"),
    ],
)
def test_ags_tests_without_one_curve_of_their_own(read_ags, tests, expected, doubt):
    with pytest.warns(UserWarning, match=doubt):
        samples = read_ags(ags({("A", "3.00"): COARSE, ("B", "3.40"): FINE}, tests))
    assert samples["conductivity"].fillna(0).tolist() == pytest.approx(expected)


def test_a_bad_point_in_ags_costs_only_its_curve(read_ags):
    with pytest.warns(UserWarning, match="line 6: sample BH 3.00 A is left out"):
        samples = read_ags(ags({("A", ""): COARSE | {0.5: 7}, ("B", ""): FINE}))
    assert samples["grain_size"].tolist() == pytest.approx([2.5e-4])


@pytest.mark.parametrize("descriptor", ["DTA", "HEADING"])
def test_no_line_of_a_curve_is_passed_over(read_ags, descriptor):
    with pytest.raises(StudyError, match="line 4"):
        read_ags(ags({("A", ""): COARSE}).replace("DATA", descriptor, 1))


@pytest.mark.parametrize("name", ["old.ags", "old.txt"])
def test_ags3_is_named(read, name):
    with pytest.raises(StudyError, match="is AGS3"):
        read('"**GRAD"\n"*HOLE_ID","*GRAD_SIZE","*GRAD_PERP"\n"BH","0.1","20"\n', name)


def test_two_tests_of_one_sample_are_two_curves(read):
    header = "sample,test,size [mm],passing\n"
    twice = "a,1,0.063,1\na,1,0.25,70\na,1,0.5,99\na,2,0.125,20\na,2,0.355,70\n"
    assert list(read(header + twice)["grain_size"]) == pytest.approx([250e-6, 355e-6])
    once = "a,fine,0.002,1\na,fine,0.07,6\na,sieve,0.063,5\na,sieve,0.25,70\na,sieve,0.5,99\n"
    assert list(read(header + once)["grain_size"]) == pytest.approx([250e-6])


@pytest.mark.parametrize("header", ["#60", "# 60 sieve", "#60 (% passing)"])
def test_a_sieves_number_is_no_remark(read, header):
    with pytest.raises(StudyError, match="looks like a sieve's number"):
        read(renamed(header))


def test_the_unit_of_conductivity_may_stand_outside_its_header(read):
    measured, expected = COLUMNS | {"k": [0.01, 0.02, 0.03]}, pytest.approx([1e-4, 2e-4, 3e-4])
    assert list(read(wide(measured | {"unit": ["cm/s"] * 3}))["conductivity"]) == expected
    for note in ("# k in cm/s", "Permeability (cm/s)", "# unit: cm/s"):
        with pytest.warns(UserWarning, match="mentions cm/s, so the column k"):
            assert list(read(f"{note}\n{wide(measured)}")["conductivity"]) == expected
    with pytest.raises(StudyError, match="line 3, column unit: give the unit of k"):
        read(wide(measured | {"unit": ["cm/s", "", "cm/s"]}))

import pint
import pytest

from studies.errors import InputError
from studies.files.quantities import datum_of, quantity, unit_factor
from studies.files.sources import Sources
from studies.files.tables.read import read_table
from studies.files.units import COMMON

# Spellings that pint lacks, or reads as something else.
FOR_PINT = {
    "hour": "hrs uur",
    "day": "dag dagen etmaal",
    "year": "y yrs jaar jr",
    "10 year": "decade",
    "century": "eeuw",
    "N": "n",
    "kN": "kn",
    "lbf": "lb lbs",
    "lbf/ft^3": "pcf",
}


def test_the_table_of_common_units_agrees_with_pint():
    registry = pint.UnitRegistry()
    spelled = {name: unit for unit, names in FOR_PINT.items() for name in names.split()}
    for name, (si, (length, time, force)) in COMMON.items():
        base = f"m^{length} * s^{time} * N^{force}"
        expected = registry.Quantity(spelled.get(name, name)).to(base).magnitude
        assert si == pytest.approx(expected, rel=1e-12, abs=0), name


@pytest.mark.parametrize(
    ("text", "unit", "number"),
    [
        ("10 ft", "m", 3.048),
        ("0.01 in", "m", 0.000254),
        ("210 µm", "m", 0.00021),
        ("1 yard", "m", 0.9144),
        ("86.4 ft/day", "m/s", 0.0003048),
        ("2 cm s-1", "m/s", 0.02),
        ("86400 ft2/day", "m²/s", 0.09290304),
        *((f"100 {u}", "kN/m³", 15.70874638) for u in ("pcf", "lb/ft3", "lbf/ft3", "lb/ft³")),
        ("18 KN/m3", "N/m³", 18000),
        ("48 h", "s", 172800),
        ("48 hours", "s", 172800),
        *((f"8 mm{u}", "m/year", 0.008) for u in ("/year", "/yr", "/a", "/jaar", " per year")),
        ("1 ft/century", "m/year", 0.003048),
    ],
)
def test_units(text, unit, number):
    assert quantity(text, unit) == pytest.approx(number, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("given", "wanted"),
    [("m-NAP", "m"), ("m below NAP", "m"), ("m3/s", "m"), ("NAP", ""), ("kg/m3", "kN/m³")],
)
def test_units_that_do_not_fit_are_refused(given, wanted):
    with pytest.raises(ValueError, match="wrong dimension"):
        unit_factor(given, wanted)


@pytest.mark.parametrize(
    ("text", "metres", "datum"),
    [
        ("2.83 m TAW", 2.83, "TAW"),
        ("2 m+NAP", 2, "NAP"),
        ("200 cm t.o.v. N.A.P.", 2, "NAP"),
        ("NAP -1,5 m", -1.5, "NAP"),
        ("NAP + 2 m", 2, "NAP"),
        ("2mAOD", 2, "AOD"),
        ("2 m OD", 2, "AOD"),
        ("10 ft (NAVD 88)", 3.048, "NAVD88"),
        ("10 feet above NGVD 1929", 3.048, "NGVD29"),
        ("10 ft MLLW", 3.048, "MLLW"),
        ("2 m ü. NHN", 2, "NHN"),
        ("2 m", 2, None),
    ],
)
def test_datums(text, metres, datum):
    assert (quantity(text, "m"), datum_of(text)) == (metres, datum)


@pytest.mark.parametrize("text", ["gage_ht_cd", "Knap", "napkin", "period", "method", "flat"])
def test_other_words_name_no_datum(text):
    assert datum_of(text) is None


def test_a_table_tells_the_datums_of_its_levels(tmp_path):
    path, sources = tmp_path / "table.csv", Sources()
    path.write_text("exit_level (cm) NAP,ground_level,depth [m MSL]\n250 NAP,2 m TAW,1\n")
    table = read_table(sources, path, lambda names: "exit_level" in names, "")
    assert table.number(table.rows[0], "exit_level", "m") == 2.5
    assert list(sources.datums) == ["NAP", "TAW"]
    assert sources.datums["TAW"].endswith("line 2, column ground_level")


@pytest.mark.parametrize("text", ["1/300 jaar", "1 in 300 years", "1:300 per year"])
def test_a_probability_may_name_its_years(text):
    assert quantity(text, "") == 1 / 300


@pytest.mark.parametrize(
    ("text", "unit", "form"),
    [("12+400", "m", "a station"), ("10 - 20 m", "m", "a range"), ("1/300 days", "", "a fraction")],
)
def test_a_second_number_is_not_called_a_unit(text, unit, form):
    with pytest.raises(InputError, match=form):
        quantity(text, unit)

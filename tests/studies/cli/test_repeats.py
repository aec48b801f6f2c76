"""An option that takes one value, given twice."""

from tests.studies.helpers import PLAIN


def test_a_released_option_keeps_its_last_value_and_says_so(sandboil, write):
    ran = sandboil("check", write(PLAIN), "--model", "nonsense", "--model=bligh")
    assert ran.status == 0
    assert "--model is given more than once, and only the last is used: bligh" in ran.out


def test_any_other_is_refused(sandboil):
    ran = sandboil("soil", "s.csv", "--measurements", "a.csv", "--measurements", "b.csv")
    assert ran.status == 2
    assert "--measurements: is given more than once" in ran.err


def test_a_flag_or_a_list_may_be_repeated_but_a_variable_is_named(sandboil):
    assert "more than once" not in repr(sandboil("run", "no.toml", *["--explain"] * 2))
    ran = sandboil("solve", "--set", "d10=1", "--set", "porosity=0.4", "--set", "d10=2")
    assert ran.out == "Warning: --set d10 is given more than once, and only the last is used: 2\n"

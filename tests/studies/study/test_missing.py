from tests.studies.helpers import PLAIN, replaced


def test_a_value_that_many_exit_points_lack_is_asked_for_once(refusal):
    study = replaced(PLAIN, grain_size=None, exit_level=None) + '[tables]\nexit_points = "p.csv"'
    rows = "".join(f"A,{number},{'' if number in (3, 8) else 0.5}\n" for number in range(50))
    problems = refusal(study, p_csv=f"section,exit_point,exit_level\n{rows}").splitlines()
    grain, level = (each.partition("p.csv, ")[2] for each in problems)
    assert grain.startswith("line 2: grain_size is missing")
    assert grain.endswith("(likewise line 3; line 4; line 5 and 46 more)")
    assert level.startswith("line 5: exit_level is missing")
    assert level.endswith("(likewise line 10)")

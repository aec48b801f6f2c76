"""Levels that cannot be meant together."""

from studies import load_study
from tests.studies.helpers import PLAIN, replaced


def test_two_datums_are_refused_and_one_is_not(refusal, write):
    water = '{ distribution = "gumbel", location = "2.5 m NAP", scale = 0.35 }'
    message = refusal(replaced(PLAIN, exit_level='"2.83 m TAW"', water_level=water))
    assert "TAW" in message
    assert "NAP" in message
    table = "section,length,exit_level [m TAW]\nB,100,2.83\n"
    assert "TAW" in refusal(
        replaced(f'tables.sections = "s.csv"\n{PLAIN}', water_level=water), s_csv=table
    )
    named = f'name = "TAW report"\n{PLAIN}'
    assert not load_study(
        write(replaced(named, exit_level='"0.5 m NAP"', water_level=water))
    ).warnings


def test_water_nowhere_near_the_exit_is_queried(write):
    for exit_level, side in ((40, "below"), (-40, "above")):
        (warning,) = load_study(write(replaced(PLAIN, exit_level=exit_level))).warnings
        assert "nowhere near the exit level" in warning
        assert side in warning

"""The one reading that most narrows the stretch's pf, against runs that have such a reading."""

import numpy as np
import pytest

from studies import load_study, run_study

STUDY = """
model = "bligh"
assembly = "field"
field.spacing = 50
[variables]
bligh_ratio = { distribution = "lognormal", median = 12, cov = 0.1 }
model_factor = { distribution = "lognormal", mean = 1, cov = 0.2 }
exit_level = { distribution = "normal", mean = 0, sd = 0.05 }
water_level = { distribution = "gumbel", location = 2.0, scale = 0.35 }
[[sections]]
name = "Strong"
length = 600
variables.seepage_length = 110
[[sections]]
name = "Weak"
length = 250
variables.seepage_length = 60
"""


def test_it_lies_in_the_middle_of_the_weak_section_and_tells_what_it_promises(write):
    study = write(STUDY)
    found = run_study(load_study(study)).next_measurement
    assert (found.variable, found.section, found.chainage) == ("bligh_ratio", "Weak", 725)
    for score, promised in ((-1.645, found.pf_low), (1.645, found.pf_high)):
        reading = 12 * np.exp(score * np.sqrt(np.log1p(0.1**2)))
        table = f"chainage,bligh_ratio,bligh_ratio.cov\n725,{reading},1e-4\n"
        (study.parent / "read.csv").write_text(table, "utf-8")
        measured = load_study(write(f'tables.measurements = "read.csv"\n{STUDY}'))
        assert run_study(measured, explain=False).stretch.pf == pytest.approx(promised, rel=0.15)


def test_knowing_one_exit_point_does_not_clear_another_far_away(write):
    points = 'exit_points = [{{ name = "p", chainage = 610 }}, {{ name = "q", chainage = {} }}]'
    near, far = (
        run_study(load_study(write(STUDY + points.format(at)))).sections[1].outlook[0]
        for at in (611, 840)
    )
    assert far.beta_high < near.beta_high - 0.1
    assert far.beta_low == pytest.approx(near.beta_low, abs=0.02)


@pytest.mark.parametrize("assembly", ["independent", "shared", "field"])
def test_the_range_is_that_of_runs_under_the_studys_own_assembly(write, assembly):
    """In a long section, good news clears only a part, and the worst place stays as it was."""
    text = STUDY.replace('"field"', f'"{assembly}"').replace("length = 250", "length = 900")
    study = write(text.replace("= 110", "= 66"))
    result = run_study(load_study(study))
    found = result.next_measurement
    told = sum(each.share for each in result.sections if each.name in found.tells_of)
    assert found.pf_low >= (0.99 - told) * result.stretch.pf
    for score, promised in ((-1.645, found.pf_low), (1.645, found.pf_high)):
        reading = 12 * np.exp(score * np.sqrt(np.log1p(0.1**2)))
        table = f"chainage,bligh_ratio,bligh_ratio.cov\n{found.chainage},{reading},1e-4\n"
        (study.parent / "read.csv").write_text(table, "utf-8")
        measured = write(f'tables.measurements = "read.csv"\n{text.replace("= 110", "= 66")}')
        after = run_study(load_study(measured), explain=False).stretch.pf
        if assembly == "shared" and score > 0:  # pieces that share a flood then fail together more
            assert after < promised < 1.3 * after
        else:
            assert after == pytest.approx(promised, rel=0.15)

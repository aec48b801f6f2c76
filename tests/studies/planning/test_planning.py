import pytest

from studies import StudyError, load_study, plan_study, run_study
from tests.studies.helpers import PLAIN, REQUIREMENT, replaced

WEAK = replaced(PLAIN + REQUIREMENT, exit_level=-2)
PLAN = """
[plan]
widening_cost = 50
seepage_dam = { height = 1.5, cost = 900 }
sheet_pile = { depth = 5, cost = 2000 }
filter = { failure_probability = 0.01, cost = 1000 }
tests = [
    { variable = "permeability_ratio", cov = 0.3, cost = 2000, counts = [1, 5] },
    { variable = "void_ratio", cov = 0.1, cost = 100, counts = [2] },
]
"""


def beta_of(path):
    return run_study(load_study(path)).sections[0].cross_section_beta


@pytest.mark.parametrize(
    "length",
    [
        "{}",
        '{{ distribution = "lognormal", mean = {}, cov = 0.1 }}',
        '{{ distribution = "normal", characteristic = {}, quantile = 0.05, sd = 4 }}',
    ],
)
def test_the_required_length_fed_back_meets_the_target(write, length):
    result = plan_study(load_study(write(replaced(WEAK, seepage_length=length.format(60)) + PLAN)))
    needed = result.plan[0].required_seepage_length["base"]
    assert needed > 60
    assert beta_of(write(replaced(WEAK, seepage_length=length.format(needed)))) == pytest.approx(
        result.sections[0].required_cross_section_beta, abs=0.02
    )


def test_each_measure_equals_a_study_of_the_changed_dike(write):
    plan = plan_study(load_study(write(WEAK + PLAN))).plan[0]
    measures = {each.measure: each for each in plan.measures}
    dammed = beta_of(write(replaced(WEAK, exit_level=-0.5)))
    piled = beta_of(write(replaced(f'model = "sheet-pile"\n{WEAK}', cutoff_depth=5)))
    assert measures["seepage dam"].beta == pytest.approx(dammed, abs=0.01)
    assert measures["sheet pile"].beta == pytest.approx(piled, abs=0.01)
    assert measures["filter"].pf == pytest.approx(0.01 * measures["none"].pf)
    assert (measures["none"].passes, measures["widening"].passes) == (False, True)
    assert measures["widening"].cost == pytest.approx(50 * 300 * plan.extra_seepage_length)
    assert measures["sheet pile"].cost == 2000 * 300


def test_a_plan_needs_its_table_and_a_requirement(write):
    with pytest.raises(StudyError, match=r"(?s)no \[plan\].*no \[requirement\]"):
        plan_study(load_study(write(PLAIN)))


def test_plan_command_adds_a_chapter(sandboil, write, tmp_path):
    assert sandboil("plan", write(WEAK + PLAN), "--out", "out").status == 0
    assert "What to measure or build" in (tmp_path / "out/report.html").read_text("utf-8")

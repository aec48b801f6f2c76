"""From scenarios to the stretch, and what must not change the numbers."""

import pytest
from scipy.special import ndtr, ndtri

from limitstates import critical_head, model_names
from studies import load_study, run_study
from tests.studies.helpers import PLAIN, REQUIREMENT, SOIL, only_scenario, replaced

# Bligh's head is 5 m and the level standard normal around `mean`, so FORM gives pf exactly.
EXACT = """
model = "bligh"
method = "form"
tables = { sections = "sections.csv", scenarios = "scenarios.csv" }
requirement = { annual_probability = 1e-3, signal_probability = 1e-4 }
[variables]
seepage_length = 90
model_factor = 1
exit_level = 0
water_level = { distribution = "normal", sd = 1 }
"""


@pytest.fixture
def assemble(write):
    """Runs sections that are given as lists of (weight, pf)."""

    def assemble(*sections, length=300):
        rows = [
            f"{i},{pf},{weight},{5 + ndtri(pf)}"
            for i, scenarios in enumerate(sections)
            for weight, pf in scenarios
        ]
        path = write(
            EXACT,
            sections_csv="section,length\n"
            + "".join(f"{i},{length}\n" for i in range(len(sections))),
            scenarios_csv="\n".join(["section,scenario,weight,water_level", *rows]),
        )
        return run_study(load_study(path))

    return assemble


def test_weights_in_either_order(assemble):
    scenarios = [(0.9, 1e-6), (0.1, 1e-2)]
    forth, back = (assemble(each).stretch.pf for each in (scenarios, scenarios[::-1]))
    assert forth == back == pytest.approx(1.0009e-3, rel=1e-7)


def test_large_probabilities_stay_below_one(assemble):
    assert assemble(*[[(1, 0.6)]] * 3).stretch.pf == pytest.approx(1 - 0.4**3)


def test_tiny_probabilities_survive(assemble):
    stretch = assemble([(1, 1e-30)], [(1, 3e-30)], length=1000).stretch
    assert stretch.pf == pytest.approx(3 * 4e-30, rel=1e-6, abs=0)


def test_length_effect_verdicts_and_categories(assemble):
    pfs = [3e-8, 3e-7, 3e-6, 3e-5, 3e-4, 3e-3, 3e-2]
    result = assemble(*([(1, pf)] for pf in pfs), length=1000)
    assert [s.pf for s in result.sections] == pytest.approx([1 - (1 - p) ** 3 for p in pfs], 1e-6)
    assert [s.category for s in result.sections] == ["+III", "+II", "+I", "0", "-I", "-II", "-III"]
    assert result.sections[0].required_cross_section_pf == pytest.approx(2.4e-4 / (1 + 21))
    assert [s.verdict for s in result.sections] == ["pass"] * 3 + ["fail"] * 4
    assert (result.stretch.verdict, result.stretch.required_pf) == ("fail", pytest.approx(2.4e-4))


def test_a_limit_inside_the_interval_leaves_the_verdict_open(write):
    pf = run_study(load_study(write(PLAIN))).stretch.pf
    text = f"{PLAIN}[requirement]\nannual_probability = {pf * 1.001}\npiping_share = 1"
    assert run_study(load_study(write(text))).stretch.verdict == "undecided"


def test_no_failing_sample_is_no_proof_of_safety(write):
    text = f"{PLAIN}{REQUIREMENT}[sampling]\nmax_evaluations = 1000"
    result = run_study(load_study(write(text), method="monte-carlo"))
    assert result.stretch.pf == 0
    assert result.stretch.verdict == "undecided"
    assert "None of 1000 samples failed" in only_scenario(result).warnings[0]


LAYERED = replaced(
    f'model = "sellmeijer-2011"\nmechanisms = ["uplift", "heave", "piping"]\n{PLAIN}',
    aquifer_thickness=20,
    cover_thickness='{ distribution = "lognormal", mean = 6, cov = 0.2 }',
    cover_unit_weight=18,
)


def pf_of(write, text, **options):
    return run_study(load_study(write(text), **options)).stretch.pf


@pytest.mark.parametrize("method", ["form", "auto"])
def test_the_datum_does_not_matter(write, method):
    raised = replaced(LAYERED.replace("location = 2.0", "location = 12.0"), exit_level=10)
    assert pf_of(write, raised, method=method) == pytest.approx(
        pf_of(write, LAYERED, method=method), rel=1e-5
    )


def test_mechanisms_intersect(write):
    def alone(mechanism):
        return pf_of(write, LAYERED.replace('"uplift", "heave", "piping"', f'"{mechanism}"'))

    assert 0 < pf_of(write, LAYERED) < 0.8 * min(map(alone, ("uplift", "heave", "piping")))


@pytest.mark.parametrize("method", ["form", "sorm", "auto"])
def test_without_a_cover_only_piping_resists(write, method):
    bare = replaced(LAYERED.replace("mean = 6,", "mean = 0,"), aquifer_thickness=60)
    bare = replaced(bare, seepage_length=60)  # D = L, where the rule's exponent is 0/0
    piping = bare.replace('"uplift", "heave", ', "")
    assert pf_of(write, bare, method=method) == pytest.approx(pf_of(write, piping), rel=0.1)


def test_factor_of_safety_and_fragility(assemble):
    section = assemble([(0.5, 1e-3), (0.5, 1e-2)]).sections[0]
    assert section.governing.factors_of_safety["piping"] == pytest.approx(
        5 / (5 + ndtri(1e-2) - ndtri(1e-3))
    )
    assert all(
        p.pf == (p.water_level > 5) for p in section.fragility if abs(p.water_level - 5) > 1e-6
    )


def test_fragility_matches_its_closed_form(write):
    text = replaced(
        f'model = "bligh"\n{PLAIN}',
        seepage_length='{ distribution = "normal", mean = 72, sd = 9 }',
        model_factor=1,
    )
    for point in run_study(load_study(write(text))).sections[0].fragility:
        assert point.pf == pytest.approx(ndtr((point.water_level - 4) / 0.5), rel=1e-4)


def test_a_survived_level_also_shifts_the_weights(write):
    text = replaced(f'model = "bligh"\nsurvived_level = 3\n{PLAIN}', model_factor=1)
    for name, mean in (("weak", 54), ("strong", 90)):
        text += f'[[sections.scenarios]]\nname = "{name}"\nweight = 0.5\n'
        text += f'variables.seepage_length = {{ distribution = "normal", mean = {mean}, sd = 9 }}\n'
    (section,) = run_study(load_study(write(text))).sections
    weak, strong = section.scenarios
    assert weak.survival_probability == pytest.approx(0.5, abs=0.01)
    assert section.cross_section_pf == pytest.approx((weak.pf + 2 * strong.pf) / 3, rel=0.02)


def test_a_model_out_of_range_is_reported(write):
    text = replaced(
        f'model = "sellmeijer-2011"\n{PLAIN}', aquifer_thickness=20, grain_size='"0.6 mm"'
    )
    assert "d70 is outside" in only_scenario(run_study(load_study(write(text)))).warnings[0]


EVERYTHING = {
    "seepage_length": 40,
    "aquifer_thickness": 20,
    "grain_size": 2.5e-4,
    "median_grain_size": 2e-4,
    "permeability_ratio": 5e-4,
    "bedding_angle": 54,
    "drag_factor": 3.5,
    "surface_factor": 0.4,
    "weight_ratio": 1.65,
    "friction_angle": 36,
    "void_ratio": 0.7,
    "cutoff_depth": 4,
    "compaction_rate": 1e-6,
    "loading_coefficient": 2,
    "cover_thickness": 2,
    "cover_unit_weight": 17,
    "response_factor": 0.8,
    "critical_heave_gradient": 0.5,
    "bligh_ratio": 15,
    "lane_ratio": 7,
    "boil_area": 0.1,
    "flood_duration": 2e5,
    "sand_loss_limit": 1,
    "d10": 1.5e-4,
    "uniformity": 1.81,
    "relative_density": 0.725,
    "anisotropy": 1,
}


@pytest.mark.parametrize("model", model_names())
def test_every_model_serves_in_a_study(write, model):
    head = critical_head(model, **EVERYTHING)
    water = f'{{ distribution = "normal", mean = {head - 3}, sd = 1 }}'
    text = replaced(PLAIN, **EVERYTHING, water_level=water, model_factor=1, uplift_model_factor=1)
    found = only_scenario(run_study(load_study(write(text), model=model)))
    # Only backward erosion takes credit for 0.3 of the cover.
    assert min(abs(found.beta - 3), abs(found.beta - 3.6)) < 0.02


def test_neither_order_nor_company_changes_a_section(write):
    def run(*lengths, seed=1):
        entry = '[[sections]]\nname = "{0}"\nlength = 400\nvariables.seepage_length = {0}\n'
        entry += "start_chainage = {0}00\n"  # the file's order must not move a section
        return run_study(load_study(write(SOIL + "".join(map(entry.format, lengths))), seed=seed))

    forth, back = run(50, 60, 70), run(70, 60, 50)
    assert forth.stretch == back.stretch
    assert forth.sections == back.sections[::-1]
    assert run(60).sections[0].scenarios == forth.sections[1].scenarios
    assert run(60, seed=2).stretch.pf != forth.sections[1].pf


def test_a_very_safe_section_is_not_failed_by_the_tail_of_its_bedding_angle(write):
    study = write(replaced(PLAIN, seepage_length=3000))
    sampled, sorm = (
        only_scenario(run_study(load_study(study, method=method), explain=False))
        for method in ("auto", "sorm")
    )
    assert sampled.beta > (90 - 56) / 3.5
    assert sampled.beta == pytest.approx(sorm.beta, abs=0.02)

import math

import pytest

from studies import load_study, run_study
from tests.studies.helpers import (
    PLAIN,
    REQUIREMENT,
    SECTION,
    SOIL,
    inputs_of,
    only_scenario,
    replaced,
)


def distribution(study, name, section=0, scenario=0):
    return study.sections[section].scenarios[scenario].input(name).distribution


def test_a_lower_tier_changes_only_what_it_gives(write):
    text = f"""{PLAIN}
    variables.seepage_length = {{ mean = 80 }}
    [[sections.scenarios]]
    name = "same"
    weight = 0.5
    [[sections.scenarios]]
    name = "wider"
    weight = 0.3
    variables.seepage_length = {{ sd = 20 }}
    [[sections.scenarios]]
    name = "fixed"
    weight = 0.2
    variables.seepage_length = 70
    """
    study = load_study(write(text))
    lengths = [distribution(study, "seepage_length", 0, i) for i in range(3)]
    assert [(each.mean, each.sd) for each in lengths] == [(80, 8), (80, 20), (70, 0)]


@pytest.mark.parametrize(
    "spread",
    [
        '"normal", sd = 4',
        '"normal", cov = 0.1',
        '"lognormal", cov = 0.2',
        '"lognormal", sd = 9',
        '"lognormal", sd = 9, shift = 20',
        '"gumbel", scale = 3',
        '"gev", scale = 3, shape = 0.1',
        '"weibull", shape = 6',
        '"exponential", lower = 40',
        '"uniform", sd = 5',
        '"student-t", scale = 2, dof = 9',
    ],
)
def test_a_distribution_is_located_in_three_ways(write, spread):
    def located(keys):
        text = replaced(PLAIN, seepage_length=f"{{ distribution = {spread}, {keys} }}")
        return distribution(load_study(write(text)), "seepage_length")

    assert located("mean = 60").mean == pytest.approx(60, rel=1e-9)
    assert located("median = 60").median == pytest.approx(60, rel=1e-9)
    assert located("characteristic = 60, quantile = 0.3").ppf(0.3) == pytest.approx(60, rel=1e-9)


def test_bounds_truncate(write):
    text = replaced(PLAIN, exit_level='{ distribution = "normal", mean = 0, sd = 1, lower = 0 }')
    half_normal = distribution(load_study(write(text)), "exit_level")
    assert half_normal.mean == pytest.approx(math.sqrt(2 / math.pi))


@pytest.mark.parametrize(
    ("name", "text", "number"),
    [
        ("grain_size", "0.25 mm", 2.5e-4),
        ("grain_size", "250 µm", 2.5e-4),
        ("grain_size", "0,25mm", 2.5e-4),
        ("exit_level", "-150 cm", -1.5),
        ("exit_level", "1.2 m+NAP", 1.2),
        ("seepage_length", "100 ft", 30.48),
        ("bedding_angle", "54°", 54),
        ("bedding_angle", "1 rad", 180 / math.pi),
        ("cover_unit_weight", "17000 N/m3", 17),
    ],
)
def test_text_carries_its_unit(write, name, text, number):
    study = load_study(write(replaced(PLAIN, **{name: f'"{text}"'})))
    assert distribution(study, name).median == pytest.approx(number, rel=1e-12)


def test_the_three_permeabilities_agree(write):
    kappa, base = 5e-4 * 2.5e-4**2, replaced(PLAIN, grain_size=2.5e-4, permeability_ratio=None)
    ways = {
        "permeability_ratio": 5e-4,
        "intrinsic_permeability": kappa,
        "conductivity": f'"{kappa * 9.81 / 1.33e-6 * 86400} m/day"',
    }
    betas = [
        run_study(load_study(write(replaced(base, **{name: value})), method="form")).stretch.beta
        for name, value in ways.items()
    ]
    assert betas == pytest.approx([betas[0]] * 3, abs=1e-6)


def test_priors_are_listed_as_assumed(write):
    result = run_study(load_study(write(PLAIN), method="form"))
    scenario = only_scenario(result)
    priors = {"bedding_angle", "drag_factor", "weight_ratio", "model_factor", "cover_thickness"}
    assert set(scenario.assumed) == priors
    assert all(each.basis for each in scenario.inputs if each.origin == "assumed")
    assert all(name in " ".join(result.warnings) for name in priors)
    assert result.stretch.verdict is None


def test_a_study_saved_on_windows_reads_the_same(write):
    path = write(f'name = "Dijk bij Aalst, café"\n{PLAIN}')
    clean, text = load_study(path), path.read_text("utf-8").replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16", "cp1252"):
        path.write_bytes(text.encode(encoding))
        assert (load_study(path).name, inputs_of(load_study(path))) == (
            clean.name,
            inputs_of(clean),
        )


def correlated(*triples):
    entry = '[[correlations]]\nvariables = ["{}", "{}"]\ncoefficient = {}\n'
    return "".join(entry.format(*each) for each in triples)


def test_correlation_changes_pf_and_brings_shapley_effects(write):
    pair = correlated(("grain_size", "permeability_ratio", -0.6))
    apart, together = (only_scenario(run_study(load_study(write(PLAIN + t)))) for t in ("", pair))
    assert together.beta < apart.beta - 0.1
    assert sum(s.value for s in together.sensitivity.shapley.values()) == pytest.approx(1, abs=0.02)
    assert "grain_size+permeability_ratio" in together.sensitivity.sobol_total


def lognormal(keys):
    return f'{{ distribution = "lognormal", {keys} }}'


MISTAKES = {
    "did you mean 'grain_size'": replaced(PLAIN, grain_sise=2e-4),
    "did you mean 'length'": PLAIN.replace("length = 300", "lenght = 300"),
    "did you mean 'mean'": replaced(PLAIN, seepage_length=lognormal("maen = 60, cov = 0.1")),
    "did you mean 'lognormal'": PLAIN.replace("lognormal", "lognormaal"),
    "did you mean 'bligh'": f'model = "blight"\n{PLAIN}',
    "wrong dimension": replaced(PLAIN, seepage_length='"60 kg"'),
    "sd must be 0 or more": replaced(PLAIN, seepage_length=lognormal("mean = 60, sd = -6")),
    "0.15 for 15%": replaced(PLAIN, seepage_length=lognormal("mean = 60, cov = 10")),
    "millimetres": replaced(PLAIN, grain_size=0.25),
    '"25 m/day"': replaced(PLAIN, permeability_ratio=None, conductivity=25),
    "only one of permeability_ratio and conductivity": replaced(PLAIN, conductivity=1e-4),
    "exit_level is missing": replaced(PLAIN, exit_level=None),
    "aquifer_thickness is missing": f'model = "sellmeijer-2011"\n{PLAIN}',
    "not a finite number": replaced(PLAIN, exit_level="nan"),
    "is not a number": replaced(PLAIN, exit_level="true"),
    "needs a quantile": replaced(PLAIN, seepage_length=lognormal("characteristic = 5, cov = 0.1")),
    "truncate it": replaced(PLAIN, seepage_length='{distribution = "normal", mean = 9, sd = 5}'),
    "hfreq.txt: does not exist": replaced(
        PLAIN, water_level='{ distribution = "exceedance", file = "hfreq.txt" }'
    ),
    "not positive definite": PLAIN
    + correlated(
        ("grain_size", "seepage_length", 0.9),
        ("grain_size", "permeability_ratio", 0.9),
        ("seepage_length", "permeability_ratio", -0.8),
    ),
    "has no sections": SOIL,
    "give each its own name": PLAIN + SECTION,
    "sum to 2": PLAIN
    + "".join(f'[[sections.scenarios]]\nname = "{n}"\nweight = 1\n' for n in "ab"),
    "is newer": f"format = 2\n{PLAIN}",
    "is not valid TOML": replaced(PLAIN, exit_level="0,5"),
    "sellmeijer-2011": f'method = "semi-probabilistic"\n{PLAIN}{REQUIREMENT}',
    "less than or equal to 1000000000": f"{PLAIN}[sampling]\nmax_evaluations = 1e12",
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_mistake_is_named_with_its_file_and_fix(refusal, message):
    found = refusal(MISTAKES[message])
    assert message in found
    assert "study.toml" in found or "hfreq.txt" in found


@pytest.mark.parametrize("command", ["check", "run"])
def test_every_problem_is_listed_at_once(write, sandboil, tmp_path, command):
    text = replaced(
        f"sede = 1\n{PLAIN}",
        grain_size=0.25,
        seepage_length=lognormal("mean = 60, sd = -6"),
        exit_level='"1 s"',
        water_level='{ distribution = "exceedance", file = "absent.txt" }',
        beding_angle=54,
    )
    done = sandboil(command, write(text))
    assert done.status == 2
    for part in ("6 problems", "'seed'", "millimetres", ".sd", "dimension", "absent", "'bedding_"):
        assert part in done.err
    assert [path.name for path in tmp_path.iterdir()] == ["study.toml"]

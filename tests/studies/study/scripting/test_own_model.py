"""A user's function or `Model` as the model of a study."""

import math
import re
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest

from limitstates import Limit, LimitState, Model
from reliability import vectorize
from studies import (
    StudyError,
    load_results,
    load_study,
    make_study,
    plan_study,
    run_study,
    save_study,
    vary_study,
    write_results,
)
from studies.errors import is_fault


def lognormal(mean, cov):
    return {"distribution": "lognormal", "mean": mean, "cov": cov}


SITE = {
    "seepage_length": lognormal(45, 0.1),
    "grain_size": lognormal(2.5e-4, 0.15),
    "conductivity": lognormal(4e-4, 0.5),
    "water_level": {"distribution": "gumbel", "location": 2.0, "scale": 0.35},
    "exit_level": 0,
}
REQUIREMENT = {"annual_probability": 1e-4}
BOREHOLES = pd.DataFrame(
    {"name": ["B1"], "chainage": [30], "grain_size [mm]": [0.2], "grain_size.cov": [0.1]}
)


def formula(
    seepage_length, grain_size, intrinsic_permeability, bedding_angle, drag_factor, weight_ratio
):
    c = np.cbrt(2 * grain_size**3 / (intrinsic_permeability * seepage_length)) / drag_factor
    slope = np.tan(np.radians(bedding_angle))
    return seepage_length * weight_ratio * slope * c * (1 - 0.65 * c**0.42)


def creep(seepage_length):
    return seepage_length / 10


def study_of(model, variables=None, measurements=None, **keys):
    settings = {"model": model, "sections": [{"name": "A", "length": 100}], **keys}
    settings["variables"] = SITE | (variables or {})
    return make_study(settings, measurements=measurements)


def beta_of(study, **options):
    return run_study(study, explain=False, **options).stretch.beta


def findings_of(study):
    return {each.kind: each for each in study.reading.findings}


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"method": "form"},
        {"assembly": "field", "measurements": BOREHOLES, "field": {"spacing": 50}},
        {"assembly": "shared", "survived_level": 4.0},
        {"years": {"start": 2030, "end": 2050}, "variables": {"subsidence": 0.01}},
        {"works": [{"section": "A", "widening": 10}], "survived_level": 4.0},
        {"works": [{"section": "A", "seepage_dam": 0.5}]},
        {
            "flood": {"shape": "block"},
            "variables": {"peak_duration": "48 h", "aquifer_thickness": 20},
        },
    ],
    ids=lambda keys: "-".join(keys),
)
def test_the_design_formula_as_a_function_gives_the_built_in_beta(keys):
    model = Model(formula, erodes_backward=True) if "flood" in keys else formula
    own, built_in = (
        run_study(study_of(each, **keys), explain=False) for each in (model, "design-formula")
    )
    assert own.complete
    assert own.stretch.beta == pytest.approx(built_in.stretch.beta, abs=0.01)
    assert [each.pf for each in own.stretch.years] == pytest.approx(
        [each.pf for each in built_in.stretch.years], rel=0.02, abs=0
    )


@pytest.fixture(scope="module")
def plans():
    keys = {"requirement": REQUIREMENT, "plan": {"widening_cost": 60}}
    own = plan_study(study_of(formula, **keys))
    return own, plan_study(study_of("design-formula", **keys), explain=False)


def test_a_plan_is_that_of_the_built_in_formula(plans):
    own, built_in = plans
    assert own.plan[0].extra_seepage_length > 1
    assert own.plan[0].extra_seepage_length == pytest.approx(
        built_in.plan[0].extra_seepage_length, rel=0.01
    )
    assert own.stretch_plan.beta == pytest.approx(built_in.stretch_plan.beta, abs=0.01)


def test_it_is_explained_and_compared(plans):
    (section,) = plans[0].sections
    betas = {each.model: each.cross_section_beta for each in section.models}
    assert betas["own:formula"] == pytest.approx(betas["design-formula"], abs=0.01)
    assert section.scenarios[0].sensitivity.sobol_total["conductivity"].value > 0.05


def test_what_is_written_names_the_model_and_opens_without_it(plans, tmp_path, sandboil):
    from openpyxl import load_workbook

    write_results(plans[0], out := tmp_path / "out")
    assert load_results(out).model == "own:formula"
    assert "not validated" in (out / "report.html").read_text("utf-8")
    assert "not validated" in str(list(load_workbook(out / "report.xlsx").worksheets[0].values))
    assert "plan_study(studies.load_study(" in plans[0].provenance.command
    assert sandboil("report", str(out)).status == 0
    for folder, beta in (("inputs", plans[0].stretch), ("reinforced", plans[0].stretch_plan)):
        refused = sandboil("run", str(out / folder / "study.toml"))
        assert refused.status == 2
        assert "load_study(path, model=function)" in " ".join(refused.err.split())
        again = load_study(out / folder / "study.toml", model=formula)
        assert beta_of(again) == pytest.approx(beta.beta, abs=0.01)


def test_the_terminal_says_that_it_is_not_validated(plans, capsys):
    from studies.cli.summary import print_summary

    print_summary(plans[0])
    assert "own:formula, which is not validated" in " ".join(capsys.readouterr().out.split())


def test_another_function_than_the_saved_one_is_pointed_out(tmp_path):
    file = save_study(study_of(creep), tmp_path)
    assert "own-model-replaced" not in findings_of(load_study(file, model=creep))
    assert "own-model-replaced" in findings_of(load_study(file, model=formula))
    assert "own-model" not in findings_of(load_study(file, model="bligh"))


def test_what_is_assumed_for_it_is_said():
    found = findings_of(study_of(formula))
    assert "mean 1 and sd 0.12" in found["own-model-error"].sentence()
    assert found["own-model-priors"].variables == ("bedding_angle", "drag_factor")
    assert found["own-model-priors"].effect == "safer"
    found = findings_of(study_of(formula, priors="measured"))
    assert found["own-model-priors"].case == "measured"
    assert "own-model-error" in found
    assert not {"calibration", "ignored"} & found.keys()
    assert "own-model-error" not in findings_of(
        study_of(creep, {"model_factor": lognormal(1, 0.3)})
    )
    assert "own-model-exact" in findings_of(study_of(Model(creep, factor=None)))
    biased = findings_of(study_of(Model(creep, unsafe_bias="twice the head")))
    assert "own:creep gives twice the head" in biased["model-bias"].sentence()


def test_it_does_not_pass_for_a_built_in_model():
    study = study_of(Model(creep, name="design-formula"), priors="measured")
    assert study.settings.model == "own:design-formula"
    assert beta_of(study) == pytest.approx(
        beta_of(study_of("bligh", {"bligh_ratio": 10})), abs=0.01
    )
    keys = {"method": "semi-probabilistic", "requirement": REQUIREMENT}
    with pytest.raises(StudyError, match="calibrated for model"):
        study_of(Model(creep, name="sellmeijer-2011"), **keys)
    assert study_of(LimitState("bligh").definition).settings.model == "bligh"


def test_closures_of_one_name_stay_apart():
    def with_ratio(ratio):
        return lambda seepage_length: seepage_length / ratio

    assert beta_of(study_of(with_ratio(10))) > beta_of(study_of(with_ratio(15))) + 0.5


def test_varying_keeps_or_changes_the_model():
    study = study_of(creep)
    assert beta_of(vary_study(study, seepage_length={"mean": 60})) > beta_of(study) + 0.5
    assert beta_of(vary_study(study_of("bligh"), model=creep)) == beta_of(study)
    assert "own-model" not in findings_of(vary_study(study, model="bligh"))
    with pytest.raises(StudyError, match="whole study"):
        vary_study(study, section="A", model=creep)


def _in_place(seepage_length):
    seepage_length /= 10
    return seepage_length


def _with_option(seepage_length, panels=10):
    return seepage_length / panels


@pytest.mark.parametrize(
    "model",
    [
        _in_place,
        vectorize(lambda seepage_length: math.fabs(seepage_length) / 10),
        partial(_with_option, panels=10),
        Model(_with_option, options=("panels",)),
    ],
)
def test_ways_to_write_one_model_agree(model):
    own, plain = (run_study(study_of(each), explain=False) for each in (model, creep))
    assert own.stretch.beta == pytest.approx(plain.stretch.beta, abs=1e-6)
    assert own.sections[0].governing.geometry == pytest.approx(plain.sections[0].governing.geometry)


@pytest.mark.parametrize(
    ("model", "said"),
    [
        (lambda seepage_length: np.sqrt(-seepage_length), "returns nan at the medians"),
        (lambda seepage_length: np.min(seepage_length), "a head for each point"),
        (lambda seepage_length: None, "must return a head in metres"),
        (lambda seepage_length: math.sqrt(seepage_length), "reliability.vectorize"),
        (lambda seepage_length: {}["k"], "own:lambda raised KeyError"),
        (lambda seepage_length: seepage_length / np.max(seepage_length), "each point by itself"),
        (lambda seepage_lenght: 1, "seepage_length"),
        (lambda seepage_length, exit_level: 1, "which a study applies itself"),
        (lambda aquifer_thickness: aquifer_thickness, "aquifer_thickness"),
        (Model(lambda seepage_length, n: 1, options=("n",)), "give it a default"),
        (Model(creep, limits=[Limit("long", lambda seepage_length: 1 / 0)]), "limit 'long' of"),
    ],
)
def test_a_mistake_in_it_is_refused_with_its_fix(model, said):
    with pytest.raises(StudyError, match=re.escape(said)):
        study_of(model)


def _raises_when_short(seepage_length):
    if np.any(seepage_length < 38):
        raise RuntimeError("too short")
    return seepage_length / 10


def _nan_when_short(seepage_length):
    return np.where(seepage_length < 38, np.nan, seepage_length / 10)


@pytest.mark.parametrize("method", ["auto", "monte-carlo"])
@pytest.mark.parametrize("model", [_raises_when_short, _nan_when_short])
def test_a_mistake_in_the_tail_fails_the_run_as_the_users(model, method):
    result = run_study(study_of(model, method=method), explain=False)
    reason = result.sections[0].scenarios[0].error
    assert not result.complete
    assert f"your model own:{model.__name__}" in reason
    assert not is_fault(reason)


def test_its_limits_warn():
    short = Limit("L is below 80 m", lambda seepage_length: seepage_length < 80, key="cut-off")
    result = run_study(study_of(Model(creep, limits=[short])), explain=False)
    assert "own:creep: L is below 80 m" in " ".join(result.sections[0].scenarios[0].warnings)


def test_a_flood_needs_a_model_that_erodes_backward():
    with pytest.raises(StudyError, match="erodes_backward=True"):
        study_of(creep, flood={"shape": "block"})


def test_it_must_be_among_the_mechanisms():
    with pytest.raises(StudyError, match="would not use own:creep"):
        study_of(creep, mechanisms=["bligh"])


def test_the_calibrated_check_is_made_on_request_or_says_what_it_lacks():
    own, built_in = (
        run_study(study_of(each), explain=False).stretch.calibrated
        for each in (Model(formula, thesis_constants=True), "design-formula")
    )
    assert own == built_in
    study = study_of(Model(creep, thesis_constants=True), {"grain_size": None})
    assert "needs grain_size" in " ".join(run_study(study, explain=False).warnings)


def test_a_lambda_runs_on_threads_and_is_refused_by_processes():
    study = study_of(lambda seepage_length: seepage_length / 10)
    with ThreadPoolExecutor(1) as threads:
        assert beta_of(study, executor=threads) == beta_of(study)
    with ProcessPoolExecutor(1, get_context("spawn")) as processes:
        with pytest.raises(StudyError, match="with def at the top of a module"):
            run_study(study, executor=processes)
        assert beta_of(study_of(creep), executor=processes) == beta_of(study)


def _bligh(seepage_length, bligh_ratio=10):
    return seepage_length / bligh_ratio


def test_a_bound_variable_beats_the_prior_and_the_study():
    high = Limit("a high ratio", lambda bligh_ratio: bligh_ratio > 15)
    bound = Model(partial(_bligh, bligh_ratio=10), limits=[high])
    alone, twice = study_of(bound), study_of(bound, {"bligh_ratio": 25})
    for study in (alone, twice):
        result = run_study(study, explain=False)
        assert result.stretch.beta == pytest.approx(beta_of(study_of(creep)), abs=1e-6)
        assert "a high ratio" not in " ".join(result.sections[0].scenarios[0].warnings)
    assert "own-model-bound" not in findings_of(alone)
    assert "keeps the bligh_ratio" in findings_of(twice)["own-model-bound"].sentence()
    in_another_form = study_of(partial(formula, intrinsic_permeability=5e-11))
    assert findings_of(in_another_form)["own-model-bound"].variables == ("intrinsic_permeability",)


def test_a_default_that_is_not_used_is_pointed_out():
    def told(*arguments, **keys):
        found = findings_of(study_of(*arguments, **keys))
        return {kind: found[kind].variables for kind in found if kind.startswith("own-default")}

    assert told(_bligh) == {"own-default-assumed": ("bligh_ratio",)}
    assert told(_bligh, {"bligh_ratio": 12}) == {"own-default-given": ("bligh_ratio",)}
    derived = told(lambda bedding_angle=37: bedding_angle / 9, priors="measured")
    assert derived == {"own-default-assumed": ("bedding_angle",)}
    assert not told(lambda seepage_length, aquifer_thickness=10: seepage_length / aquifer_thickness)


def test_other_bound_values_than_the_saved_ones_are_pointed_out(tmp_path):
    file = save_study(study_of(partial(_with_option, panels=20)), tmp_path)
    same, other = (load_study(file, model=partial(_with_option, panels=n)) for n in (20.0, 10))
    assert "own-model-replaced" not in findings_of(same)
    assert "(panels=20), but" in findings_of(other)["own-model-replaced"].sentence()


@pytest.mark.parametrize(
    "model",
    [
        lambda transmissivity: 8e-3 / transmissivity + 2,
        lambda permeability_ratio, grain_size: (
            4e-4 * 1.33e-6 / 9.81 / (permeability_ratio * grain_size**2) + 2
        ),
    ],
)
def test_it_may_take_another_form_of_the_permeability_than_the_study_gives(model):
    site = {"aquifer_thickness": 20}
    direct = study_of(lambda conductivity: 4e-4 / conductivity + 2, site, method="form")
    assert beta_of(study_of(model, site, method="form")) == pytest.approx(beta_of(direct), abs=1e-3)


def test_a_polder_level_is_said_to_be_no_exit_level():
    with pytest.raises(StudyError, match=r"exit_level is missing.*polder_level only floods"):
        study_of(creep, {"exit_level": None, "polder_level": 0})

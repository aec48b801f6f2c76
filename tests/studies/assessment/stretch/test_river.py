"""One river for all sections, and what the dike has survived and shown."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import ndtr
from scipy.stats import gumbel_r

from studies import StudyError
from tests.studies.helpers import (
    KNOWN,
    PLAIN,
    REQUIREMENT,
    SOIL,
    kinds,
    only_scenario,
    quick,
    replaced,
    within_error,
)

RIVER = (KNOWN / "shared-river.toml").read_text()
OBSERVED = (KNOWN / "observations.toml").read_text()
BOIL = '{ kind = "boil", water_level = 2.2 }'
RULE = replaced(f'model = "sellmeijer-2011"\n{SOIL}', aquifer_thickness=20)


def test_both_assemblies():
    result = quick(KNOWN / "shared-river.toml")
    assert within_error(result.stretch, 0.03834)
    assert result.stretch.pf == result.stretch.shared_pf
    assert result.stretch.independent_pf == pytest.approx(0.06633, rel=0.01)
    assert within_error(result.sections[1], 0.024375)
    assert within_error(result.sections[3], 0.009090)
    u, pf = np.array([(each.load_beta, each.pf) for each in result.stretch.fragility]).T
    integral = np.trapezoid(pf * np.exp(-(u**2) / 2), u) / np.sqrt(2 * np.pi)
    assert integral == pytest.approx(0.03834, rel=0.02)


def test_survived_levels_along_one_river(write):
    text = RIVER
    for name, level in zip(("A1", "A2", "A3", "A4"), (4.9125, 4.8625, 4.8125, 4.7625), strict=True):
        text = text.replace(f'"{name}"\n', f'"{name}"\nsurvived_level = {level}\n')
    stretch = quick(write(text)).stretch
    assert within_error(stretch, 7.531e-4)
    assert stretch.independent_pf == pytest.approx(2.962e-3, rel=0.02)
    assert stretch.prior_pf == pytest.approx(0.03834, rel=0.02)


def test_trajectory_38_1(trajectory):
    result = quick(path := trajectory('assembly = "shared"'))
    assert result.stretch.pf == pytest.approx(0.02249, rel=0.01)
    assert "no-record" in kinds(result)
    lines, sections = (pd.read_csv(path.parent / n) for n in ("water-levels.csv", "sections.csv"))

    def at_beta_2(line):
        segment = np.clip(line["beta"].searchsorted(2) - 1, 0, len(line) - 2)
        return np.polyval(
            np.polyfit(*line[["beta", "level"]][segment : segment + 2].T.values, 1), 2
        )

    levels = {name: at_beta_2(line) for name, line in lines.groupby("section")}
    sections.assign(survived_level=sections["section"].map(levels)).to_csv(
        path.parent / "sections.csv", index=False
    )
    stretch = quick(path).stretch
    assert (stretch.pf, stretch.survival_probability) == pytest.approx((0.00617, 0.74), rel=0.02)


@settings(max_examples=12)
@given(
    st.lists(st.tuples(st.integers(50, 130), st.integers(50, 9000)), min_size=1, max_size=3),
    st.none() | st.floats(2.5, 4.5),
)
def test_the_shared_pf_lies_between_its_bounds(write, sections, survived):
    entry = '[[sections]]\nname = "{}"\nvariables.seepage_length = {}\nlength = {}\n'
    text = RULE + "".join(entry.format(number, *each) for number, each in enumerate(sections))
    text = f'assembly = "shared"\n{f"survived_level = {survived}" if survived else ""}\n{text}'
    result = quick(write(text))
    stretch = result.stretch
    assert max(each.pf for each in result.sections) <= stretch.shared_pf <= stretch.independent_pf
    if survived:
        assert stretch.shared_pf <= gumbel_r.sf(survived, 2.0, 0.35) * (1 + 1e-9)


def test_a_long_dike_that_survived_passes_only_along_one_river(write):
    text = f"survived_level = 5.0\n{RULE}{REQUIREMENT}[[sections]]\nname = 'A'\nlength = 12000"
    result = quick(write(text))
    assert result.stretch.shared_pf < gumbel_r.sf(5.0, 2.0, 0.35) < 2.4e-4 < result.stretch.pf
    assert {"assemblies-differ", "contradiction"} <= kinds(result)


@pytest.mark.parametrize(
    ("observation", "pf"),
    [
        (BOIL, 3.801e-3),
        ('{ kind = "uplift", water_level = 2.2 }', 3.587e-3),
        ('{ kind = "no-boil", water_level = 2.2 }', 2.334e-3),
        ('{ kind = "no-boil", water_level = 2.2, detection = 0.7 }', 2.701e-3),
        ('{ kind = "head", water_level = 2.2, head = 1.7, sd = 0.1 }', 3.282e-3),
    ],
)
def test_observations(write, observation, pf):
    (section,) = quick(write(OBSERVED.replace(BOIL, observation))).sections
    assert within_error(section, pf)
    assert section.prior_cross_section_pf == pytest.approx(3.106e-3, rel=0.02)


def test_observations_from_a_table(write):
    text = OBSERVED.replace(f"observations = [{BOIL}]", '[tables]\nobservations = "seen.csv"')
    table = "section,kind,water_level [cm],head,sd\nA4,head,220,1.7,0.1\n"
    assert within_error(quick(write(text, seen_csv=table)).stretch, 3.282e-3)


def test_what_is_seen_holds_for_one_piece_and_the_worse_piece_decides(write):
    long = OBSERVED.replace("\nlength = 300", "\nlength = 900")
    (section,) = quick(write(long)).sections
    assert section.cross_section_pf == pytest.approx(3.801e-3, rel=0.03)
    assert section.pf == pytest.approx(3.801e-3 + 2 * 3.106e-3, rel=0.03)
    low = '{ kind = "head", water_level = 2.2, head = 1.7, sd = 0.02 }, '
    low += '{ kind = "no-boil", water_level = 1 }'
    (section,) = quick(write(long.replace(BOIL, low))).sections
    assert section.cross_section_pf >= 0.97 * 3.106e-3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OBSERVED.replace('"uplift", "heave", ', ""), "needs uplift and heave"),
        (OBSERVED.replace(BOIL, BOIL.replace("2.2", "-3")), "no sample can explain"),
        (
            OBSERVED.replace(BOIL, f'{BOIL}, {{ kind = "no-boil", water_level = 2.5 }}'),
            "no sample can explain",
        ),
        (OBSERVED.replace("boil", "head"), "needs its head and its sd"),
        (f'method = "form"\n{OBSERVED}', "form cannot use observations"),
        (replaced(f'assembly = "shared"\n{PLAIN}', water_level=3), "fixed water level"),
    ],
)
def test_what_is_refused(write, text, message):
    with pytest.raises(StudyError, match=message):
        quick(write(text))


def test_a_scenario_that_cannot_have_survived_gets_no_weight(write):
    factor = '{ distribution = "uniform", lower = 0.8, upper = 1.2 }'
    text = replaced(f'model = "bligh"\nsurvived_level = 4\n{PLAIN}', model_factor=factor)
    for name, weight, length in (("a", 0.9, 90), ("b", 0.1, 50)):
        text += f'[[sections.scenarios]]\nname = "{name}"\nweight = {weight}\n'
        text += f"variables.seepage_length = {length}\n"
    expected = gumbel_r.sf(np.linspace(4, 6, 2001), 2.0, 0.35).mean()
    for method in ("auto", "importance-sampling"):
        result = quick(write(text), method=method)
        assert result.stretch.pf == pytest.approx(expected, rel=0.06)
        assert result.sections[0].scenarios[1].survival_probability == 0
        assert "ruled-out" in kinds(result)


@pytest.mark.parametrize("method", ["auto", "form", "importance-sampling", "subset", "monte-carlo"])
def test_alpha_keeps_its_sign_after_a_survived_level(write, method):
    text = f"survived_level = 4.2\n{RULE}[sampling]\ntarget_cov = 0.2\n"
    text += "[[sections]]\nname = 'A'\nlength = 300"
    found = only_scenario(quick(write(text), method=method))
    assert found.alpha["seepage_length"] > 0.1
    assert found.alpha["permeability_ratio"] < -0.1
    assert found.design_point["water_level"] >= 4.2
    assert sum(each**2 for each in found.alpha.values()) == pytest.approx(1)


def test_a_section_that_surely_fails_has_a_beta(write):
    weak = replaced(RULE, seepage_length=20) + "[[sections]]\nname = 'A'\nlength = 9000"
    (section,) = quick(write(weak)).sections
    assert section.pf == 1
    assert ndtr(section.beta) == pytest.approx(
        ndtr(section.cross_section_beta) ** 27, rel=1e-6, abs=0
    )


LIFTING = """
model = "bligh"
mechanisms = ["uplift", "piping"]
assembly = "shared"
survived_level = 4.4
length_effect = { sensitive_fraction = 1, independent_length = 300 }
[variables]
seepage_length = 5
model_factor = 1
exit_level = 0
cover_thickness = { distribution = "normal", mean = 5, sd = 0.3 }
cover_unit_weight = 16
water_unit_weight = 10
response_factor = 0.6
uplift_model_factor = { distribution = "normal", mean = 1, sd = 0.1 }
water_level = { distribution = "gumbel", location = 2.45, scale = 0.35 }
[[sections]]
name = "A"
length = 6000
"""


def test_a_record_that_is_evidence_on_the_uplift_factor(write):
    """The cover lifts at its thickness times that factor, and the pipe is no obstacle."""
    u, levels = np.linspace(-6, 6, 241), np.linspace(4.4, 9, 2001)
    density = np.exp(-(u**2) / 2)
    holds = density / density.sum() @ ndtr((5 - levels / (1 + 0.1 * u[:, None])) / 0.3) ** 20
    pf = np.trapezoid((1 - holds / holds[0]) * gumbel_r(2.45, 0.35).pdf(levels), levels)
    stretch = quick(write(LIFTING)).stretch
    assert (stretch.pf, stretch.survival_probability) == pytest.approx((pf, holds[0]), rel=0.02)


def test_without_uncertain_soil_the_river_finds_the_weakest_section(write):
    text = replaced(LIFTING, cover_thickness=4.5, uplift_model_factor=1)
    result = quick(write(text.replace("survived_level = 4.4", "")))
    pf = gumbel_r(2.45, 0.35).sf(4.5)
    assert result.stretch.pf >= result.sections[0].pf >= result.sections[0].cross_section_pf
    assert result.stretch.interval[0] < pf < result.stretch.interval[1] < 1.05 * pf


def test_the_weights_after_the_record_give_the_cross_section(write):
    scenarios = """
[[sections.scenarios]]
name = "Thick"
weight = 0.3
[[sections.scenarios]]
name = "Thin"
weight = 0.7
variables.cover_thickness = { distribution = "normal", mean = 4, sd = 0.3 }
"""
    (section,) = quick(write(LIFTING.replace('"shared"', '"independent"') + scenarios)).sections
    thick, thin = section.scenarios
    assert thick.weight == 0.3 < 0.5 < thick.updated_weight
    mixed = thick.updated_weight * thick.pf + thin.updated_weight * thin.pf
    assert mixed == pytest.approx(section.cross_section_pf)

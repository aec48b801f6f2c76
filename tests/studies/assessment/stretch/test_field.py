"""The stretch as a field of places, against plain simulations of the fields."""

import pytest

from studies import load_study
from tests.studies.assessment.invented import ALL, covered, dike, gumbel, lognormal, pf_of, run
from tests.studies.helpers import kinds, quick


def coast(**keys):
    def section(name, length, seepage_length, cover, response):
        means = {
            "seepage_length": seepage_length,
            "cover_thickness": cover,
            "response_factor": response,
        }
        return {
            "name": name,
            "length": length,
            "variables": {n: {"mean": m} for n, m in means.items()},
        }

    soil = {
        "aquifer_thickness": lognormal(25, 0.05),
        "grain_size": lognormal(2.5e-4, 0.12),
        "conductivity": lognormal(3e-4, 0.5),
        "cover_thickness": lognormal(3, 0.15),
        "cover_unit_weight": lognormal(17, 0.05),
        "exit_level": {"distribution": "normal", "mean": 0, "sd": 0.1},
        "response_factor": lognormal(0.8, 0.05),
        "water_level": gumbel(0.15) | {"location": 2.6},
    }
    usual = {
        "priors": "thesis",
        "assembly": "field",
        "mechanisms": ALL,
        "length_effect": {"sensitive_fraction": 1},
        "sections": [section("S1", 1200, 70, 4, 0.8), section("S2", 800, 95, 2.5, 0.9)],
    }
    return dike(variables=soil, **usual | keys)


@pytest.mark.parametrize(
    ("keys", "simulated", "most"),
    [
        ({}, 5.54e-4, 1.15),
        ({"survived_level": 3.3}, 1.461e-4, 1.15),
        ({"field": {"regional_share": {"conductivity": 0.5}}}, 4.85e-4, 1.25),
    ],
)
def test_a_coast(keys, simulated, most):
    stretch = run(coast(**keys)).stretch
    assert 0.95 < stretch.pf / simulated < most
    assert stretch.pf == stretch.field_pf


def test_each_place_has_its_sections_cross_section():
    for section, beta in zip(run(coast()).sections, (3.793, 4.027), strict=True):
        assert section.cross_section_beta == pytest.approx(beta, abs=0.02)
        assert len(section.places) == section.length / 25
        assert {each.pf for each in section.places} == {section.cross_section_pf}


def test_the_rule_warns_where_the_field_would_fail():
    result = run(coast(assembly="shared", requirement={"annual_probability": 4.5e-4 / 0.24}))
    assert result.stretch.verdict == "pass"
    (found,) = (each for each in result.findings if each.kind == "assemblies-differ")
    assert (found.case, found.effect) == ("shared, field", "safer")


@pytest.mark.parametrize("fraction", [1, 0.4])
@pytest.mark.parametrize("history", [{}, {"survived_level": 3.3}])
def test_cutting_sections_leaves_pf_as_it_was(fraction, history):
    keys = {"length_effect": {"sensitive_fraction": fraction}} | history
    assert pf_of(coast(longest_section=150, **keys)) == pytest.approx(
        pf_of(coast(**keys)), rel=0.03
    )


def test_a_boil_speaks_for_the_channel_in_every_part_of_a_cut_section():
    channel = {"name": "channel", "weight": 0.01, "variables": {"cover_thickness": {"mean": 1.5}}}
    section = {
        "length": 900,
        "scenarios": [{"name": "clay", "weight": 0.99}, channel],
        "observations": [{"kind": "boil", "water_level": 2.8, "chainage": 100}],
    }
    keys = {"mechanisms": ALL, "variables": covered(), "section": section, "assembly": "field"}
    whole, cut = pf_of(dike(150, **keys)), pf_of(dike(150, longest_section=300, **keys))
    assert cut == pytest.approx(whole, rel=0.04)


def test_the_order_of_the_sections_in_the_study_does_not_matter():
    sections = [
        {"name": name, "length": 200, "start_chainage": start, "variables": {"exit_level": level}}
        for name, start, level in (("a", 0, 0), ("b", 200, 0.5), ("c", 400, -0.2))
    ]
    one, other = (
        pf_of(dike(150, assembly="field", sections=s)) for s in (sections, sections[::-1])
    )
    assert one == other


def test_exit_points_count_by_their_distance():
    def with_points(*chainages):
        points = [{"name": f"p{i}", "chainage": at} for i, at in enumerate(chainages)]
        section = {"length": 50_000, "exit_points": points}
        return run(dike(200, assembly="field", section=section, variables={"model_factor": 0.66}))

    together, apart = with_points(10, 10, 10), with_points(10, 20_000, 40_000)
    one = together.sections[0].cross_section_pf
    assert together.stretch.pf == pytest.approx(one, rel=0.04)
    three = dike(200, assembly="shared", section={"length": 1000}, variables={"model_factor": 0.66})
    assert apart.stretch.pf == pytest.approx(pf_of(three), rel=0.04)


def test_a_low_head_at_one_place_does_not_pass_the_others():
    low = {"kind": "head", "water_level": 2.0, "head": 1.1, "sd": 0.02, "chainage": 10}
    keys = {"mechanisms": ALL, "variables": covered(4), "assembly": "field"}
    (section,) = run(dike(section={"observations": [low]}, **keys)).sections
    (plain,) = run(dike(survived_level=2.0, **keys)).sections
    first, *others = (each.pf for each in section.places)
    assert first < 0.5 * min(others)
    assert section.cross_section_pf == pytest.approx(plain.cross_section_pf, rel=0.03)


def test_things_seen_at_two_chainages_are_of_two_places():
    seen = [
        {"kind": "head", "water_level": 2.0, "head": head, "sd": 0.02, "chainage": at}
        for head, at in ((1.2, 10), (1.6, 890))
    ]
    section = {"length": 900, "observations": seen}
    result = run(dike(mechanisms=ALL, variables=covered(4), assembly="field", section=section))
    low, between, *_, high = (each.pf for each in result.sections[0].places)
    assert low < between < high
    assert "scattered-heads" not in kinds(result)


def test_exit_points_without_a_chainage_leave_a_note():
    result = run(dike(section={"exit_points": [{"name": "ditch"}]}))
    assert result.stretch.field_pf is None
    assert "no-field" in kinds(result)


def test_trajectory_38_1(trajectory):
    assert quick(trajectory()).stretch.field_pf == pytest.approx(0.0274, rel=0.02)


@pytest.mark.parametrize(
    ("name", "betas", "simulated"),
    [
        ("field-measured", {162.5: 4.462, 662.5: 3.309, 1012.5: 3.805, 1512.5: 4.724}, 8.58e-4),
        ("field-scenarios", {12.5: 3.125, 112.5: 3.213, 212.5: 3.381, 487.5: 3.561}, None),
    ],
)
def test_measured_places(shared, name, betas, simulated):
    result = run(load_study(shared / f"examples/{name}.toml"))
    places = {each.chainage: each for section in result.sections for each in section.places}
    assert {at: places[at].beta for at in betas} == pytest.approx(betas, abs=0.02)
    assert max(s.cross_section_pf for s in result.sections) == max(e.pf for e in places.values())
    if simulated:
        assert 0.95 < result.stretch.pf / simulated < 1.15

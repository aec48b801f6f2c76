"""Places, the keys of [field], and sections that are cut."""

import json
import math
from dataclasses import replace

import pytest

from studies import load_study, save_study, vary_study
from studies.study.checks.combinations import why_no_field
from tests.studies.helpers import SOIL, quick

FIELD = 'assembly = "field"\n'
COVER = 'mechanisms = ["uplift", "heave", "piping"]\n'
COVERED = SOIL + "cover_thickness = 2\ncover_unit_weight = 17\nresponse_factor = 0.8\n"
POINTS = 'exit_points = [{name = "c", chainage = 990}, {name = "a", chainage = 40}]'


def section(name="A", length=1000, more=""):
    return f'[[sections]]\nname = "{name}"\nlength = {length}\n{more}\n'


def chainages(study):
    return [place.chainage for each in study.sections for place in each.places]


def kinds_of(study):
    return {(each.kind, each.subject) for each in study.reading.findings}


def test_places_are_the_centres_of_equal_cells(write):
    text = SOIL + section("A", 60, "start_chainage = 1000") + section("B", 50)
    study = load_study(write(text))
    assert [each.start for each in study.sections] == [1000, 1060]
    assert chainages(study) == [1010, 1030, 1050, 1072.5, 1097.5]


@pytest.mark.parametrize("offset", [0, 100])
def test_exit_points_are_the_places_however_they_are_counted(write, offset):
    points = POINTS.replace("990", str(990 + offset)).replace("40", str(40 + offset))
    study = load_study(write(FIELD + SOIL + section("Z", 100) + section(more=points)))
    assert study.sections[1].places == ((140, 1), (1090, 0))


@pytest.mark.parametrize(
    ("sections", "reason"),
    [
        (section(more='exit_points = [{name = "a"}]'), "exit point a of section A has no chainage"),
        (section(length=500, more=POINTS), "lies outside it"),
        (section() + section("B", more="start_chainage = 900"), "B starts at chainage 900"),
        (section(length=1e6) + section("B", 1e6), "80,000 places are over the limit"),
    ],
)
def test_what_is_no_row_of_places_loads_but_is_no_field(write, refusal, sections, reason):
    study = load_study(write(SOIL + sections))
    assert reason in str(why_no_field(study.settings, study.sections))
    assert reason in refusal(FIELD + SOIL + sections)


def test_lengths_and_shares(write):
    keys = """
    correlations = [{variables = ["grain_size", "seepage_length"], coefficient = 0.3}]
    field.correlation_length = {conductivity = "0.1 km", seepage_length = 900, d10 = 5, weight_ratio = inf}
    field.regional_share = {permeability_ratio = 0.5, model_factor = 0.1}
    field.local_share.grain_size = 0.4
    """  # noqa: E501
    study = load_study(write(keys + SOIL + section()))
    between = study.field.correlation
    assert between("permeability_ratio", [0, 0], [100, 1e5]) == pytest.approx(
        [0.5 + 0.5 / math.e, 0.5]
    )
    assert (
        between("seepage_length", 0, 180)
        == between("scenario", 0, 300)
        == pytest.approx(1 / math.e)
    )
    assert between("drag_factor", 0, 1e5) == between("weight_ratio", 0, 1e5) == 1
    assert {each for each in kinds_of(study) if each[0].startswith("field")} >= {
        ("field-grouped", "field.correlation_length.seepage_length"),
        ("field-unused", "field.correlation_length.d10"),
        ("field-shared", "field.regional_share.model_factor"),
        ("field-unread", "field.local_share.grain_size"),
    }
    assert not any("conductivity" in subject for _, subject in kinds_of(study))
    stored = json.loads(study.settings.model_dump_json())["field"]["correlation_length"]
    assert (stored["weight_ratio"], stored["conductivity"]) == ("endless", 100)


def test_the_parts_keep_the_places_of_the_whole(write):
    sections = section(length=1010, more="widening_cost = 7") + section("B", 200)
    whole = load_study(write(FIELD + SOIL + sections))
    parts = load_study(write(FIELD + "longest_section = 300\n" + SOIL + sections))
    assert chainages(parts) == chainages(whole)
    assert [each.name for each in parts.sections] == ["A (1)", "A (2)", "A (3)", "A (4)", "B"]
    assert [each.cut_from for each in parts.sections] == [*"AAAA", None]
    assert [each.start for each in parts.sections] == [0, 252.5, 505, 757.5, 1010]
    assert parts.sections[3].costs == {"widening_cost": 7}
    assert not parts.warnings
    assert (
        "changes pf" in load_study(write("longest_section = 300\n" + SOIL + sections)).warnings[0]
    )


def test_a_part_without_an_exit_point_joins_its_neighbour(write):
    study = load_study(write("longest_section = 250\n" + SOIL + section(more=POINTS)))
    assert [
        (s.length, *[(c.name, c.distance) for c in s.cross_sections]) for s in study.sections
    ] == [
        (750, ("a", 40)),
        (250, ("c", 240)),
    ]
    assert ("cut-less", "A") in kinds_of(study)
    assert [each.governing_exit_point for each in quick(study.source).sections] == ["a", "c"]


def test_works_and_overrides_name_the_whole_or_a_part(write, refusal):
    def lengths(study):
        return [each.scenarios[0].input("seepage_length").position for each in study.sections]

    text = "longest_section = 500\n" + SOIL + section() + section("B")
    works = '[[works]]\nsection = "a"\nwidening = 10\n[[works]]\nsection = "B (2)"\nwidening = 5\n'
    study = load_study(write(text + works))
    assert lengths(study) == [70, 70, 60, 65]
    assert [each.works.section for each in study.sections[:2]] == ["A (1)", "A (2)"]
    assert lengths(vary_study(study, section="B", seepage_length={"mean": 30})) == [70, 70, 30, 35]
    assert lengths(vary_study(study, section="a (2)", seepage_length={"mean": 30})) == [
        70,
        40,
        60,
        65,
    ]
    assert "works already" in refusal(text + works.replace("B (2)", "A (2)"))
    assert "unknown section 'A (3)'" in refusal(
        text + '[[overrides]]\nsection = "A (3)"\nvariables = {}'
    )
    assert "rename that" in refusal(text + section("A (1)", 10))
    assert "less than field.spacing" in refusal(text.replace("500", "0.5"))


def test_what_was_seen_goes_to_its_part_and_was_survived_by_all(write):
    seen = """survived_level = 2
    observations = [
        {kind = "boil", water_level = 3, chainage = 900},
        {kind = "uplift", water_level = 2.5},
        {kind = "no-boil", water_level = 1},
    ]"""
    text = FIELD + COVER + COVERED + section(more=seen)
    (whole,) = load_study(write(text)).sections
    study = load_study(write("longest_section = 250\n" + text))
    assert [[each.kind for each in s.observations] for s in study.sections] == [
        ["no-boil"],
        ["uplift", "no-boil"],
        ["no-boil"],
        ["boil", "no-boil"],
    ]
    assert [each.survived_level for each in study.sections] == [3, 3, 3, 2]
    for part, index in ((study.sections[3], 0), (study.sections[1], 1)):
        before = whole.places[whole.place_of(whole.observations[index])]
        assert part.places[part.place_of(part.observations[0])].chainage == before.chainage
    assert ("seen-in-the-middle", "A") in kinds_of(study)


def test_an_observation_lies_in_its_section(refusal):
    seen = 'observations = [{kind = "boil", water_level = 3, chainage = 1200}]\n'
    assert "runs from 0 to 1000" in refusal(COVER + COVERED + section(more=seen))
    assert "exit_point instead" in refusal(COVER + COVERED + section(more=seen + POINTS))


def test_the_map_follows_the_cut_and_is_saved(write, tmp_path):
    line = {"type": "LineString", "coordinates": [[1000, 0], [1300, 0], [1300, 700]]}
    feature = {"type": "Feature", "properties": {"section": "A"}, "geometry": line}
    text = 'longest_section = 500\nmap.file = "m.geojson"\n' + SOIL + section()
    collection = json.dumps({"type": "FeatureCollection", "features": [feature]})
    study = load_study(write(text, m_geojson=collection))
    assert study.lines.lines == {
        "A (1)": [[[1000, 0], [1300, 0], [1300, 200]]],
        "A (2)": [[[1300, 200], [1300, 700]]],
    }
    from_option = replace(study, lines=study.lines.model_copy())
    for name, each in {"own": study, "option": from_option}.items():
        assert load_study(save_study(each, tmp_path / name)).lines.lines == study.lines.lines

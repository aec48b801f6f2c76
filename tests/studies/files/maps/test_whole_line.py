"""One line of the whole dike as a map. All lines are invented."""

import json

import numpy as np
import pytest

from studies import StudyError, load_results, load_study
from studies.files.maps.read import read_section_lines
from studies.files.sources import Sources
from tests.problems import FIXTURES
from tests.studies.helpers import SOIL

STORED = FIXTURES / "format-1"
BEND = [[1000, 4e5], [1600, 4e5], [1600, 4e5 + 400]]  # 1,000 m


def one_line(folder, *parts, crs=None, **properties):
    geometry = {"type": "MultiLineString", "coordinates": parts}
    collection = {"crs": crs, "features": [{"properties": properties, "geometry": geometry}]}
    (folder / "dike.geojson").write_text(json.dumps(collection))
    return folder / "dike.geojson"


def cut(path, borders, **options):
    extents = {str(n): (borders[n - 1], borders[n]) for n in range(1, len(borders))}
    sources = Sources(path.parent)
    found = read_section_lines(sources, path, list(extents), extents=extents, **options)
    return {name: np.array(part) for name, (part,) in found.lines.items()}, sources.warnings


@pytest.mark.parametrize("borders", [(0, 400, 1000), (12000, 12400, 13000), (0, 402, 1005)])
@pytest.mark.parametrize("parts", [[BEND], [BEND[:2], BEND[1:]]])
def test_sections_as_long_as_the_line_span_it(tmp_path, borders, parts):
    lines, warnings = cut(one_line(tmp_path, *parts, id=1), borders)
    assert lines["1"] == pytest.approx(np.array([BEND[0], [1400, 4e5]]))
    assert lines["2"][[0, 1, -1]] == pytest.approx(np.array([[1400, 4e5], *BEND[1:]]))
    assert warnings == []


def test_a_part_of_the_line_needs_its_start_to_be_sure(tmp_path):
    path = one_line(tmp_path, BEND)
    lines, (warning,) = cut(path, (100, 200, 300))
    assert (lines["1"][0, 0], "taken as chainage 0" in warning) == (1100, True)
    lines, warnings = cut(path, (5100, 5200, 5300), start_chainage=5000)
    assert (lines["1"][0, 0], warnings) == (1100, [])
    with pytest.raises(StudyError, match=r"5100 to 5300, and the line of 1000 m.*start_chainage"):
        cut(path, (5100, 5200, 5300))


def test_the_line_of_one_section_is_not_cut(tmp_path):
    lines, (warning,) = cut(one_line(tmp_path, BEND, vak=2), (0, 800, 1800))
    assert (lines["2"].tolist(), "section 1 has no line" in warning) == (BEND, True)


def test_a_broken_line_is_refused(tmp_path):
    with pytest.raises(StudyError, match="a part lies 50 m from its ends"):
        cut(one_line(tmp_path, BEND[:2], [[1600, 4e5 + 50], BEND[2]]), (0, 400, 1000))


def test_features_are_joined_the_way_that_most_of_them_runs(tmp_path):
    def features(*properties):
        shapes = ({"type": "LineString", "coordinates": each} for each in (BEND[:0:-1], BEND[:2]))
        listed = [{"properties": p, "geometry": g} for p, g in zip(properties, shapes, strict=True)]
        (tmp_path / "dike.geojson").write_text(json.dumps({"features": listed}))
        return tmp_path / "dike.geojson"

    lines, (warning,) = cut(features({"fid": 7}, {"fid": 8}), (0, 400, 1000))
    assert lines["1"].tolist() == [BEND[0], [1400, 4e5]]
    assert "400 m of its line of 1,000 m is drawn against the rest" in warning
    misnamed = features({"vak": "b"}, {"vak": "a"})
    with pytest.raises(StudyError, match="parts of one line of the whole dike, give start_chain"):
        cut(misnamed, (0, 400, 1000))
    assert cut(misnamed, (0, 400, 1000), start_chainage=0)[0]["1"][0].tolist() == BEND[0]


@pytest.mark.parametrize("system", ["EPSG:4326", "EPSG:3857"])
def test_chainage_counts_metres_on_the_ground(tmp_path, system):
    pyproj = pytest.importorskip("pyproj", reason="needs the extra `gis`")
    convert = pyproj.Transformer.from_crs("EPSG:28992", system, always_xy=True).transform
    points = [convert(x + 150e3, y) for x, y in BEND]
    lines, warnings = cut(one_line(tmp_path, points, crs=system), (0, 400, 1000))
    back = convert(*lines["2"][0], direction="INVERSE")
    assert (back, warnings) == (pytest.approx((151400, 4e5), abs=0.2), [])


def test_a_study_cuts_its_line_also_for_the_parts_of_a_section(write, tmp_path):
    one_line(tmp_path, BEND)
    study = f"""longest_section = 300
[map]
file = "dike.geojson"
start_chainage = 5000
{SOIL}
[[sections]]
name = "A"
start_chainage = 5100
length = 600
[[sections]]
name = "B"
length = 200
"""
    lines = load_study(write(study)).lines.lines
    assert {name: part[-1] for name, (part,) in lines.items()} == {
        "A (1)": [1400, 4e5],
        "A (2)": [1600, 4e5 + 100],
        "B": [1600, 4e5 + 300],
    }


def test_stored_results_are_drawn_on_one_line(sandboil, tmp_path):
    first, *others = (each.length for each in load_results(STORED).sections)
    path = one_line(tmp_path, [[1000, 4e5], [1000 + first + sum(others), 4e5]])
    assert "cut by chainage" in sandboil("report", STORED, "--out", "out", "--map", path).out
    lines = list(load_results(tmp_path / "out").map.lines.values())
    assert (len(lines), lines[0]) == (1 + len(others), [[[1000, 4e5], [1000 + first, 4e5]]])

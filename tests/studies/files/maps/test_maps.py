"""Maps in and out. All lines are invented."""

import json
import sqlite3
import sys
from contextlib import closing

import numpy as np
import pytest

from studies import StudyError, load_results
from studies.files.maps.lines import SectionLines, point_along
from studies.files.maps.read import read_section_lines
from studies.files.maps.wkb import encode_lines, encode_point
from studies.files.sources import Sources
from studies.report.export.map_files import map_files
from studies.results.schema.section import ExitPointResult
from tests.problems import FIXTURES
from tests.studies.helpers import contents

STORED = FIXTURES / "format-1"
RD = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}}


def line(number):
    return [[1000.0 * number, 4e5], [1000.0 * number + 500, 4e5]]


def geojson(folder, **columns):
    features = [
        {
            "properties": dict(zip(columns, row, strict=True)),
            "geometry": {"type": "LineString", "coordinates": line(number)},
        }
        for number, row in enumerate(zip(*columns.values(), strict=True))
    ]
    (folder / "map.geojson").write_text(json.dumps({"features": features}))
    return folder / "map.geojson"


def read(path, names, *arguments, **options):
    sources = Sources(path.parent)
    return read_section_lines(sources, path, names, *arguments, **options), sources


@pytest.fixture
def pyogrio():
    return pytest.importorskip("pyogrio", reason="needs the extra `gis`")


@pytest.fixture
def gis_file(pyogrio, tmp_path):
    def write(name, labels, shapes=None, kind="MultiLineString", crs="EPSG:28992", **options):
        shapes = shapes or [encode_lines([line(number)]) for number in range(len(labels))]
        geometry, values = np.array(shapes, dtype=object), [np.array(labels)]
        file = tmp_path / name
        pyogrio.raw.write(
            str(file), geometry, values, ["vak"], geometry_type=kind, crs=crs, **options
        )
        return file

    return write


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        ([1.0, 2.0], ["1", "2"]),
        ([1, 2], ["01", "02"]),
        (["001", "2.0"], ["1", "2"]),
        ([1.1, 1.25], ["1.10", "1.25"]),
        (["1.1", "1.10"], ["1.1", "1.10"]),
        (["1", "01"], ["1", "01"]),
        ([" mill\u00a0 lane", "Ze\u0301e"], ["Mill lane", "Zée"]),
    ],
)
def test_names_match_as_a_gis_stores_them(tmp_path, labels, names):
    found, sources = read(geojson(tmp_path, vak=labels), names)
    assert found.lines == {names[0]: [line(0)], names[1]: [line(1)]}
    assert not sources.warnings


@pytest.mark.parametrize("label", ["1.10", True, None, "01"])
def test_what_only_resembles_a_name_does_not_match(tmp_path, label):
    found, sources = read(geojson(tmp_path, vak=["1", label]), ["1", "1.1", "None"])
    assert found.lines == {"1": [line(0)]}
    assert "sections 1.1, None have no line" in sources.warnings[0]
    assert f"left out: {label}" in sources.accounts["map.geojson"][1]


@pytest.mark.parametrize(
    ("columns", "names", "message"),
    [
        ({"vak": [1.1]}, ["1.1", "1.10"], "1.1 may be section 1.1 or 1.10"),
        ({"vak": [1, 2], "order": [2.0, 1.0]}, ["1", "2"], "vak, order"),
        ({"vak": ["x"]}, ["1"], "none matches; it has vak = x"),
    ],
)
def test_an_unclear_map_is_refused(tmp_path, columns, names, message):
    with pytest.raises(StudyError, match=message):
        read(geojson(tmp_path, **columns), names)


def test_row_numbers_are_not_taken_for_names(tmp_path):
    names = ["1", "2", "3"]
    found, _ = read(geojson(tmp_path, OBJECTID=[1, 2, 3], vak=[3, 2, 9]), names)
    assert found.lines == {"3": [line(0)], "2": [line(1)]}
    assert "row number" in read(geojson(tmp_path, fid=[1, 2, 3]), names)[1].warnings[0]
    path = geojson(tmp_path, row=[1, 2, 3], vak=[3, 2, 9])
    assert "vak holds others" in read(path, names)[1].warnings[0]
    assert read(path, names, "VAK")[0] == found


def test_report_names_a_section_without_a_line(sandboil, tmp_path):
    first, *others = (section.name for section in load_results(STORED).sections)
    printed = sandboil("report", STORED, "--out", "out", "--map", geojson(tmp_path, vak=others)).out
    assert f"Warning: map.geojson: section {first} has no line" in printed
    assert "named by vak" in printed
    stored = load_results(tmp_path / "out")
    assert "named by vak" in stored.provenance.readings["map.geojson"][0]
    assert stored.warnings[:-1] == load_results(STORED).warnings
    assert "has no line" in (tmp_path / "out/report.html").read_text("utf-8")
    found, sources = read(tmp_path / "out/results.geojson", [first, *others], "section")
    assert (list(found.lines), len(sources.warnings)) == (others, 1)


@pytest.mark.parametrize("name", ["dike.gpkg", "dike.shp"])
@pytest.mark.parametrize("labels", [[1, 2], [1.0, 2.0], np.array(["01", "02"], dtype=object)])
def test_gis_formats_give_the_same_lines(gis_file, tmp_path, name, labels):
    parts = [line(0), line(5)]
    path = gis_file(name, labels, [encode_lines(parts), encode_lines([line(1)])])
    before = contents(tmp_path)
    found, sources = read(path, ["01", "02"])
    assert found == SectionLines(crs=RD, lines={"01": parts, "02": [line(1)]})
    assert (contents(tmp_path), sources.warnings) == (before, [])
    assert set(sources.checksums()) == {str(file) for file in before}


def test_the_layer_is_found_or_named(gis_file):
    gis_file("dike.gpkg", [1], [encode_point((0, 0))], "Point", layer="exits")
    gis_file("dike.gpkg", [77, 78], layer="roads")
    path = gis_file("dike.gpkg", [1, 2], layer="now")
    assert read(path, ["1", "2"])[0].lines["1"] == [line(0)]
    gis_file("dike.gpkg", [2, 1], layer="before")
    with pytest.raises(StudyError, match="set layer"):
        read(path, ["1", "2"])
    assert read(path, ["1", "2"], layer="before")[0].lines["1"] == [line(1)]
    with pytest.raises(StudyError, match=r"named 'exits'; choose from .*now"):
        read(path, ["1", "2"], layer="exits")


def test_a_shapefile_needs_its_other_files(gis_file):
    path = gis_file("dike.shp", [1])
    path.with_suffix(".prj").unlink()
    assert "no coordinate system" in read(path, ["1"])[1].warnings[0]
    path.with_suffix(".dbf").unlink()
    with pytest.raises(StudyError, match=r"needs dike\.dbf"):
        read(path, ["1"])


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("cut.gpkg", b"SQLite format 3\0" + bytes(200), "cannot be read as a map"),
        ("empty.gpkg", b"", "is not GeoJSON, a GeoPackage"),
        ("dike.kml", b"<kml/>", "is not GeoJSON, a GeoPackage"),
    ],
)
def test_other_files_are_refused(pyogrio, tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(StudyError, match=message):
        read(tmp_path / name, ["1"])


def test_without_the_extra_only_geojson_is_read_and_written(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    monkeypatch.delitem(sys.modules, "studies.report.export.geopackage", raising=False)
    (tmp_path / "dike.gpkg").write_bytes(b"SQLite format 3\0")
    with pytest.raises(StudyError, match=r"needs an extra.*\[gis\]"):
        read(tmp_path / "dike.gpkg", ["1"])
    assert list(map_files(load_results(STORED))) == ["results.geojson"]


def on_map(crs, points):
    """Stored results whose first section alone has a line."""
    result = load_results(STORED)
    geography = SectionLines(crs=crs, lines={result.sections[0].name: [points]})
    return result.model_copy(update={"map": geography})


@pytest.mark.parametrize(
    ("crs", "points", "expected"),
    [
        (RD, line(1), "EPSG:28992"),
        ({"type": "EPSG", "properties": {"code": 27700}}, line(1), "EPSG:27700"),
        (None, [[5, 52], [5.1, 52]], "EPSG:4326"),
        (
            {"properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}},
            [[5, 52], [6, 52]],
            "EPSG:4326",
        ),
        (None, line(1), None),
        ({"properties": {"name": "EPSG:999999"}}, line(1), None),
    ],
)
def test_results_as_a_geopackage(pyogrio, tmp_path, crs, points, expected):
    result, path = on_map(crs, points), tmp_path / "results.gpkg"
    path.write_bytes(map_files(result)["results.gpkg"])
    assert path.read_bytes() == map_files(result)["results.gpkg"]
    names = [section.name for section in result.sections]
    again = read(path, names, "section")[0]
    assert (again.lines, again.crs_name) == (result.map.lines, expected)
    with closing(sqlite3.connect(path)) as database:
        rows = database.execute("select section, pf, verdict from sections").fetchall()
    assert rows == [(each.name, each.pf, each.verdict) for each in result.sections]


def test_a_system_without_a_code_is_carried_over(pyogrio, gis_file, tmp_path):
    local = "+proj=tmerc +lat_0=51 +lon_0=4.321 +ellps=GRS80 +units=m"
    given = read(gis_file("dike.shp", [1], crs=local), ["1"])[0]
    (tmp_path / "out.gpkg").write_bytes(map_files(on_map(given.crs, line(0)))["results.gpkg"])
    assert "4.321" in pyogrio.read_info(tmp_path / "out.gpkg")["crs"]


@pytest.fixture
def with_exit_points():
    result = on_map(RD, line(1))
    first, *others = result.sections
    shared = {"pf": 1e-9, "beta": 6.0, "verdict": "pass", "scenarios": first.scenarios}
    points = (
        ExitPointResult(name="ditch", chainage=7000, distance=first.length / 5, **shared),
        ExitPointResult(name="somewhere", **shared),
    )
    first = first.model_copy(update={"exit_points": points})
    return map_files(result.model_copy(update={"sections": (first, *others)}))


def test_exit_points_lie_on_their_section(with_exit_points):
    collection = json.loads(with_exit_points["exit-points.geojson"])
    ditch, somewhere = collection["features"]
    assert (collection["crs"], somewhere["geometry"]) == (RD, None)
    assert ditch["geometry"] == {"type": "Point", "coordinates": pytest.approx([1100, 4e5])}
    assert ditch["properties"].items() >= {"exit_point": "ditch", "chainage": 7000}.items()


def test_exit_points_have_a_layer_of_their_own(pyogrio, with_exit_points, tmp_path):
    path = tmp_path / "results.gpkg"
    path.write_bytes(with_exit_points["results.gpkg"])
    layers = dict(pyogrio.list_layers(path))
    assert layers == {"sections": "MultiLineString", "exit_points": "Point"}
    meta, _, shapes, (pfs,) = pyogrio.raw.read(path, layer="exit_points", columns=["pf"])
    assert (meta["crs"], pfs.tolist(), shapes[1]) == ("EPSG:28992", [1e-9] * 2, None)
    assert np.frombuffer(shapes[0], offset=5) == pytest.approx([1100, 4e5])


def test_a_point_along_a_line():
    parts = [[[0, 0, 9], [30, 0, 9], [30, 10, 9]], [[100, 100], [100, 160]]]
    places = [point_along(parts, share) for share in (0, 0.15, 0.35, 0.5, 1)]
    assert np.array(places) == pytest.approx(
        np.array([(0, 0), (15, 0), (30, 5), (100, 110), (100, 160)])
    )
    assert point_along([[[1, 2], [1, 2]]], 0.5) == (1, 2)
    # At 60° north a degree of longitude is half as long as one of latitude.
    corner = point_along([[[0, 60], [0.02, 60], [0.02, 60.01]]], 0.5, degrees=True)
    assert corner == pytest.approx((0.02, 60), abs=1e-5)
    with pytest.raises(ValueError, match="from 0 to 1"):
        point_along(parts, 1.1)


@pytest.mark.parametrize("names", [["1", "2"], ["A", "B"]])
def test_a_property_that_may_match_by_chance_is_queried(tmp_path, names):
    path = geojson(tmp_path, vak=["V2", "V1"], klasse=names)
    assert "from klasse, but it may match by chance" in read(path, names)[1].warnings[0]
    assert read(path, names, "klasse")[1].warnings == []


@pytest.mark.parametrize("encoding", ["UTF-8", "ISO-8859-1"])
def test_a_shapefile_without_its_code_page_keeps_its_names(gis_file, encoding):
    names = ["Süd", "Écluse"]
    path = gis_file("dike.shp", np.array(names, dtype=object), encoding=encoding)
    path.with_suffix(".cpg").unlink(missing_ok=True)
    assert list(read(path, names)[0].lines) == names

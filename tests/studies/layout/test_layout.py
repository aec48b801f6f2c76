import math
import sqlite3
import sys
import tomllib
from contextlib import closing

import pytest

from tests.studies.helpers import contents


def along(offset, first=-50, last=1050):
    return [(first, offset), (last, offset)]


def notes(folder):
    return " ".join(tomllib.loads((folder / "out/study.toml").read_text("utf-8")).get("notes", []))


def test_without_toes_the_seepage_length_reaches_the_entry_line(lay_out, tmp_path):
    ran = lay_out(section_length=400)
    assert (ran.numbers("chainage"), ran.numbers("seepage_length")) == ([102, 707], [90, 105])
    assert (ran.texts("section"), ran.texts("exit_point")) == (["S1", "S3"], ["1", "2"])
    assert "no exit point, so their lengths are yours to give: S2" in ran.out
    assert "river on its left" in ran.out
    assert (tmp_path / "out/plan-view.png").read_bytes().startswith(b"\x89PNG")


def test_the_toes_divide_the_path_and_never_lengthen_it(lay_out, layer):
    ran = lay_out(
        entry=layer("entry", along(60, last=500), along(12, first=800)),
        exits=layer("exits", (100, -30), (200, -10), (900, -30)),
        outer_toe=layer("outer", along(20)),
        inner_toe=layer("inner", along(-18)),
    )
    assert ran.numbers("seepage_length") == [50, 30, 42]
    assert ran.numbers("foreland_length") == [40, 40, 0]
    assert ran.numbers("exit_distance") == [12, 0, 12]
    assert ran.numbers("dike_base_length") == [38, 30, 30]
    assert ran.texts("note") == ["", "within the dike's base", "entry nearer than the outer toe"]


def test_points_are_placed_along_lines_and_find_the_end_of_a_ditch(lay_out, layer):
    toe, ditch = layer("toe", along(-20)), layer("ditch", [(310, -2000), (310, -25)])
    ran = lay_out("--exits", ditch, exits=toe, spacing=100, reach=125)
    columns = ran.texts("exit_point"), ran.numbers("chainage"), ran.numbers("seepage_length")
    found = {name: tuple(rest) for name, *rest in zip(*columns, strict=True)}
    assert found == {f"toe {n + 1}": (50 + 100 * n, 80) for n in range(10)} | {"ditch 1": (310, 85)}


def test_an_area_counts_by_its_edge(lay_out, layer):
    river = layer("river", [[(-50, 60), (1050, 60), (1050, 300), (-50, 300), (-50, 60)]])
    assert lay_out(entry=river).numbers("seepage_length") == [90, 105]


@pytest.mark.parametrize(
    ("columns", "names"),
    [
        ({"id": [7.0, 8.0], "Naam": ["Wel noord", "Sloot"]}, ["Wel noord", "Sloot"]),
        ({"id": [7.0, 8.0], "name": ["=1+1", "b"]}, ["7", "8"]),
        ({"name": ["a", "A"], "id": [None, 3]}, ["1", "2"]),
    ],
)
def test_points_keep_names_that_are_fit_for_a_table(lay_out, layer, columns, names):
    exits = layer("exits", (100, -30), (700, -45), **columns)
    assert lay_out(exits=exits).texts("exit_point") == names


def test_the_dike_may_come_in_parts_and_be_counted_from_either_end(lay_out, layer):
    dike = layer("dike", along(0, 300, 600), along(0, 1000, 600.3), along(0, 0, 300))
    assert lay_out(dike=dike).numbers("chainage") == [102, 707]
    ran = lay_out("--reverse", dike=dike, start_chainage=5000, out="back")
    assert (ran.numbers("chainage"), "river on its right" in ran.out) == ([5293, 5898], True)


@pytest.mark.parametrize("system", ["EPSG:4326", "EPSG:3857", "EPSG:25831"])
@pytest.mark.parametrize("role", ["dike", "entry"])
def test_other_systems_give_the_same_lengths(lay_out, layer, raster, role, system):
    line = along(0, 0, 1000) if role == "dike" else along(60)
    other = layer("other", line, system=system, named=system != "EPSG:4326")
    ran = lay_out(terrain=raster(), **{role: other})
    assert ran.numbers("chainage") == pytest.approx([102, 707], abs=0.1)
    assert ran.numbers("seepage_length") == pytest.approx([90, 105], abs=0.1)
    assert ran.numbers("ground_level") == pytest.approx([1.105, 1.705], abs=0.006)
    assert ("Converted from" in ran.out, "Warning" in ran.out) == (True, False)


def test_a_layer_without_a_system_is_named(lay_out, layer, tmp_path):
    bare = layer("bare", along(60), named=False)
    assert lay_out(entry=bare).numbers("seepage_length") == [90, 105]
    assert "bare.geojson names no coordinate system, and is taken to be in Am" in notes(tmp_path)
    other = layer("other", along(60), system="EPSG:25831", named=False)
    assert "km from the dike" in lay_out(entry=other, out="refused").err
    ran = lay_out(entry=other, crs="EPSG:25831", out="told")
    assert (ran.numbers("seepage_length"), "Warning" in ran.out) == ([90, 105], False)


def test_doubtful_points_are_named_in_the_study(lay_out, layer, tmp_path):
    exits = layer("exits", (100, 25), (300, -30), (700, -30), (500, -900), name=[*"abcd"])
    ran = lay_out(exits=exits, entry=layer("short", along(60, last=500)))
    assert ran.texts("note") == ["on the river's side", "", "past the end of short.geojson"]
    for said in ("its row. This concerns 1 of the exit points: a.", "points: c.", "points: d."):
        assert said in notes(tmp_path)


def test_the_side_is_right_around_a_sharp_bend(lay_out, layer):
    ran = lay_out(
        dike=layer("dike", [(0, 0), (500, 0), (100, -200)]),
        entry=layer("entry", [(0, 60), (750, 60), (70, -280)]),
        exits=layer("exits", (300, -30), (530, 10), (530, -20)),
    )
    assert ran.texts("note") == ["", "on the river's side", "on the river's side"]


@pytest.mark.parametrize("nodata", [-9999, None])
def test_a_gap_in_the_raster_stays_empty(lay_out, layer, raster, tmp_path, nodata):
    exits = layer("exits", (102, -30), (505, -30), (707, -145))
    levels = lay_out(exits=exits, terrain=raster([505], nodata)).numbers("ground_level")
    assert levels == pytest.approx([1.105, math.nan, math.nan], abs=0.006, nan_ok=True)
    assert "ground.tif has a gap" in notes(tmp_path)
    assert "2 of the exit points: 2, 3." in notes(tmp_path)


def test_heights_in_feet_are_converted(lay_out, raster):
    assert lay_out(terrain=raster(unit="ft")).numbers("ground_level") == [0.34, 0.52]


@pytest.mark.parametrize(
    ("table", "chainages"),
    [
        ("section,length\nWest,600\nEast,400\n", [102, 707]),
        (
            "section;start_chainage (km);end_chainage (km)\nWest;12,0;12,6\nEast;12,6;13,0\n",
            [12102, 12707],
        ),
    ],
)
def test_sections_come_from_a_table_that_the_study_keeps(lay_out, tmp_path, table, chainages):
    (tmp_path / "mine.csv").write_text(table)
    ran = lay_out(sections="mine.csv")
    assert (ran.texts("section"), ran.numbers("chainage")) == (["West", "East"], chainages)
    assert (tmp_path / "out/sections.csv").read_text() == table


def test_points_outside_the_sections_are_left_out_by_name(lay_out, tmp_path):
    (tmp_path / "mine.csv").write_text("section,start_chainage,length\nA,600,300\n")
    ran = lay_out(sections="mine.csv")
    assert ran.texts("exit_point") == ["2"]
    assert "in no section is left out. This concerns 1 of the exit points: 1." in ran.out
    assert "taken as chainage 0" in notes(tmp_path)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"dike": [along(0, 0, 400), along(0, 450, 1000)]}, "a part lies 50 m from its ends"),
        ({"dike": [(0, 0)]}, "has points where lines are needed"),
        ({"entry": [along(0)]}, "lies on the dike's own line"),
        ({"outer_toe": [along(-20)]}, "so it is not the outer toe"),
        ({"inner_toe": [along(20)]}, "so it is not the inner toe"),
        ({"exits": [along(-900)]}, "has nothing within 500 m of the dike"),
        ({"exits": []}, "has no feature with a geometry"),
        ({"exits": "lost.gpkg:exits"}, "lost.gpkg: does not exist"),
        ({"exits": "boils.geojson:exits"}, "has no layer named 'exits'"),
        ({"terrain": "boils.geojson"}, "cannot be read as a raster"),
        ({"crs": "EPSG:1"}, "'EPSG:1' is unknown"),
        ({"spacing": 0.025}, "--spacing: must be at least 1 m"),
        ({"sections": "section,start_chainage,length\nA,0,600\nB,500,500"}, "A and B overlap"),
        ({"sections": "section,length\nA,600\nB,900"}, "from chainage 0 to 1500"),
        ({"sections": "section,length\n=A1,1000"}, "as a formula"),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(lay_out, layer, tmp_path, options, said):
    ((option, value),) = options.items()
    if option == "terrain":
        pytest.importorskip("rasterio", reason="needs the extra `gis`")
    if option == "sections":
        (tmp_path / "mine.csv").write_text(value)
        value = "mine.csv"
    ran = lay_out(**{option: layer("odd", *value) if isinstance(value, list) else value})
    assert ran.status == 2
    assert said in ran.err
    assert not (tmp_path / "out").exists()


def test_nothing_is_overwritten(lay_out, tmp_path):
    lay_out()
    (tmp_path / "out/study.toml").unlink()
    before = contents(tmp_path / "out")
    assert "exit_points.csv: exists already" in lay_out(spacing=50).err
    assert contents(tmp_path / "out") == before


def test_without_the_extra_it_says_what_to_install(sandboil, monkeypatch):
    monkeypatch.setitem(sys.modules, "shapely", None)
    ran = sandboil("layout", "--dike", "a", "--entry", "b", "--exits", "c")
    assert (ran.status, "[gis]" in ran.err) == (2, True)


def test_the_layers_of_a_real_project_give_its_stored_lengths(lay_out, shared):
    pytest.importorskip("pyogrio", reason="needs the extra `gis`")
    (file,) = (shared / "data/dutch-tools/geoprob").glob("*.gpkg")
    names = {"dike": "dijktraject", "entry": "intredelijn", "exits": "uittredepunten"}
    names |= {"outer_toe": "buitenteenlijn", "inner_toe": "binnenteenlijn"}
    assert "name one, as in" in lay_out(dike=file).err
    ran = lay_out(**{option: f"{file}:{name}" for option, name in names.items()})
    with closing(sqlite3.connect(f"{file.as_uri()}?immutable=1", uri=True)) as database:
        database.row_factory = sqlite3.Row
        rows = database.execute("SELECT * FROM uittredepunten").fetchall()
    stored = {str(row["uittredepunt_id"]): row for row in rows}
    assert sorted(ran.texts("exit_point")) == sorted(stored)
    for ours, theirs in {
        "chainage": "metrering",
        "# to entry": "afstand_intredelijn",
        "seepage_length": "afstand_buitenteenlijn",
        "exit_distance": "afstand_binnenteenlijn",
    }.items():
        expected = [stored[name][theirs] for name in ran.texts("exit_point")]
        assert ran.numbers(ours) == pytest.approx(expected, abs=0.06)


def test_most_of_the_dike_decides_its_direction(lay_out, layer, tmp_path):
    ran = lay_out(dike=layer("dike", along(0, 1000, 900), along(0, 0, 900)))
    assert ran.numbers("chainage") == [102, 707]
    assert "100 m of its 1,000 m is drawn against the rest" in notes(tmp_path)


def test_a_part_of_the_entry_line_behind_the_dike_is_marked(lay_out, layer):
    ran = lay_out(entry=layer("entry", along(60), along(-50, 90, 110)))
    assert ran.texts("note") == ["entry.geojson on the wrong side", ""]


def test_lengths_may_name_their_unit(lay_out):
    assert lay_out(start_chainage="12.4 km").numbers("chainage") == [12502, 13107]
    assert "--reach: the unit 'days'" in lay_out(reach="3 days", out="other").err


def test_a_table_in_unmarked_km_is_refused_for_that(lay_out, tmp_path):
    (tmp_path / "own.csv").write_text("section,start_chainage,end_chainage\nA,112.4,113.4")
    assert "'start_chainage [km]'" in lay_out(sections="own.csv").err


def test_columns_that_vie_with_the_measured_ones_are_named(lay_out, raster, tmp_path):
    (tmp_path / "own.csv").write_text("section,length,seepage_length,exit_level\nA,1000,40,-1")
    said = " ".join(lay_out(sections="own.csv", terrain=raster()).out.split())
    assert "column seepage_length is not used" in said
    assert "column exit_level sets the level" in said


@pytest.mark.parametrize(
    ("form", "said"),
    [
        ({"gaps": [102], "code": -99}, "has a gap"),
        ({"gaps": [102], "code": 0}, "is exactly 0"),
        ({"times": 100}, "far from that of the others"),
        ({"times": 1000}, "only whole numbers"),
    ],
)
def test_a_raster_with_undeclared_gaps_or_units_is_named(lay_out, raster, tmp_path, form, said):
    lay_out(terrain=raster(**form))
    assert said in notes(tmp_path)


def test_a_second_entry_line_is_refused(lay_out, layer, tmp_path):
    ran = lay_out("--entry", layer("near", along(15)))
    assert ran.status == 2
    assert "--entry: is given more than once" in ran.err
    assert not (tmp_path / "out").exists()


def test_unused_properties_are_named(lay_out, layer, tmp_path):
    columns = {"name": "ab", "owner": "cd", "exit_level": [-1, -2], "cover_thic": [2, 3]}
    exits = layer("exits", (100, -30), (700, -45), **columns, polder_level=[None, None])
    ran = lay_out(exits=exits, dike=layer("dike", along(0, 0, 1000), length=[1000]))
    assert "are not used: owner, exit_level, cover_thic." in ran.out
    assert "so they are not used: exit_level, cover_thic." in notes(tmp_path)
    assert "dike.geojson" not in notes(tmp_path)

"""From an owner's own files to a report, by the commands alone. All data are invented."""

import re

import openpyxl
import pytest

from studies import load_results, load_study

SOIL_AND_WATER = """[variables]
seepage_length = { distribution = "lognormal", cov = 0.1 }
aquifer_thickness = { distribution = "lognormal", cov = 0.15 }
conductivity = { distribution = "lognormal", cov = 0.5 }
grain_size = { distribution = "lognormal", mean = "0.25 mm", cov = 0.15 }
water_level = { distribution = "gumbel", location = 3.2, scale = 0.4 }
"""


def test_lines_a_raster_a_workbook_and_borings_become_a_report(
    sandboil, lay_out, layer, raster, tmp_path
):
    book = openpyxl.Workbook()
    book.active.append(["Dijkvak", "Van (km)", "Tot (km)", "Dikte WVP (m)", "k (m/dag)"])
    book.active.append(["Kerk", 12.0, 12.5, 20, 25])
    book.active.append(["Sluis", 12.5, 13.0, 20, 25])
    book.save(tmp_path / "vakken.xlsx")
    # One boring found coarse sand, at chainage 12,225.
    borings = "name,x,y,grain_size [mm],grain_size.cov\nB1,150225,429980,0.34,0.05\n"
    (tmp_path / "borings.csv").write_text(borings)
    layers = {
        "entry": layer("entry", [(-50, 70), (1050, 30)], system="EPSG:4326", named=False),
        "exits": layer("toe", [(0, -20), (980, -20)]),
        "terrain": raster(),
        "sections": "vakken.xlsx",
        "spacing": 250,
    }
    assert "--column section=Dijkvak" in lay_out(**layers).err
    headers = ["section=Dijkvak", "start_chainage=Van (km)", "end_chainage=Tot (km)"]
    ran = lay_out(*(f"--column={each}" for each in headers), **layers)
    assert (ran.status, "Warning" in ran.out) == (0, False)

    study = tmp_path / "out/study.toml"
    text = re.sub(r'(?m)^# (\w+ = "(Dikte|k) )', r"\1", study.read_text("utf-8"))
    study.write_text(text, "utf-8")
    asked = sandboil("check", study).err
    assert re.findall(r"(\w+) is missing", asked) == ["grain_size", "water_level"]

    text = text.replace("[variables]\n", SOIL_AND_WATER)
    text = text.replace('# measurements = "measurements.csv"', 'measurements = "../borings.csv"')
    text = text.replace("# [requirement]\n", "[requirement]\nannual_probability = 1e-3\n")
    study.write_text(text, "utf-8")
    assert sandboil("run", study, "--out", "results").status == 0

    result = load_results(tmp_path / "results")
    assert {each.name: each.length for each in result.sections} == {"Kerk": 500, "Sluis": 500}
    assert (result.stretch.assembly, list(result.map.lines)) == ("field", ["Kerk", "Sluis"])
    assert "few-exit-points" not in {each.kind for each in result.findings}
    points = [point for each in result.sections for point in each.exit_points]
    assert [each.chainage for each in points] == [12245, 12490, 12735, 12980]
    assert max(each.pf for each in points) <= result.stretch.pf * 1.05
    sand = [
        point.scenarios[0].input("grain_size").distribution.median
        for section in load_study(study).sections
        for point in section.cross_sections
    ]
    assert sand[0] > 0.27e-3
    assert sand[-1] == pytest.approx(0.247e-3, rel=0.01)
    page = (tmp_path / "results/report.html").read_text("utf-8")
    assert all(word in page for word in ("Kerk", "Sluis", "borings.csv"))

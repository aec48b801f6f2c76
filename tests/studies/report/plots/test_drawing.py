"""The drawing of a cross-section. All data are invented."""

import pytest

from studies import load_results
from studies.report.drawing.chart import WIDTH, Area, Text, text_width
from studies.report.plots.cross_section import cross_section
from tests.problems import FIXTURES

USUAL = {"seepage_length": 199, "aquifer_thickness": 20, "cover_thickness": 2, "exit_level": 0.5}


def drawing(works=None, **geometry):
    section = load_results(FIXTURES / "format-1").sections[0]
    fields = {"inputs": (), "design_water_level": 4.5, "geometry": USUAL | geometry}
    scenarios = (section.governing.model_copy(update=fields),)
    fields = {"scenarios": scenarios, "works": works, "survived_level": None}
    return cross_section(section.model_copy(update=fields)).panels[0]


def boxes_of_labels(panel):
    for mark in (each for each in panel.marks if isinstance(each, Text)):
        x = (mark.x - panel.x.start) / (panel.x.end - panel.x.start) * panel.box.width
        y = (mark.y - panel.y.start) / (panel.y.end - panel.y.start) * panel.box.height
        width = text_width(mark.text, mark.size)
        x += panel.box.left + mark.shift[0] - width * (mark.align == "center") / 2
        yield x, x + width, y + mark.shift[1] - 3.5, y + mark.shift[1] + 3.5


@pytest.mark.parametrize(
    "case",
    [
        {"cover_thickness": 18, "aquifer_thickness": 2.5},
        {"cover_thickness": 0.1, "aquifer_thickness": 0.5},
        {"exit_level": -1, "exit_head": 1.5},
        {"exit_level": 6, "cover_thickness": 0},
        {"cutoff_depth": 1},
        {"cutoff_depth": 15},
        {"works": "seepage dam", "exit_level": 4},
    ],
)
def test_labels_stay_inside_and_apart(case):
    panel = drawing(**case)
    boxes = list(boxes_of_labels(panel))
    for number, (left, right, low, high) in enumerate(boxes):
        assert 0 < left < right < WIDTH
        assert 0 < low < high < panel.box.height + panel.box.top
        assert not [
            b for b in boxes[:number] if b[0] < right and left < b[1] and b[2] < high and low < b[3]
        ]


@pytest.mark.parametrize("known", [{"ground_level": 0.5}, {"seepage_dam": 1.0}])
def test_a_seepage_dam_stands_on_the_ground_as_it_was(known):
    plain = drawing()
    dammed = drawing("seepage dam", exit_level=1.5, exit_head=1.5, **known)
    areas = [{(m.x[0], min(m.y)) for m in p.marks if isinstance(m, Area)} for p in (plain, dammed)]
    assert {x for x, _ in areas[0]} < {x for x, _ in areas[1]}
    assert {(0, -1.5), (0, 0.5)} <= areas[0] & areas[1]  # the top of the sand, and the ground
    assert dammed.y.ticks


def test_a_dam_of_unknown_height_shows_no_levels_that_could_be_wrong():
    assert not drawing("seepage dam", exit_level=1.5, exit_head=1.5).y.ticks

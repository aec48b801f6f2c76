import html

import pytest
from openpyxl import load_workbook

from studies import StudyError, load_study, make_study, save_study, vary_study
from tests.studies.helpers import stored

NOTES = ("=1+1 is <b>not</b> [red]checked[/red] {at all}.", "The sand of Één is invented.")
SETTINGS = {
    "variables": {
        "seepage_length": 60,
        "aquifer_thickness": 20,
        "grain_size": 2e-4,
        "conductivity": 2e-4,
        "exit_level": 0,
        "water_level": {"distribution": "gumbel", "location": 2.5, "scale": 0.35},
    },
    "sections": [{"name": "A", "length": 100}],
}


def test_notes_reach_every_reader_as_plain_text(sandboil, tmp_path):
    varied = vary_study(make_study(SETTINGS | {"notes": NOTES}), seepage_length=70)
    path = save_study(varied, tmp_path / "saved")
    assert load_study(path).warnings == NOTES
    ran = sandboil("run", path, "--out", "out")
    page = (tmp_path / "out/report.html").read_text("utf-8")
    (workbook,) = (tmp_path / "out").glob("*.xlsx")
    cells = [cell for sheet in load_workbook(workbook) for row in sheet.iter_rows() for cell in row]
    for note in NOTES:
        assert note in ran.out
        assert note in stored(tmp_path / "out")["warnings"]
        assert html.escape(note) in page
        assert {cell.data_type for cell in cells if note in str(cell.value)} == {"s"}


@pytest.mark.parametrize("notes", ["no list", [3], [" "], ["\x1b[2J"]])
def test_notes_must_be_a_list_of_sentences(notes):
    with pytest.raises(StudyError, match="notes"):
        make_study(SETTINGS | {"notes": notes})

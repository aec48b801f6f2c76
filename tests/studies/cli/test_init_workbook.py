"""`sandboil init --workbook`."""

from openpyxl import load_workbook

from studies import load_study


def test_the_study_reads_what_is_filled_in(sandboil, tmp_path):
    assert sandboil("init", "--workbook", "dike.toml").status == 0
    study = load_study(tmp_path / "dike.toml")
    assert [each.name for each in study.sections] == ["Example (invented)"]
    sections, levels = study.warnings
    assert "sheet sections" in sections
    assert "invented example are read like your own: 2, 3, 4, 5" in levels
    book = load_workbook(tmp_path / "dike.xlsx")
    for column, cell in enumerate(["01", 0.4, 1.0, 90, 20, 0.21, 8.64, 0.3], 1):
        book["sections"].cell(3, column, cell)
    book.save(tmp_path / "dike.xlsx")
    added = load_study(tmp_path / "dike.toml").sections[1]
    soil = added.cross_sections[0].scenarios[0]
    assert (added.name, added.length) == ("01", 600)
    means = [dict(soil.input(name).parameters)["mean"] for name in ("grain_size", "conductivity")]
    assert means == [2.1e-4, 1e-4]


def test_a_workbook_is_never_overwritten(sandboil, tmp_path):
    (tmp_path / "study.xlsx").write_text("mine")
    assert sandboil("init", "--workbook").status == 2
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [
        ("study.xlsx", "mine")
    ]

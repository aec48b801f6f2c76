import csv
import sqlite3
from contextlib import closing

import pytest

from studies import load_study
from tests.studies.helpers import contents, stored
from tests.studies.projects import geoprob, given, imported, vrtool, write_database

ONE = vrtool(("A", [(1, {})], {}))


@pytest.mark.parametrize("tables", [geoprob(), ONE])
def test_from_a_project_to_a_report_in_two_commands(sandboil, tmp_path, tables):
    write_database(tmp_path / "my #1 ?.db", tables)
    ran = sandboil("import", "my #1 ?.db")
    assert (ran.status, "Not carried over" in ran.out) == (0, True)
    assert sandboil("run", "my #1 ?-study/study.toml", "--out", "results").status == 0
    assert stored(tmp_path / "results")["stretch"]["pf"] > 0


def test_a_caveat_is_printed_once_and_reaches_the_report(sandboil, tmp_path):
    write_database(tmp_path / "a.db", geoprob("wbi", given("gamma_korrel", 16.5)))
    assert sandboil("import", "a.db", "--out", "a").out.count("subtracts the water again") == 1
    assert "subtracts the water again" in sandboil("run", "a/study.toml", "--out", "results").out
    page = (tmp_path / "results/report.html").read_text("utf-8")
    assert "subtracts the water again" in page
    assert "wbi does not use" not in page


@pytest.mark.parametrize("name", ["study.toml", "sections.csv"])
def test_nothing_is_overwritten(sandboil, tmp_path, name):
    write_database(tmp_path / "a.db", ONE)
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    ran = sandboil("import", "a.db", "--out", ".")
    assert (ran.status, f"{name}: exists already" in ran.err) == (2, True)
    assert contents(tmp_path) == before


def test_the_source_is_left_alone_even_while_it_is_open(sandboil, tmp_path):
    (folder := tmp_path / "source").mkdir()
    source = write_database(folder / "a.db", ONE)

    def imported_length(out):
        before = contents(folder)
        folder.chmod(0o555)
        status = sandboil("import", source, "--out", out).status
        folder.chmod(0o755)
        assert (status, contents(folder)) == (0, before)
        return load_study(tmp_path / out / "study.toml").sections[0].length

    with closing(sqlite3.connect(source)) as connection:
        connection.execute("PRAGMA journal_mode = WAL")
        with connection:
            connection.execute("UPDATE SectionData SET section_length = 700")
        assert imported_length("while-open") == 700
    assert imported_length("closed") == 700


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (None, "does not exist"),
        (b"a,b", "not a GeoPackage"),
        (b"SQLite format 3\0" * 99, "damaged"),
    ],
)
def test_other_files_are_refused(sandboil, tmp_path, content, said):
    if content:
        (tmp_path / "a.db").write_bytes(content)
    ran = sandboil("import", "a.db", "--out", "out")
    assert (ran.status, said in ran.err) == (2, True)


def test_another_database_is_refused(sandboil, tmp_path):
    write_database(tmp_path / "a.db", {"roads": [{"id": 1}]})
    assert "has no table geoprob_pipe_metadata" in sandboil("import", "a.db").err


NAMES = ["=1+1", "@SUM(A1)", "-3", "# 4", "total", "1,5", 'a "b", c; \\', "01", "1.10", "Één 🌊"]


def assert_no_formulas(folder):
    for file in folder.glob("*.csv"):
        rows = csv.reader(file.read_text("utf-8-sig").splitlines())
        assert not [cell for row in rows for cell in row if cell.startswith((*"=+@",))]


@pytest.mark.parametrize("name", NAMES)
def test_names_stay_as_they_are(tmp_path, name):
    study, _ = imported(tmp_path, vrtool((name, [(1, {})], {}), ("B", [(1, {"k": 1e-4})], {})))
    assert [each.name for each in study.sections] == [name, "B"]
    assert_no_formulas(tmp_path / "out")


@pytest.mark.parametrize("scenario", ["plain", "=cmd"])
def test_text_cannot_leave_its_comment_or_cell(tmp_path, scenario):
    text = '=x"\r\nseed = 7\x1b[2J\u2028\x7f'
    sections = [{"id": key, "naam": text, "m_start": 0, "m_end": 99} for key in (1, 2)]
    tables = geoprob(
        vakindeling=sections,
        dijktraject=[{"traject_naam": text}],
        scenario_invoer=[{"vak_id": 1, "naam": scenario, "kans": 1}],
    )
    study, notes = imported(tmp_path, tables)
    assert (study.settings.seed, study.name) == (1, '=x" seed = 7 [2J (only 1 of 2 sections)')
    assert study.sections[0].scenarios[0].name == scenario
    assert "\x1b" not in notes
    assert_no_formulas(tmp_path / "out")


def test_names_that_a_study_would_confuse_are_told_apart(tmp_path):
    study, notes = imported(tmp_path, vrtool(("a", [(1, {})], {}), ("A", [(1, {})], {})))
    assert [each.name for each in study.sections] == ["a", "A (2)"]
    assert "'A' is named 'A (2)'" in notes

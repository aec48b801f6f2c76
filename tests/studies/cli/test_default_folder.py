"""Without --out, a run does not replace the results of another study."""

import pytest

from studies import load_results, write_results
from tests.problems import FIXTURES
from tests.studies.helpers import PLAIN, SOIL, contents, replaced


@pytest.fixture
def run(sandboil, tmp_path):
    def run(folder, text, *options):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / "study.toml").write_text(text)
        return sandboil("run", f"{folder}/study.toml", "--no-report", "--method", "form", *options)

    return run


def test_two_studies_of_one_name_do_not_share_a_folder(run, sandboil, tmp_path):
    assert run("nörth 1%", PLAIN).status == 0
    assert sandboil("report", "study-results").status == 0
    before, done = contents(tmp_path / "study-results"), run("south", PLAIN)
    assert (done.status, contents(tmp_path / "study-results")) == (2, before)
    assert "nörth 1%" in done.err
    assert run("south", PLAIN, "--out", "study-results").status == 0
    assert [run(folder, PLAIN).status for folder in ("south", "nörth 1%")] == [0, 2]


def test_an_edited_study_replaces_its_own_results(run):
    edits = [PLAIN, replaced(PLAIN, exit_level=1), f'name = "Renamed"\n{PLAIN}']
    assert [run("north", text).status for text in edits] == [0, 0, 0]
    assert run("north", PLAIN.replace('"A"', '"B"')).status == 2  # no name is left in common


def test_results_without_a_note_of_their_file_are_known_by_their_names(run, tmp_path):
    folder = tmp_path / "study-results"
    run("north", PLAIN)
    write_results(load_results(folder), folder, report=False)
    assert run("north", PLAIN).status == 0
    write_results(load_results(FIXTURES / "release-1.1"), folder, report=False)
    assert run("north", PLAIN).status == 2


def test_numbered_sections_do_not_make_two_dikes_one(run):
    def dike(name, *lengths):
        rows = (f'[[sections]]\nname = "{n}"\nlength = {m}\n' for n, m in enumerate(lengths, 1))
        return f'name = "{name}"\n{SOIL}{"".join(rows)}'

    edits = [dike("North", 300, 400), dike("North", 350, 450), dike("Noord", 350, 500, 200)]
    assert [run("dike", text).status for text in edits] == [0, 0, 0]
    assert run("dike", dike("South", 350, 610, 720)).status == 2

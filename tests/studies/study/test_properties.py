import re
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from studies import StudyError, load_study, run_study, write_results
from tests.studies.helpers import DEMO, PLAIN, inputs_of, only_scenario, replaced, stored

FILES = sorted(path.name for path in DEMO.iterdir() if path.is_file())
SLIPS = ["", "0", "-1", "1e308", "1e-320", "nan", "true", "[]", "{}", '"', ",", ";", "\n", "=", "#"]
SLIPS += ['"x"', "2025-01-01", "9" * 400, "\0", "é", '"5 mm"', "0.999", "17", "mean", "[1, 2]"]


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(DEMO, tmp_path / "study")


def mutate(folder, data):
    """Replace one word or mark in one of the demo's files, and restore the others."""
    shutil.copytree(DEMO, folder, dirs_exist_ok=True)
    path = folder / data.draw(st.sampled_from(FILES))
    words = re.findall(r'"[^"\n]*"|[\w.+-]+|\s+|.', path.read_text("utf-8"))
    filled = [index for index, word in enumerate(words) if word != " "]
    words[data.draw(st.sampled_from(filled))] = data.draw(st.sampled_from(SLIPS))
    path.write_text("".join(words), "utf-8")


@settings(max_examples=150)
@given(st.data())
def test_a_mutated_file_gives_a_result_or_a_clear_error(folder, data):
    mutate(folder, data)
    try:
        result = run_study(load_study(folder / "study.toml", method="form"))
    except StudyError as error:
        problems = error.problems
        assert all(str(folder) in problem for problem in problems)
    else:
        write_results(result, folder / "out", report=False)
        assert stored(folder / "out")["stretch"]["pf"] == result.stretch.pf
        errors = [each.error or "" for section in result.sections for each in section.scenarios]
        assert not any(re.match(r"\w+(Error|Warning):", text) for text in errors)


@given(st.randoms(use_true_random=False))
def test_row_order_changes_nothing(folder, random):
    """But for the chainage, which follows the order of the sections and places the measurements."""
    shutil.copytree(DEMO, folder, dirs_exist_ok=True)
    study = folder / "study.toml"
    study.write_text(re.sub(r"(?m)^measurements = .*", "", study.read_text()))
    original = inputs_of(load_study(study))
    for name in ("sections.csv", "scenarios.csv", "water-levels.csv"):
        header, *rows = (r for r in (DEMO / name).read_text().splitlines() if r[0] != "#")
        random.shuffle(rows)
        (folder / name).write_text("\n".join([header, *rows]))
    assert sorted(inputs_of(load_study(study))) == sorted(original)


@given(st.integers(100, 900), st.sampled_from([("mm", 3), ("cm", 4), ("m", 6), ("um", 0)]))
def test_units_change_nothing(write, micrometres, unit):
    plain, worded = (
        inputs_of(load_study(write(replaced(PLAIN, grain_size=value))))
        for value in (f"{micrometres}e-6", f'"{micrometres}e-{unit[1]} {unit[0]}"')
    )
    assert plain == worded


@settings(max_examples=20)
@given(
    st.sampled_from(["design-formula", "closed-form", "full-solver", "sellmeijer-2011", "lane"]),
    st.floats(10, 300),
    st.floats(1.02, 2),
)
def test_beta_rises_with_the_seepage_length(write, model, length, factor):
    def beta(value):
        text = replaced(PLAIN, seepage_length=value, aquifer_thickness=20)
        return only_scenario(run_study(load_study(write(text), model=model, method="form"))).beta

    assert beta(length * factor) > beta(length)

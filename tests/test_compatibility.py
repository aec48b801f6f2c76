"""What a release promises. Mend a failure here in the code, never in the fixtures."""

import json

import pytest

from studies import load_results, load_study, run_study
from tests.interface import RELEASED, current, pinned

each_release = pytest.mark.parametrize("folder", RELEASED, ids=lambda folder: folder.name)


def leaves(value, path=()):
    if not isinstance(value, dict | list):
        return {path: value}
    parts = value.items() if isinstance(value, dict) else enumerate(value)
    return {at: leaf for key, part in parts for at, leaf in leaves(part, (*path, key)).items()}


def test_nothing_public_has_changed_or_gone():
    assert sorted(pinned() - current()) == []


def test_everything_public_is_pinned():
    assert sorted(current() - pinned()) == [], "if it is meant, run python -m tests.interface"


@each_release
def test_stored_results_open_whole_and_render(sandboil, tmp_path, folder):
    stored = json.loads((folder / "results.json").read_text("utf-8"))
    assert sandboil("report", folder, "--out", "again").status == 0
    written = leaves(json.loads((tmp_path / "again/results.json").read_text("utf-8")))
    assert {path: written.get(path, "lost") for path in leaves(stored)} == leaves(stored)
    assert f"{stored['stretch']['pf']:.2e}" in (tmp_path / "again/report.html").read_text("utf-8")


@each_release
def test_the_stored_study_means_what_it_meant(folder):
    then, now = load_results(folder), run_study(load_study(folder / "study.toml"), explain=False)
    settings = leaves(now.provenance.settings)
    assert leaves(then.provenance.settings).items() <= settings.items()
    assert now.map == then.map
    assert now.stretch.required_pf == then.stretch.required_pf
    for old, new in zip(then.sections, now.sections, strict=True):
        facts = ("name", "length_factor", "survived_level", "verdict", "category")
        assert [getattr(new, fact) for fact in facts] == [getattr(old, fact) for fact in facts]
        for before, after in zip(old.scenarios, new.scenarios, strict=True):
            # Three standard errors of a difference, as other libraries may draw other samples.
            # Release 1.1 gave the survived flood the duration of all later ones, so only its pf
            # from before that flood is right. test_everything_together.py holds the one after.
            field = "prior_pf" if folder.name == "release-1.1" else "pf"
            expected = pytest.approx(getattr(before, field), rel=3 * 2**0.5 * 0.02, abs=0)
            assert getattr(after, field) == expected
            for was, is_now in zip(before.inputs, after.inputs, strict=True):
                assert (is_now.name, is_now.origin) == (was.name, was.origin)
                assert is_now.distribution == was.distribution
                assert is_now.median == pytest.approx(was.median, rel=1e-9, abs=0)

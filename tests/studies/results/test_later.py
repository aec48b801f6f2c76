"""Results that a later release wrote."""

import json

import pytest

from studies import StudyError, load_results
from tests.studies.helpers import stored


@pytest.fixture
def later(demo, tmp_path):
    """Writes the demo's results after `change` has edited them."""

    def later(change):
        results = stored(demo.folder)
        change(results)
        (tmp_path / "results.json").write_text(json.dumps(results))
        return results

    return later


@pytest.mark.parametrize("unknown", [{"kind": "new"}, {"kind": "range-share", "case": "new"}])
def test_an_unknown_finding_opens_and_says_to_upgrade(later, sandboil, tmp_path, unknown):
    later(lambda results: results["findings"].append(unknown | {"severity": "critical"}))
    assert "upgrade sandboil" in sandboil("report", ".").out
    assert "upgrade sandboil" in (tmp_path / "report.html").read_text("utf-8")


def test_unknown_fields_open_and_outlive_a_new_report(later, sandboil, demo, tmp_path):
    def change(results):
        results["top"] = [1]
        results["findings"][0]["hint"] = "x"
        results["sections"][1]["scenarios"][0]["deep"] = {"pf": 0.5}

    written = later(change)
    assert load_results(tmp_path).sections == demo.result.sections
    said = sandboil("report", ".").out
    assert all(word in said for word in ("upgrade sandboil", "top", "hint", "deep"))
    assert stored(tmp_path) == written


def test_an_unknown_value_is_refused_with_advice_to_upgrade(later, tmp_path):
    later(lambda results: results["stretch"].update(assembly="new", more=1))
    with pytest.raises(StudyError, match=r"stretch\.assembly.*upgrade"):
        load_results(tmp_path)

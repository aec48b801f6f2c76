import pytest

from studies import load_results, load_study, run_study
from studies.examples import assess_stretch, one_section

SAMPLED = {"permeability_ratio", "bedding_angle", "drag_factor", "surface_factor", "grain_size"}


def test_a_stretch_goes_from_frames_to_its_report(tmp_path, capsys):
    assess_stretch.main(tmp_path)
    assert "design formula" in capsys.readouterr().out
    assert "invented data" in (tmp_path / "report.html").read_text("utf-8")
    result, study = load_results(tmp_path), load_study(tmp_path / "study/study.toml")
    assert (result.complete, result.stretch.verdict) == (True, "fail")
    assert run_study(study, explain=False).stretch.pf == result.stretch.pf
    random = study.sections[0].scenarios[0].joint(study.settings).random_names
    assert {name.removeprefix("reference_") for name in random} >= SAMPLED


def test_models_and_methods_agree_on_one_section(tmp_path):
    table = one_section.main(tmp_path)
    assert table["converged"].all()
    assert table["beta"].tolist() == pytest.approx([3.606] * 6, abs=0.05)
    assert len(list(tmp_path.glob("*.png"))) == 4

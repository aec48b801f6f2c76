import numpy as np
import pytest
from scipy.stats import t

from studies import StudyError, load_study, read_soil_samples
from tests.studies.helpers import PLAIN, replaced

# Invented curves that are straight on a logarithmic axis, from 0.1 mm to 0.4 mm times `scale`.
SCALES = np.array([0.8, 1.0, 1.1, 1.3])
LONG = "sample,size [mm],passing,conductivity [m/day]\n" + "".join(
    f"s{scale},{size * scale},{passing},8.64\n"
    for scale in SCALES
    for size, passing in ((0.1, 0), (0.2, 50), (0.4, 100))
)
D70 = 1e-4 * 4**0.7 * SCALES


def test_sizes_are_interpolated_in_their_logarithm(tmp_path):
    (tmp_path / "long.csv").write_text(LONG)
    (tmp_path / "wide.csv").write_text("sample;pass_0.1mm;pass_200um;pass_0.4mm\nb;0;50,0;100\n")
    long, wide = (read_soil_samples(tmp_path / name) for name in ("long.csv", "wide.csv"))
    assert long["grain_size"].tolist() == pytest.approx(D70)
    assert long["d10"].tolist() == pytest.approx(1e-4 * 4**0.1 * SCALES)
    assert long["uniformity"].tolist() == pytest.approx([2] * 4)
    assert long["permeability_ratio"].tolist() == pytest.approx(1e-4 * 1.33e-6 / 9.81 / D70**2)
    assert wide["grain_size"].tolist() == pytest.approx([D70[1]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sample,size [mm],passing\na,0.1,90\na,0.2,40", "cumulative percentage"),
        ("sample,size [mm],passing\na,0.1,0.1\na,0.2,0.9", "percentage from 0 to 100"),
        ("sample,size,passing\na,0.1,10\na,0.2,90", "give its unit"),
    ],
)
def test_faulty_curves_are_refused(tmp_path, text, message):
    (tmp_path / "curves.csv").write_text(text)
    with pytest.raises(StudyError, match=message):
        read_soil_samples(tmp_path / "curves.csv")


@pytest.mark.parametrize(("target", "variance"), [("point", 1 + 1 / 4), ("mean", 1 / 4)])
def test_a_study_carries_the_uncertainty_of_a_small_sample(write, target, variance):
    entry = f'{{ distribution = "samples", file = "curves.csv", target = "{target}" }}'
    study = load_study(write(replaced(PLAIN, grain_size=entry), curves_csv=LONG))
    fitted, logs = study.sections[0].scenarios[0].input("grain_size"), np.log(D70)
    expected = np.exp(logs.mean() + t.ppf(0.05, 3) * logs.std(ddof=1) * np.sqrt(variance))
    assert (fitted.origin, fitted.distribution.ppf(0.05)) == ("fitted", pytest.approx(expected))


def test_soil_command_prints_lines_that_a_study_accepts(sandboil, write):
    write(PLAIN, curves_csv=LONG.replace(",8.64", ",", 3))
    lines = sandboil("soil", "curves.csv").out.splitlines()
    entry = next(line for line in lines if line.startswith("grain_size = ")).split(" = ", 1)[1]
    scenario = load_study(write(replaced(PLAIN, grain_size=entry))).sections[0].scenarios[0]
    median = scenario.input("grain_size").distribution.median
    assert median == pytest.approx(np.exp(np.log(D70).mean()), rel=1e-6)


def test_real_sieve_curves(shared):
    samples = read_soil_samples(shared / "data/soil/topintegraal_60_curves.csv")
    assert len(samples) == 60
    assert (samples["d10"] < samples["grain_size"]).all()
    assert 3e-5 < samples["permeability_ratio"].median() < 3e-4


def test_real_ags_file_holds_no_clean_sand(shared):
    pytest.importorskip("python_ags4", reason="needs the extra `ags`")
    samples = read_soil_samples(shared / "data/soil/bgs_19-1316_newtownhamilton.ags")
    assert len(samples) > 1
    assert samples["warnings"].str.contains("not a clean sand").all()


def test_curves_without_conductivity_give_no_permeability(refusal):
    entry = '{ distribution = "samples", file = "curves.csv" }'
    found = refusal(replaced(PLAIN, permeability_ratio=entry), curves_csv=LONG.replace("8.64", ""))
    assert "no sample in curves.csv gives permeability_ratio" in found


def test_a_truncated_fit_can_be_correlated(write):
    entry = '{ distribution = "samples", file = "curves.csv", upper = "1 mm" }'
    pair = (
        'correlations = [{ variables = ["grain_size", "permeability_ratio"], coefficient = 0.4 }]'
    )
    study = load_study(write(pair + replaced(PLAIN, grain_size=entry), curves_csv=LONG))
    drawn = study.sections[0].scenarios[0].joint(study.settings).sample(100_000, seed=1)
    found = np.corrcoef(drawn["grain_size"], drawn["permeability_ratio"])[0, 1]
    assert found == pytest.approx(0.4, abs=0.02)

"""A section that no flood reaches."""

from studies import load_study, run_study

STUDY = """
model = "sellmeijer-2011"
mechanisms = ["uplift", "heave", "piping"]
requirement.annual_probability = 1e-3

[variables]
seepage_length = { distribution = "lognormal", mean = 80, cov = 0.1 }
cover_thickness = { distribution = "lognormal", mean = 2, cov = 0.2 }
conductivity = { distribution = "lognormal", mean = "25 m/day", cov = 0.5 }
response_factor = { distribution = "lognormal", mean = 0.7, cov = 0.1 }
grain_size = "0.25 mm"
aquifer_thickness = 20
cover_unit_weight = 16
exit_level = 0
water_level = { distribution = "gumbel", location = 2.5, scale = 0.35 }

[[sections]]
name = "Dry"
length = 300
variables.water_level = { distribution = "uniform", lower = -3, upper = -2 }

[[sections]]
name = "Wet"
length = 300
"""


def test_it_is_assessed_without_a_warning_from_numpy(tmp_path, recwarn):
    (tmp_path / "study.toml").write_text(STUDY)
    dry, wet = run_study(load_study(tmp_path / "study.toml")).sections
    assert not [each for each in recwarn if each.category is RuntimeWarning]
    assert not dry.cross_section_pf
    assert wet.cross_section_pf > 0

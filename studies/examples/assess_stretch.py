"""A stretch, from DataFrames to its report: `python -m studies.examples.assess_stretch OUT`.

All data are invented: this dike does not exist.
"""

import sys
from pathlib import Path

import pandas as pd

from distributions import Uniform
from studies import make_study, plot_results, run_study, save_study, vary_study, write_results

SETTINGS = {
    "name": "Example stretch (invented data)",
    "model": "full-solver-finite",
    "priors": "measured",  # these sample the bedding angle, the drag factor and the model's error
    "assembly": "shared",  # every section meets the same flood
    "requirement": {"annual_probability": 1e-3, "piping_share": 0.24},
    # What holds everywhere. A number in a frame sets the mean and keeps the spread given here.
    "variables": {
        "seepage_length": {"distribution": "lognormal", "cov": 0.08},
        "aquifer_thickness": {"distribution": "lognormal", "mean": 18, "cov": 0.15},
        "grain_size": {"distribution": "lognormal", "mean": "0.25 mm", "cov": 0.15},
        "permeability_ratio": {"distribution": "lognormal", "mean": 1.5e-4, "cov": 0.7},
        "surface_factor": Uniform(lower=0.35, upper=0.50),
        "cover_thickness": {"distribution": "lognormal", "mean": 1.0, "cov": 0.2},
        "exit_level": {"distribution": "normal", "sd": 0.1},
    },
}
SECTIONS = pd.DataFrame(
    {
        "section": ["Mill", "Ferry", "Old breach"],
        "length": [420, 310, 180],
        "seepage_length": [105, 100, 90],
        "exit_level": [3.9, 3.2, 2.6],
        "exit_type": ["hole", "hole", "open"],
    }
)
# What the subsoil may be. An empty cell takes the value from above.
SCENARIOS = pd.DataFrame(
    [
        ("Mill", "sand sheet", 1.0, None, None, 1.5),
        ("Ferry", "sand sheet", 0.7, None, None, None),
        ("Ferry", "old channel", 0.3, 0.21, 3e-4, 0.5),
        ("Old breach", "scour fill", 1.0, 0.23, 2.5e-4, 0.0),
    ],
    columns=[
        "section",
        "scenario",
        "weight",
        "grain_size [mm]",
        "permeability_ratio",
        "cover_thickness",
    ],
)
WATER_LEVELS = pd.DataFrame(
    {
        "level [m]": [4.6, 5.5, 6.3, 6.9, 7.4, 7.8, 8.5],
        "probability": [0.5, 0.1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-7],
    }
)


def main(folder: str | Path) -> None:
    frames = {"sections": SECTIONS, "scenarios": SCENARIOS, "water_levels": WATER_LEVELS}
    study = make_study(SETTINGS, **frames)
    result = run_study(study)
    write_results(result, folder)
    save_study(study, Path(folder, "study"))  # which `sandboil run` takes as well
    plot_results(result, "sensitivity", section="Ferry").savefig(Path(folder, "ferry.png"))
    print(result, end="\n\n")

    others = {
        "design formula": make_study(SETTINGS | {"model": "design-formula"}, **frames),
        "seepage length 150 m": vary_study(study, seepage_length={"mean": 150}),
    }
    results = {"full solver": result}
    results |= {name: run_study(each, explain=False) for name, each in others.items()}
    betas = {
        name: each.to_frame().set_index("section")["cross_section_beta"]
        for name, each in results.items()
    }
    print("Reliability index of a cross-section", pd.DataFrame(betas).round(2), sep="\n")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "sandboil-stretch")

"""Chapter 11 of Sellmeijer's thesis on one section: `python -m studies.examples.one_section OUT`.

The thesis gives ranges for its constants. Here they are distributions, so that the design formula
and the full solver each give a probability. The dike, its sand and its river are invented.
"""

import sys
from pathlib import Path

import pandas as pd

from distributions import Gumbel, Joint, LogNormal, Normal, Uniform
from limitstates import LimitState
from reliability import form, monte_carlo, sobol, sorm

INPUTS = Joint(
    {
        "permeability_ratio": LogNormal(mean=5e-4, cov=0.5),
        "grain_size": LogNormal(mean=0.25e-3, cov=0.15),  # d70, in metres like every length
        "bedding_angle": Normal(mean=56, sd=3.5),  # 49° to 63°
        "drag_factor": LogNormal(mean=3.5, sd=0.25),  # 3 to 4
        "surface_factor": Uniform(lower=0.35, upper=0.50),
        "weight_ratio": 1.65,
        "friction_angle": 36,
        "void_ratio": 0.8,
        "seepage_length": 40,
        "water_level": Gumbel(location=2.0, scale=0.35),  # the highest of a year
        "exit_level": 0,
    }
)


def main(folder: str | Path) -> pd.DataFrame:
    Path(folder).mkdir(parents=True, exist_ok=True)
    rows = []
    for model in ("design-formula", "full-solver"):
        g = LimitState(model)
        results = {
            "FORM": form(g, INPUTS),
            "SORM": sorm(g, INPUTS),
            "Monte Carlo": monte_carlo(g, INPUTS, samples=1_000_000, seed=1),
        }
        rows += [(model, name, r.pf, r.beta, r.converged) for name, r in results.items()]
        for warning in (warning for each in results.values() for warning in each.warnings):
            print(f"{model}: {warning}")
        # An engine knows nothing of a model's range, so ask the model about the design point.
        for limit in g.out_of_range(**results["FORM"].design_point):
            print(f"{model}: {limit}")

        # The alphas say what drives failure, and Sobol's indices what drives the spread of g.
        results["FORM"].plot().savefig(Path(folder, f"{model}-alphas.png"))
        sobol(g, INPUTS, seed=1).plot().savefig(Path(folder, f"{model}-sobol.png"))

    table = pd.DataFrame(rows, columns=["model", "method", "pf", "beta", "converged"])
    print(table.to_string(index=False, formatters={"pf": "{:.2e}".format, "beta": "{:.3f}".format}))
    return table


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "sandboil-section")

"""Chapter 11 of Sellmeijer's thesis on one section: `python -m studies.examples.one_section OUT`.

The `# %%` lines cut this script into the cells of the manual's notebook.
"""

# %% [markdown]
# # The thesis's chapter 11, as a notebook
#
# Sellmeijer's thesis of 1988 explains piping with a solver, and fits a design formula to that.
# Its chapter 11 calls for a probability of failure, from the variation of each parameter. This
# notebook computes that, by the formula and by the solver.
#
# The dike, its sand and its river are invented. The constants are the thesis's, with which both
# models give too high a head: assess a real dike with the measured priors.

# %%
import sys
from pathlib import Path

import pandas as pd

from distributions import Gumbel, Joint, LogNormal, Normal, Uniform
from limitstates import LimitState, critical_head
from reliability import form, monte_carlo, sobol, sorm

# %% [markdown]
# ## What is uncertain
#
# Five properties of the sand, and the year's highest water. A number is a constant.

# %%
sand = {
    "permeability_ratio": LogNormal(mean=5e-4, cov=0.5),  # κ/d²
    "bedding_angle": Normal(mean=56, sd=3.5),  # θ̂, 49° to 63° in the thesis
    "drag_factor": LogNormal(mean=3.5, sd=0.25),  # Ĉ, 3 to 4
    "surface_factor": Uniform(lower=0.35, upper=0.50),  # C
    "grain_size": LogNormal(mean=0.25e-3, cov=0.15),  # d, in metres like every length
}
constants = {"weight_ratio": 1.65, "friction_angle": 36, "void_ratio": 0.8}
dike = {"seepage_length": 40, "water_level": Gumbel(location=2.0, scale=0.35), "exit_level": 0}
inputs = Joint(sand | constants | dike)

# %% [markdown]
# ## Formula and solver
#
# The critical head is the most that the water may stand above the exit. Here it is in metres, for
# the median sand and for short structures like those of a laboratory. The formula follows the
# solver closely.

# %%
models = ("design-formula", "full-solver")
medians = {name: each.median for name, each in sand.items()} | constants
lengths = pd.Index([1, 2, 5, 10], name="seepage length")
heads = {model: critical_head(model, seepage_length=lengths, **medians) for model in models}
pd.DataFrame(heads, index=lengths).round(2)

# %% [markdown]
# ## FORM, SORM and Monte Carlo
#
# A limit state g is the critical head less the head that acts, so the dike fails where g < 0.
# Each method gives the annual probability pf of that, and the reliability index β.

# %%
results = {}
for model in models:
    g = LimitState(model)
    results[model, "FORM"] = form(g, inputs)
    results[model, "SORM"] = sorm(g, inputs)
    results[model, "Monte Carlo"] = monte_carlo(g, inputs, samples=1_000_000, seed=1)

rows = [(*key, each.pf, each.beta, each.converged) for key, each in results.items()]
table = pd.DataFrame(rows, columns=["model", "method", "pf", "beta", "converged"])
table.round({"beta": 2})

# %% [markdown]
# Always read the warnings. An engine knows nothing of a model's range, so also ask the model about
# the design point, which is the likeliest way to fail. Under a dike this wide, the flow in the pipe
# is faster than the solver assumes.

# %%
for model in models:
    doubts = [text for key, each in results.items() if key[0] == model for text in each.warnings]
    doubts += LimitState(model).out_of_range(**results[model, "FORM"].design_point)
    print(f"{model}: {'; '.join(doubts) or 'no warnings'}")

# %% [markdown]
# ## What drives failure
#
# FORM's α is each variable's part in the way to the design point. The water has the largest.

# %%
results["full-solver", "FORM"].plot()

# %% [markdown]
# ## Sobol indices
#
# These share out the variance of g over all years, most of which have no flood. So the sand counts
# for more, and the water for less. The table has the total indices. C is not in the formula.

# %%
indices = {model: sobol(LimitState(model), inputs, seed=1) for model in models}
totals = pd.DataFrame({model: dict(each.total) for model, each in indices.items()})
totals.loc[[*sand, "water_level"]].round(3)

# %%
indices["full-solver"].plot()


# %% tags=["script"]
def main(folder: str | Path) -> pd.DataFrame:
    """Save the plots in `folder`, and print and return the table of probabilities."""
    Path(folder).mkdir(parents=True, exist_ok=True)
    for model in models:
        results[model, "FORM"].plot().savefig(Path(folder, f"{model}-alphas.png"))
        indices[model].plot().savefig(Path(folder, f"{model}-sobol.png"))
    print(table.to_string(index=False, formatters={"pf": "{:.2e}".format, "beta": "{:.3f}".format}))
    return table


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "sandboil-section")

"""Each model's head for each test, and their bias and scatter."""

import numpy as np
import pandas as pd

from limitstates import LimitState
from limitstates.margin import quiet_head, requirements
from limitstates.variables import VARIABLES

MODELS = (
    "design-formula",
    "closed-form",
    "full-solver",
    "full-solver-finite",
    "sellmeijer-1993",
    "sellmeijer-2011",
    "bligh",
    "lane",
    "ojha-tractive-stress",
    "ojha-critical-velocity",
    "ojha-capillary",
    "terzaghi-gradient",
    "khilar",
)


def predictions(tests: pd.DataFrame) -> pd.DataFrame:
    """A row for each model and each test that gives what the model needs."""
    rows = []
    for model in MODELS:
        state = LimitState(model)
        needs = requirements(state, tests.columns.intersection(list(VARIABLES)), levels=False)
        if needs.missing:
            continue
        known = tests.dropna(subset=list(needs.used))
        values = {name: known[name].to_numpy(float) for name in needs.used}
        head = quiet_head(state, values)
        outside = np.any([np.zeros(len(known)), *state.out_of_range(**values).values()], axis=0)
        if np.isnan(head).any():
            raise RuntimeError(f"{model} has no head for some tests")
        found = {"model": model, "head": head, "ratio": head / known["measured"]}
        rows.append(known[["exit", "series", "measured"]].assign(**found, outside=outside))
    return pd.concat(rows, ignore_index=True)


def bias_and_scatter(predicted: pd.DataFrame, by: str) -> pd.DataFrame:
    """The geometric mean of predicted over measured, and the sd of its logarithm."""
    groups = predicted.assign(log=np.log(predicted["ratio"])).groupby([by, "model"], sort=False)
    summary = groups.agg(
        tests=("log", "size"),
        bias=("log", "mean"),
        scatter=("log", "std"),
        outside=("outside", "sum"),
        head=("head", "mean"),
        measured=("measured", "mean"),
    )
    return summary.assign(bias=np.exp(summary["bias"]))

"""Each model's head for each test, and their bias and scatter."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from limitstates import LimitState
from limitstates.margin import quiet_head, requirements
from limitstates.variables import VARIABLES
from studies.study.priors import MODEL_ERRORS, names_with_prior, prior

MODELS = (
    "design-formula",
    "closed-form",
    "full-solver",
    "full-solver-finite",
    "sellmeijer-1993",
    "sellmeijer-2011",
    "schmertmann",
    "bligh",
    "lane",
    "ojha-tractive-stress",
    "ojha-critical-velocity",
    "ojha-capillary",
    "terzaghi-gradient",
    "khilar",
)
# A model, and the priors that fill in what a test does not give.
Choice = tuple[str, str]
WITH_THESIS_PRIORS = tuple((model, "thesis") for model in MODELS)
WITH_MEASURED_PRIORS = tuple((model, "measured") for model in MODELS if model in MODEL_ERRORS)


def with_priors(tests: pd.DataFrame, priors: str) -> pd.DataFrame:
    medians = {n: prior(n, priors=priors).distribution.median for n in names_with_prior(priors)}
    return tests.reindex(columns=tests.columns.union(list(medians))).fillna(medians)


def heads(model: str, tests: pd.DataFrame) -> pd.DataFrame | None:
    """`head`, `ratio` and `outside` for each test; None if they lack something that it needs."""
    state = LimitState(model)
    needs = requirements(state, tests.columns.intersection(list(VARIABLES)), levels=False)
    if needs.missing:
        return None
    values = {name: tests[name].to_numpy(float) for name in needs.used}
    if "anisotropy" in tests and "anisotropy" not in values and "intrinsic_permeability" in values:
        # A model without a depth gets the same isotropic sand as the others.
        stretch = np.sqrt(tests["anisotropy"].to_numpy(float))
        values["intrinsic_permeability"] = values["intrinsic_permeability"] / stretch
    head = quiet_head(state, values)
    if np.isnan(head).any():
        raise RuntimeError(f"{model} has no head for some tests")
    outside = np.any([np.zeros(len(tests)), *state.out_of_range(**values).values()], axis=0)
    found = {"head": head, "ratio": head / tests["measured"], "outside": outside}
    return tests[["exit", "series", "measured"]].assign(**found)


def predictions(tests: pd.DataFrame, choices: Iterable[Choice]) -> pd.DataFrame:
    """A row for each choice and test, without a model factor."""
    rows = []
    for model, priors in choices:
        if (found := heads(model, with_priors(tests, priors))) is not None:
            rows.append(found.assign(model=model, priors=priors))
    return pd.concat(rows, ignore_index=True)


def series_weights(series: pd.Series) -> pd.Series:
    """They add up to 1, and each series has as much."""
    return 1 / (series.groupby(series).transform("size") * series.nunique())


def bias(predicted: pd.DataFrame) -> float:
    """The geometric mean of predicted over measured."""
    return float(np.exp(series_weights(predicted["series"]) @ np.log(predicted["ratio"])))


def bias_and_scatter(predicted: pd.DataFrame, by: str) -> pd.DataFrame:
    """The bias, and the sd of the logarithm of predicted over measured."""
    groups = predicted.groupby(["model", "priors", by], sort=False)
    summary = groups.agg(
        tests=("ratio", "size"),
        scatter=("ratio", lambda ratio: np.log(ratio).std()),
        outside=("outside", "sum"),
    )
    return summary.assign(bias=pd.Series({key: bias(group) for key, group in groups}))

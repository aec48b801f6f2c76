"""The validation page, from page.md and the comparison."""

from pathlib import Path

import pandas as pd
from jinja2 import StrictUndefined, Template

from limitstates.erosion import fit_porosity
from limitstates.sellmeijer.bedding import GRAIN_SIZE_EXPONENT
from studies.study.priors import BEST_ESTIMATE, MODEL_ERRORS, prior

from . import field
from .calibration import FINITE_SOLVER, RULE_2011, fit, left_out_error, unfitted_error
from .comparison import WITH_MEASURED_PRIORS, WITH_THESIS_PRIORS, bias, predictions
from .measurements import D70_OVER_D50, OJHA, measurements, rough_tests
from .plot import draw
from .tables import UNSAFE, field_summary, field_table, series_table, short_table

_PRIORS_USED = (
    "bedding_angle",
    "drag_factor",
    "surface_factor",
    "weight_ratio",
    "friction_angle",
    "void_ratio",
    "bligh_ratio",
    "lane_ratio",
    "shear_coefficient",
)


def _calibration(tests: pd.DataFrame) -> dict[str, object]:
    return {
        "fitted": fit(FINITE_SOLVER, tests),
        "shipped": (
            prior("reference_bedding_angle", priors="measured").distribution.median,
            GRAIN_SIZE_EXPONENT,
            MODEL_ERRORS[BEST_ESTIMATE].hole,
        ),
        "drag_factor": prior("drag_factor", priors="measured").distribution.median,
        "solver_error": left_out_error(FINITE_SOLVER, tests),
        "rule_error": left_out_error(RULE_2011, tests),
        "formula_error": unfitted_error("design-formula", tests),
    }


def _sand_factors(tests: pd.DataFrame) -> dict[str, object]:
    """The 2011 rule's bias without and with each, on the tests that give it."""

    def of_rule(some: pd.DataFrame) -> float:
        return bias(predictions(some, [("sellmeijer-2011", "thesis")]))

    layered, packed = tests[tests["anisotropy"] != 1], tests.dropna(subset="density")
    return {
        "anisotropy": (of_rule(layered.drop(columns="anisotropy")), of_rule(layered)),
        "density": (of_rule(packed), of_rule(packed.assign(relative_density=packed["density"]))),
        "density_count": len(packed),
    }


def _field_cases(folder: Path) -> dict[str, object]:
    cases = field.field_cases(folder)
    choices = {
        "Best estimate, hole": field.HOLE,
        "Best estimate, open": field.OPEN,
        "2011 rule": field.DUTCH,
    }
    found = {label: field.chances(cases, choice) for label, choice in choices.items()}
    (layered,) = (case for case in cases if case.name == field.LAYERED)
    return {
        "failures": sum(case.failed for case in cases),
        "survivals": sum(not case.failed for case in cases),
        "field_summary": field_summary(found),
        "field_table": field_table(cases, found),
        "missed_with": {
            bonus: len(field.missed(field.chances(cases, field.OPEN, bonus))) for bonus in (1.4, 2)
        },
        "layered": [
            field.chance_of_outcome(case, field.HOLE)
            for case in (layered, field.with_gravel_averaged(layered))
        ],
        "field": field,
    }


def write_page(data: Path | None, folder: Path) -> None:
    """Without `data`, the page has only the rough tests, and no plot."""
    folder.mkdir(parents=True, exist_ok=True)
    from_data: dict[str, object] = {}
    if data is not None:
        tests = measurements(data)
        predicted = predictions(tests, WITH_MEASURED_PRIORS + WITH_THESIS_PRIORS)
        from_data = {
            "counts": tests["exit"].value_counts(),
            "short_table": short_table(predicted),
            "by_series": {
                priors: series_table(each) for priors, each in predicted.groupby("priors")
            },
            **_calibration(tests),
            **_sand_factors(tests),
            **_field_cases(data.parent),
        }
        (folder / "images").mkdir(exist_ok=True)
        (folder / "images/validation.png").write_bytes(draw(predicted))
    rough = predictions(rough_tests(), WITH_THESIS_PRIORS)
    template = Path(__file__).with_name("page.md").read_text("utf-8")
    page = Template(template, undefined=StrictUndefined, trim_blocks=True).render(
        **from_data,
        has_data=data is not None,
        unsafe=UNSAFE,
        rough_table=series_table(rough),
        priors={name: f"{prior(name).distribution.median:.3g}" for name in _PRIORS_USED},
        d70_over_d50=D70_OVER_D50,
        de_wit=rough[rough["series"] == "De Wit"].set_index("model")["head"],
        fits=[
            (sand, fit_porosity(form, porosity=porosity, critical_head=heads))
            for sand, (_, porosity, heads) in OJHA.items()
            for form in ("tractive-stress", "critical-velocity")
        ],
    )
    (folder / "validation.md").write_text(f"{page}\n", "utf-8")

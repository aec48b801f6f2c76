"""The heading of each column of a table, and its unit."""

from typing import NamedTuple

from .numbers import is_money

_YEARLY, _COST = "1/year", "currency"


class Column(NamedTuple):
    label: str
    unit: str = ""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


_COLUMNS = {
    "pf": Column("pf", _YEARLY),
    "pf_lower": Column("pf, 2.5%", _YEARLY),
    "pf_upper": Column("pf, 97.5%", _YEARLY),
    "beta": Column("β"),
    "alpha": Column("α"),
    "alpha_squared": Column("α², as a share"),
    "cov": Column("cov of pf"),
    "length": Column("Length", "m"),
    "required_pf": Column("Allowed pf", _YEARLY),
    "pf_at_least": Column("pf by the calculations that succeeded", _YEARLY),
    "largest_section_pf": Column("pf of the weakest section", _YEARLY),
    "assembly": Column("Assembly that decides"),
    "independent_pf": Column("pf with independent sections", _YEARLY),
    "shared_pf": Column("pf with one shared river", _YEARLY),
    "prior_pf": Column("pf before the record", _YEARLY),
    "instantaneous_pf": Column("Instantaneous pf", _YEARLY),
    "survival_probability": Column("Prior chance of the record"),
    "updated_weight": Column("Weight after the record"),
    "calibrated_pf": Column("pf by the calibrated model", _YEARLY),
    "calibrated_beta": Column("β by the calibrated model"),
    "first_year_above": Column("First year above the limit"),
    "cross_section_pf": Column("Cross-section pf", _YEARLY),
    "cross_section_pf_lower": Column("Cross-section pf, 2.5%", _YEARLY),
    "cross_section_pf_upper": Column("Cross-section pf, 97.5%", _YEARLY),
    "cross_section_beta": Column("Cross-section β"),
    "required_cross_section_pf": Column("Allowed cross-section pf", _YEARLY),
    "required_cross_section_beta": Column("Required cross-section β"),
    "prior_cross_section_pf": Column("Cross-section pf before the record", _YEARLY),
    "instantaneous_cross_section_pf": Column("Instantaneous cross-section pf", _YEARLY),
    "lifetime_pf": Column("Lifetime pf through that year"),
    "share": Column("Share of the stretch's pf"),
    "survived_level": Column("Survived level", "m"),
    "water_level": Column("Water level", "m"),
    "design_water_level": Column("At water level", "m"),
    "chainage": Column("Chainage", "m"),
    "distance": Column("From the section's start", "m"),
    "head": Column("Head under the cover", "m"),
    "critical_head": Column("Critical head", "m"),
    "discharge": Column("Discharge for a metre of dike", "m²/s"),
    "time": Column("Time", "s"),
    "pipe_length": Column("Pipe length", "m"),
    "seepage_length": Column("Seepage length", "m"),
    "return_period": Column("Return period", "years"),
    "load_beta": Column("Standard normal value of the water level"),
    "sobol_first": Column("Sobol, first"),
    "sobol_total": Column("Sobol, total"),
    "failure_first": Column("Failure, first"),
    "failure_total": Column("Failure, total"),
    "sobol_method": Column("Method of the Sobol indices"),
    "required_seepage_length": Column("Required seepage length", "m"),
    "extra_seepage_length": Column("Extra seepage length", "m"),
    "size": Column(
        "Width, height or depth, or the chance that a filter fails", "m, unless a filter"
    ),
    "beta_low": Column("β after, 5%"),
    "beta_median": Column("β after, 50%"),
    "beta_high": Column("β after, 95%"),
    "mean_pf": Column("Mean pf after", _YEARLY),
    "verdict_change": Column("Chance of another verdict"),
    "pass_probability": Column("Chance to pass"),
    "expected_widening": Column("Expected widening", "m"),
    "risk": Column("Discounted risk", _COST),
    "margin": Column("Share of the allowed pf kept as a margin"),
    "cost_by_section_limits": Column("Cost of meeting each cross-section's limit", _COST),
    "net_value": Column("Less the cost of the tests", _COST),
}
_IN_TABLE = {
    ("sections", "pf"): Column("Whole-section pf", _YEARLY),
    ("sections", "pf_lower"): Column("Whole-section pf, 2.5%", _YEARLY),
    ("sections", "pf_upper"): Column("Whole-section pf, 97.5%", _YEARLY),
    ("sections", "beta"): Column("Whole-section β"),
    ("sections", "independent_pf"): Column("Whole-section pf, independent", _YEARLY),
    ("sections", "shared_pf"): Column("Whole-section pf, shared river", _YEARLY),
    ("fragility", "pf"): Column("pf if the water reaches that level"),
    ("stretch_fragility", "pf"): Column("pf in such a flood"),
    ("observations", "sd"): Column("sd of the head", "m"),
    ("measures", "pf"): Column("Cross-section pf after", _YEARLY),
    ("measures", "beta"): Column("Cross-section β after"),
    ("planned_measures", "pf"): Column("Cross-section pf after", _YEARLY),
    ("planned_measures", "beta"): Column("Cross-section β after"),
    ("build_order", "pf"): Column("Stretch pf after", _YEARLY),
} | {
    ("inputs", name): Column(name.replace("_", " ").capitalize(), "see unit")
    for name in ("median", "mean", "sd", "design_point")
}


def column_of(name: str, table: str = "") -> Column:
    stem, _, mechanism = name.partition(".")
    if mechanism:
        return Column(f"{'β' if stem == 'mechanism_beta' else 'Safety'}, {mechanism}")
    plain = Column(name.replace("_", " ").capitalize(), _COST if is_money(name) else "")
    return _IN_TABLE.get((table, name)) or _COLUMNS.get(name, plain)

"""The heading of each column of a table, its unit and the format of its numbers."""

from functools import lru_cache
from typing import NamedTuple

from .formats import DECIMETRES, FACTOR, INDEX, METRES, MONEY, PF, PLAIN, SHARE, SMALL, Format

_YEARLY, _COST = "1/year", "currency"


class Column(NamedTuple):
    label: str
    unit: str = ""
    format: Format = PLAIN

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


_COLUMNS = {
    "pf": Column("pf", _YEARLY, PF),
    "pf_lower": Column("pf, 2.5%", _YEARLY, PF),
    "pf_upper": Column("pf, 97.5%", _YEARLY, PF),
    "beta": Column("β", format=INDEX),
    "alpha": Column("α", format=INDEX),
    "alpha_squared": Column("α², as a share", format=INDEX),
    "cov": Column("cov of pf", format=SHARE),
    "length": Column("Length", "m", METRES),
    "required_pf": Column("Allowed pf", _YEARLY, PF),
    "pf_at_least": Column("pf by the calculations that succeeded", _YEARLY, PF),
    "largest_section_pf": Column("pf of the weakest section", _YEARLY, PF),
    "assembly": Column("Assembly that decides"),
    "independent_pf": Column("pf with independent sections", _YEARLY, PF),
    "shared_pf": Column("pf with one shared river", _YEARLY, PF),
    "field_pf": Column("pf with the soil as a field", _YEARLY, PF),
    "prior_pf": Column("pf before the history", _YEARLY, PF),
    "instantaneous_pf": Column("Instantaneous pf", _YEARLY, PF),
    "survival_probability": Column("Prior chance of the history"),
    "stated_weight": Column("Weight in the study"),
    "works_size": Column("Size of the works", "m, unless a filter"),
    "model_factor_median": Column("Median of the model factor"),
    "model_factor_sd": Column("sd of the model factor"),
    "updated_weight": Column("Weight after the history"),
    "calibrated_pf": Column("pf by the calibrated model", _YEARLY, PF),
    "calibrated_beta": Column("β by the calibrated model", format=INDEX),
    "first_year_above": Column("First year above the limit"),
    "cross_section_pf": Column("Cross-section pf", _YEARLY, PF),
    "cross_section_pf_lower": Column("Cross-section pf, 2.5%", _YEARLY, PF),
    "cross_section_pf_upper": Column("Cross-section pf, 97.5%", _YEARLY, PF),
    "cross_section_beta": Column("Cross-section β", format=INDEX),
    "required_cross_section_pf": Column("Allowed cross-section pf", _YEARLY, PF),
    "required_cross_section_beta": Column("Required cross-section β", format=INDEX),
    "prior_cross_section_pf": Column("Cross-section pf before the history", _YEARLY, PF),
    "instantaneous_cross_section_pf": Column("Instantaneous cross-section pf", _YEARLY, PF),
    "lifetime_pf": Column("Lifetime pf through that year", format=PF),
    "share": Column("Share of the stretch's pf", format=SHARE),
    "survived_level": Column("Survived level", "m", METRES),
    "water_level": Column("Water level", "m", METRES),
    "design_water_level": Column("At water level", "m", METRES),
    "chainage": Column("Chainage", "m", METRES),
    "correlation_length": Column("Correlation length", "m"),
    "with_neighbour": Column("With a neighbour"),
    "scatter": Column("Scatter", format=FACTOR),
    "miss": Column("Miss, in predicted sd", format=INDEX),
    "distance": Column("From the section's start", "m", METRES),
    "head": Column("Head under the cover", "m", METRES),
    "critical_head": Column("Critical head", "m", METRES),
    "discharge": Column("Discharge for a metre of dike", "m²/s", SMALL),
    "time": Column("Time", "s"),
    "pipe_length": Column("Pipe length", "m", METRES),
    "seepage_length": Column("Seepage length", "m", DECIMETRES),
    "return_period": Column("Return period", "years"),
    "load_beta": Column("Standard normal value of the water level", format=INDEX),
    "sobol_first": Column("Sobol, first", format=INDEX),
    "sobol_total": Column("Sobol, total", format=INDEX),
    "failure_first": Column("Failure, first", format=INDEX),
    "failure_total": Column("Failure, total", format=INDEX),
    "sobol_method": Column("Method of the Sobol indices"),
    "required_seepage_length": Column("Required seepage length", "m", DECIMETRES),
    "extra_seepage_length": Column("Extra seepage length", "m", DECIMETRES),
    "size": Column(
        "Width, height or depth, or the chance that a filter fails", "m, unless a filter"
    ),
    "beta_low": Column("β after, 5%", format=INDEX),
    "beta_median": Column("β after, 50%", format=INDEX),
    "beta_high": Column("β after, 95%", format=INDEX),
    "mean_pf": Column("Mean pf after", _YEARLY, PF),
    "verdict_change": Column("Chance of another verdict", format=SHARE),
    "pass_probability": Column("Chance to pass", format=SHARE),
    "expected_widening": Column("Mean widening along the section", "m", DECIMETRES),
    "risk": Column("Discounted risk", _COST, MONEY),
    "gap": Column("Most that another plan might save", format=SHARE),
    "margin": Column("Share of the allowed pf kept as a margin", format=SHARE),
    "cost_by_section_limits": Column("Cost of meeting each cross-section's limit", _COST, MONEY),
    "net_value": Column("Less the cost of the tests", _COST, MONEY),
    "cost": Column("Cost", _COST, MONEY),
    "total_cost": Column("Total cost", _COST, MONEY),
    "test_cost": Column("Test cost", _COST, MONEY),
    "expected_total_cost": Column("Expected total cost", _COST, MONEY),
    "saving": Column("Saving", _COST, MONEY),
    "value_of_information": Column("Saving on ideal works", _COST, MONEY),
    "value_of_perfect_information": Column("Saving by perfect knowledge", _COST, MONEY),
    "cost_without_tests": Column("Cost of ideal works without tests", _COST, MONEY),
    "saving_error": Column("Standard error of that saving", _COST, MONEY),
    "no_plan_probability": Column("Chance that no works pass after the tests", format=SHARE),
    "shapley": Column("Shapley", format=INDEX),
    "length_factor": Column("Length factor", format=FACTOR),
    "factor_of_safety": Column("Factor of safety", format=FACTOR),
    "fast_path_error": Column("Fast path error", format=SMALL),
    "sobol_validation_error": Column("Sobol validation error", format=SMALL),
}
_COLUMNS |= {
    f"{index}_{end}": Column(f"{_COLUMNS[index].label}, {level}", format=INDEX)
    for index in ("sobol_first", "sobol_total", "failure_first", "failure_total", "shapley")
    for end, level in (("lower", "2.5%"), ("upper", "97.5%"))
}
# A column named FAMILY.MEMBER is one of a family, with a member for each mechanism or variable.
_FAMILIES = {
    "mechanism_beta": Column("β", format=INDEX),
    "factor_of_safety": Column("Safety", format=FACTOR),
    "alpha": Column("α", format=INDEX),
}
_IN_TABLE = {
    ("investigation", "saving"): Column("Saving by planning again", _COST, MONEY),
    ("investigation", "value_of_information"): Column("Saving on ideal works", _COST, MONEY),
    ("planned_tests", "name"): Column("Name of the spot"),
    ("planned_tests", "x"): Column("Easting or longitude", "map units"),
    ("planned_tests", "y"): Column("Northing or latitude", "map units"),
    ("measurements", "name"): Column("Name of the spot"),
    ("measurements", "value"): Column("Reading", "see unit"),
    ("measurements", "sd"): Column("sd of the reading", "see unit"),
    ("measurements", "predicted"): Column("Median that the other readings predict", "see unit"),
    ("measurement_checks", "error"): Column("Root mean square miss", "see unit"),
    ("measurement_checks", "error_without_neighbours"): Column(
        "Root mean square miss of the study's median", "see unit"
    ),
    ("bands", "low"): Column("5% value", "see unit"),
    ("bands", "median"): Column("Median", "see unit"),
    ("bands", "high"): Column("95% value", "see unit"),
    ("sections", "pf"): Column("Whole-section pf", _YEARLY, PF),
    ("sections", "pf_lower"): Column("Whole-section pf, 2.5%", _YEARLY, PF),
    ("sections", "pf_upper"): Column("Whole-section pf, 97.5%", _YEARLY, PF),
    ("sections", "beta"): Column("Whole-section β", format=INDEX),
    ("sections", "independent_pf"): Column("Whole-section pf, independent", _YEARLY, PF),
    ("sections", "shared_pf"): Column("Whole-section pf, shared river", _YEARLY, PF),
    ("fragility", "pf"): Column("pf if the water reaches that level", format=PF),
    ("stretch_fragility", "pf"): Column("pf in such a flood", format=PF),
    ("observations", "sd"): Column("sd of the head", "m", METRES),
    ("measures", "pf"): Column("Cross-section pf after", _YEARLY, PF),
    ("measures", "beta"): Column("Cross-section β after", format=INDEX),
    ("planned_measures", "pf"): Column("Cross-section pf after", _YEARLY, PF),
    ("planned_measures", "beta"): Column("Cross-section β after", format=INDEX),
    ("build_order", "assembly"): Column("Assembly of that pf"),
    ("build_order", "pf"): Column("Stretch pf after", _YEARLY, PF),
} | {
    ("inputs", name): Column(name.replace("_", " ").capitalize(), "see unit")
    for name in ("median", "mean", "sd", "design_point")
}


@lru_cache(maxsize=1024)
def column_of(name: str, table: str = "") -> Column:
    """The column as it is declared. Any other is headed by its name, and has plain numbers."""
    family, _, member = name.partition(".")
    if member and (known := _FAMILIES.get(family)):
        return known._replace(label=f"{known.label}, {member}")
    plain = Column(name.replace("_", " ").capitalize())
    return _IN_TABLE.get((table, name)) or _COLUMNS.get(name, plain)

"""What a column means, for the workbook's first sheet, where its heading does not say enough."""

from .headings import column_of

_MEANINGS = {
    "name": "The study's name",
    "model": "The model of piping",
    "method": "How pf was computed",
    "seed": "Of the random numbers; the same seed gives the same results",
    "status": "Complete, or incomplete if a calculation failed",
    "verdict": "pass, fail, or undecided if the limit lies within the error of sampling",
    "pf": "Probability of failure in a year; with years, in the first",
    "beta": "Reliability index, −Φ⁻¹(pf); higher is safer",
    "alpha": "Influence on β: positive for a strength, negative for a load",
    "length": "Measured along the dike",
    "instantaneous_pf": "pf if a pipe needed no time to grow; with a history it is no bound",
    "calibrated_model": "The model calibrated in the laboratory that checks the study's own",
    "calibrated_verdict": "The verdict by that model",
    "section": "The section's name in the study",
    "scenario": "The name of one possible subsoil",
    "exit_point": "The name of a place where a sand boil may form",
    "length_factor": "How many independent cross-sections the section counts as",
    "category": "The whole section's pf against the trajectory's standard; it is no verdict",
    "survived_level": "The highest water that the section is known to have withstood",
    "governing_scenario": "The scenario that adds most to the cross-section's pf",
    "governing_exit_point": "The exit point with the largest pf",
    "works": "The measure that is taken as built",
    "weight": "The scenario's probability, before the dike's history",
    "converged": "Whether the method reached its target",
    "evaluations": "How often the model was computed",
    "fast_path_error": "Relative error of the solver's fast path at the design point",
    "error": "Why the calculation failed",
    "exit_type": "Open, a hole through a cover, or unknown; it sets the measured model factor",
    "sobol_validation_error": "The share of the variance that the chaos expansion misses",
    "warnings": "All warnings of the section and its scenarios",
    "warning": "What is in doubt",
    "severity": "critical can mean a wrong verdict; a note only says what was done",
    "kind": "A fixed name for this sort of row, to filter by",
    "variable": "Its name in a study file",
    "unit": "Of the numbers in this row",
    "distribution": "Its family and parameters",
    "origin": "Given, inherited from a wider level, assumed, or fitted to data",
    "basis": "Where an assumed or fitted value comes from",
    "used": "Whether the calculation depends on it",
    "median": "The middle value",
    "mean": "The average value",
    "sd": "Standard deviation",
    "design_point": "The value in the likeliest way to fail",
    "measurable": "Whether site investigation can reduce its uncertainty",
    "water_level": "The outer water, above the study's datum",
    "critical_head": "The head that the model resists at the medians, before its model factor",
    "notes": "What the model assumed, and where it is out of range",
    "required_seepage_length": "With it the cross-section just meets its own limit, in every year",
    "extra_seepage_length": "What that adds to the present length; below 0, length to spare",
    "measure": "What is built, or none",
    "passes": "Whether the cross-section then meets its own limit, in every year",
    "cost": "Of the works, over the whole section",
    "rank": "1 is the best",
    "test": "The kind of test, as the study names it",
    "count": "The number of tests",
    "test_cost": "Of all tests of the campaign",
    "expected_widening": "The widening that follows the tests, averaged over their outcomes",
    "expected_total_cost": "Tests and the works that follow; with damage, the discounted risk too",
    "value_of_information": (
        "The expected saving on works; with damage, the expected fall in cost plus risk, which "
        "leaves the requirement aside"
    ),
    "value_of_perfect_information": "The same if the tests had no error",
    "item": "A version, a setting or a file",
    "value": "Its value, checksum or reading",
    "chainage": "The position along the dike, as the study gives it",
    "detection": "The chance that a boil would have been found",
    "return_period": "The river passes this level once in so many years",
    "probability": "That the year's highest water passes this level",
    "extended": "Whether the level lies beyond the study's table, on the extended line",
    "year": "The calendar year that the row is for",
    "exit_gradient": "The head lost through the cover, over its thickness",
    "factor_of_safety": "Against uplift of the cover; below 1 it lifts",
    "time": "The moment in the flood",
    "pipe_length": "How far the pipe has grown from the exit",
    "seepage_length": "The pipe's length at which the dike breaches",
    "objective": "What the plan keeps least: cost, or cost and risk",
    "holds_through": "The last year for which the plan was found to be enough",
    "saving": "The cost of meeting each cross-section's limit, less that of the plan",
    "step": "The place in the order to build; 0 is the dike as it is",
    "total_cost": "Of this step and all before it",
}
_IN_TABLE = {
    ("build_order", "pf"): "The stretch's pf by then, in its worst year, with independent sections",
    ("stretch_plan", "pf"): "The stretch's pf after all works; with years, in the first",
    ("stretch_plan", "cost"): "Of all works of the plan",
    ("stretch_years", "pf"): "The stretch's probability of failure in that year",
    ("models", "beta"): "With that model and all else the same; for the weakest sections only",
    ("observations", "kind"): "What was seen, or that the level was survived",
}
_ENDS = {"lower": "2.5%", "upper": "97.5%"}


def meaning_of(name: str, table: str) -> str:
    if meaning := _IN_TABLE.get((table, name)):
        return meaning
    stem, _, end = name.rpartition("_")
    if table == "sensitivity" and end in _ENDS:
        return f"{column_of(stem).label}, {_ENDS[end]}"
    own = column_of(name, table).label
    is_special = table != "inputs" and own != column_of(name).label
    return own if is_special else _MEANINGS.get(name, own)

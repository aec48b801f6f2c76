"""Column headings for people."""

_LABELS = {
    "pf": "pf (1/yr)",
    "pf_lower": "pf, 2.5%",
    "pf_upper": "pf, 97.5%",
    "beta": "β",
    "alpha": "α",
    "length": "Length (m)",
    "cross_section_pf": "Cross-section pf (1/yr)",
    "cross_section_beta": "Cross-section β",
    "required_cross_section_beta": "Required β",
    "length_factor": "Length factor",
    "share": "Share of pf",
    "critical_head": "Critical head (m)",
    "design_water_level": "At level (m)",
    "sobol_first": "Sobol, first",
    "sobol_total": "Sobol, total",
    "failure_total": "Failure, total",
    "required_seepage_length": "Required seepage length (m)",
    "extra_seepage_length": "Extra length (m)",
    "size": "Size (m; filter: its pf)",
    "beta_low": "β after, 5%",
    "beta_median": "β after, 50%",
    "beta_high": "β after, 95%",
    "pass_probability": "Chance to pass",
    "expected_widening": "Expected widening (m)",
    "cov": "cov",
}


def label(column: str) -> str:
    if column.startswith("factor_of_safety."):
        return f"Safety, {column.partition('.')[2]}"
    return _LABELS.get(column, column.replace("_", " ").capitalize())

"""The distribution of a variable, built from its parameters and checked for slips of unit."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import ndtri

from distributions import Distribution, Truncated, fit_extremes, fit_sample
from distributions.fitting.extremes import doubts_of_fit
from distributions.parameters import require
from limitstates.variables import VARIABLES

from ...errors import InputError
from ...files.sources import Sources
from ...files.water.exceedance import read_exceedance_line
from ...files.water.gauges.plausible import doubts_of_levels, doubts_of_sample
from ...findings import Finding, finding
from ...problems import BAD_INPUT
from .families import LOCATORS, allow_only, from_parameters
from .input import Input, Origin
from .other_families import read_quantiles

if TYPE_CHECKING:
    from pandas import DataFrame

MOST_UNIFORMITY = 2.5  # d60/d10 of the sands on which backward erosion was calibrated
_IMPOSSIBLE = 1e-4  # the most probability that may lie on impossible values
# The quartiles, and two tails that together hold less than that.
_CHECKED = ndtri([_IMPOSSIBLE / 4, 0.25, 0.5, 0.75, 1 - _IMPOSSIBLE / 4])
_FILE_KEYS = ("file", "sheet")
_SERIES_KEYS = (*_FILE_KEYS, "column", "unit", "year_start", "date_column", "station", "missing")
_UNIT_HINTS = {
    "grain_size": "mm",
    "median_grain_size": "mm",
    "conductivity": "m/day",
    "foreland_resistance": "day",
    "hinterland_resistance": "day",
    "flood_duration": "day",
    "peak_duration": "h",
    "transmissivity": "m^2/day",
    "water_level_rise": "mm/year",
    "subsidence": "mm/year",
    "d10": "mm",
    "reference_grain_size": "mm",
    "cover_unit_weight": "pcf",
    "reference_bedding_angle": "rad",
    "bedding_angle": "rad",
    "friction_angle": "rad",
}


def _line(name: str, parameters: Mapping[str, Any], sources: Sources, origin: Origin) -> Input:
    allow_only(parameters, (*_FILE_KEYS, "unit", "lower", "upper"), "an exceedance line")
    require(name == "water_level", "only water_level can be an exceedance line")
    require("file" in parameters, "an exceedance line needs a file")
    path = sources.locate(parameters["file"])
    line = read_exceedance_line(sources, path, parameters.get("sheet"), parameters.get("unit"))
    return line_input(line, parameters["file"], origin, **_bounds(parameters))


def line_input(line: Any, file: str, origin: Origin = "given", **bounds: float) -> Input:
    """The water level that an exceedance line gives, cut at any `lower` and `upper` bounds."""
    summary = {"rows": len(line.levels), "from": line.levels[0], "to": line.levels[-1], **bounds}
    distribution = Truncated(line, **bounds) if bounds else line
    return Input(
        "water_level",
        distribution,
        (("distribution", "exceedance"), *summary.items()),
        origin,
        file,
    )


def _bounds(parameters: Mapping[str, Any]) -> dict[str, float]:
    return {key: parameters[key] for key in ("lower", "upper") if key in parameters}


def _fitted_extremes(parameters: Mapping[str, Any], sources: Sources) -> tuple[dict, str, tuple]:
    from ...files.water.annual_maxima import read_annual_maxima

    allow_only(parameters, (*_SERIES_KEYS, "lower", "upper"), "a fit to a file")
    options = {key: parameters[key] for key in _SERIES_KEYS[1:] if key in parameters}
    require(options.get("year_start", 1) in range(1, 13), "year_start must be a month, 1 to 12")
    maxima = read_annual_maxima(sources, sources.locate(parameters["file"]), **options)
    try:
        fit = fit_extremes(maxima.levels, family=parameters["distribution"])
    except BAD_INPUT as error:  # the reader may know why the maxima are too few
        raise InputError(" ".join([f"{error}.", *maxima.warnings]).removesuffix(".")) from None
    implausible = [] if doubts_of_sample(maxima.levels) else doubts_of_levels(fit.distribution)
    findings = [each.about(parameters["file"]) for each in (*maxima.findings, *implausible)]
    doubts: dict[str, Any] = doubts_of_fit(len(maxima.levels), fit.parameters)
    for case, numbers in doubts.items():
        findings.append(finding("doubtful-fit", parameters["file"], case=case, **numbers))
    return (
        {"distribution": parameters["distribution"], **fit.parameters},
        f"{len(maxima.levels)} annual maxima in {parameters['file']}",
        (*findings, finding("fit-taken-as-exact", variables=["water_level"])),
    )


def sample_parameters(values: Iterable[float], name: str, target: Any) -> dict[str, Any]:
    """The study-file keys of the distribution that these measurements give."""
    family: Any = "normal" if VARIABLES[name].lower < 0 else "lognormal"
    fit: Any = fit_sample(list(values), family=family, target=target)
    if family == "normal":
        found = {"distribution": "student-t", "location": fit.location, "scale": fit.scale}
    else:
        found = {"distribution": "log-student-t", "median": fit.median, "log_scale": fit.log_scale}
    return found | {"dof": fit.dof}


def _doubts_of_sand(name: str, samples: "DataFrame", file: str) -> Iterator[Finding]:
    """Sieve curves of other sand than the models were calibrated on."""
    if doubtful := int((samples["warnings"] != "").sum()):
        yield finding("doubtful-samples", file, variables=[name], count=doubtful)
    uniformity = samples["uniformity"]
    if graded := int((uniformity > MOST_UNIFORMITY).sum()):
        yield finding(
            "graded-samples",
            file,
            count=graded,
            total=len(samples),
            uniformity=uniformity.max(),
            limit=MOST_UNIFORMITY,
        )


def _fitted_sample(
    name: str, parameters: Mapping[str, Any], sources: Sources
) -> tuple[dict, str, tuple]:
    allow_only(parameters, (*_FILE_KEYS, "values", "target", "lower", "upper"), "samples")
    require(("file" in parameters) != ("values" in parameters), "give either values or a file")
    values = parameters.get("values", ())
    findings: list[Finding] = []
    if "file" in parameters:
        from ...files.soil.read import soil_samples

        table = soil_samples(sources, sources.locate(parameters["file"]), parameters.get("sheet"))
        require(name in table, f"sieve curves do not give {name}; list its values instead")
        table = table.dropna(subset=name)
        values = table[name]
        require(
            len(values) > 0,
            f"no sample in {parameters['file']} gives {name}; add the sieve sizes or the "
            "conductivity that it needs",
        )
        findings += _doubts_of_sand(name, table, parameters["file"])
    target = parameters.get("target", "point")
    basis = f"{len(values)} measurements; " + (
        "the layer's mean" if target == "mean" else "a point"
    )
    return sample_parameters(values, name, target), basis, tuple(findings)


def check_value(name: str, value: float) -> None:
    """Refuse a value that the variable cannot have, or that is a slip of unit."""
    variable = VARIABLES[name]
    low, high = variable.usual
    if not variable.is_possible(value):
        raise InputError(f"{name} must be {variable.possible}, not {value:g}")
    if not low <= value <= high:
        hint = f'write "{value:g} {_UNIT_HINTS[name]}"' if name in _UNIT_HINTS else "check it"
        hint += " if you mean millimetres" if _UNIT_HINTS.get(name) == "mm" else ""
        raise InputError(
            f"{value:g} {variable.unit}".strip()
            + f" is outside the plausible {low:g} to {high:g} for {name}; {hint}"
        )


def check_plausible(name: str, distribution: Distribution, position: float | None) -> None:
    """Refuse a distribution that suggests a slip of unit, or that gives impossible values."""
    variable = VARIABLES[name]
    lowest, first, median, third, highest = distribution.from_standard(_CHECKED).tolist()
    for value in (median,) if position is None else (position, median):
        check_value(name, value)
    low, high = variable.usual
    require(third - first < high - low, f"the spread is too wide for {name}; check its unit")
    if variable.lower < lowest and highest < variable.upper:
        return
    if name != "cover_thickness" and variable.lower > -np.inf and not distribution.is_constant:
        impossible = distribution.cdf(variable.lower) + distribution.sf(min(variable.upper, 1e300))
        require(
            impossible < _IMPOSSIBLE,
            f"{name} must be {variable.possible}, but this distribution is not with probability "
            f"{impossible:.1g}; use a lognormal, or truncate it with lower or upper",
        )


def build_input(
    name: str, parameters: Mapping[str, Any], sources: Sources, origin: Origin
) -> Input:
    """The variable with these parameters, of which `source` is only passed on."""
    values = {key: value for key, value in parameters.items() if key != "source"}
    return replace(_built(name, values, sources, origin), source=parameters.get("source", ""))


def _built(name: str, parameters: Mapping[str, Any], sources: Sources, origin: Origin) -> Input:
    kind, basis, findings = parameters.get("distribution"), "", ()
    if kind == "exceedance":
        return _line(name, parameters, sources, origin)
    if kind == "samples" or (kind in ("gumbel", "gev") and "file" in parameters):
        if kind == "samples":
            fitted, basis, findings = _fitted_sample(name, parameters, sources)
        else:
            require(name == "water_level", "only water_level can be fitted to annual maxima")
            fitted, basis, findings = _fitted_extremes(parameters, sources)
        parameters, origin = fitted | _bounds(parameters), "fitted"
    if kind == "quantiles":
        allow_only(parameters, (*_FILE_KEYS, "lower", "upper"), "a table of quantiles")
        require("file" in parameters, "quantiles need a file")
        basis = parameters["file"]
        table = read_quantiles(name, sources, sources.locate(basis), parameters.get("sheet"))
        parameters = {"distribution": kind, **table, **_bounds(parameters)}
    with np.errstate(all="ignore"):
        distribution = from_parameters(parameters)
        built = Input(name, distribution, tuple(parameters.items()), origin, basis, findings)
        located = {"value", *LOCATORS} & set(parameters)
        check_plausible(name, distribution, built.position if located else None)
    return built

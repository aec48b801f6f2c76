"""A result of the product beside the simulator's estimates."""

from itertools import product
from typing import NamedTuple

ERRORS = 3  # standard errors of the simulator, from few replicates, within which nothing is sure
_BAND = (0.9, 1.1)
_FIELD_BAND = (0.85, 1.3)


class Comparison(NamedTuple):
    name: str
    pf: float | None  # None where the product gives none
    simulated: float
    error: float  # the simulator's, relative
    band: tuple[float, float]
    interval: tuple[float, float] | None = None  # the product's

    @property
    def quantity(self):
        """Its name without that of a section or a place."""
        return self.name if self.name.endswith("last year") else self.name.split()[0]

    @property
    def ratio(self):
        return (self.pf or 0.0) / self.simulated

    @property
    def is_in_band(self):
        return self.band[0] <= self.ratio <= self.band[1]

    @property
    def is_surely_off(self):
        slack = ERRORS * self.error
        return not self.band[0] * (1 - slack) <= self.ratio <= self.band[1] * (1 + slack)

    def __str__(self):
        if self.pf is None:
            return f"{self.name}: none, against {self.simulated:.3g}"
        ends = " to ".join(f"{end / self.simulated:.3f}" for end in self.interval or ())
        ratio = f"{self.ratio:.3f} ({ends})" if ends else f"{self.ratio:.3f}"
        return f"{self.name}: {ratio} times {self.simulated:.3g} ± {self.error:.1%}"


def _given(result):
    """The product's probabilities, by the simulator's names."""
    stretch = result.stretch
    given = {n: getattr(stretch, f"{n}_pf", None) for n in ("independent", "shared", "field")}
    if stretch.years:
        given[f"{stretch.assembly}, last year"] = stretch.years[-1].pf
    for section in result.sections:
        given[f"cross-section {section.name}"] = section.cross_section_pf
        if section.years:
            given[f"lifetime {section.name}"] = section.years[-1].lifetime_pf
        for place, tie in product(section.places, (-1e-6, 1e-6)):  # 0.05 may round either way
            given[f"place {place.chainage + tie:.1f}"] = place.pf
    return given


def compare(study, result, estimates):
    """Each probability that the simulator has and the product should give."""
    given, bands = _given(result), {}
    intervals = {f"cross-section {s.name}": s.cross_section_interval for s in result.sections}
    intervals[study["assembly"]] = result.stretch.interval
    if study["assembly"] == "field":
        is_regional = any(study.get("field", {}).get("regional_share", {}).values())
        band = (_FIELD_BAND[0], float("inf")) if is_regional else _FIELD_BAND
        bands = {"field": band, "field, last year": band}
    return [
        Comparison(
            name, given.get(name), pf, error / pf, bands.get(name, _BAND), intervals.get(name)
        )
        for name, (pf, error) in estimates.items()
        if pf > 0 and (not name.endswith("last year") or name.startswith(study["assembly"]))
    ]


def simulated_verdict(study, estimates):
    pf, error = estimates[study["assembly"]]
    allowed = study["requirement"]["annual_probability"] * 0.24
    if abs(pf - allowed) <= ERRORS * error:
        return "undecided"
    return "pass" if pf < allowed else "fail"


def verdicts_differ(study, result, estimates):
    """Beyond both errors: each verdict is undecided within its own."""
    return {result.stretch.verdict, simulated_verdict(study, estimates)} == {"pass", "fail"}

"""One section followed by hand: its inputs, its equations in numbers, and its probabilities."""

import math
from collections.abc import Iterator, Mapping

from limitstates.catalogue import MODELS
from limitstates.model import arguments
from limitstates.variables import VARIABLES

from ...display import in_words
from ...results.schema import SectionResult, StoredResult, WorkedPoint
from ...results.tables.html import Cell, html_table
from ...results.tables.rows import Row
from ...results.views import by_weight
from .trace_steps import Step, steps_of

# The names that the models' equations use. Other variables stand there by their own names.
SYMBOLS = {
    "seepage_length": "L",
    "aquifer_thickness": "D",
    "grain_size": "d",
    "median_grain_size": "d50",
    "intrinsic_permeability": "κ",
    "conductivity": "k",
    "kinematic_viscosity": "ν",
    "weight_ratio": "G",
    "bedding_angle": "θ̂",
    "drag_factor": "Ĉ",
    "surface_factor": "C",
    "response_factor": "r",
    "cover_thickness": "d_cover",
    "cover_unit_weight": "γsat",
    "water_unit_weight": "γw",
    "critical_heave_gradient": "i_c",
    "bligh_ratio": "E_B",
    "lane_ratio": "E_L",
    "vertical_length": "L_v",
    "uniformity": "Cu",
    "porosity": "n",
    "cutoff_depth": "s",
    "shear_coefficient": "c",
    "loading_coefficient": "A",
}
_BY_SOLVER = ("full-solver", "full-solver-finite", "closed-form")  # which have no explicit Hc


def _number(value: float | None, form: str) -> Cell | None:
    if value is None:
        return None
    text = format(value, form)
    return Cell(text.removeprefix("-") if float(text) == 0 else text, value)


def _value(name: str, value: float | None) -> Cell | None:
    """Five digits, which give a head to the millimetre; a level keeps its millimetres."""
    return _number(value, ".3f" if name.endswith(("_level", "_head")) else ".5g")


class Trace:
    """The governing scenario of one section, from its inputs to its share of the stretch."""

    def __init__(self, result: StoredResult, section: SectionResult) -> None:
        self.result, self.section, self.worked = result, section, section.worked_example
        self.is_semi = result.method == "semi-probabilistic"

    def introduction(self) -> str:
        section = self.section
        name = section.governing_exit_point
        point = f" at exit point {name}" if name else ""
        several = len(section.scenarios) > 1
        scenario = f" Its scenario {section.governing_scenario} adds most, and is worked out first."
        return (
            f"This follows section {section.name}{point} from its inputs to its share of the "
            f"stretch.{scenario if several else ''}"
        )

    def _points(self) -> Mapping[str, WorkedPoint]:
        assert self.worked is not None
        points = {"typical": self.worked.typical, "design": self.worked.design_point}
        return {key: point for key, point in points.items() if point is not None}

    def _headings(self) -> dict[str, str]:
        typical = "Characteristic value" if self.is_semi else "At the medians"
        return {"typical": typical, "design": "At the design point"}

    def point_sentences(self) -> Iterator[str]:
        soil = "characteristic values" if self.is_semi else "medians"
        yield f"The first column of numbers has the {soil}, with the design water level."
        if self.result.stretch.required_pf:
            yield "The water passes that level with the chance that the standard allows a flood."
        if "design" in self._points():
            yield "The design point is the likeliest combination of values that only just fails."
            yield "Its u says how far a value lies from its median, in standard deviations."
        yield "The equations take these units, so a grain size goes in as metres."

    def values(self) -> str:
        """The table of the variables, with the derived ones last."""
        assert self.worked is not None
        points, derived, rows = self._points(), self.worked.derived, []
        names = [name for name in VARIABLES if name in self.worked.typical.values]
        for name in sorted(names, key=lambda name: name in derived):
            row: Row = {
                "variable": in_words(name) + (" (derived)" if name in derived else ""),
                "symbol": SYMBOLS.get(name, ""),
                "unit": VARIABLES[name].unit,
            }
            row |= {key: _value(name, point.values.get(name)) for key, point in points.items()}
            rows.append(row | {"u": _number(self.worked.standard.get(name), ".3f")})
        return html_table(rows, headings=self._headings() | {"u": "u"})

    def balance(self, mechanism: str) -> str:
        """The table of one mechanism's head, load, margin and factor of safety at each point."""
        rows = []
        for key, point in self._points().items():
            found = point.balances[mechanism]
            resistance, load = found.resistance, found.load
            margin = safety = None
            if resistance is not None and load is not None:
                margin, safety = resistance - load, resistance / load if load > 0 else None
            numbers = {
                "head": found.critical_head,
                "resistance": resistance,
                "load": load,
                "margin": margin,
            }
            row: Row = {"values": self._headings()[key]}
            row |= {name: _number(value, ".3f") for name, value in numbers.items()}
            rows.append(row | {"safety": _number(safety, ".4g")})
        headings = {
            "head": "Hc (m)",
            "resistance": "Resistance (m)",
            "load": "Load (m)",
            "margin": "g (m)",
            "safety": "Factor of safety",
        }
        return html_table(rows, headings=headings)

    def balance_sentences(self) -> Iterator[str]:
        assert self.worked is not None
        yield "The resistance is Hc times its model factor, and the load is the bracket in g."
        yield "The factor of safety is the resistance over the load."
        if len(self.worked.equations) > 1:
            yield "The dike fails only where every g is 0 or less."
        if self.result.stretch.instantaneous_pf is not None:
            yield "As a pipe needs time to grow, the dike fails only some way beyond g = 0."

    def solve_command(self) -> str:
        """The command that gives the first column's Hc, if the model has no formula for it."""
        assert self.worked is not None
        values, model = self.worked.typical.values, self.result.model
        if model not in _BY_SOLVER or self.section.works == "sheet pile":
            return ""
        required, optional = arguments(MODELS[model].head)
        names = [name for name in (*required, *optional, "anisotropy") if name in values]
        return " ".join(["sandboil solve", *(f"--set {n}={values[n]:.5g}" for n in names)])

    def steps(self) -> list[Step]:
        """From the scenario's margin to the stretch's pf."""
        distance = None
        if self.worked is not None and (standard := list(self.worked.standard.values())):
            distance = None if None in standard else math.hypot(*(u or 0 for u in standard))
        return list(steps_of(self.result, self.section, distance))


def trace_of(result: StoredResult) -> Trace | None:
    """The trace of the section with the largest pf; None if no section has a pf above 0."""
    section = next((each for each in by_weight(result) if each.pf and each.cross_section_pf), None)
    return None if section is None else Trace(result, section)

"""The one name, unit and range of every quantity that a limit state can take."""

from dataclasses import dataclass
from difflib import get_close_matches
from math import inf

import numpy as np

from .arrays import Value


@dataclass(frozen=True)
class Variable:
    """`usual` is wide enough for any real case, so a value outside it is a slip of unit."""

    symbol: str
    unit: str
    meaning: str
    usual: tuple[float, float]
    lower: float = 0.0
    upper: float = inf
    may_be_zero: bool = False
    measurable: bool = True  # whether site or laboratory work can reduce its uncertainty

    def is_possible(self, value: Value) -> Value:
        above = value >= self.lower if self.may_be_zero else value > self.lower
        return above & (value < self.upper)

    @property
    def is_level(self) -> bool:
        """Whether it is measured from a vertical datum."""
        return self.unit == "m" and self.lower == -inf

    @property
    def possible(self) -> str:
        if self.lower == -inf:
            return "a finite number"
        low = "0 or more" if self.may_be_zero else f"above {self.lower:g}"
        return low if self.upper == inf else f"{low} and below {self.upper:g}"


_LEVEL = (-500.0, 6000.0)

VARIABLES = {
    "seepage_length": Variable("L", "m", "horizontal seepage length", (0.05, 5000)),
    "aquifer_thickness": Variable("D", "m", "thickness of the sand layer", (0.01, 2000)),
    "cover_thickness": Variable("d_cover", "m", "cover at the exit", (0, 50), may_be_zero=True),
    "grain_size": Variable("d", "m", "grain size d70", (1e-5, 0.02)),
    "d10": Variable("d10", "m", "grain size d10", (1e-6, 0.01)),
    "uniformity": Variable("Cu", "", "d60 over d10", (1, 100)),
    "relative_density": Variable(
        "RD", "", "relative density, as a fraction", (0, 1.2), upper=2, may_be_zero=True
    ),
    "anisotropy": Variable("Rk", "", "horizontal over vertical conductivity", (0.1, 1000)),
    "permeability_ratio": Variable("κ/d²", "", "intrinsic permeability over d70²", (1e-8, 0.1)),
    "conductivity": Variable("k", "m/s", "hydraulic conductivity", (1e-9, 0.1)),
    "intrinsic_permeability": Variable("κ", "m²", "intrinsic permeability", (1e-16, 2e-8)),
    "transmissivity": Variable("kD", "m²/s", "conductivity times thickness", (1e-10, 5)),
    "bedding_angle": Variable(
        "θ̂", "degrees", "rolling resistance of a grain", (10, 80), upper=90, measurable=False
    ),
    "reference_bedding_angle": Variable(
        "θ̂_ref", "degrees", "bedding angle at d70 = 0.208 mm", (10, 80), upper=90, measurable=False
    ),
    "drag_factor": Variable("Ĉ", "", "drag on a top grain", (1, 20), measurable=False),
    "surface_factor": Variable(
        "C", "", "seepage force on a top grain", (0, 1), may_be_zero=True, measurable=False
    ),
    "weight_ratio": Variable("γ′p/γw", "", "submerged weight of grains over water", (0.1, 4)),
    "friction_angle": Variable("θ", "degrees", "friction angle of the boil", (10, 60), upper=90),
    "void_ratio": Variable("e", "", "void ratio of the sand", (0.1, 3)),
    "porosity": Variable("n", "", "porosity of the sand", (0.1, 0.75), upper=1),
    "water_level": Variable("h", "m", "annual maximum level", _LEVEL, -inf, measurable=False),
    "exit_level": Variable("h_exit", "m", "water or ground level at the exit", _LEVEL, -inf),
    "ground_level": Variable("z_ground", "m", "ground level at the exit", _LEVEL, -inf),
    "sand_top_level": Variable("z_sand", "m", "top of the sand at the exit", _LEVEL, -inf),
    "polder_level": Variable("h_polder", "m", "water level behind the dike", _LEVEL, -inf),
    "mean_exit_head": Variable("φ₀", "m", "everyday head under the cover", _LEVEL, -inf),
    "mean_water_level": Variable("h₀", "m", "everyday outer water level", _LEVEL, -inf),
    "cover_unit_weight": Variable("γsat", "kN/m³", "saturated unit weight of the cover", (8, 30)),
    "response_factor": Variable("r", "", "share of the head that reaches the exit", (1e-4, 1)),
    "critical_heave_gradient": Variable(
        "i_c", "", "gradient at which sand heaves", (0.05, 2), measurable=False
    ),
    "model_factor": Variable("m_p", "", "error of the piping model", (0.1, 5), measurable=False),
    "uplift_model_factor": Variable(
        "m_u", "", "error of the uplift model", (0.1, 5), measurable=False
    ),
    "foreland_length": Variable("L₁", "m", "width of the foreland", (0, 1e5), may_be_zero=True),
    "dike_base_length": Variable("L₂", "m", "width of the dike's base", (0.05, 5000)),
    "hinterland_length": Variable("L₃", "m", "width of the hinterland", (1, 1e6)),
    "foreland_resistance": Variable("c₁", "s", "resistance of the foreland's cover", (3e3, 1e11)),
    "foreland_leakage_length": Variable("λ₁", "m", "leakage length of the foreland", (0.01, 1e5)),
    "hinterland_resistance": Variable("c₃", "s", "resistance of the inner cover", (3e3, 1e11)),
    "exit_distance": Variable("x", "m", "inner toe to the exit", (0, 5000), may_be_zero=True),
    "bligh_ratio": Variable("E_B", "", "Bligh's length over head", (1, 30)),
    "lane_ratio": Variable("E_L", "", "Lane's weighted length over head", (1, 15)),
    "vertical_length": Variable("L_v", "m", "vertical seepage length", (0, 200), may_be_zero=True),
    "median_grain_size": Variable("d50", "m", "grain size d50", (1e-6, 0.02)),
    "shear_coefficient": Variable(
        "c", "N/m³", "critical shear stress over d50", (1, 1e5), measurable=False
    ),
    "cutoff_depth": Variable("s", "m", "depth of the sheet pile or toe wall", (0.01, 200)),
    "compaction_rate": Variable(
        "v₀", "1/s", "rate of compaction under vibration", (0, 1), may_be_zero=True
    ),
    "active_depth": Variable("d_a", "m", "depth that the vibration reaches", (0.01, 2000)),
    "loading_coefficient": Variable(
        "K₁", "", "1.7 for concrete, 2 for sheet piles", (1, 5), measurable=False
    ),
    "boil_area": Variable("A", "m²", "area of the boil's channel", (1e-5, 1e4)),
    "flood_duration": Variable("t", "s", "duration of the flood", (60, 4e7), measurable=False),
    "sand_loss_limit": Variable("V", "m³", "tolerated loss of sand", (0, 1e5), may_be_zero=True),
    "white_coefficient": Variable(
        "η", "", "White's constant in the 2011 rule", (0.05, 1), measurable=False
    ),
    "rolling_angle": Variable(
        "θ_r", "degrees", "bedding angle in the 2011 rule", (10, 80), upper=90, measurable=False
    ),
    "submerged_grain_weight": Variable(
        "γ′p", "kN/m³", "submerged weight of grains in the 2011 rule", (1, 40)
    ),
    "reference_grain_size": Variable(
        "d_m", "m", "mean d70 of the 2011 rule's tests", (1e-5, 2e-3), measurable=False
    ),
    "water_unit_weight": Variable("γw", "kN/m³", "unit weight of water", (9, 11)),
    "kinematic_viscosity": Variable("ν", "m²/s", "kinematic viscosity of water", (3e-7, 3e-6)),
    "cover_credit": Variable(
        "r_c", "", "head lost in a metre of cover", (0, 1.5), may_be_zero=True, measurable=False
    ),
    "dam_height": Variable(
        "h_dam", "m", "seepage dam on the ground", (0, 50), may_be_zero=True, measurable=False
    ),
    "water_level_rise": Variable(
        "ḣ", "m/year", "rise of the water level", (-0.1, 0.1), -inf, measurable=False
    ),
    "subsidence": Variable("ṡ", "m/year", "fall of the exit level", (-0.1, 0.1), -inf),
    "polder_level_fall": Variable(
        "ṗ", "m/year", "fall of the polder level", (-0.1, 0.1), -inf, measurable=False
    ),
    "peak_duration": Variable(
        "D_p", "s", "duration of a flood's peak", (600, 4e7), may_be_zero=True, measurable=False
    ),
    "erosion_coefficient": Variable("Ce", "", "speed of pipe growth", (1e-4, 2), measurable=False),
    "initial_pipe_length": Variable(
        "l₀", "m", "pipe left by earlier floods", (0, 5000), may_be_zero=True
    ),
}

PERMEABILITIES = ("permeability_ratio", "conductivity", "intrinsic_permeability", "transmissivity")
BEDDING_ANGLES = ("bedding_angle", "reference_bedding_angle")


def implausible(name: str, value: Value) -> str:
    """A message if this number, or most of this array, lies outside the usual range; else ""."""
    variable = VARIABLES[name]
    low, high = variable.usual
    if not isinstance(value, float):
        numbers = np.asarray(value, dtype=float)
        outside = numbers[(numbers < low) | (numbers > high)]
        if 2 * outside.size <= numbers.size:
            return ""
        value = np.sort(outside)[outside.size // 2]
    if not (value < low or value > high):
        return ""
    unit = f" {variable.unit}".rstrip()
    usual = f"{low:g} to {high:g}{unit}"
    return f"{name} = {value:.3g}{unit} is outside the plausible {usual}; check its unit"


def unknown_name(kind: str, name: str, known: list[str]) -> str:
    """A message for a name that is not in `known`, with the nearest one that is."""
    nearest = get_close_matches(name.casefold(), known, n=1, cutoff=0.5)
    advice = f"did you mean {nearest[0]!r}?" if nearest else f"choose from {', '.join(known)}"
    return f"unknown {kind} {name!r}; {advice}"

"""Classical seepage. Any consistent units serve, unless a function says otherwise."""

from .conductivity import (
    auger_hole_conductivity,
    constant_head_conductivity,
    falling_head_conductivity,
    grain_size_conductivity,
    pumping_test_conductivity,
    tracer_conductivity,
)
from .darcy import darcy_velocity, reynolds_number
from .earth_dam import (
    casagrande_discharge,
    dupuit_discharge,
    pavlovsky_discharge,
    phreatic_line,
    schaffernak_discharge,
)
from .exit_checks import filter_ratio, harza_gradient, prism_safety, toe_head_ratio
from .flow_net import FlowNet, solve_flow_net
from .fragments import FragmentFlow, floor_factor, pile_factor, solve_fragments
from .layers import directional_conductivity, isotropic_equivalent, layered_conductivity

__all__ = [
    "FlowNet",
    "FragmentFlow",
    "auger_hole_conductivity",
    "casagrande_discharge",
    "constant_head_conductivity",
    "darcy_velocity",
    "directional_conductivity",
    "dupuit_discharge",
    "falling_head_conductivity",
    "filter_ratio",
    "floor_factor",
    "grain_size_conductivity",
    "harza_gradient",
    "isotropic_equivalent",
    "layered_conductivity",
    "pavlovsky_discharge",
    "phreatic_line",
    "pile_factor",
    "prism_safety",
    "pumping_test_conductivity",
    "reynolds_number",
    "schaffernak_discharge",
    "solve_flow_net",
    "solve_fragments",
    "toe_head_ratio",
    "tracer_conductivity",
]

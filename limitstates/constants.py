"""Properties of water, as Dutch practice fixes them (10 °C)."""

GRAVITY = 9.81  # m/s²
KINEMATIC_VISCOSITY = 1.33e-6  # m²/s
WATER_DENSITY = 1000.0  # kg/m³
WATER_UNIT_WEIGHT = 9.81  # kN/m³

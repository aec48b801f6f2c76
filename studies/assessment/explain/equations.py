"""The equations of a study, as its own variables make them."""

from collections.abc import Iterator

from limitstates.constants import GRAVITY, KINEMATIC_VISCOSITY, WATER_UNIT_WEIGHT
from limitstates.margin import requirements
from limitstates.model import Model

from ...results.schema import ModelResult
from ...study.model import Study, every_scenario
from ...study.physics import Physics

# What stands in a model's equation unless the study gives that variable.
_IN_PLACE_OF = {
    "white_coefficient": "0.25",
    "rolling_angle": "37°",
    "submerged_grain_weight": "16.19",
    "water_unit_weight": "9.81",
    "reference_grain_size": "0.208 mm",
}
_SAND_FACTORS = {
    "relative_density": "(relative_density/0.725)^0.35",
    "uniformity": "(uniformity/1.81)^0.13",
}
_DERIVED = {
    "permeability_ratio": "permeability_ratio = κ/d²",
    "transmissivity": "transmissivity = k · D",
    "bedding_angle": "tan θ̂ = tan(reference_bedding_angle) · (0.208 mm/d)^0.4",
    "seepage_length": "L is seepage_length plus what the foreland adds, by blanket theory",
    "response_factor": "r follows from the blankets' resistances, by blanket theory",
    "cover_thickness": "cover_thickness = max(ground_level − sand_top_level, 0.1)",
    "exit_level": "exit_level = ground_level",
    "porosity": "n = void_ratio/(1 + void_ratio)",
}
_GROWTH = (
    "In a flood, g < 0 only lets the pipe grow: dl/dt = 89 Ce (k (H − Heq)/L)^0.81, with H the net "
    "head and Heq the head that holds a pipe of length l. The dike fails when l reaches L"
)


def _margin(model: Model, used: frozenset[str]) -> str:
    resistance = f"{model.factor} · Hc" if model.factor else "Hc"
    at_exit = "max(exit_level, polder_level)" if "polder_level" in used else "exit_level"
    if model.under_cover and "mean_exit_head" in used:
        at_exit = f"mean_water_level − ({at_exit} − mean_exit_head)/r"
    elif model.under_cover and "polder_level" in used:
        at_exit = f"polder_level − ({at_exit} − polder_level)/r"
    elif model.cover_credit and "cover_thickness" in used:
        credit = "cover_credit" if "cover_credit" in used else f"{model.cover_credit:g}"
        at_exit += f" − {credit} · cover_thickness"
    return f"g = {resistance} − (water_level − {at_exit})"


def _permeability(used: frozenset[str]) -> str:
    """How κ follows from what the study gives in its place."""
    if "permeability_ratio" in used:
        return "κ = permeability_ratio · d²"
    viscosity = "ν" if "kinematic_viscosity" in used else f"{KINEMATIC_VISCOSITY:g}"
    conductivity = "(transmissivity/D)" if "transmissivity" in used else "k"
    return f"κ = {conductivity} · {viscosity}/{GRAVITY:g}"


def lines_of(mechanism: str, physics: Physics, used: frozenset[str]) -> Iterator[str]:
    """A mechanism's margin, its critical head, and how their variables follow from the given."""
    state = physics.states[mechanism]
    model, derived = state.definition, dict(requirements(state, used).steps)
    yield _margin(model, used.union(derived))
    yield model.equation
    if state.model == "sellmeijer-2011":
        yield from (f"{n} stands in place of {old}" for n, old in _IN_PLACE_OF.items() if n in used)
        yield from (f"Hc is multiplied by {text}" for n, text in _SAND_FACTORS.items() if n in used)
    if model.stretches_depth and "anisotropy" in used:
        yield "κ is first divided by √anisotropy, and D multiplied by it"
    if "intrinsic_permeability" in derived:
        yield _permeability(used)
    yield from (text for n, text in _DERIVED.items() if n in derived)
    if state.model == "uplift" and "water_unit_weight" not in used:
        yield f"γw = {WATER_UNIT_WEIGHT:g}"
    if physics.flood is not None and model.erodes_backward:
        yield _GROWTH


def equations_of(study: Study) -> tuple[ModelResult, ...]:
    """The equations, one for each model. Where scenarios differ, it has the lines of them all."""
    kinds = ((each.physics, frozenset(each.used)) for each in every_scenario(study.sections))
    lines: dict[tuple[str, str, Model], list[str]] = {}
    for physics, used in dict.fromkeys(kinds):
        for mechanism, state in physics.states.items():
            lines.setdefault((mechanism, state.model, state.definition), []).extend(
                lines_of(mechanism, physics, used)
            )
    return tuple(
        ModelResult(
            mechanism=mechanism,
            model=name,
            source=model.source,
            equation="\n".join(dict.fromkeys(own)),
            limits=tuple(limit.message for limit in model.limits),
            note=model.note,
        )
        for (mechanism, name, model), own in lines.items()
    )

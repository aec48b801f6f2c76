"""The table of models. A new model is one function and one row here."""

from .boiling.transport import sand_loss_head
from .erosion import heads as ojha
from .errors import VariableError
from .model import Limit, Model, ModelLike
from .practice import cover, creep, schmertmann
from .seepage import exit_checks
from .sellmeijer import formulas, rules
from .sellmeijer.bedding import SCALED_ANGLE_LIMIT
from .solver import heads as solver
from .solver.groups import DEFAULT_PANELS
from .variables import unknown_name
from .vibration.stability import vibration_head

_THESIS = "Sellmeijer 1988"
_OJHA = "Ojha, Singh and Adrian 2003"
_SEEPAGE = "Flow through porous media (lecture notes)"
_SOLVER_OPTIONS = ("boil", "panels", "fast_path")
_UNTESTED = "Its authors calibrated only its form, not its size."
_THESIS_BIAS = (
    "about {} times the head measured at full scale, and {} times that at a small hole-type exit, "
    "with the thesis's bedding angle and drag factor"
)
_CUT_OFF = Limit(
    "the cut-off reaches the base of the aquifer",
    lambda cutoff_depth, aquifer_thickness: cutoff_depth >= aquifer_thickness,
    key="cut-off",
)


def _without_fast_path(
    *, fast_path: bool = True, panels: int = DEFAULT_PANELS, **_: object
) -> bool:
    return not fast_path or panels != DEFAULT_PANELS


MODELS = {
    "design-formula": Model(
        formulas.design_formula,
        f"{_THESIS}, (11.2)",
        "Hc = L G tan θ̂ c̄ (1 − 0.65 c̄^0.42),  c̄ = (2d³/(κL))^(1/3)/Ĉ",
        (formulas.DESIGN_LIMIT, SCALED_ANGLE_LIMIT),
        "The surface factor C does not appear, so its sensitivity is exactly 0; closed-form and "
        "full-solver use it.",
        erodes_backward=True,
        thesis_constants=True,
        unsafe_bias=_THESIS_BIAS.format(1.7, 3),
    ),
    "closed-form": Model(
        formulas.closed_form,
        f"{_THESIS}, (10.12) to (10.17)",
        "Hc = L Ĥ c G tan θ̂ / (1 + C S c tan θ̂), with c, S and Ĥ solved at ℓ = L/2",
        (formulas.CLOSED_FORM_LIMIT, SCALED_ANGLE_LIMIT),
        options=("fully_eroded",),
        erodes_backward=True,
        thesis_constants=True,
        unsafe_bias=_THESIS_BIAS.format(1.6, 3),
    ),
    "full-solver": Model(
        solver.deep_aquifer_head,
        f"{_THESIS}, chapters 5 to 9",
        "Hc = max over ℓ of H(ℓ), from groundwater flow, boil, slit and volume balance",
        (*solver.LIMITS, SCALED_ANGLE_LIMIT),
        "The aquifer is infinitely deep and has no entry boundary.",
        _SOLVER_OPTIONS,
        costly_with=_without_fast_path,
        erodes_backward=True,
        thesis_constants=True,
        unsafe_bias=_THESIS_BIAS.format(1.6, 3),
    ),
    "full-solver-finite": Model(
        solver.finite_aquifer_head,
        f"{_THESIS}, chapters 5 to 9, with an impervious base and an entry boundary",
        "Hc = max over ℓ of H(ℓ), in an aquifer of thickness D with open water beyond L",
        (*solver.LIMITS, SCALED_ANGLE_LIMIT),
        "It lies 1 to 6% above the 1993 rule for D/L up to 1/3 and 25% above it at D/L = 2. For a "
        "deep aquifer it is about 1.5 times full-solver, which has no entry boundary.",
        _SOLVER_OPTIONS,
        costly_with=_without_fast_path,
        erodes_backward=True,
        thesis_constants=True,
        unsafe_bias=_THESIS_BIAS.format(3, 5),
        stretches_depth=True,
    ),
    "sellmeijer-1993": Model(
        rules.rule_1993,
        "Weijers and Sellmeijer 1993",
        "Hc = L xⁿ c G tan θ̂ (0.68 − 0.10 ln c),  c = (4/(πĈ)) (d³/(κL))^(1/3),  x = D/L,  "
        "n = 0.28/(x^2.8 − 1)",
        (rules.LIMIT_1993, SCALED_ANGLE_LIMIT),
        erodes_backward=True,
        thesis_constants=True,
        unsafe_bias=_THESIS_BIAS.format(3, 6),
        stretches_depth=True,
    ),
    "sellmeijer-2011": Model(
        rules.rule_2011,
        "Sellmeijer et al. 2011, as used in Dutch practice",
        "Hc = L · 0.25 (16.19/9.81) tan 37° · d_m (κL)^(−1/3) (d/d_m)^0.4 · 0.91 x^(n+0.04),  "
        "d_m = 0.208 mm,  x = D/L,  n = 0.28/(x^2.8 − 1)",
        (rules.LIMIT_2011, *rules.SAND_LIMITS_2011),
        "Its constants are calibrated, so it ignores bedding angle, drag factor and weight ratio.",
        erodes_backward=True,
        unsafe_bias="about twice the head measured at a hole-type exit",
        stretches_depth=True,
    ),
    "schmertmann": Model(
        schmertmann.schmertmann_head,
        "Schmertmann 2000, with the median line of Robbins and Sharp 2016",
        "Hc = L (0.1358 Cu + 0.002) C_D C_L C_S C_K C_γ",
        (schmertmann.UNIFORMITY_LIMIT,),
        "For a level pipe. Its source takes no credit for a cover: cover_credit = 0 gives that.",
        erodes_backward=True,
    ),
    "bligh": Model(creep.bligh_head, "Bligh 1910", "Hc = L/E_B", erodes_backward=True),
    "lane": Model(creep.lane_head, "Lane 1935", "Hc = (L_v + L/3)/E_L", erodes_backward=True),
    "ojha-tractive-stress": Model(
        ojha.tractive_stress_head,
        f"{_OJHA}, (31)",
        "Hc = (4c/γw)²/(2 g a₁²) + 4cL/γw,  a₁ = 150 ν (1−n)²/(g d50² n³)",
        note=f"Measured heads fall with porosity where this model rises. {_UNTESTED}",
        erodes_backward=True,
    ),
    "ojha-critical-velocity": Model(
        ojha.critical_velocity_head,
        f"{_OJHA}, (36)",
        "Hc = c d50/(2γw) + a₁ L √(c d50/ρ),  a₁ = 150 ν (1−n)²/(g d50² n³)",
        note=_UNTESTED,
        erodes_backward=True,
        unsafe_bias="14 to 70 times the measured head",
    ),
    "ojha-capillary": Model(
        ojha.capillary_head,
        f"{_OJHA}, (46)",
        "Hc = c² d50⁴/(128 μ² g) + 4cL/γw",
        note="Its authors reject it because it ignores porosity.",
        erodes_backward=True,
    ),
    "terzaghi-gradient": Model(
        ojha.terzaghi_head,
        f"{_OJHA}, (3)",
        "Hc = L (1 − n) G",
        note="It holds for upward flow, not for backward erosion under a dike.",
        unsafe_bias="2 to 7 times the measured head",
    ),
    "khilar": Model(
        ojha.khilar_head,
        f"{_OJHA}, (4)",
        "Hc = L c d50 √(n/κ)/(2.828 γw)",
        note="It was derived for clay.",
    ),
    "harza": Model(
        exit_checks.harza_head,
        _SEEPAGE,
        "Hc = π s (1 − n) G",
        note="For a single sheet pile in a deep layer.",
        cover_credit=0,
    ),
    "terzaghi-prism": Model(
        exit_checks.prism_head,
        _SEEPAGE,
        "Hc = s (1 − n) G/0.354",
        note="For a single sheet pile in a deep layer.",
        cover_credit=0,
    ),
    "sheet-pile": Model(
        exit_checks.toe_pile_head,
        f"{_SEEPAGE}, and Khosla",
        "Hc = i_c s/φ, with φ the share of the head left at the tip of a pile at the inner toe",
        (_CUT_OFF,),
        cover_credit=0,
    ),
    "bazant": Model(
        vibration_head,
        "Bažant, (20) to (23)",
        "Hc = (1.11 s/K₁ − h_d)/K₆",
        (_CUT_OFF,),
        "For loose sand (γt/γw = 1.8) under a weir with a toe wall.",
        cover_credit=0,
    ),
    "sand-loss": Model(
        sand_loss_head,
        "Fujisawa et al., (27)",
        "Hc = (d_cover/r) ((1 − n) G + V n²/(k A t))",
        note="The water moves by Darcy's law at a gradient that stays constant during the flood.",
        cover_credit=0,
        under_cover=True,
    ),
    "uplift": Model(
        cover.uplift_head,
        "Dutch practice",
        "Hc = d_cover (γsat − γw)/(γw r)",
        factor="uplift_model_factor",
        cover_credit=0,
        under_cover=True,
    ),
    "heave": Model(
        cover.heave_head,
        "Dutch practice",
        "Hc = i_c d_cover/r",
        factor=None,
        cover_credit=0,
        under_cover=True,
    ),
}


def find_model(model: ModelLike) -> Model:
    """The model of this name, or of this function of a critical head."""
    if isinstance(model, Model):
        return model
    if callable(model):
        return Model(model)
    if not isinstance(model, str) or model not in MODELS:
        raise VariableError(unknown_name("model", str(model), list(MODELS)))
    return MODELS[model]


def name_of(model: Model) -> str:
    """Its name in the table. Any other model gets one that is not in the table."""
    for name, listed in MODELS.items():
        if listed is model:
            return name
    return f"own {model.name}" if model.name in MODELS else model.name


def model_names() -> tuple[str, ...]:
    """List the built-in models.

    Returns:
        The names that `critical_head`, `LimitState` and a study file accept.

    Examples:
        >>> from limitstates import model_names
        >>> "sellmeijer-2011" in model_names()
        True
    """
    return tuple(MODELS)

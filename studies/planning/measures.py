"""The measures of the thesis's section 11.3, each with the pf after it and its cost."""

from collections.abc import Iterator, Sequence

from distributions import Constant

from ..assessment.assembly import beta_of
from ..assessment.case import Case
from ..results.records import Measure
from ..study.inputs import Input
from .site import Site, shifted


def _with_sheet_pile(case: Case, depth: float) -> Case:
    """The pile stops backward erosion, so heave behind it takes the place of piping and heave."""
    pile = Input("cutoff_depth", Constant(value=depth), (("value", depth),), "given")
    kept = (name for name in case.settings.mechanisms if name == "uplift")
    return case.changed(pile, model="sheet-pile", mechanisms=("piping", *kept))


def measures(
    site: Site,
    present_pf: float,
    widening: tuple[float, float] | None,
    warnings: list[str],
) -> Iterator[Measure]:
    """`widening` is the extra seepage length and the pf with it. Costs are for a metre of dike."""
    plan = site.plan

    def measure(name: str, size: float | None, pf: float, unit_cost: float) -> Measure:
        beta = beta_of(pf) or 0.0
        passes, cost = beta >= site.target_beta, unit_cost * site.length
        return Measure(measure=name, size=size, pf=pf, beta=beta, passes=passes, cost=cost)

    def after(cases: Sequence[Case]) -> float:
        return site.combine(site.probabilities(cases, warnings))

    yield measure("none", None, present_pf, 0.0)
    if widening:
        yield measure("widening", *widening, plan.widening_cost * widening[0])
    if dam := plan.seepage_dam:
        raised = [shifted(case, "exit_level", dam.height) for case in site.cases]
        yield measure("seepage dam", dam.height, after(raised), dam.cost)
    if pile := plan.sheet_pile:
        cases = [_with_sheet_pile(case, pile.depth) for case in site.cases]
        limits = (case.states["piping"].out_of_range(**case.medians) for case in cases)
        warnings += [f"Sheet pile: {text}, so its pf is too high." for m in limits for text in m]
        yield measure("sheet pile", pile.depth, after(cases), pile.cost)
    if textile := plan.filter:  # piping needs the filter to fail, which is taken as independent
        chance = textile.failure_probability
        yield measure("filter", chance, chance * present_pf, textile.cost)

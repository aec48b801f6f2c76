"""What building and testing cost, and what they bring."""

from ...results.schema import SectionResult, StoredResult
from ...results.text.advice import name_of_test
from ...results.text.what_to_measure import beta_range
from ...results.views import counts_damage
from ..drawing import axes
from ..drawing.chart import (
    BLUE,
    GREY,
    ORANGE,
    SKY,
    Area,
    Box,
    Chart,
    Legend,
    Mark,
    Panel,
    Points,
    Text,
    bar,
    short,
)
from .curves import LIMIT, WHOLE, curve, dots, limit_line
from .influence import MEDIAN, RANGE, REQUIRED, beta_axis, range_marks

_MOST_CAMPAIGNS = 12


def build_order(result: StoredResult) -> Chart | None:
    if result.stretch_plan is None or len(steps := result.stretch_plan.build_order) < 2:
        return None
    limit, pf = result.stretch.required_pf, [each.pf for each in steps]
    x = axes.amounts((each.total_cost for each in steps), "Cost so far (the study's currency)")
    y = axes.chances([*pf, limit or 0], "Chance of failure a year")
    line = curve([each.total_cost for each in steps], pf, y)
    names: list[Text] = []
    for number, (step, cost, level) in enumerate(zip(steps, line.x, line.y, strict=True)):
        share = (cost - x.start) / (x.end - x.start)
        if not names or cost - names[-1].x > (x.end - x.start) / 9:
            name = "now" if step.section is None else f"{number}: {short(step.section, 12)}"
            names.append(Text(cost, level, name, "right" if share > 0.9 else "left", (2, 8)))
    panel = Panel(WHOLE, x, y, [line, dots(line, 3), *limit_line(x, y, limit), *names])
    legend = [("the stretch, after each step and section", line), ("allowed", LIMIT)]
    return Chart("Cost against the chance of failure", WHOLE.height + 62, [panel], legend)


def stretch_campaigns(result: StoredResult) -> Chart | None:
    if result.stretch_plan is None or not (
        shown := result.stretch_plan.campaigns[:_MOST_CAMPAIGNS]
    ):
        return None
    cost = Points((), (), "black", "|", 11)
    marks: list[Mark] = []
    values = []
    for row, each in enumerate(shown):
        value, perfect = each.value_of_information or 0.0, each.value_of_perfect_information or 0.0
        marks.append(bar((0, perfect), (row - 0.35, row + 0.35), SKY))
        marks.append(bar((0, value), (row - 0.25, row + 0.25), BLUE))
        marks.append(cost._replace(x=[each.test_cost], y=[row]))
        values += [value, each.test_cost, perfect]
    y = axes.rows(
        [f"{short(e.section, 14)}: {e.count} × {short(name_of_test(e.test), 26)}" for e in shown]
    )
    x, height = axes.amounts(values, "In the study's currency"), 4 + 13 * len(shown)
    legend: Legend = [
        ("expected saving", Area((), (), BLUE)),
        ("by perfect knowledge", Area((), (), SKY)),
    ]
    panel = Panel(Box(185, 4, 320, height), x, y, marks)
    description = "The campaigns of the whole stretch, the best first"
    return Chart(description, height + 48, [panel], [*legend, ("cost of the tests", cost)])


def section_campaigns(result: StoredResult, section: SectionResult) -> Chart | None:
    plan = next((each for each in result.plan if each.name == section.name), None)
    if plan is None or not (shown := plan.campaigns[:_MOST_CAMPAIGNS]):
        return None
    required, spreads = (
        section.required_cross_section_beta,
        [beta_range(e, e.mean_pf) for e in shown],
    )
    betas = [required, *(beta for spread in spreads for beta in spread)]
    x = beta_axis(betas, "β of the worst place after the campaign")
    ranges: list[Mark] = []
    costs: list[Mark] = []
    for row, (each, spread) in enumerate(zip(shown, spreads, strict=True)):
        ranges += range_marks(row, x, spread, None, required)
        total, across = each.expected_total_cost or each.test_cost, (row - 0.35, row + 0.35)
        costs += [bar((0, total), across, GREY), bar((0, each.test_cost), across, ORANGE)]
    y = axes.rows(
        [
            f"{e.count} × {short(name_of_test(e.test), 26)}" if e.count else short(e.test)
            for e in shown
        ]
    )
    totals = (max(each.expected_total_cost or 0, each.test_cost) for each in shown)
    money, height = (
        axes.amounts(totals, "Expected cost for the stretch", 4),
        4 + 12 * len(shown),
    )
    panels = [
        Panel(Box(130, 4, 180, height), x, y, ranges),
        Panel(Box(330, 4, 175, height), money, axes.bare(y), costs),
    ]
    legend: Legend = [
        ("5% to 95%", RANGE),
        ("median", MEDIAN),
        ("required", REQUIRED),
        ("tests", Area((), (), ORANGE)),
        ("works and risk" if counts_damage(result) else "works", Area((), (), GREY)),
    ]
    return Chart(f"The campaigns at section {section.name}", height + 48, panels, legend)

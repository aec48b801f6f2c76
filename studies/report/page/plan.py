"""The tables of what to measure or build: for the stretch, and for each section by itself."""

from ...results.schema import SectionPlan, SectionResult, StoredResult
from ...results.tables import plans
from ...results.tables.html import Cell, html_table
from ...results.tables.rows import fields
from ...results.text import advice
from ...results.text.numbers import compared, in_prose, show
from ...results.text.warnings import Caution, Located, findings_of, summarised
from ..plots.verdicts import anchors_of
from .cells import linked

_MOST_CAMPAIGNS = 40


class PlanTables:
    def __init__(self, result: StoredResult) -> None:
        self.result, self.anchors = result, anchors_of(result)

    def order_caption(self) -> str:
        """What the order to build shows, and under which assembly its pf is."""
        plan, stretch = self.result.stretch_plan, self.result.stretch
        first = "What removes most risk for its cost comes first."
        if plan is None or plan.build_order_assembly == stretch.assembly:
            year = " in its worst year" if stretch.years else ""
            return (
                f"{first} This curve and the last column give the stretch's pf{year}, under the "
                "study's assembly. Both ends are assessed in full, and the steps between are "
                "estimated."
            )
        # Earlier releases took the sections as independent under every assembly.
        text = (
            f"{first} This curve and the last column count the sections as independent"
            f"{', and take the worst year' if stretch.years else ''}."
        )
        if not (plan.pf and plan.build_order and (last := plan.build_order[-1].pf)):
            return text
        own = show(plan.pf, "pf")
        return f"{text} Beside the plan's own pf of {own}, their end is {compared(last, plan.pf)}."

    def works(self) -> str:
        plan = self.result.stretch_plan
        after = {each.section: fields(each, "pf beta") for each in plan.measures} if plan else {}
        rows = [
            row
            | {"measure": advice.measure_in_words(row["measure"], row["size"])}
            | {f"cross_section_{k}": v for k, v in after.get(row["section"], {}).items()}
            for row in plans.build_order(self.result)
        ]
        columns = "step section measure cost total_cost cross_section_beta pf"
        headings = {"total_cost": "Cost so far", "cross_section_beta": "Cross-section β after"}
        if years := self.result.stretch.years:
            headings["cross_section_beta"] += f", in {years[0].year}"
            headings["pf"] = "Stretch pf after, in its worst year (1/year)"
        return html_table(
            linked(rows, self.anchors), columns.split(), table="build_order", headings=headings
        )

    def campaigns(self) -> str:
        rows = list(plans.ranked_campaigns(self.result))[:_MOST_CAMPAIGNS]
        rows = [row | {"test": advice.name_of_test(row["test"])} for row in rows]
        columns = ["rank", "section", "test", "count", "test_cost", "value_of_information"]
        columns += ["value_of_perfect_information", "net_value"]
        return html_table(linked(rows, self.anchors), columns)

    def tests(self) -> str:
        """The spots of the campaign, as many as a page holds."""
        rows = list(plans.planned_tests(self.result))[:_MOST_CAMPAIGNS]
        rows = [row | {"test": advice.name_of_test(row["test"])} for row in rows]
        rows = [row | {"chainage": Cell(f"{row['chainage']:.0f}", row["chainage"])} for row in rows]
        columns = ["name", "test", "section", "chainage", "cost"]
        return html_table(linked(rows, self.anchors), columns, table="planned_tests")


class SectionPlanTables:
    def __init__(self, result: StoredResult, section: SectionResult, plan: SectionPlan) -> None:
        self.result, self.section, self.plan = result, section, plan

    def required_length(self) -> str:
        if (extra := self.plan.extra_seepage_length) is None:
            return ""
        lengths = self.plan.required_seepage_length
        parts = [
            f"{length:.1f} m" + (f" ({name})" if len(lengths) > 1 else "")
            for name, length in lengths.items()
        ]
        change = f"{abs(extra):.1f} m {'more' if extra > 0 else 'less'} than now"
        return f"Its own limit needs a seepage length of {in_prose(parts)}: {change}."

    def widening_note(self) -> str:
        if not self.result.stretch_plan or all(m.measure != "widening" for m in self.plan.measures):
            return ""
        return (
            "The widening below has exactly that length. The stretch's plan, and its cost of "
            "meeting each limit, widen in whole steps, so their price can differ."
        )

    def cautions(self) -> list[Caution]:
        return summarised(map(Located, findings_of(self.plan)))

    def measures(self) -> str:
        rows = [
            fields(each) | {"measure": advice.measure_in_words(each.measure, each.size)}
            for each in self.plan.measures
        ]
        return html_table(
            rows, ["measure", "pf", "beta", "passes", "cost", "risk"], table="measures"
        )

    def campaigns(self) -> str:
        rows = [
            plans.campaign_row(each) | {"test": advice.name_of_test(each.test)}
            for each in self.plan.campaigns
        ]
        columns = (
            "test count beta_low beta_median beta_high pass_probability expected_widening "
            "value_of_information expected_total_cost"
        )
        return html_table(rows, columns.split())

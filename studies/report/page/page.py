"""The report: one page that needs no other file or network, and works without its script."""

import base64
import hashlib

from jinja2 import Environment, PackageLoader, StrictUndefined

from ...results import views
from ...results.schema import StoredResult
from ...results.text import advice, investigation
from ...results.text import verdict as wording
from ...results.text import what_to_measure as prospects
from ...results.text.numbers import show
from ...results.text.qualifications import qualifications
from ...results.text.recommendation import recommendation
from ..drawing.to_svg import to_svg
from ..plots.profile import profile
from ..plots.selection import Figures
from . import basis
from .comparisons import Comparisons
from .front import FrontPages
from .inputs import inputs_table
from .plan import PlanTables, SectionPlanTables
from .section import SectionPage
from .soil import check_table
from .stretch import StretchTables
from .trace import trace_of

# A first click puts the smallest on top. Names sort with their numbers as numbers.
_SORTING = """
for (const table of document.querySelectorAll("table.sortable")) {
  const headings = [...table.tHead.rows[0].cells], body = table.tBodies[0];
  const names = new Intl.Collator("en", {numeric: true});
  headings.forEach((heading, column) => {
    heading.tabIndex = 0;
    heading.addEventListener("keydown", event => { if (event.key === "Enter") heading.click(); });
    const number = cell => Number(cell.dataset.order ?? 1e301);
    const compare = heading.className === "number"
      ? (a, b) => number(a) - number(b)
      : (a, b) => names.compare(a.textContent, b.textContent);
    heading.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach(each => each.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const rows = [...body.rows].sort((a, b) => sign * compare(a.cells[column], b.cells[column]));
      rows.forEach(row => body.append(row));
    });
  });
}
"""
# The front pages' profile is laid out this narrow and then enlarged, so its 7 pt print as 10.4.
_FRONT_WIDTH, _FRONT_HEIGHT = 350.0, 95.0


def _encoded(data: bytes) -> str:
    return base64.b64encode(data).decode()


def to_html(result: StoredResult, figures: Figures) -> bytes:
    environment = Environment(
        loader=PackageLoader("studies.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["show"] = show
    tables, plans = StretchTables(result), {plan.name: plan for plan in result.plan}
    detailed = [each for each in result.sections if each.name in tables.detailed]
    front = FrontPages(result)
    page = environment.get_template("report.html").render(
        result=result,
        wording=wording,
        qualifications=qualifications(result),
        advice=advice,
        testing=investigation,
        recommendation=recommendation(result),
        prospects=prospects,
        basis=basis,
        contested=views.is_contested(result),
        counts_damage=views.counts_damage(result),
        front=front,
        profile=to_svg(
            profile(result, _FRONT_WIDTH, _FRONT_HEIGHT), links=True, width=_FRONT_WIDTH
        ),
        inputs=inputs_table(result),
        trace=trace_of(result),
        comparisons=Comparisons(result),
        tables=tables,
        soil_checks=check_table(result),
        pages=[SectionPage(result, each) for each in detailed],
        plan_tables=PlanTables(result),
        section_plans=[
            SectionPlanTables(result, s, plans[s.name]) for s in detailed if s.name in plans
        ],
        charts={kind: to_svg(chart, links=True) for kind, chart in figures.of_stretch.items()},
        images={key: _encoded(svg.encode()) for key, svg in figures.of_section.items()},
        script=_SORTING,
        script_hash=_encoded(hashlib.sha256(_SORTING.encode()).digest()),
    )
    return page.encode()

import html
import json
import re

import pandas as pd
import pytest
from openpyxl import load_workbook

from studies import format_table, load_results, load_study, plan_study, run_study, write_results
from tests.studies.helpers import DEMO, PLAIN, REQUIREMENT, SOIL, contents, replaced, stored

NAMES = ["<script>alert(1)</script>", "=1+1", "$x^$", "../a", "@A|B_[c]", "堤 {{ 7*7 }}", "W" * 200]


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    """A folder with a study, and its results in `out`, in which every name looks like code."""
    folder = tmp_path_factory.mktemp("awkward")
    sections = "".join(
        f"[[sections]]\nname = '{name}'\nlength = 100\nscenarios = [{{ name = '{name}' }}]\n"
        for name in NAMES
    )
    features = [
        {
            "properties": {"id": name},
            "geometry": {"type": "LineString", "coordinates": [[900 * i, 0], [900 * i + 900, 50]]},
        }
        for i, name in enumerate(NAMES)
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:28992"}}
    (folder / "map.json").write_text(json.dumps({"crs": crs, "features": features}))
    text = f"""name = '{NAMES[0]}'
    method = "form"
    map.file = "map.json"
    plan.widening_cost = 50
    plan.tests = [{{ name = '$x^$', variable = "grain_size", cov = 0.1, cost = 1, counts = [1] }}]
    {SOIL}{sections}{REQUIREMENT.replace("1e-3", "1e-5")}"""
    (folder / "study.toml").write_text(text, "utf-8")
    write_results(plan_study(load_study(folder / "study.toml")), folder / "out")
    return folder


def test_names_stay_text(awkward):
    out = awkward / "out"
    page = (out / "report.html").read_text("utf-8")
    assert page.count("<script") == 1  # the one that sorts
    assert all(html.escape(name) in page for name in NAMES)
    book = load_workbook(out / "report.xlsx")
    assert [cell.value for cell in book["sections"]["A"][1:]] == NAMES
    assert not [c for sheet in book for row in sheet.iter_rows() for c in row if c.data_type == "f"]
    in_csv = pd.read_csv(out / "tables/sections.csv")["section"].tolist()
    assert in_csv == [f"'{name}" if name[0] in "=@" else name for name in NAMES]
    assert {path.name for path in awkward.iterdir()} == {"study.toml", "map.json", "out"}
    assert len([p for p in contents(out) if p.name.startswith("section-")]) == len(NAMES)


def test_results_go_on_the_map_in_its_own_coordinates(awkward):
    given, written = (
        json.loads((awkward / name).read_text("utf-8"))
        for name in ("map.json", "out/results.geojson")
    )
    assert written["crs"] == given["crs"]
    assert [f["geometry"] for f in written["features"]] == [
        f["geometry"] for f in given["features"]
    ]


def test_real_section_lines_are_found(shared, write):
    folder = shared / "data/trajectory-38-1"
    text = f"""tables.sections = '{folder / "study/sections.csv"}'
    map.file = '{folder / "source/reference_shape.geojson"}'\n{SOIL}"""
    assert len(load_study(write(text)).lines.lines) == 60


def test_a_map_of_other_sections_is_refused(refusal):
    found = refusal(
        f'map.file = "map.json"\n{PLAIN}', map_json=(DEMO / "sections.geojson").read_text()
    )
    assert "which property holds the section names" in found


def test_every_output_shows_the_same_numbers(demo):
    folder, pfs = demo.folder, [section.pf for section in demo.result.sections]
    features = json.loads((folder / "results.geojson").read_text("utf-8"))["features"]
    for numbers in (
        [section["pf"] for section in stored(folder)["sections"]],
        [feature["properties"]["pf"] for feature in features],
        pd.read_csv(folder / "tables/sections.csv", converters={"pf": float})["pf"].tolist(),
        pd.read_excel(folder / "report.xlsx", "sections")["pf"].tolist(),
        demo.result.to_frame()["pf"].tolist(),
    ):
        assert numbers == pytest.approx(pfs, rel=1e-14, abs=0)
    for name in ("report.html", "tables/sections.md", "tables/sections.tex"):
        assert all(f"{pf:.2e}" in (folder / name).read_text("utf-8") for pf in pfs)
    assert load_results(folder) == demo.result


def test_page_one_has_the_verdict_and_the_rest_can_repeat_the_run(demo):
    first, rest = (demo.folder / "report.html").read_text("utf-8").split("</header>")
    stretch = demo.result.stretch
    assert "does not meet the requirement" in first
    assert all(f"{p:.2e}" in rest for p in (stretch.pf, *stretch.interval, stretch.required_pf))
    assert "a year, where 1 in 4,200 is allowed" in first
    for part in ("reference bedding angle", "none longer than 15 m", "on clean, uniform sand"):
        assert part in first
    assert "Which tests pay, and where, is in the part on what to measure or build" in rest
    assert not re.search("permeability_ratio|bedding_angle|seepage_length", first)
    weakest = first.split('id="weakest"')[1]
    assert weakest.index("Old breach") < weakest.index("Ferry")
    for part in ("inherited", "assumed", "full-solver", "sellmeijer-2011", "bligh", "Pumping test"):
        assert part in rest
    assert "lognormal: mean 0.25 mm, cov 15%" in rest
    assert "read from sections.csv" in rest
    assert all(checksum in rest for checksum in demo.result.provenance.checksums.values())


def test_the_workbook_explains_itself_and_keeps_its_names_for_programs(demo):
    book = load_workbook(demo.folder / "report.xlsx")
    about, *sheets = book.worksheets
    assert about["A1"].value.startswith("The stretch does not meet the requirement.")
    explained = {(row[0], row[1]) for row in about.values}
    for sheet in sheets:
        names = [cell.value for cell in sheet[1]]
        assert names == list(demo.result.to_frame(sheet.title))
        assert {(sheet.title, name) for name in names} <= explained
        assert sheet.freeze_panes in ("A2", "B2")
    sections = book["sections"]
    assert (sections["B1"].value, sections["B1"].number_format) == ("length", '@" (m)"')
    assert sections["C2"].number_format == "0.00E+00"


def test_tables_for_documents_escape_names():
    frame = pd.DataFrame({"section": ["a|b_$1 & <c>"], "pf": [1.234e-5]})
    assert r"| a\|b\_\$1 \& \<c\> | 1.23e-05 |" in format_table(frame, "markdown")
    assert r"\_\$1 \& \textless{}c\textgreater{} & 1.23e-05" in format_table(frame, "latex")


def test_the_report_loads_alone_and_fits_a4(browser, demo, awkward):
    for folder in (demo.folder, awkward / "out"):
        page, requests, faults = browser.new_page(viewport={"width": 696, "height": 900}), [], []
        page.on("request", lambda request, seen=requests: seen.append(request.url))
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda fault, seen=faults: seen.append(fault))
        page.emulate_media(media="print")
        page.goto((folder / "report.html").as_uri())
        assert faults == []
        assert [url for url in requests if not url.startswith("data:")] == [page.url]
        widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
        assert len(widths) > 5
        assert all(widths)
        assert page.evaluate("document.documentElement.scrollWidth") <= 696  # 184 mm
        assert page.pdf(prefer_css_page_size=True).startswith(b"%PDF")


def test_the_page_fits_a_phone(browser, demo, awkward):
    for folder in (demo.folder, awkward / "out"):
        page = browser.new_page(viewport={"width": 390, "height": 844})
        page.goto((folder / "report.html").as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        for shown_whole in ("#weakest table", "#plot-beta svg"):
            assert page.locator(shown_whole).bounding_box()["width"] <= 390


SMALLEST_TYPE = """() => {
  const walker = document.createTreeWalker(document.querySelector("header"), NodeFilter.SHOW_TEXT);
  const sizes = [];
  while (walker.nextNode()) {
    const element = walker.currentNode.parentElement;
    if (!walker.currentNode.data.trim() || !element.getClientRects().length) continue;
    const matrix = element.getScreenCTM?.() ?? {a: 1, b: 0};
    const pixels = parseFloat(getComputedStyle(element).fontSize) * Math.hypot(matrix.a, matrix.b);
    sizes.push([pixels * 0.75, element.tagName]);
  }
  return sizes;
}"""


def test_the_front_pages_print_at_10_points_or_more_in_their_figures_too(browser, demo, awkward):
    for folder in (demo.folder, awkward / "out"):
        page = browser.new_page(viewport={"width": 696, "height": 900})
        page.emulate_media(media="print")
        page.goto((folder / "report.html").as_uri())
        sizes = page.evaluate(SMALLEST_TYPE)
        assert {"text", "TD", "FIGCAPTION"} <= {tag for _, tag in sizes}
        assert min(size for size, _ in sizes) > 9.99


def test_with_every_feature_the_first_part_has_at_most_four_pages_and_no_table_is_cut(
    browser, write
):
    cover = {"cover_thickness": 2.5, "cover_unit_weight": 16, "response_factor": 0.7}
    more = {"water_level_rise": '"8 mm/year"', "peak_duration": '"2 day"', "aquifer_thickness": 20}
    sections = "".join(
        f"[[sections]]\nname = 'Northern river dike {n}'\nlength = 300\nsurvived_level = 3.5\n"
        "scenarios = [{ name = 'coarse sand', weight = 0.8 }, { name = 'fine', weight = 0.2 }]\n"
        for n in range(2)
    )
    study = write(f"""model = "sellmeijer-2011"
    priors = "measured"
    mechanisms = ["uplift", "heave", "piping"]
    years = {{ start = 2025, end = 2030 }}
    flood.shape = "block"
    {replaced(SOIL, **cover, **more)}{sections}{REQUIREMENT}""")
    write_results(run_study(load_study(study)), study.parent / "out")
    page = browser.new_page(viewport={"width": 696, "height": 900})
    page.emulate_media(media="print")
    page.goto((study.parent / "out/report.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 696
    page.evaluate("document.querySelectorAll('body > :not(header)').forEach(e => e.remove())")
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) <= 4


def test_a_click_on_the_map_or_profile_leads_to_the_section_without_scripts(browser, demo):
    page = browser.new_context(java_script_enabled=False).new_page()
    page.goto((demo.folder / "report.html").as_uri())
    for plot, mark, name in (("beta", "path", "Orchard"), ("map", "text", "Ferry")):
        link = page.locator(f"#plot-{plot} a", has_text=f"Section {name}:").locator(mark).first
        box = link.scroll_into_view_if_needed() or link.bounding_box()
        page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        assert page.locator(":target h2").inner_text() == f"Section {name}"
    assert page.locator("table.sortable tbody tr").count() == 5
    source = page.content()
    assert set(re.findall(r'href="#([^"]+)"', source)) <= set(re.findall(r' id="([^"]+)"', source))


def test_the_table_of_sections_sorts_by_value(browser, demo):
    page = browser.new_page()
    page.goto((demo.folder / "report.html").as_uri())
    names = page.locator("table.sortable tbody td:first-child")
    rising = [each.name for each in sorted(demo.result.sections, key=lambda each: each.pf)]
    for heading, order in (
        ("Whole-section pf", rising),
        ("Whole-section pf", rising[::-1]),
        ("^Section", sorted(rising)),
    ):
        page.locator("table.sortable th", has_text=re.compile(heading)).click()
        assert names.all_inner_texts() == order

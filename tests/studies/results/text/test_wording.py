"""What the terminal, the page and the workbook say. All data are invented."""

import html
import json
import math
import re

import pandas as pd
import pytest
from openpyxl import load_workbook

from studies import compare_results, load_results, load_study, run_study
from studies.cli.summary import print_summary
from studies.findings import finding
from studies.report.plots.kinds import chart_of
from studies.results.schema import Outlook, StretchYear
from studies.results.text.advice import plan_sentences
from studies.results.text.numbers import odds
from studies.results.text.qualifications import qualifications
from studies.results.text.warnings import Located, cautions, summarised
from studies.results.text.what_to_measure import beta_range, ranked_prospects
from tests.problems import FIXTURES
from tests.studies.helpers import PLAIN, REQUIREMENT, replaced

STORED = FIXTURES / "format-1"


def changed(record, **fields):
    return record.model_copy(update=fields)


@pytest.mark.parametrize(
    ("pf", "text"),
    [
        (0.0339, "1 in 29"),
        (2.4e-5, "1 in 42,000"),
        (0.162, "1 in 6.2"),
        (1.001e-6, "1 in 1 million"),
        (3e-10, "1 in 3.3 billion"),
        (1e-30, "less than 1 in a trillion"),
        (1.0, "1 in 1 (certain)"),
    ],
)
def test_odds(pf, text):
    assert odds(pf) == text


def test_a_pass_that_the_calibrated_model_denies_is_never_said_plainly(sandboil, write, tmp_path):
    out = sandboil("run", write(PLAIN + REQUIREMENT), "--out", "out").out
    stretch = load_results("out").stretch
    assert (stretch.verdict, stretch.calibrated.verdict) == ("pass", "fail")
    page = html.unescape((tmp_path / "out/report.html").read_text("utf-8"))
    about = load_workbook(tmp_path / "out/report.xlsx").worksheets[0]
    on_page = re.search(r'<div class="verdict contested">\s*<strong>(.*?)</strong>', page)[1]
    for text in (
        out,
        on_page,
        about["A1"].value,
        load_results("out")._repr_html_(),
    ):
        first = re.split(r"\.\s", html.unescape(text))[0]
        assert "passes by the study's own model" in first
        assert "but fails by the model calibrated in the laboratory" in first
        both = [float(each) for each in re.findall(r"pf ([\d.e-]*\d)", first)]
        assert both == pytest.approx([stretch.pf, stretch.calibrated.pf], rel=0.05, abs=0)
    assert "meets the requirement" not in out + page + str(list(about.values))


def test_a_check_that_agrees_is_still_shown(sandboil, write):
    out = sandboil("run", write(replaced(PLAIN, exit_level=3) + REQUIREMENT), "--no-report").out
    assert out.startswith("The stretch meets the requirement.")
    assert (
        "By the model calibrated in the laboratory (full-solver-finite) the stretch passes" in out
    )


def test_a_summary_shows_the_worst_case_and_the_gravest_kind_first():
    shares = {"A": 0.08, "B": 0.93, "C": 0.2}
    found = [
        Located(finding("range-share", "it is deep", share=s), name) for name, s in shares.items()
    ]
    found += [Located(finding("unused", variables=[name])) for name in ("d10", "void_ratio")]
    found.append(Located(finding("failed", detail="no root."), "C"))
    assert [f"{each.text} {each.where}".strip() for each in summarised(found)] == [
        "The calculation failed, and does not count as safe: no root. This is at section C.",
        "For 93% of the failures in one subsoil scenario, it is deep. "
        "That is the worst case, at section B; it also arises at "
        "sections A and C.",
        "Given, but not used by this study: grain size d10, void ratio.",
    ]


def test_the_sentences_of_release_1_are_still_shown():
    result = changed(load_results(STORED), warnings=("An old doubt.",))
    sentences = {text for s in result.sections for each in s.scenarios for text in each.warnings}
    sentences |= {text for plan in result.plan for text in plan.warnings}
    assert {each.text for each in cautions(result)} == {"An old doubt.", *sentences}


def test_certain_failure_never_looks_blank_or_safe(sandboil, write, tmp_path):
    before = run_study(load_study(write(PLAIN + REQUIREMENT)), explain=False)
    certain = changed(before.sections[0], pf=1.0, cross_section_pf=1.0, verdict="fail")
    certain = changed(certain, beta=None, cross_section_beta=None)
    after = changed(before, sections=(certain,))
    (tmp_path / "results.json").write_text(after.model_dump_json(), "utf-8")
    assert sandboil("report", "results.json", "--out", "out").status == 0
    for table in (
        after.to_frame(),
        pd.read_csv("out/tables/sections.csv"),
        pd.read_excel("out/report.xlsx", "sections"),
    ):
        assert float(table["cross_section_beta"][0]) == -math.inf
    assert 'data-order="-1e+300">−∞' in (tmp_path / "out/report.html").read_text("utf-8")
    assert "certain failure" in (tmp_path / "out/plots/beta.svg").read_text("utf-8")
    changes = compare_results(before, after).set_index("item")
    assert changes.loc["cross_section_beta", "after"] == -math.inf


@pytest.mark.parametrize(
    ("stored", "pf", "expected"),
    [
        ((None, 1.0, None), 0.2, (-math.inf, 1.0, math.inf)),
        ((None, None, 2.0), 0.4, (-math.inf, -math.inf, 2.0)),
        ((3.0, None, None), 1e-4, (3.0, math.inf, math.inf)),
        ((None, None, None), 1.0, (-math.inf,) * 3),
    ],
)
def test_infinite_quantiles_keep_their_side(stored, pf, expected):
    betas = dict(zip(("beta_low", "beta_median", "beta_high"), stored, strict=True))
    assert beta_range(Outlook(variable="d10", verdict_change=None, **betas), pf) == expected


def test_measurements_rank_by_the_chance_of_another_verdict(demo):
    changes = [each.verdict_change for each in ranked_prospects(demo.result.sections)]
    likely = [each for each in changes if each >= 0.01]
    assert likely
    assert changes[: len(likely)] == sorted(likely, reverse=True)


@pytest.mark.parametrize(
    ("verdict", "above", "said"),
    [
        ("pass", 2041, "The verdict holds until 2040"),
        ("pass", None, "holds from 2025 through 2075"),
        ("fail", 2025, "The verdict is that of 2025. The limit is exceeded from 2025"),
    ],
)
def test_page_one_says_until_when_the_verdict_holds(verdict, above, said):
    result, years = load_results(STORED), [StretchYear(year=y, pf=1e-4) for y in (2025, 2075)]
    stretch = changed(result.stretch, years=years, first_year_above=above, verdict=verdict)
    assert said in qualifications(changed(result, stretch=stretch))[0]


def test_a_negative_saving_is_explained(demo):
    plan = changed(demo.result.stretch_plan, saving=-5000.0)
    said = " ".join(plan_sentences(changed(demo.result, stretch_plan=plan)))
    assert "5,000 more (a negative saving), as those limits alone" in said


def test_the_map_option_keeps_what_its_reader_said(sandboil, write, tmp_path):
    line = {"type": "LineString", "coordinates": [[0, 0], [300, 0]]}
    lines = json.dumps({"features": [{"properties": {"id": "A"}, "geometry": line}]})
    study = write(f'{PLAIN}[[sections]]\nname = "B"\nlength = 50\n', map_geojson=lines)
    out = sandboil("run", study, "--map", "map.geojson", "--out", "out", "--no-report").out
    result = load_results("out")
    assert "map.geojson: section B has no line on the map." in result.warnings
    assert "has no line on the map" in out
    checked = sandboil("check", study, "--map", "map.geojson").out
    assert "Read map.geojson: GeoJSON with lines for 1 of 2 sections" in checked
    assert "map.geojson" in result.provenance.checksums


def test_check_says_what_was_read_and_doubted(sandboil, write):
    study = write(f'tables.sections = "more.csv"\n{PLAIN}', more_csv="section,length\nB,100\n")
    out = sandboil("check", study).out
    assert "Read more.csv: 1 row" in out
    assert "Warning (serious): In tests, design-formula gives" in out


def test_no_failure_in_a_few_samples_is_shown_as_a_bound(sandboil, write, tmp_path):
    study = write(f'method = "monte-carlo"\nsampling.max_evaluations = 1000\n{PLAIN}{REQUIREMENT}')
    out = sandboil("run", study, "--out", "out").out
    page = (tmp_path / "out/report.html").read_text("utf-8")
    assert "No failure was found; the chance of failure is below 1 in 270 a year" in out
    assert ">below 1 in 270</td>" in page
    assert "∞" not in out + page
    assert "shared river 0" not in out + page
    assert ">0</td>" not in page.split('id="stretch"')[1].split("</section>")[0]
    assert "pf of the stretch is below 3.68e-03" in out
    assert "higher sampling.max_evaluations" in out
    assert "lower sampling.target_cov" not in out
    marks = chart_of(load_results("out"), "beta").panels[0].marks
    (drawn,) = (each for each in marks if getattr(each, "marker", "") == "^")
    assert drawn.y == pytest.approx([2.68], abs=0.01)  # of 1 in 270


def test_a_long_stretch_prints_only_its_worst_sections(demo, capsys):
    sections = [changed(demo.result.sections[n % 5], name=f"S{n}") for n in range(500)]
    print_summary(changed(demo.result, sections=tuple(sections), plan=(), stretch_plan=None))
    out = capsys.readouterr().out
    assert "These are the weakest 10 of 500" in out
    assert len(re.findall(r"(?m)^ S\d+ .* fail ", out)) == 10


def test_compare_has_the_new_headline_figures(demo):
    stretch = changed(
        demo.result.stretch, shared_pf=0.5, instantaneous_pf=0.6, first_year_above=2050
    )
    after = changed(
        demo.result, stretch=stretch, stretch_plan=changed(demo.result.stretch_plan, cost=1.0)
    )
    assert set(compare_results(demo.result, after)["item"]) == {
        "shared_pf",
        "instantaneous_pf",
        "first_year_above",
        "stretch_plan.cost",
    }


def test_a_share_of_pf_is_shown_where_it_weighs_most_in_the_stretch():
    result = load_results(STORED)

    def section(name, share_of_stretch, share):
        doubt = finding("range-share", "it is deep", share=share)
        only = changed(result.sections[0].governing, name="sand", weight=1.0, pf=1e-3, warnings=())
        scenarios = (changed(only, findings=(doubt,)),)
        own = changed(result.sections[0], name=name, share=share_of_stretch, scenarios=scenarios)
        return changed(own, cross_section_pf=1e-3)

    sections = (section("mild", 0.1, 0.1), section("safe", 1e-26, 1.0), section("weak", 0.9, 0.3))
    (shown,) = (c for c in cautions(changed(result, sections=sections)) if "deep" in c.text)
    assert shown.text.startswith("For 30% of")
    assert shown.where == (
        "That is scenario sand at section weak, which carries 90% of the stretch's chance. "
        "In other scenarios it is up to 100%, at section safe. It also arises at section mild. "
        "Together these cases concern 28% of the stretch's chance."
    )


def test_the_terminal_explains_the_extra_seepage_length(demo, capsys):
    years = [StretchYear(year=year, pf=1e-4) for year in (2025, 2075)]
    print_summary(changed(demo.result, stretch=changed(demo.result.stretch, years=years)))
    out = capsys.readouterr().out
    assert "extra seepage length (m)" in out
    assert f" {demo.result.plan[0].extra_seepage_length:.1f} " in out
    assert "its own limit through 2075. A negative one is length to spare." in out
    assert "stretch pf after, worst year" in out

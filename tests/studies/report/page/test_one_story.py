"""No two statements of the page are at odds. All data are invented."""

import re

import pytest

from studies import load_study, plot_results, run_study
from studies.findings import finding
from studies.results.text.numbers import odds
from tests.studies.helpers import PLAIN, REQUIREMENT, replaced
from tests.studies.printed import page_of, part, table_of, text_of

ODDS = r"1 in [\d,.]*\d(?: million| billion)?"


def changed(part, **fields):
    return part.model_copy(update=fields)


def front_of(result):
    return part(page_of(result), "verdict", "</header>")


def row_of(markup, name):
    return next(row for row in table_of(markup) if row["Section"] == name)


def test_a_sections_figure_is_the_same_wherever_it_stands(demo):
    page = page_of(demo.result)
    for number, section in enumerate(demo.result.sections, 1):
        pf, name = section.cross_section_pf, section.name
        own = text_of(part(page, f"section-{number}", "</section>"))
        said = {
            row_of(part(page, "weakest", "</div>"), name)["Chance a year"],
            row_of(part(page, "models", "</div>"), name)["full-solver-finite (the study's)"],
            *re.findall(rf"Section {name}: cross-section ({ODDS})", page),
            re.search(rf"cross-section's chance of failure is ({ODDS})", own)[1],
        }
        assert said == {odds(pf)}
        listed = row_of(page.split('<table class="sortable">')[1], name)
        assert listed["Cross-section pf (1/year)"] == f"{pf:.2e}"
        assert f"(pf {pf:.2e}), or β {listed['Cross-section β']}" in own


def test_the_front_pages_have_one_chance_for_each_section_and_compare_nothing(demo):
    front, stretch = front_of(demo.result), demo.result.stretch
    table = part(front, "weakest", "</div>")
    assert [len(re.findall(ODDS, str(row))) for row in table_of(table)] == [1] * 5
    limits = (1e-3, stretch.required_pf, demo.result.sections[0].required_cross_section_pf)
    others = [stretch.pf, *limits, *([stretch.other_exit.pf] if stretch.other_exit else [])]
    assert set(re.findall(ODDS, text_of(front.replace(table, "")))) == set(map(odds, others))
    assert not re.search("design.formula|independent", text_of(front))
    assert front.index("<svg") < front.index("<table")
    assert all(label in front.split("</svg>")[0] for label in ("sand boil", "pipe", "cover"))


def test_the_front_pages_have_short_sentences(demo):
    blocks = re.findall(
        r"<(?:p|li|figcaption)\b.*?</(?:p|li|figcaption)>", front_of(demo.result), re.S
    )
    sentences = [each for block in blocks for each in re.split(r"(?<=\.) ", text_of(block))]
    assert len(sentences) > 30
    assert [each for each in sentences if len(each.split()) > 25] == []


@pytest.mark.parametrize(
    ("factors", "said"),
    [((4, 10), "from 4 times higher to 10 times higher"), ((0.1, 3), "from 10 times lower to 3")],
)
def test_a_sentence_that_compares_models_is_made_from_their_table(demo, factors, said):
    sections = []
    for section, factor in zip(demo.result.sections, factors, strict=False):
        own = section.models[0]
        other = changed(own, model="bligh", cross_section_pf=factor * own.cross_section_pf)
        sections.append(changed(section, models=(own, other)))
    result = changed(demo.result, sections=tuple(sections), plan=(), stretch_plan=None, map=None)
    assert f"Under bligh the chance is {said}" in page_of(result)


@pytest.mark.parametrize(("verdict", "is_doubted"), [("fail", False), ("pass", True)])
def test_a_hopeful_model_puts_only_a_pass_in_doubt(demo, verdict, is_doubted):
    bias = finding(
        "model-bias", "sellmeijer-2011", case="sellmeijer-2011", variables=["model_factor"]
    )
    stretch = changed(demo.result.stretch, verdict=verdict)
    front = text_of(front_of(changed(demo.result, stretch=stretch, findings=(bias,), warnings=())))
    assert ("could put this verdict in doubt" in front) == is_doubted
    assert ("cannot overturn the verdict" in front) != is_doubted
    assert "In this respect, the dike looks safer than it is." in front


def test_a_good_category_beside_a_fail_is_explained(demo):
    failing = tuple(changed(each, verdict="fail", category="+I") for each in demo.result.sections)
    categories = part(page_of(changed(demo.result, sections=failing)), "categories", "</div>")
    assert "5 sections fail with a category of 0 or better" in categories
    (ranges,) = table_of(categories)
    assert (ranges["+I"], ranges["-I"], ranges["-III"]) == (
        "≤ 3.33e-05",
        "≤ 1.00e-03",
        "> 1.00e-02",
    )


@pytest.fixture
def signed(write):
    head = 'author = "A. <Name>"\norganisation = "Board"\nrevision = "2b"\ndatum = "NAP"\n'
    length = '{ distribution = "lognormal", mean = 60, cov = 0.1, source = "Drawing <7>" }'
    study = write(head + replaced(PLAIN, seepage_length=length, grain_size=2.5e-4) + REQUIREMENT)
    return run_study(load_study(study), explain=False)


def test_the_page_names_its_author_its_datum_its_sources_and_its_command(signed):
    page, front = page_of(signed), text_of(front_of(signed))
    assert "Author: A. <Name>. Organisation: Board. Revision: 2b." in front
    assert "Levels are in metres above NAP." in front
    rows = {row["Variable"]: row for row in table_of(part(page, "inputs", "</section>"))}
    assert rows["seepage length"]["Source"] == "Drawing <7>"
    assert "inputs/study.toml" in part(page, "command", "</p>")


def test_a_constant_is_never_called_uncertain(signed):
    rows = table_of(part(page_of(signed), "inputs", "</section>"))
    uncertain = {row["Variable"]: row["Uncertain"] for row in rows}
    assert (uncertain["grain size d70"], uncertain["seepage length"]) == ("no", "yes")
    assert re.search(r"known exactly: [^.]*grain size d70", text_of(front_of(signed)))


def test_the_water_level_line_is_the_studys(signed):
    (axes,) = plot_results(signed, "water-level").axes
    assert axes.get_xlabel() == "Water level (m above NAP)"
    line = {each.probability: each.water_level for each in signed.sections[0].water_levels}
    assert line[0.01] == pytest.approx(2 + 0.35 * 4.6001, abs=1e-3)  # Gumbel's
    assert list(line.values()) in [list(each.get_xdata()) for each in axes.lines]


def test_a_table_of_water_levels_shows_where_it_ends(demo):
    given = [each for each in demo.result.sections[0].water_levels if not each.extended]
    assert (given[0].water_level, given[-1].water_level) == (4.6, 8.5)
    assert "beyond its table" in part(page_of(demo.result), "plot-water-level", "</figure>")

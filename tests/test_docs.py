"""The snippets of each page run in order in an empty folder. `file=NAME` appends to that file."""

import doctest
import re
import shlex
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest

from docs.tools import DOCS, ROOT
from docs.tools.links import faults_of
from docs.tools.snippets import BLOCK, with_pictures, with_titles
from limitstates import model_names
from limitstates.variables import VARIABLES
from studies import load_results
from studies.study.priors import PRIORS, prior
from studies.study.variables.entries import DISTRIBUTIONS
from tests.interface import PACKAGES

MANUAL = {path.relative_to(DOCS).as_posix(): path for path in sorted(DOCS.rglob("*.md"))}
PATHS = {path.name: path for path in (ROOT / "README.md", *MANUAL.values())}
PAGES = {name: path.read_text("utf-8") for name, path in PATHS.items()}
WITH_A_TEST_OF_THEIR_OWN = ("tutorial.md", "own-data.md", "gallery.md", "architecture.md")


def run_page(name, sandboil):
    names = {}
    for language, file, body in BLOCK.findall(PAGES[name]):
        if body.startswith("make "):  # .ci/run does these
            continue
        if file:
            with Path(file).open("a", encoding="utf-8") as stream:
                stream.write(f"{body}\n")
        elif language == "sh":
            for command, *arguments in map(shlex.split, body.splitlines()):
                ran = sandboil(*arguments)
                assert (command, ran.status) == ("sandboil", 0), ran.err
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, name, name, 0)
            failures = []
            doctest.DocTestRunner(verbose=False).run(test, out=failures.append, clear_globs=False)
            assert not failures, "".join(failures)
            names = test.globs
        else:
            assert language == "python", f"a {language} block needs file=NAME to be tested"
            exec(body, names)
    return names


@pytest.mark.parametrize(
    "name", [n for n in PAGES if "```" in PAGES[n] and n not in WITH_A_TEST_OF_THEIR_OWN]
)
def test_snippets_run(name, sandboil):
    run_page(name, sandboil)


def test_tutorial_ends_as_it_says(sandboil):
    run_page("tutorial.md", sandboil)
    result = load_results("first")
    assert {each.name: each.verdict for each in result.sections} == {
        "Church": "pass",
        "Sluice": "fail",
    }
    assert result.stretch.verdict == "fail"
    before, after = (load_results(each).stretch_plan for each in ("plan", "measured"))
    assert {each.section for each in before.investigation.tests} == {"Sluice"}
    assert after.cost < before.cost
    assert Path("measured/plots/soil.png").is_file()


def test_a_table_of_ones_own_leads_to_a_plan(sandboil):
    run_page("own-data.md", sandboil)
    result = load_results("plan")
    assert (result.stretch.verdict, result.stretch_plan.verdict) == ("fail", "pass")


def test_each_example_of_the_gallery_makes_its_picture(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = with_pictures(PAGES["gallery.md"])
    pictures = dict(re.findall(r"!\[(.*)\]\((.*)\)", page))
    assert list(pictures) == re.findall(r"(?m)^## (.*)", page)
    assert sorted(pictures.values()) == sorted(file.name for file in tmp_path.iterdir())


def test_a_new_model_is_one_row(sandboil, monkeypatch):
    from limitstates import critical_head
    from limitstates.catalogue import MODELS

    monkeypatch.setitem(MODELS, "tenth", run_page("architecture.md", sandboil)["row"])
    assert critical_head("tenth", seepage_length=50) == 5
    assert "tenth" in sandboil("solve", "--set", "seepage_length=50").out


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[name]):
        target = PATHS[name].parent / (file or name)
        assert target.is_file()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_readme_and_the_site_list_every_page():
    assert len(PAGES) == len(MANUAL) + 1, "two pages have one name"
    assert [page for page in MANUAL if f"(docs/{page})" not in PAGES["README.md"]] == []
    menu = tomllib.loads((ROOT / "zensical.toml").read_text("utf-8"))["project"]["nav"]
    assert sorted(re.findall(r"[\w/-]+\.md", str(menu))) == sorted(MANUAL)


def test_the_api_pages_have_every_public_package():
    assert sorted(re.findall(r"(?m)^::: (.*)", "".join(PAGES.values()))) == sorted(PACKAGES)


def test_the_cross_section_has_every_symbol():
    drawing = ElementTree.parse(DOCS / "images/cross-section.svg")
    drawn = {"_".join(each.itertext()) for each in drawing.iterfind(".//*[@class='s']")}
    assert {variable.symbol for variable in VARIABLES.values()} - drawn == set()


def test_a_block_is_titled_with_its_file():
    page = with_titles("```toml file=a.toml\nx = 1\n```\n" * 2)
    assert re.findall('title="(.*)"', page) == ["a.toml", "Add to a.toml"]


def test_the_check_of_the_site_finds_what_is_broken(tmp_path):
    (tmp_path / "other.html").write_text('<h1 id="here"></h1><a href="#here"></a>')
    (tmp_path / "index.html").write_text(
        '<a href="other.html#here"></a><a href="https://example.org"></a>'
        '<a href="other.html#gone"></a><img src="gone.png"><script src="//example.org/a.js">'
    )
    assert list(faults_of(tmp_path)) == [
        "index.html: other.html#gone has no such anchor",
        "index.html: gone.png does not exist",
        "index.html: //example.org/a.js is loaded from another host",
    ]


def test_reference_pages_are_complete():
    assert [name for name in model_names() if f"`{name}`" not in PAGES["models.md"]] == []
    page = PAGES["study-file.md"]
    assert [name for name in DISTRIBUTIONS if f"`{name}`" not in page] == []
    page = PAGES["variables.md"]
    for name, variable in VARIABLES.items():
        (row,) = re.findall(rf"(?m)^\| `{name}` \| {re.escape(variable.symbol)} .*", page)
        cells = [cell.strip() for cell in row.split("|")]
        assert cells[3] == variable.unit
        assert cells[5].split(" (")[0] == (prior(name).describe() if name in PRIORS else "")

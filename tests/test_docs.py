"""The snippets of each page run in order in an empty folder. `file=NAME` appends to that file."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from limitstates import model_names
from limitstates.variables import VARIABLES
from studies import load_results
from studies.study.priors import PRIORS, prior
from studies.study.variables.entries import DISTRIBUTIONS

ROOT = Path(__file__).parents[1]
PATHS = {path.name: path for path in sorted((ROOT / "docs").rglob("*.md"))}
PAGES = {name: path.read_text("utf-8") for name, path in PATHS.items()}
README = (ROOT / "README.md").read_text("utf-8")
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_page(name, sandboil):
    names = {}
    for language, file, body in BLOCK.findall(PAGES[name]):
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
    "name", [n for n in PAGES if "```" in PAGES[n] and n not in ("tutorial.md", "architecture.md")]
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


def test_a_new_model_is_one_row(sandboil, monkeypatch):
    from limitstates import critical_head
    from limitstates.catalogue import MODELS

    monkeypatch.setitem(MODELS, "tenth", run_page("architecture.md", sandboil)["row"])
    assert critical_head("tenth", seepage_length=50) == 5
    assert "tenth" in sandboil("solve", "--set", "seepage_length=50").out


@pytest.mark.parametrize("name", ["README.md", *PAGES])
def test_links_lead_somewhere(name):
    folder = ROOT if name == "README.md" else PATHS[name].parent
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES.get(name, README)):
        target = folder / (file or name)
        assert target.is_file()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_readme_lists_every_page():
    assert [name for name in PAGES if f"/{name})" not in README] == []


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

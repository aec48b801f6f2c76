"""A reader with a calculator gets the printed numbers from the printed equations. Invented data."""

import math
import re

import pytest

from studies import load_results, load_study, run_study
from tests.problems import FIXTURES
from tests.studies.helpers import REQUIREMENT, SOIL, replaced
from tests.studies.printed import equations_in, evaluate, page_of, part, table_of, text_of

SECTIONS = """
[[sections]]
name = "Long"
length = 1400
scenarios = [
    { name = "fine", weight = 0.7 },
    { name = "short", weight = 0.3, variables = { seepage_length = { mean = 45 } } },
]
[[sections]]
name = "Short"
length = 200
"""
COVER = {"cover_thickness": 1.5, "cover_unit_weight": 16, "response_factor": 0.7}
ALL_THREE = 'mechanisms = ["uplift", "heave", "piping"]'
CONDUCTIVITY = {
    "permeability_ratio": None,
    "conductivity": '{ distribution = "lognormal", mean = "30 m/day", cov = 0.5 }',
}


def traced(write, head, tail="", **variables):
    soil = replaced(SOIL, aquifer_thickness=20, **variables)
    result = run_study(load_study(write(f"{head}\n{soil}{SECTIONS}{tail}{REQUIREMENT}")))
    return result, part(page_of(result), "trace", "</section>")


def calculator(values, column, equations):
    """A function from a symbol to its value: by its printed equation, or else from the table."""
    definitions = dict(line.split(" = ") for line in equations)
    given = {}
    for row in values:
        name = row["Variable"].removesuffix(" (derived)").replace(" ", "_")
        if "derived" not in row["Variable"]:
            given[name] = given[row["Symbol"]] = float(row[column])
    given["permeability_ratio"] = given.get("permeability_for_the_grain_size")

    def value_of(symbol):
        if symbol == "θ̂" and "tan θ̂" in definitions:
            return math.degrees(math.atan(evaluate(definitions["tan θ̂"], value_of)))
        return evaluate(definitions[symbol], value_of) if symbol in definitions else given[symbol]

    return value_of


@pytest.mark.parametrize(
    ("head", "variables"),
    [
        (f'model = "sellmeijer-2011"\n{ALL_THREE}', COVER | CONDUCTIVITY),
        (f'model = "bligh"\n{ALL_THREE}', COVER | {"polder_level": 0.4}),
        ('model = "design-formula"\npriors = "measured"', {}),
        (
            'model = "sellmeijer-1993"\npriors = "measured"',
            {"permeability_ratio": None, "transmissivity": '"600 m2/day"'},
        ),
    ],
    ids=["2011", "bligh", "design formula", "1993"],
)
def test_the_printed_equation_gives_the_printed_number(write, head, variables):
    result, trace = traced(write, head, **variables)
    values, margins = table_of(part(trace, "trace-values", "</div>")), []
    blocks = trace.split("trace-mechanism")[1:]
    assert len(blocks) == len(result.equations)
    for block in (each.split("</div>")[0] for each in blocks):
        typical, design = table_of(block)
        for row in (typical, design):
            value_of = calculator(values, row["Values"], equations_in(block))
            assert value_of("Hc") == pytest.approx(float(row["Hc (m)"]), abs=0.002)
            assert value_of("g") == pytest.approx(float(row["g (m)"]), abs=0.002)
        margins.append(float(design["g (m)"]))
        mechanism = re.search("<h4>(.*)</h4>", block)[1].lower()
        stored = result.sections[0].governing.factors_of_safety[mechanism]
        assert typical["Factor of safety"] == f"{stored:.4g}"
    assert max(margins) == pytest.approx(0, abs=0.02)
    distance = math.hypot(*(float(row["u"]) for row in values if row["u"] != "–"))
    assert float(re.search(r"√Σu² = ([\d.]+)", trace)[1]) == pytest.approx(distance, abs=0.01)
    assert distance == pytest.approx(result.sections[0].governing.beta, abs=0.2)


def checked_sums(trace):
    """The result of each printed sum by its label, having checked that its arithmetic holds."""
    found = []
    for line in equations_in(trace.split("trace-step", 1)[1]):
        label, *_, expression, printed = line.split(" = ")
        rounding = {"abs": 0.002} if label.endswith("β") else {"rel": 0.01, "abs": 0}
        assert evaluate(expression) == pytest.approx(evaluate(printed), **rounding), line
        found.append((label, printed))
    return found


@pytest.mark.parametrize(
    ("assembly", "tail"),
    [
        ("independent", ""),
        ("shared", ""),
        ("field", ""),
        ("shared", '[[works]]\nsection = "Long"\nfilter = 0.5\n'),
        ("independent", "[[sections]]\nname = 'Held'\nlength = 9000\nsurvived_level = 2.5\n"),
    ],
    ids=["independent", "shared", "field", "filter", "history"],
)
def test_the_printed_sums_lead_to_the_tables(write, assembly, tail):
    result, trace = traced(write, f'assembly = "{assembly}"\npriors = "measured"', tail)
    section = max(result.sections, key=lambda each: each.pf)
    assert section.length_factor > 4
    sums = checked_sums(trace)
    before = sums[: [label for label, _ in sums].index("share")]
    assert before[-1][1] == f"{section.pf:.2e}"
    assert sums[-1][1] == f"{result.stretch.pf:.2e}"
    assert dict(sums)["share"] == f"{section.share:.1%}"
    assert f"{section.cross_section_pf:.2e}" in [printed for _, printed in before]
    assert ("one shared river" in trace) == (assembly == "shared")
    assert ("a continuous soil" in trace) == (assembly == "field")


def test_the_sums_hold_in_the_demo_and_for_old_results(demo):
    assert len(checked_sums(part(page_of(demo.result), "trace", "</section>"))) >= 9
    old = part(page_of(load_results(FIXTURES / "format-1")), "trace", "</section>")
    assert checked_sums(old)
    assert "do not hold the equations in numbers" in text_of(old)


def test_the_printed_command_gives_the_solvers_head(demo, sandboil):
    trace = part(page_of(demo.result), "trace", "</section>")
    (command,) = equations_in(part(trace, "solve", "</div>"))
    out = sandboil(*command.split()[1:]).out
    head = float(re.search(r"full-solver-finite\s+([\d.]+)", out)[1])
    typical, _ = table_of(trace.split("trace-mechanism")[1])
    assert head == pytest.approx(float(typical["Hc (m)"]), rel=1e-3)


def test_a_semi_probabilistic_check_is_followed_through_its_calibration(write):
    head = f'model = "sellmeijer-2011"\nmethod = "semi-probabilistic"\n{ALL_THREE}'
    _, trace = traced(write, head, **COVER, **CONDUCTIVITY)
    assert {"piping: β", "uplift: β", "heave: β"} <= dict(checked_sums(trace)).keys()
    piping = trace.split("trace-mechanism")[1].split("</div>")[0]
    values, (row,) = table_of(part(trace, "trace-values", "</div>")), table_of(piping)
    value_of = calculator(values, row["Values"], equations_in(piping))
    assert value_of("g") == pytest.approx(float(row["g (m)"]), abs=0.002)
    assert f"ln({row['Factor of safety']}/1.04)" in trace

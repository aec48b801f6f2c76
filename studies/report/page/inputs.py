"""The table of a study's variables over all of its sections."""

from collections import defaultdict

from ...display import in_shown_unit, in_words, shown_unit
from ...results.schema import InputResult, StoredResult
from ...results.tables.html import html_table
from ...results.text.numbers import in_prose
from ...results.views import scenarios_of

_MOST_SOURCES = 3


def used_inputs(result: StoredResult) -> dict[str, list[InputResult]]:
    """Each variable that the calculation uses, as every scenario has it."""
    found: dict[str, list[InputResult]] = defaultdict(list)
    for section in result.sections:
        for _, scenario in scenarios_of(section):
            for each in (each for each in scenario.inputs if each.used):
                found[each.name].append(each)
    return found


def is_constant(given: InputResult) -> bool:
    return given.sd == 0


def _uncertain(inputs: list[InputResult]) -> str:
    constant = {is_constant(each) for each in inputs}
    return "in places" if len(constant) > 1 else "no" if constant.pop() else "yes"


def _origin(inputs: list[InputResult]) -> str:
    assumed = [each for each in inputs if each.origin == "assumed"]
    if not assumed:
        return "fitted to data" if any(each.origin == "fitted" for each in inputs) else "the study"
    bases = "; ".join(dict.fromkeys(part for each in assumed for part in each.basis.split("; ")))
    return f"{'assumed' if len(assumed) == len(inputs) else 'partly assumed'}: {bases}"


def inputs_table(result: StoredResult) -> str:
    rows = []
    for name, inputs in used_inputs(result).items():
        medians = sorted(each.median for each in inputs if each.median is not None)
        ends = dict.fromkeys(in_shown_unit(name, each) for each in medians[:1] + medians[-1:])
        sources = list(dict.fromkeys(each.source for each in inputs if each.source))
        rows.append(
            {
                "variable": "the year's highest water" if name == "water_level" else in_words(name),
                "middle": f"{' to '.join(ends)} {shown_unit(name)[0]}",
                "uncertain": _uncertain(inputs),
                "from": _origin(inputs),
                "source": in_prose(sources, _MOST_SOURCES),
            }
        )
    return html_table(rows, headings={"middle": "Median, over the scenarios"})

"""Which questions the stretch's tables are made for."""

import numpy as np

from ...study.model import Study, every_scenario
from ..scenario.case import INSTANTANEOUS, PRESENT, PRIOR, Question

_LONGEST_SPAN = 25  # years between two that have tables; the effect of sharing changes slowly


def anchor_years(study: Study) -> list[int]:
    """The years after the first that have tables: evenly spread, and those with their own line."""
    years = study.settings.years
    if years is None:
        return [0]
    span = years.end - years.start
    steps = -(-span // _LONGEST_SPAN)
    anchors = set(np.linspace(0, span, steps + 1).round().astype(int).tolist())
    inputs = (each for scenario in every_scenario(study.sections) for each in scenario.inputs)
    for lines in filter(None, (each.yearly for each in inputs)):
        anchors |= {int(y) - years.start for y in lines.years if years.start < y < years.end}
    return sorted(anchors)


def table_questions(study: Study) -> list[Question]:
    """The questions that tables must answer. Only the present, if they do not decide."""
    if study.settings.assembly == "independent":
        return [PRESENT]
    questions = [Question(years_on) for years_on in anchor_years(study)]
    if any(section.has_history for section in study.sections):
        questions.append(PRIOR)
    return questions + ([INSTANTANEOUS] if study.settings.flood else [])

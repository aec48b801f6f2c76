"""The study's figures beside those under other choices: assemblies, models and the history."""

from collections.abc import Callable, Iterator

from limitstates.catalogue import MODELS

from ...results.schema import SectionByModel, StoredResult
from ...results.tables.html import Cell, html_table
from ...results.tables.rows import Row
from ...results.text.assemblies import ASSEMBLIES, assembly_sentences, meaning_of, pf_by_assembly
from ...results.text.numbers import compared, in_prose
from ...results.text.qualifications import EXITS, NO_BOUND
from ...results.text.verdict import CALIBRATED
from ...results.views import by_weight
from ..plots.verdicts import anchors_of
from .cells import chance, linked

_CALIBRATED_MODEL = "full-solver-finite"


def _model_factor(row: SectionByModel) -> Cell | None:
    if (median := row.model_factor_median) is None:
        return None
    spread = "" if row.model_factor_sd is None else f" (sd {row.model_factor_sd:.2g})"
    return Cell(f"{median:.3g}{spread}", median)


def _range_of(ratios: list[float]) -> str:
    """Ratios to the study's own pf in words, from the lowest to the highest."""
    low, high = compared(min(ratios), 1), compared(max(ratios), 1)
    return low if low == high else f"from {low} to {high}"


class Comparisons:
    def __init__(self, result: StoredResult) -> None:
        self.result = result
        self.compared = [each for each in by_weight(result) if len(each.models) > 1]

    def _other_choices(self) -> Iterator[tuple[str, float | None]]:
        stretch = self.result.stretch
        for name, pf in pf_by_assembly(stretch).items():
            if name != stretch.assembly:
                yield f"With {ASSEMBLIES[name].words}", pf
        yield "Before the dike's history", stretch.prior_pf
        yield "If a pipe needed no time (instantaneous)", stretch.instantaneous_pf
        if stretch.calibrated:
            yield f"By {CALIBRATED}", stretch.calibrated.pf
        if other := stretch.other_exit:
            yield f"With the model factor for {EXITS[other.exit_type]}", other.pf

    def stretch(self) -> str:
        """The table of the stretch's pf under each choice. A 0 has no bound, and is left out."""
        stretch = self.result.stretch
        own: Row = {
            "the_stretch": f"As in the study, with {ASSEMBLIES[stretch.assembly].words}",
            "chance_a_year": chance(stretch.pf, stretch.interval),
            "pf": stretch.pf or None,
        }
        others = [(label, pf) for label, pf in self._other_choices() if pf]
        others += [("Allowed", stretch.required_pf)] if stretch.required_pf else []
        rows = [
            {"the_stretch": label, "chance_a_year": chance(pf), "pf": pf} for label, pf in others
        ]
        return html_table([own, *rows])

    def assembly_sentences(self) -> list[str]:
        stretch = self.result.stretch
        has_both = stretch.instantaneous_pf is not None and stretch.prior_pf is not None
        return [*assembly_sentences(stretch), *([NO_BOUND] if has_both else [])]

    def assembly_meanings(self) -> Iterator[str]:
        for name in pf_by_assembly(self.result.stretch):
            yield f"{ASSEMBLIES[name].words.capitalize()}: {meaning_of(name, self.result.stretch)}"

    def _models(self) -> list[str]:
        return list(dict.fromkeys(row.model for each in self.compared for row in each.models))

    def models(self) -> str:
        """The table of the weakest sections' chances against the models."""
        return self._by_model(lambda e: chance(e.cross_section_pf, e.cross_section_interval))

    def model_factors(self) -> str:
        """The same table with each model's factor; empty for results that store none."""
        has_any = any(row.model_factor_median for each in self.compared for row in each.models)
        return self._by_model(_model_factor) if has_any else ""

    def calibrated_sentence(self) -> str:
        """Why the calibrated model is not compared; empty if it is."""
        if _CALIBRATED_MODEL in self._models():
            return ""
        why = "the study does not use the measured priors that it is calibrated with"
        if self.result.provenance.settings.get("priors") == "measured":
            why = "the study lacks an input that it needs"
        return f"Missing here is {CALIBRATED} ({_CALIBRATED_MODEL}), as {why}."

    def _by_model(self, cell: Callable[[SectionByModel], Cell | None]) -> str:
        keys = {model: f"model {number}" for number, model in enumerate(self._models())}
        rows = [
            {"section": section.name} | {keys[each.model]: cell(each) for each in section.models}
            for section in self.compared
        ]
        headings = {
            key: f"{model} (the study's)" if model == self.result.model else model
            for model, key in keys.items()
        }
        rows = linked(rows, anchors_of(self.result))
        return html_table(rows, ["section", *keys.values()], headings=headings)

    def _model_sentences(self, model: str) -> Iterator[str]:
        pairs = [(s, row) for s in self.compared for row in s.models if row.model == model]
        ratios = [
            row.cross_section_pf / section.cross_section_pf
            for section, row in pairs
            if row.cross_section_pf and section.cross_section_pf
        ]
        if ratios:
            yield f"Under {model} the chance is {_range_of(ratios)}."
        if failed := [section.name for section, row in pairs if row.cross_section_pf is None]:
            yield f"With {model}, the calculation failed at {in_prose(failed)}."
        if turned := [s.name for s, row in pairs if row.verdict not in (s.verdict, "incomplete")]:
            yield f"It gives another verdict at {in_prose(turned)}."
        is_calibrated = self.result.provenance.settings.get("priors") == "measured"
        if model in MODELS and (bias := MODELS[model].unsafe_bias) and not is_calibrated:
            yield f"In tests it gives {bias}, so it can look too safe."

    def model_sentences(self) -> list[str]:
        """How each other model compares with the study's own, by the numbers of the table."""
        said = (" ".join(self._model_sentences(model)) for model in self._models()[1:])
        return [each for each in said if each]

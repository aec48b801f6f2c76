"""The sentences and tables of one section's page."""

from collections.abc import Iterator
from itertools import islice

from ...display import in_shown_unit, in_words, names_in_words, shown_unit
from ...results.schema import InputResult, ScenarioResult, SectionResult, StoredResult
from ...results.tables.html import Cell, html_table
from ...results.tables.rows import Row, fields
from ...results.tables.scenarios import indices_of, scenario_row
from ...results.text import qualifications
from ...results.text.advice import built_in_words
from ...results.text.history import boil_sentences
from ...results.text.numbers import BLANK, in_prose, odds, odds_within, show, signed_beta
from ...results.text.warnings import Caution, Located, findings_of, summarised
from ...results.text.what_to_measure import ranked_prospects
from ...results.views import is_contested, scenarios_of
from .cells import chance, some_years

_SOBOL_METHODS = {"chaos": "a polynomial chaos expansion", "sampling": "sampling (SALib)"}
_MOVED_BY = {"widening": "seepage_length", "seepage dam": "exit_level"}
_SIDE_BY_SIDE = 3  # scenarios


def _distributions(scenario: ScenarioResult) -> dict[str, str]:
    return {each.name: each.distribution for each in scenario.inputs if each.used}


def _both_ways(pf: float) -> str:
    return f"{odds(pf)} a year (pf {show(pf, 'pf')})"


class SectionPage:
    def __init__(self, result: StoredResult, section: SectionResult) -> None:
        self.result, self.section, self.main = result, section, section.governing

    def summary(self) -> Iterator[str]:
        section, pf = self.section, self.section.cross_section_pf
        if pf is None:
            yield "A calculation failed, so this section has no verdict and does not count as safe."
            return
        beta = show(signed_beta(section.cross_section_beta, pf), "beta")
        text = f"The cross-section's chance of failure is {_both_ways(pf)}, or β {beta}"
        if not pf:
            bound = odds_within(pf, section.cross_section_interval)
            text = f"No failure was found: the cross-section's chance of it is {bound} a year"
        if section.verdict:
            required = show(section.required_cross_section_beta, "beta")
            model = " by the study's own model" if is_contested(self.result) else ""
            text += f", where {odds(section.required_cross_section_pf)} (β {required}) is allowed"
            text += f": {section.verdict}{model}"
        whole = odds_within(section.pf, section.interval)
        yield f"{text}."
        if whole != odds_within(pf, section.cross_section_interval):
            yield f"Over its whole {show(section.length)} m it is {whole}."
        if qualifications.is_safer_than_its_cross_section(self.result, section):
            yield qualifications.SHARED_HISTORY
        if (at_once := section.instantaneous_cross_section_pf) is not None:
            yield f"If a pipe needed no time, the cross-section's would be {_both_ways(at_once)}."
            if section.prior_cross_section_pf is not None:
                yield qualifications.NO_BOUND
        if section.survived_level is not None:
            yield f"The section survived a water level of {section.survived_level:.2f} m."
        yield from boil_sentences(section)
        if (prior := section.prior_cross_section_pf) is not None:
            yield f"Before its history, the cross-section's chance was {_both_ways(prior)}."
        if section.survived_level is not None or section.observations:
            yield "The indices are from before the history."
        if section.governing_exit_point:
            yield f"Exit point {section.governing_exit_point} governs, and is the one shown here."
        if section.first_year_above is not None:
            yield f"It is above its limit from {section.first_year_above}."
        if section.works:
            yield f"Works taken as built: {built_in_words(section)}."

    def weights_note(self) -> str:
        """Why the weights are not the study's; empty if they are."""
        if all(each.stated_weight is None for each in self.section.scenarios):
            return ""
        return (
            "The measurements tell which subsoil is likelier at this section's weakest place, "
            "so the weights that count differ from those in the study."
        )

    def cautions(self) -> list[Caution]:
        own = [Located(each) for each in findings_of(self.section)]
        own += [Located(f) for _, each in scenarios_of(self.section) for f in findings_of(each)]
        return summarised(own)

    def scenarios(self) -> str:
        rows = [{"scenario": each.name} | scenario_row(each) for each in self.section.scenarios]
        names = dict.fromkeys(name for row in rows for name in row)
        columns = ["scenario", "weight", "pf", "prior_pf", "instantaneous_pf", "beta"]
        if any(row["survival_probability"] != 1 for row in rows):
            columns.insert(2, "updated_weight")
        columns.insert(1, "stated_weight")
        method = ["method", "cov", *([] if all(r["converged"] for r in rows) else ["converged"])]
        betas = [name for name in names if name.startswith("mechanism_beta")]
        mechanisms = betas if len(betas) > 1 else []
        mechanisms += [name for name in names if name.startswith("factor_of_safety")]
        if len(betas) > 1 and any(row["prior_pf"] or row["instantaneous_pf"] for row in rows):
            # Together they are wider than A4.
            return html_table(rows, columns + method) + html_table(rows, ["scenario", *mechanisms])
        return html_table(rows, columns + mechanisms + method)

    def exit_points(self) -> str:
        columns = "chainage distance pf beta verdict"
        return html_table(
            {"exit_point": each.name, "chance_a_year": chance(each.pf, each.interval)}
            | fields(each, columns)
            for each in self.section.exit_points
        )

    def _before_works(self, given: InputResult) -> float | None:
        """The mean of a variable before the works added their size to it; None if they did not."""
        works, size = self.section.works, self.section.works_size
        if _MOVED_BY.get(works or "") != given.name or size is None or given.mean is None:
            return None
        return given.mean - size

    def inputs(self) -> str:
        indices, rows = indices_of(self.main), []
        for each in (each for each in self.main.inputs if each.used):
            point, unit = self.main.design_point.get(each.name), shown_unit(each.name)[0]
            row: Row = {
                "variable": in_words(each.name),
                "distribution": each.in_words(),
                "origin": each.origin,
                "alpha": self.main.alpha.get(each.name),
            }
            if self._before_works(each) is not None:
                row["origin"] = f"{each.origin}, plus works"
            if point is not None:
                row["design_point"] = Cell(f"{in_shown_unit(each.name, point)} {unit}", point)
            rows.append(row | indices.get(each.name, {}))
        rows += [{"variable": in_words(name)} | row for name, row in indices.items() if "+" in name]
        columns = (
            "variable distribution origin design_point alpha sobol_first sobol_total "
            "failure_total shapley"
        )
        return html_table(rows, columns.split())

    def notes(self) -> Iterator[str]:
        main = self.main
        for each in main.inputs:
            if each.used and (before := self._before_works(each)) is not None:
                yield (
                    f"The mean {in_words(each.name)} is {before:.4g} m before the works, plus "
                    f"{self.section.works_size:.4g} m of {self.section.works}."
                )
        for each in (each for each in main.inputs if each.used and each.basis):
            name = in_words(each.name)
            yield f"{name[0].upper()}{name[1:]}: {each.basis}."
        for each in (each for each in main.inputs if each.used and each.source):
            yield f"Source of the {in_words(each.name)}: {each.source.removesuffix('.')}."
        if main.unused:
            names = in_prose([in_words(each) for each in main.unused], 99)
            yield f"Unused by this model, so with a sensitivity of exactly 0: {names}."
        if main.sobol_method:
            error = main.sobol_validation_error if main.sobol_method == "chaos" else None
            missed = "" if error is None else f", which misses {error:.2%} of the variance"
            yield f"The Sobol indices come from {_SOBOL_METHODS[main.sobol_method]}{missed}."
        if main.fast_path_error is not None:
            yield f"The fast path is off by {main.fast_path_error:.2%} at the design point."
        yield from self._blanket()

    def _blanket(self) -> Iterator[str]:
        if (blanket := self.main.blanket) is None:
            return
        figures = {
            "a head of {} m under the cover": blanket.head,
            "an exit gradient of {}": blanket.exit_gradient,
            "a factor of safety against uplift of {}": blanket.factor_of_safety,
            "a discharge of {} m³/day for a metre of dike": None
            if blanket.discharge is None
            else blanket.discharge * 86_400,
        }
        if parts := [
            text.format(show(value)) for text, value in figures.items() if value is not None
        ]:
            found = in_prose(parts)
            yield f"At the design water level, before model factors, blanket theory gives {found}."

    def other_scenarios(self) -> Iterator[str]:
        """Tables of the variables that the other scenarios state differently."""
        own = _distributions(self.main)
        others = (each for each in self.section.scenarios if each is not self.main)
        while batch := list(islice(others, _SIDE_BY_SIDE)):
            stated, rows = [_distributions(each) for each in batch], []
            words = {(i.name, i.distribution): i.in_words() for each in batch for i in each.inputs}
            for name in dict.fromkeys(name for each in (own, *stated) for name in each):
                texts = [each.get(name, BLANK) for each in stated]
                if set(texts) != {own.get(name, BLANK)}:
                    cells = (
                        "the same" if t == own.get(name) else words.get((name, t), t) for t in texts
                    )
                    rows.append(
                        {"variable": in_words(name)} | {str(i): c for i, c in enumerate(cells)}
                    )
            headings = {str(i): f"Scenario {each.name}" for i, each in enumerate(batch)}
            yield html_table(rows, headings=headings | {"variable": "Differs in"})

    def models(self) -> str:
        return html_table(
            fields(each, "model critical_head") | {"notes": names_in_words("; ".join(each.notes))}
            for each in self.main.models
        )

    def outlook(self) -> str:
        return html_table(
            {
                "once_known": in_words(each.variable),
                "beta_low": each.low,
                "beta_median": each.median,
            }
            | {"beta_high": each.high, "verdict_change": each.verdict_change}
            for each in ranked_prospects((self.section,))
        )

    def years(self) -> str:
        rows = [fields(each) for each in self.section.years]
        return html_table(some_years(rows, self.section.first_year_above))

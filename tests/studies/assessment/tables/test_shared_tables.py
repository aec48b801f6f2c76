"""The tables of the shared river: their error, their memory, and what a failure in them does."""

import numpy as np
import pytest
from scipy.stats import norm

from studies.assessment import assess_section
from studies.assessment.scenario import store
from studies.assessment.stretch import assemble
from studies.assessment.tables.errors import factor_error
from tests.studies.assessment.invented import dike, gumbel, lognormal, run
from tests.studies.helpers import kinds

RIGHT = 1.14e-3
NARROW = {
    "seepage_length": lognormal(220, 0.05),
    "grain_size": lognormal(2.5e-4, 0.05),
    "conductivity": lognormal(2.3e-4, 0.2),
    "water_level": gumbel(0.12),
}


def narrow(count=1):
    sections = [{"name": f"s{i}", "length": 16_000 / count} for i in range(count)]
    return dike(variables=NARROW, sections=sections, assembly="shared")


@pytest.mark.parametrize("count", [1, 30, 31, 47])
def test_the_number_of_sections_changes_nothing(count):
    stretch = run(narrow(count)).stretch
    assert stretch.pf == pytest.approx(RIGHT, rel=0.03)
    assert stretch.interval[0] < RIGHT * 1.01  # as that value is itself good to about 1%
    assert stretch.interval[1] > RIGHT / 1.01


def test_tables_that_stay_rough_say_so_and_the_interval_covers_it(monkeypatch):
    monkeypatch.setattr(assemble, "MOST_PASSES", 1)
    result = run(narrow())
    assert "rough-tables" in kinds(result)
    assert result.stretch.interval[0] < RIGHT < result.stretch.interval[1]


@pytest.mark.parametrize("step", [1, 0.5, 0.25, 0.125])
@pytest.mark.parametrize("width", [1, 0.3, 0.1, 0.01])
def test_the_error_along_a_factor_is_not_underestimated(step, width):
    nodes = np.arange(-7.5, 6, step)
    for edge in np.linspace(-4, -1, 41):
        integrand = norm.pdf(nodes) * norm.cdf((edge - nodes) / width)
        right = norm.cdf(edge / np.hypot(1, width))
        error = abs(right / (step * integrand.sum()) - 1)
        assert min(error, 0.3) < 1.5 * factor_error(integrand) + 1e-4


@pytest.mark.parametrize("passes", [0, 1])
def test_tables_that_fail_in_any_pass_leave_the_stretch_incomplete(monkeypatch, passes):
    working, calls = assess_section.shared_terms, []

    def failing(*arguments):
        calls.append(1)
        if len(calls) > passes:
            raise MemoryError
        return working(*arguments)

    monkeypatch.setattr(assess_section, "shared_terms", failing)
    result = run(narrow())
    assert (result.stretch.status, result.stretch.pf) == ("incomplete", None)
    assert "ran out of memory" in result.sections[0].scenarios[0].error
    assert "not-shared" not in kinds(result)


def test_samples_that_were_let_go_come_back_the_same(monkeypatch):
    points = [{"name": f"p{i}", "variables": {"exit_level": i / 10}} for i in range(4)]
    study = dike(section={"length": 900, "exit_points": points, "survived_level": 3.5})
    kept = run(study)
    monkeypatch.setattr(store, "MOST_BYTES", 1)
    again = run(study)
    assert (again.stretch, again.sections) == (kept.stretch, kept.sections)


def test_the_chance_to_get_through_the_years_keeps_the_same_soil():
    soil = {"seepage_length": lognormal(80, 0.2), "model_factor": 1}
    stretch = run(dike(model="bligh", variables=soil)).stretch
    spread = np.sqrt(np.log1p(0.04))
    levels = 80 / 18 * np.exp(spread * norm.ppf((np.arange(4000) + 0.5) / 4000) - spread**2 / 2)
    holds = np.exp(-np.exp(-(levels - 2.5) / 0.35))
    right = {years: np.mean(holds**years) for years in (25, 100)}
    assert stretch.survival_through == pytest.approx(right, abs=0.005)

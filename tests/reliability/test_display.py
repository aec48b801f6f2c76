import io
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import reliability
from distributions import Joint, Normal
from reliability import (
    FragilityCurve,
    chaos_sobol,
    failure_indices,
    form,
    monte_carlo,
    shapley,
    sobol,
    sorm,
)
from tests.problems import normals, one_section

NAME = r"<b>$\bad$ & x"
INPUTS = normals("y", NAME)


def g(**x):
    return 10 + 3 * x["y"] - 4 * x[NAME]


RESULTS = {
    "form": (lambda: form(g, INPUTS), [-0.8, 0.6]),
    "sorm": (lambda: sorm(g, INPUTS), [-0.8, 0.6]),
    "sobol": (lambda: sobol(g, INPUTS, seed=1), [0.64, 0.36] * 2),
    "chaos": (lambda: chaos_sobol(g, INPUTS, seed=1), [0.64, 0.36] * 2),
    "shapley": (lambda: shapley(g, INPUTS, seed=1), [0.64, 0.36]),
}


@pytest.mark.parametrize(("solve", "bars"), RESULTS.values(), ids=RESULTS)
def test_bars_are_ranked_and_names_stay_text(solve, bars):
    result = solve()
    figure = result.plot()
    (axes,) = figure.axes
    assert [label.get_text() for label in axes.get_yticklabels()] == [NAME, "y"]
    assert_allclose([bar.get_width() for bar in axes.patches], bars, atol=0.01)
    assert figure._repr_png_().startswith(b"\x89PNG")  # as a formula, the name would not draw
    page = result._repr_html_()
    assert "&lt;b&gt;$" in page
    assert NAME not in page


def test_given_axes_are_used():
    figure = Figure()
    left, right = figure.subfigures(1, 2)[0].subplots(1, 2)
    assert form(g, INPUTS).plot(right) is figure
    assert (len(left.patches), len(right.patches)) == (0, 2)
    figure.savefig(io.BytesIO())


@pytest.mark.parametrize(
    ("solve", "message"),
    [
        (lambda: monte_carlo(g, INPUTS, samples=100, seed=1), "no alphas"),
        (lambda: form(*one_section(), max_iterations=1), "no alphas"),
        (lambda: form(lambda x: x, Joint({"x": Normal(mean=[1, 2], sd=1)})), "batch"),
    ],
)
def test_a_result_without_alphas_has_a_table_but_no_plot(solve, message):
    result = solve()
    with pytest.raises(ValueError, match=message):
        result.plot()
    assert "<th>pf</th>" in result._repr_html_()


@pytest.mark.parametrize(
    ("pf", "scale"),
    [([1e-7, 1e-3, 0.5], "log"), ([0, 1e-4, 1], "log"), ([0, 0, 1], "linear"), ([0] * 3, "linear")],
)
def test_fragility_shows_its_points(pf, scale):
    figure = FragilityCurve.from_probabilities(values=[1, 2, 3], pf=pf).plot()
    (axes,) = figure.axes
    assert_allclose(axes.lines[-1].get_ydata(), pf)
    assert axes.get_yscale() == scale
    figure.savefig(io.BytesIO())


def test_a_second_curve_keeps_the_first_in_view():
    (axes,) = FragilityCurve(values=[1, 2], beta=[6, 1]).plot().axes
    FragilityCurve(values=[1, 2], beta=[3, 0]).plot(axes)
    assert axes.get_ylim()[0] < 1e-9


def test_warnings_reach_the_table_and_the_figure():
    curve = FragilityCurve(values=[1, 2, 3], beta=[3, np.nan, 1], warnings=("At <i>: no value",))
    assert "At &lt;i&gt;: no value" in curve._repr_html_()
    assert "warnings" in curve.plot().axes[0].get_title()


def test_matplotlib_is_imported_late_and_pyplot_never():
    code = (
        "import sys, distributions as d, reliability as r; assert 'matplotlib' not in sys.modules;"
        "r.form(lambda x: x, d.Joint({'x': d.Normal(mean=3, sd=1)})).plot()._repr_png_();"
        "assert 'matplotlib.pyplot' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("engine", [sobol, chaos_sobol, failure_indices, shapley])
def test_plots_leave_out_constants_but_not_variables_without_influence(engine):
    result = engine(lambda x, c: c - x, normals("x", "idle").replace(c=2.0), seed=1)
    assert [label.get_text() for label in result.plot().axes[0].get_yticklabels()] == ["x", "idle"]
    assert "c" in result.to_frame().index


@pytest.mark.parametrize("engine", ["form", "sorm", "importance_sampling", "analyze"])
def test_the_plot_of_alphas_leaves_out_constants_too(engine):
    result = getattr(reliability, engine)(lambda x, c: c - x, normals("x", "idle").replace(c=2.0))
    assert [label.get_text() for label in result.plot().axes[0].get_yticklabels()] == ["x", "idle"]
    assert result.alpha["c"] == 0

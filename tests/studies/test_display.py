"""Distributions in the units that engineers use."""

import pytest

from studies import load_results
from studies.assessment.explain.at_medians import input_result
from studies.study.variables.input import Input
from tests.problems import FIXTURES


@pytest.mark.parametrize(
    ("variable", "family", "parameters", "shown"),
    [
        ("grain_size", "lognormal", {"cov": 0.15, "mean": 2.5e-4}, "mean 0.25 mm, cov 15%"),
        (
            "conductivity",
            "normal",
            {"characteristic": 1e-3, "quantile": 0.95, "sd": 1e-4},
            "95% value 86.4 m/day, sd 8.64 m/day",
        ),
        ("conductivity", "weibull", {"scale": 1e-3, "shape": 2}, "scale 86.4 m/day, shape 2"),
        ("grain_size", "exponential", {"rate": 4000}, "rate 4 per (mm)"),
    ],
)
def test_a_distribution_is_shown_from_its_parameters(variable, family, parameters, shown):
    given = Input.of(variable, {"distribution": family, **parameters}, "given")
    stored = input_result(given, used=True).model_copy(update={"distribution": "not read"})
    assert stored.in_words() == f"{family}: {shown}"


def test_a_constant_level_keeps_its_centimetres():
    given = Input.of("exit_level", {"value": 1234.56}, "given")
    assert input_result(given, used=True).in_words() == "1234.56 m"


@pytest.mark.parametrize("release", ["format-1", "release-1.1"])
def test_earlier_results_show_their_description_with_its_unit(release):
    inputs = {
        each.name: each for each in load_results(FIXTURES / release).sections[0].governing.inputs
    }
    grain = inputs["grain_size"]
    assert grain.in_words() == f"{grain.distribution} (in m); median {grain.median * 1e3:.3g} mm"

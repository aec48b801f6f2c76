"""The problem of tests/fixtures/one-section.toml in OpenTURNS, in each form that may be fastest."""

import math
import os
from typing import NamedTuple

import openturns as ot

ot.Log.Show(ot.Log.NONE)
ot.TBB.SetThreadsNumber(1)
VERSION = ot.__version__


def _physical_margin() -> ot.SymbolicFunction:
    formula = (
        "var s := min((2 * d / (r * 60))^(1 / 3) / c, 1.2102);"
        "g := 60 * 1.65 * tan(t * 0.017453292519943295) * s * (1 - 0.65 * s^0.42) - h;"
    )
    return ot.SymbolicFunction(list("rtcdh"), ["g"], formula)


def _lognormal(mean: float, cov: float) -> ot.Distribution:
    return ot.LogNormalMuSigma(mean, cov * mean).getDistribution()


class Form(NamedTuple):
    """One way to state the problem. Like ours, it is built before the clock starts."""

    margin: ot.Function
    inputs: ot.Distribution
    event: ot.ThresholdEvent
    start: ot.Point


def _form(margin: ot.Function, inputs: ot.Distribution) -> Form:
    output = ot.CompositeRandomVector(margin, ot.RandomVector(inputs))
    return Form(margin, inputs, ot.ThresholdEvent(output, ot.Less(), 0), inputs.getMean())


def _in_standard_space(length: str, *extra: str) -> ot.SymbolicFunction:
    """One expression, which lets the peer differentiate it analytically."""

    def lognormal(mean: float, cov: float, u: str) -> str:
        sd = math.sqrt(math.log1p(cov**2))
        return f"exp({math.log(mean) - sd**2 / 2} + {sd} * {u})"

    r, c, d = lognormal(5e-4, 0.5, "u0"), lognormal(3.5, 0.1, "u2"), lognormal(2.5e-4, 0.15, "u3")
    s = f"((2 * {d} / ({r} * {length}))^(1 / 3) / {c})"
    h = "(2 - 0.35 * log(-log(0.5 + 0.5 * erf(u4 / sqrt(2)))))"
    tangent = "tan((54 + 3 * u1) * 0.017453292519943295)"
    margin = f"{length} * 1.65 * {tangent} * {s} * (1 - 0.65 * {s}^0.42) - {h}"
    return ot.SymbolicFunction([f"u{i}" for i in range(5)] + list(extra), [margin])


PHYSICAL = _form(
    _physical_margin(),
    ot.JointDistribution(
        [
            _lognormal(5e-4, 0.5),
            ot.Normal(54, 3),
            _lognormal(3.5, 0.1),
            _lognormal(2.5e-4, 0.15),
            ot.Gumbel(0.35, 2),
        ]
    ),
)
STANDARD = _form(_in_standard_space("60"), ot.Normal(5))
FORMS = {"physical": PHYSICAL, "standard space": STANDARD}
_WITH_LENGTH = _in_standard_space("x", "x")
_HERMITE = ot.OrthogonalProductPolynomialFactory([ot.HermiteFactory()] * 5)


def _design_point(algorithm: type, problem: Form) -> object:
    solver = ot.AbdoRackwitz()  # quicker here than SQP and Cobyla
    solver.setStartingPoint(problem.start)
    analysis = algorithm(solver, problem.event)
    analysis.run()
    return analysis.getResult()


def form(problem: Form) -> float:
    return _design_point(ot.FORM, problem).getHasoferReliabilityIndex()


def sorm(problem: Form) -> float:
    return _design_point(ot.SORM, problem).getEventProbabilityTvedt()


def form_for_lengths(lengths: list[float]) -> list[float]:
    margins = (ot.ParametricFunction(_WITH_LENGTH, [5], [length]) for length in lengths)
    return [form(_form(margin, STANDARD.inputs)) for margin in margins]


def monte_carlo(problem: Form, samples: int) -> float:
    """A bare loop over blocks, which is no slower than the peer's own simulation algorithm."""
    ot.RandomGenerator.SetSeed(1)
    block = 10**5
    margins = (problem.margin(problem.inputs.getSample(block)) for _ in range(samples // block))
    return sum(each.computeEmpiricalCDF([0.0]) for each in margins) * block / samples


def monte_carlo_on_threads(samples: int) -> float:
    ot.TBB.SetThreadsNumber(os.cpu_count())
    try:
        # A symbolic function goes wrong if the number of threads changes after its first use.
        return monte_carlo(_form(_physical_margin(), PHYSICAL.inputs), samples)
    finally:
        ot.TBB.SetThreadsNumber(1)


def importance_sampling(problem: Form, cov: float) -> float:
    centre = _design_point(ot.FORM, problem).getStandardSpaceDesignPoint()
    event = problem.event if problem is STANDARD else ot.StandardEvent(problem.event)
    ot.RandomGenerator.SetSeed(1)
    experiment = ot.ImportanceSamplingExperiment(ot.Normal(centre, [1.0] * 5))
    simulation = ot.ProbabilitySimulationAlgorithm(event, experiment)
    simulation.setBlockSize(2000)
    simulation.setMaximumOuterSampling(10**4)
    simulation.setMaximumCoefficientOfVariation(cov)
    simulation.run()
    return simulation.getResult().getProbabilityEstimate()


def _sobol_points(problem: Form, samples: int, seed: int) -> ot.LowDiscrepancyExperiment:
    ot.RandomGenerator.SetSeed(seed)
    experiment = ot.LowDiscrepancyExperiment(ot.SobolSequence(), problem.inputs, samples)
    experiment.setRandomize(True)
    return experiment


def sobol_by_sampling(problem: Form, samples: int, seed: int) -> list[float]:
    design = ot.SobolIndicesExperiment(_sobol_points(problem, samples, seed)).generate()
    analysis = ot.SaltelliSensitivityAlgorithm(design, problem.margin(design), samples)
    return list(analysis.getFirstOrderIndices())


def sobol_by_chaos(problem: Form, samples: int, seed: int) -> list[float]:
    """Least squares of degree 2, the lowest that reaches the accuracy."""
    points = _sobol_points(problem, samples, seed).generate()
    margins = problem.margin(points)
    chaos = ot.LeastSquaresExpansion(points, margins, problem.inputs, _HERMITE, 21, "QR")
    chaos.run()
    indices = ot.FunctionalChaosSobolIndices(chaos.getResult())
    return [indices.getSobolIndex(i) for i in range(5)]

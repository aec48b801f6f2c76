"""The problem of tests/fixtures/one-section.toml in OpenTURNS, in its fastest forms."""

import math

import openturns as ot

ot.Log.Show(ot.Log.NONE)
_MARGIN = (
    "var s := min((2 * d / (r * {length}))^(1 / 3) / c, 1.2102);"
    "g := {length} * 1.65 * tan(t * 0.017453292519943295) * s * (1 - 0.65 * s^0.42) - h;"
)


def _lognormal(mean: float, cov: float) -> ot.Distribution:
    return ot.LogNormalMuSigma(mean, cov * mean).getDistribution()


INPUTS = ot.JointDistribution(
    [
        _lognormal(5e-4, 0.5),
        ot.Normal(54, 3),
        _lognormal(3.5, 0.1),
        _lognormal(2.5e-4, 0.15),
        ot.Gumbel(0.35, 2),
    ]
)
MARGIN = ot.SymbolicFunction(list("rtcdh"), ["g"], _MARGIN.format(length=60))


def _event(function: ot.Function, inputs: ot.Distribution) -> ot.ThresholdEvent:
    return ot.ThresholdEvent(
        ot.CompositeRandomVector(function, ot.RandomVector(inputs)), ot.Less(), 0
    )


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


STANDARD_MARGIN, WITH_LENGTH = _in_standard_space("60"), _in_standard_space("x", "x")
STANDARD_INPUTS = ot.Normal(5)


def _design_point(algorithm: type, function: ot.Function, inputs: ot.Distribution) -> object:
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(inputs.getMean())
    analysis = algorithm(solver, _event(function, inputs))
    analysis.run()
    return analysis.getResult()


def form() -> float:
    return _design_point(ot.FORM, MARGIN, INPUTS).getHasoferReliabilityIndex()


def sorm() -> float:
    return _design_point(ot.SORM, MARGIN, INPUTS).getEventProbabilityTvedt()


def form_in_standard_space(lengths: list[float]) -> list[float]:
    functions = (ot.ParametricFunction(WITH_LENGTH, [5], [length]) for length in lengths)
    results = (_design_point(ot.FORM, function, STANDARD_INPUTS) for function in functions)
    return [result.getHasoferReliabilityIndex() for result in results]


def _simulate(event: object, experiment: object, block: int, blocks: int, cov: float) -> float:
    ot.RandomGenerator.SetSeed(1)
    simulation = ot.ProbabilitySimulationAlgorithm(event, experiment)
    simulation.setBlockSize(block)
    simulation.setMaximumOuterSampling(blocks)
    simulation.setMaximumCoefficientOfVariation(cov)
    simulation.run()
    return simulation.getResult().getProbabilityEstimate()


def monte_carlo(samples: int) -> float:
    return _simulate(_event(MARGIN, INPUTS), ot.MonteCarloExperiment(), 10**4, samples // 10**4, -1)


def importance_sampling(cov: float, *, standard_space: bool) -> float:
    problem = (STANDARD_MARGIN, STANDARD_INPUTS) if standard_space else (MARGIN, INPUTS)
    centre = _design_point(ot.FORM, *problem).getStandardSpaceDesignPoint()
    event = _event(*problem) if standard_space else ot.StandardEvent(_event(*problem))
    return _simulate(
        event, ot.ImportanceSamplingExperiment(ot.Normal(centre, [1.0] * 5)), 2000, 10**4, cov
    )


def sobol_by_sampling(samples: int, seed: int) -> list[float]:
    ot.RandomGenerator.SetSeed(seed)
    experiment = ot.LowDiscrepancyExperiment(ot.SobolSequence(), INPUTS, samples)
    experiment.setRandomize(True)
    design = ot.SobolIndicesExperiment(experiment).generate()
    analysis = ot.SaltelliSensitivityAlgorithm(design, MARGIN(design), samples)
    return list(analysis.getFirstOrderIndices())


def sobol_by_chaos(samples: int, seed: int) -> list[float]:
    """Least squares of degree 2, the lowest that reaches the accuracy."""
    ot.RandomGenerator.SetSeed(seed)
    experiment = ot.LowDiscrepancyExperiment(ot.SobolSequence(), STANDARD_INPUTS, samples)
    experiment.setRandomize(True)
    points = experiment.generate()
    basis = ot.OrthogonalProductPolynomialFactory([ot.HermiteFactory()] * 5)
    chaos = ot.FunctionalChaosAlgorithm(
        points, STANDARD_MARGIN(points), STANDARD_INPUTS, ot.FixedStrategy(basis, 21)
    )
    chaos.run()
    indices = ot.FunctionalChaosSobolIndices(chaos.getResult())
    return [indices.getSobolIndex(i) for i in range(5)]

"""The assessment against the plain simulator. `python -m benchmarks.agreement` takes more seeds."""

import pytest

from studies import load_study, run_study
from tests.simulator import generate, simulate, write_study
from tests.simulator.compare import compare, verdicts_differ
from tests.simulator.features import features

SEEDS = (9, 25, 47, 48, 81, 87, 97, 115, 116)
FEATURES = {
    *("independent", "shared", "correlations", "polder_level", "years", "polder_level_fall"),
    *("survived_level", "survived_duration", "uplift", "boil", "no-boil", "head"),
    *("widening", "seepage_dam", "sheet_pile", "filter", "block flood", "river flood"),
    *("over 30 scenarios", "narrow load", "well-known soil", "dozens of readings"),
    *("exit points with scenarios", "works with a history"),
}


def check(study, folder):
    result = run_study(load_study(write_study(study, folder)), explain=False)
    estimates = simulate(study)
    assert [str(each) for each in compare(study, result, estimates) if each.is_surely_off] == []
    assert not verdicts_differ(study, result, estimates)


def test_the_seeds_cover_the_features():
    assert FEATURES.difference(*(features(generate(seed)) for seed in SEEDS)) == set()


@pytest.mark.parametrize("seed", SEEDS)
def test_pieces(seed, tmp_path):
    check(generate(seed), tmp_path)


@pytest.mark.parametrize("seed", [0, 3, 38])
def test_fields(seed, tmp_path):
    check(generate(seed, field=True), tmp_path)

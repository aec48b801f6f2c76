"""Findings store keys and values, and are worded when they are shown."""

import pickle
from string import Formatter

import pytest

from limitstates.catalogue import MODELS
from limitstates.model import Limit
from reliability.doubts import WORDING, doubt
from studies.assessment.scenario.validity import _edge
from studies.findings import Finding, engine_finding, finding
from studies.findings.finding import KINDS


def test_every_built_in_limit_has_its_own_key_and_stores_no_sentence():
    messages = {}
    for name, model in MODELS.items():
        for limit in model.limits:
            assert limit.key, limit.message
            assert messages.setdefault(limit.key, limit.message) == limit.message
            found = _edge(name, limit).passed_at("medians")
            assert found.sentence() == f"At the medians, {name}: {limit.message}."
            assert " " not in found.model_dump_json()


def test_a_limit_of_the_users_own_stays_text():
    found = _edge("mine", Limit("L is {too} long", lambda: True)).passed_by(0.5)
    assert (
        found.sentence()
        == "For 50% of the failures in one subsoil scenario, mine: L is {too} long."
    )
    assert found.effect == "either"


@pytest.mark.parametrize("key", WORDING)
def test_a_warning_of_an_engine_is_stored_by_its_values(key):
    fields = (each for each in Formatter().parse(WORDING[key]) if each[1])
    warning = doubt(key, **{name: 0.25 if spec else "form" for _, name, spec, _ in fields})
    found = engine_finding("engine", "subset", pickle.loads(pickle.dumps(warning)))
    stored = found.model_dump_json()
    assert " " not in stored
    assert Finding.model_validate_json(stored).sentence() == warning


def test_a_sentence_that_an_earlier_release_stored_is_shown_as_it_was():
    old = {"kind": "range-point", "severity": "warning", "subject": "x", "detail": "the medians"}
    assert Finding.model_validate(old).sentence() == "At the medians, x."


@pytest.mark.parametrize(
    ("found", "effect"),
    [
        (finding("model-bias", "design-formula", case="design-formula"), "safer"),
        (finding("no-record", years=3), "less safe"),
        (finding("far-from-exit", "above", years=10, gap=30), "less safe"),
        (finding("far-from-exit", "below", years=10_000, gap=30), "safer"),
        (finding("range-share", "full-solver", case="low-fast-path", share=0.5), "less safe"),
        (finding("range-share", "full-solver", case="turbulent-slit", share=0.5), "either"),
        (engine_finding("no-failure", "subset", doubt("no-failure", bound=1e-3)), "safer"),
        (engine_finding("rough", "sobol", doubt("nan-in-tails", part=1e-3)), "neither"),
    ],
)
def test_the_effect_follows_from_the_kind_the_case_or_the_values(found, effect):
    assert found.effect == effect


def test_every_template_can_be_read():
    for kind in KINDS.values():
        for template in (kind.template, *(case.template for case in kind.cases.values())):
            names = [name for _, name, _, _ in Formatter().parse(template) if name is not None]
            assert all(name.isidentifier() for name in names), template

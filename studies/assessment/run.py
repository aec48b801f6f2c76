"""The assessment of a whole stretch."""

import math
import platform
from concurrent.futures import Executor
from datetime import UTC, datetime
from functools import partial
from itertools import islice

from limitstates.catalogue import MODELS

from ..results.records import ModelRecord, Provenance, StudyResult
from ..study.study import Section, Study, limit_states
from ..versions import version_of
from .assembly import assemble_section, assemble_stretch, with_shares
from .case import Case
from .scenario import assess_scenario, failed
from .tasks import Progress, run_tasks

_UNCHECKED = (
    "{} rests on one design point and has no error estimate; method auto checks it by sampling."
)


def cases_of(study: Study, section: Section) -> list[Case]:
    return [
        Case(study.settings, section.name, s, section.survived_level) for s in section.scenarios
    ]


def _equations(study: Study) -> list[ModelRecord]:
    records = []
    for mechanism, state in limit_states(study.settings).items():
        model = MODELS[state.model]
        resistance = f"{model.factor} · Hc" if model.factor else "Hc"
        credit = f" − {model.cover_credit:g} · cover_thickness" if model.cover_credit else ""
        records.append(
            ModelRecord(
                mechanism=mechanism,
                model=state.model,
                source=model.source,
                equation=f"g = {resistance} − (water_level − exit_level{credit})\n{model.equation}",
                limits=tuple(limit.message for limit in model.limits),
                note=model.note,
            )
        )
    return records


def _general_warnings(study: Study) -> list[str]:
    scenarios = [scenario for section in study.sections for scenario in section.scenarios]
    assumed = {each.name for s in scenarios for each in s.inputs if each.origin == "assumed"}
    warnings = list(study.warnings)
    if assumed:
        warnings.append(f"Assumed, as the study does not give them: {', '.join(sorted(assumed))}.")
    for state in limit_states(study.settings).values():
        if bias := MODELS[state.model].unsafe_bias:
            warnings.append(
                f"In tests, {state.model} gives {bias}. That is unsafe, unless the inputs or "
                "model_factor allow for it."
            )
    if study.settings.method in ("form", "sorm"):
        warnings.append(_UNCHECKED.format(study.settings.method.upper()))
    return warnings


def _provenance(study: Study) -> Provenance:
    packages = {name: version_of(name) for name in ("sandboil", "numpy", "scipy", "SALib")}
    return Provenance(
        created=datetime.now(UTC).isoformat(timespec="seconds"),
        versions=packages | {"Python": platform.python_version()},
        checksums=dict(study.checksums),
        settings=study.settings.model_dump(mode="json"),
    )


def run_study(
    study: Study,
    *,
    explain: bool = True,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> StudyResult:
    """Assess every scenario and assemble the stretch. The numbers do not depend on the executor.

    `explain=False` saves most of the time by leaving out the Sobol indices, fragility curves and
    other models. `progress` is called with (done, total). A calculation that fails does not raise:
    its `error` says why, and the result is not `complete`.
    """
    cases = [case for section in study.sections for case in cases_of(study, section)]
    assess = partial(assess_scenario, explain=explain)
    outcomes = iter(run_tasks(assess, failed, cases, executor, progress))
    length = math.fsum(section.length for section in study.sections)
    sections = [
        assemble_section(study, length, section, list(islice(outcomes, len(section.scenarios))))
        for section in study.sections
    ]
    return StudyResult(
        name=study.name,
        model=study.settings.model,
        method=study.settings.method,
        seed=study.settings.seed,
        explained=explain,
        stretch=assemble_stretch(study, sections),
        warnings=tuple(_general_warnings(study)),
        sections=with_shares(sections),
        equations=tuple(_equations(study)),
        map=study.lines,
        provenance=_provenance(study),
    )

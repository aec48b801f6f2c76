"""The assessment of a whole stretch."""

import platform
from concurrent.futures import Executor
from datetime import UTC, datetime

from limitstates.catalogue import MODELS

from ..errors import StudyError
from ..results.records import ModelRecord, Provenance
from ..results.result import StudyResult
from ..study.study import Study, every_scenario
from ..versions import version_of
from .calibrated import calibrated_check
from .stretch import assess_stretch
from .stretch_record import section_records, stretch_findings, stretch_record
from .tasks import Progress


def _equations(study: Study) -> list[ModelRecord]:
    records = []
    in_use = dict.fromkeys(each.physics for each in every_scenario(study.sections))
    models = ((name, state.model) for each in in_use for name, state in each.states.items())
    for mechanism, name in dict.fromkeys(models):
        model = MODELS[name]
        resistance = f"{model.factor} · Hc" if model.factor else "Hc"
        credit = f" − {model.cover_credit:g} · cover_thickness" if model.cover_credit else ""
        records.append(
            ModelRecord(
                mechanism=mechanism,
                model=name,
                source=model.source,
                equation=f"g = {resistance} − (water_level − exit_level{credit})\n{model.equation}",
                limits=tuple(limit.message for limit in model.limits),
                note=model.note,
            )
        )
    return records


def _provenance(study: Study) -> Provenance:
    names = ("sandboil", "numpy", "scipy", "SALib", "chaospy")
    return Provenance(
        created=datetime.now(UTC).isoformat(timespec="seconds"),
        versions={name: version_of(name) for name in names} | {"Python": platform.python_version()},
        checksums=dict(study.checksums),
        settings=study.settings.model_dump(mode="json"),
        readings=dict(study.reading.understood),
    )


def run_study(
    study: Study,
    *,
    explain: bool = True,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> StudyResult:
    """Assess every section and assemble the stretch. The numbers do not depend on the executor.

    `explain=False` saves most of the time by leaving out the sensitivities, what to investigate and
    the other models. `progress` is called with (done, total). A calculation that fails does not
    raise: its `error` says why, and the result is not `complete`. An observation that no sample can
    explain raises `StudyError`.
    """
    stretch = assess_stretch(study, "explained" if explain else "recorded", executor, progress)
    if unexplained := [each.name for each in stretch.outcomes if each.unexplained]:
        advice = "check their levels, heads and datum, and widen the inputs that they contradict"
        raise StudyError(
            *(
                f"{study.source}, section {name}: no sample can explain its observations; {advice}"
                for name in unexplained
            )
        )
    record = stretch_record(stretch, calibrated_check(study, executor))
    sections = section_records(stretch)
    return StudyResult(
        name=study.name,
        model=study.settings.model,
        method=study.settings.method,
        seed=study.settings.seed,
        explained=explain,
        stretch=record,
        findings=(*study.reading.findings, *stretch_findings(stretch, record, sections)),
        sections=sections,
        equations=tuple(_equations(study)),
        map=study.lines,
        provenance=_provenance(study),
    )

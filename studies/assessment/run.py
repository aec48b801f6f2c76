"""The assessment of a whole stretch."""

import platform
from concurrent.futures import Executor
from datetime import UTC, datetime

from ..errors import StudyError
from ..results.result import StudyResult
from ..results.schema import Provenance
from ..study.checks.spreads import in_view_of
from ..study.model import Study
from ..versions import version_of
from .calibrated_check import calibrated_check
from .explain.equations import equations_of
from .model_comparison import with_other_models
from .stretch.assemble import assess_stretch
from .stretch.doubts import stretch_findings
from .stretch.to_result import section_results, stretch_result
from .tasks import Progress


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
    stretch = assess_stretch(
        study, "explained" if explain else "stored", executor, progress, every_assembly=True
    )
    if unexplained := [each for each in stretch.outcomes if each.unexplained]:
        raise StudyError(
            *(
                f"{study.source}, section {each.name}: no sample can explain its observations: "
                f"{each.error}"
                for each in unexplained
            )
        )
    check, doubts = calibrated_check(study, executor)
    whole = stretch_result(stretch, check)
    sections = section_results(stretch)
    return StudyResult(
        name=study.name,
        model=study.settings.model,
        method=study.settings.method,
        seed=study.settings.seed,
        explained=explain,
        stretch=whole,
        findings=(
            *in_view_of(whole.verdict, study.reading.findings),
            *stretch_findings(stretch, whole, sections),
            *doubts,
        ),
        sections=with_other_models(study, sections, executor) if explain else sections,
        equations=equations_of(study),
        map=study.lines,
        provenance=_provenance(study),
    )

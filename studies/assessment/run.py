"""The assessment of a whole stretch."""

from concurrent.futures import Executor

from ..errors import StudyError
from ..results.result import StudyResult
from ..study.checks.spreads import in_view_of
from ..study.keys.stretch import TitleKeys
from ..study.model import Study
from ..study.own.checks import check_can_be_sent
from .explain.equations import equations_of
from .explain.next_measurement import next_measurement
from .provenance import provenance_of
from .stretch.assemble import assess_stretch
from .stretch.doubts import stretch_findings
from .stretch.stretch import Stretch
from .stretch.to_result import section_results, stretch_result
from .tasks import Progress, quiet_models
from .to_results.measured import measured_results
from .variants.calibrated_check import calibrated_check
from .variants.model_comparison import with_other_models
from .variants.other_exit import other_exit


def run_study(
    study: Study,
    *,
    explain: bool = True,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> StudyResult:
    """Assess every section, and assemble the stretch.

    Args:
        study: What `load_study` or `make_study` gave.
        explain: False saves most of the time, by leaving out the sensitivities, what to investigate
            and the other models.
        executor: Runs the sections side by side. The numbers do not depend on it.
        progress: Is called with (done, total).

    Returns:
        The annual failure probabilities, the verdicts and the warnings. A calculation that fails
        does not raise: its `error` says why, and the result is not `complete`.

    Raises:
        StudyError: If no sample can explain an observation, or a model of your own cannot be sent
            to the executor.

    Examples:
        >>> from distributions import Gumbel
        >>> from studies import make_study, run_study
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> study = make_study({"model": "bligh", "variables": site, "sections": sections})
        >>> result = run_study(study, explain=False)
        >>> print(f"{result.sections[0].cross_section_beta:.0f}")
        3
    """
    return assessed_study(study, explain, executor, progress)[0]


@quiet_models()
def assessed_study(
    study: Study, explain: bool, executor: Executor | None, progress: Progress | None
) -> tuple[StudyResult, Stretch]:
    """What `run_study` gives, and the computed stretch that it comes from."""
    check_can_be_sent(study, executor)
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
    if explain:
        whole = whole.model_copy(update={"other_exit": other_exit(study, whole.verdict, executor)})
    sections = section_results(stretch)
    provenance, missing = provenance_of(study)
    result = StudyResult(
        name=study.name,
        **study.settings.model_dump(include=set(TitleKeys.model_fields)),
        model=study.settings.model,
        method=study.settings.method,
        seed=study.settings.seed,
        explained=explain,
        stretch=whole,
        findings=(
            *in_view_of(whole.verdict, study.reading.findings),
            *stretch_findings(stretch, whole, sections),
            *doubts,
            *missing,
        ),
        sections=with_other_models(study, sections, executor) if explain else sections,
        next_measurement=next_measurement(study, sections, whole.pf),
        measured=measured_results(study.field),
        equations=equations_of(study),
        map=study.lines,
        provenance=provenance,
    )
    return result, stretch

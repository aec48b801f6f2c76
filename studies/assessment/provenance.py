"""What a result says of its own making, so that it can be checked and repeated."""

import platform
from datetime import UTC, datetime

from ..errors import StudyError
from ..findings import Finding, finding
from ..results.schema import Provenance
from ..results.stored_files import INPUTS, stored_files
from ..study.model import Study
from ..study.scripting.save import STUDY_FILE, study_files
from ..versions import version_of

_PACKAGES = ("sandboil", "numpy", "scipy", "SALib", "chaospy")


def _inputs(study: Study) -> tuple[dict[str, str], list[Finding]]:
    """The study's files, or else why it cannot be saved."""
    try:
        return stored_files(study_files(study)), []
    except StudyError as error:
        return {}, [finding("inputs-not-kept", detail=str(error))]


def _command(study: Study) -> str:
    file = f"{INPUTS}/{STUDY_FILE}"
    if study.reading.original.own_model is None:
        return f"sandboil run {file} --out repeat"
    call = f'studies.run_study(studies.load_study("{file}", model=function))'
    return f"{call}  # in Python, with the function of {study.settings.model}"


def provenance_of(study: Study) -> tuple[Provenance, list[Finding]]:
    """The versions, settings and files of a run of this study, and what is missing from those."""
    (inputs, missing), versions = _inputs(study), {name: version_of(name) for name in _PACKAGES}
    provenance = Provenance(
        created=datetime.now(UTC).isoformat(timespec="seconds"),
        versions=versions | {"Python": platform.python_version()},
        checksums=dict(study.checksums),
        settings=study.settings.model_dump(mode="json"),
        readings=dict(study.reading.understood),
        command=_command(study) if inputs else "",
        inputs=inputs,
    )
    return provenance, missing


def of_a_plan(provenance: Provenance) -> Provenance:
    """The same, with the command that repeats the plan too."""
    command = provenance.command.replace("sandboil run", "sandboil plan")
    command = command.replace("studies.run_study", "studies.plan_study", 1)
    return provenance.model_copy(update={"command": command})

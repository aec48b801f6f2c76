"""The stretch after the works, as a study of its own."""

from ..results.stored_files import stored_files
from ..study.model import Study
from ..study.scripting.save import study_files


def files_with_works(study: Study) -> dict[str, str]:
    """The same inputs with [[works]] added, by the method that the plan was checked with."""
    works = [each.works.model_dump(exclude_none=True) for each in study.sections if each.works]
    files = study_files(study, works=works or None, method="auto", plan=None)
    return stored_files(files)

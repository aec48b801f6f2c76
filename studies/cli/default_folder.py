"""The folder that a run writes to without --out."""

from pathlib import Path

from ..errors import StudyError
from ..files.output.folder import study_of
from ..results.storage import FILE_NAME, load_results
from ..study.model import Study


def _other_study(folder: Path, file: Path, study: Study) -> str | None:
    """Which other study has its results in the folder, if any. An edited study is the same one."""
    earlier_file = study_of(folder)
    if earlier_file is not None and earlier_file != file.resolve():
        return str(earlier_file)
    try:
        earlier = load_results(folder)
    except StudyError:
        return None if earlier_file else "they cannot be read"
    same_name = earlier.name == study.name
    # Names alone say little: every dike has a section 1 or S1.
    before = {(each.name, round(each.length)) for each in earlier.sections}
    now = {(each.name, round(each.length)) for each in study.sections}
    shared = 2 * len(before & now) >= min(len(before), len(now))
    # Where the file is known to be the same, one sign is enough.
    is_same = (same_name or shared) if earlier_file else (same_name and shared)
    return None if is_same else repr(earlier.name)


def default_folder(file: Path, study: Study) -> Path:
    """STUDY-results, which north/study.toml and south/study.toml would otherwise both write to."""
    folder = Path(f"{file.stem}-results")
    if (folder / FILE_NAME).is_file() and (other := _other_study(folder, file, study)):
        raise StudyError(
            f"{folder}: holds the results of another study ({other}); choose a folder with --out, "
            f'or replace them with --out "{folder}"'
        )
    return folder

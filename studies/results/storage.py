"""results.json."""

import json
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from ..errors import StudyError
from ..files import limits
from ..files.output.folder import read_written
from ..files.sources import decode
from .later import put_back, set_aside
from .result import StudyResult

FILE_NAME = "results.json"
_NOTICES = ("findings", "warnings")
_MOST_INDENTED = 200  # sections


def to_json(result: StudyResult) -> bytes:
    """Strict JSON: pydantic writes null for a number that is not finite."""
    # Indenting helps a person to read a small file, and only adds to the size of a large one.
    indent = 1 if len(result.sections) <= _MOST_INDENTED else None
    data = TypeAdapter(StudyResult).dump_json(result, indent=indent)
    if result._later_fields:
        stored = json.loads(data)
        put_back(stored, result._later_fields)
        data = json.dumps(stored, indent=indent, ensure_ascii=False).encode()
    return data + b"\n"


def load_results(path: str | PathLike[str]) -> StudyResult:
    """Read stored results, also those of earlier releases.

    Args:
        path: results.json, or the folder that holds it.

    Returns:
        The results as they were written.

    Raises:
        StudyError: If the file is absent or holds no results.

    Examples:
        >>> from distributions import Gumbel
        >>> from studies import load_results, make_study, run_study, write_results
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> study = make_study({"model": "bligh", "variables": site, "sections": sections})
        >>> result = run_study(study, explain=False)
        >>> write_results(result, "out", report=False)
        >>> load_results("out").stretch.pf == result.stretch.pf
        True
    """
    file = Path(path) / FILE_NAME if Path(path).is_dir() else Path(path)
    return from_json(read_written(file, limits.RESULTS_BYTES), file)


def _validated(stored: Any) -> StudyResult:
    """Unknown fields are taken to come from a later release."""
    try:
        return StudyResult.model_validate(stored)
    except ValidationError as failure:
        unknown = [each["loc"] for each in failure.errors() if each["type"] == "extra_forbidden"]
        if not unknown or not all(isinstance(stored.get(key, []), list) for key in _NOTICES):
            raise
    fields = set_aside(stored, unknown)
    result = StudyResult.model_validate(stored)
    result._later_fields = fields
    return result


def from_json(data: bytes, file: Path) -> StudyResult:
    advice = f"give the {FILE_NAME} of a run, unedited, or run the study again"
    text = decode(data, file)
    try:
        stored = json.loads(text, parse_constant=int)  # int() refuses NaN and Infinity
    except (ValueError, RecursionError) as error:
        raise StudyError(f"{file}: is not strict JSON ({error}); {advice}") from None
    version = stored.get("format") if isinstance(stored, dict) else None
    if isinstance(version, int) and version > 1:
        raise StudyError(f"{file}: format {version} is newer than this sandboil reads; upgrade it")
    try:
        return _validated(stored)
    except ValidationError as failure:
        first = failure.errors()[0]
        upgrade = "If a later release wrote it, upgrade sandboil"
        place = ".".join(map(str, first["loc"])) or "the top level"
        raise StudyError(f"{file}, {place}: {first['msg']}; {advice}. {upgrade}") from None

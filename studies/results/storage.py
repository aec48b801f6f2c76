"""results.json."""

import json
from os import PathLike
from pathlib import Path

from pydantic import ValidationError

from ..errors import StudyError
from ..files import limits
from ..files.sources import Sources
from .records import StudyResult

FILE_NAME = "results.json"


def to_json(result: StudyResult) -> bytes:
    text = json.dumps(result.model_dump(), indent=1, ensure_ascii=False, allow_nan=False)
    return f"{text}\n".encode()


def load_results(path: str | PathLike[str]) -> StudyResult:
    """Read results.json, or the folder that holds it."""
    file = Path(path) / FILE_NAME if Path(path).is_dir() else Path(path)
    text = Sources().text(file, limits.RESULTS_BYTES)
    advice = f"give the {FILE_NAME} of a run, unedited, or run the study again"
    try:
        stored = json.loads(text, parse_constant=int)  # int() refuses NaN and Infinity
    except (ValueError, RecursionError) as error:
        raise StudyError(f"{file}: is not strict JSON ({error}); {advice}") from None
    version = stored.get("format") if isinstance(stored, dict) else None
    if isinstance(version, int) and version > 1:
        raise StudyError(f"{file}: format {version} is newer than this sandboil reads; upgrade it")
    try:
        return StudyResult.model_validate(stored)
    except ValidationError as failure:
        first = failure.errors()[0]
        place = ".".join(map(str, first["loc"])) or "the top level"
        raise StudyError(f"{file}, {place}: {first['msg']}; {advice}") from None

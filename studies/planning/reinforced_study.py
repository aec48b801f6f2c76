"""The stretch after the works, as a study of its own."""

import base64

from ..study.model import Study
from ..study.scripting.save import study_files


def _stored(data: bytes) -> str:
    """results.json holds text, and a workbook or a map need not be any."""
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text or text.startswith("base64:"):
        return "base64:" + base64.b64encode(data).decode()
    return text


def reinforced_files(study: Study) -> dict[str, str]:
    """The same inputs with [[works]] added, by the method that the plan was checked with."""
    works = [each.works.model_dump(exclude_none=True) for each in study.sections if each.works]
    files = study_files(study, works=works or None, method="auto", plan=None)
    return {name: _stored(data) for name, data in files.items()}

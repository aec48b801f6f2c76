"""`sandboil import`."""

from pathlib import Path

from ...files.phrases import counted
from ...importing.tools import import_project
from ..console import say, warn


def import_file(file: Path, out: Path) -> None:
    imported = import_project(file, out)
    sections = imported.study.sections
    points = sum(each.name is not None for section in sections for each in section.cross_sections)
    size = counted(len(sections), "section")
    if points:
        size += f" with {counted(points, 'exit point')}"
    say(f"Read {size} from a project of {imported.tool}.")
    if others := [note for note in imported.notes if note not in imported.study.warnings]:
        say("Not carried over, or not exactly:", *(f"- {note}" for note in others))
    warn(imported.study.warnings)
    say(f"Written: {imported.path}", f"Read its comments, then run: sandboil run {imported.path}")

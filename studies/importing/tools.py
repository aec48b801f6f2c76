"""From a project file to a study. Another tool is one reader and one row of `TOOLS`."""

import os
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from ..errors import StudyError
from ..files.output.new_files import refuse_existing, write_new_files
from ..study.load import load_study
from ..study.model import Study
from .geoprob.reader import read_geoprob
from .source.database import Database, opened
from .source.notes import Notes, one_line
from .source.project import Project
from .vrtool.reader import read_vrtool
from .writing.study_text import STUDY, imported_files


class Tool(NamedTuple):
    name: str
    tables: tuple[str, ...]  # any one of them tells that a file is this tool's
    read: Callable[[Database, Notes], Project]


TOOLS = (
    Tool(
        "GeoProb-Pipe",
        ("geoprob_pipe_metadata", "parameter_invoer", "uittredepunten"),
        read_geoprob,
    ),
    Tool("VRTOOL", ("DikeTrajectInfo", "SectionData", "MechanismPerSection"), read_vrtool),
)


class Imported(NamedTuple):
    tool: str
    path: Path
    study: Study
    notes: tuple[str, ...]  # what was not carried over, or not exactly


def _read(source: Path, notes: Notes) -> tuple[Tool, Project]:
    with opened(source) as database:
        tool = next((each for each in TOOLS if any(map(database.has, each.tables))), None)
        if tool is None:
            marks = " or ".join(f"{each.tables[0]} ({each.name})" for each in TOOLS)
            raise StudyError(f"{source}: has no table {marks}; give a project of one of those")
        project = tool.read(database, notes)
        if not project.sections:
            raise StudyError(
                f"{source}: has no section with a piping calculation; complete the project in "
                f"{tool.name}",
                *notes.sentences(),
            )
        if unread := database.unread_tables():
            notes.add(f"These tables are not read: {', '.join(unread)}.")
    return tool, project


def _loaded(files: Mapping[str, bytes], source: Path) -> Study:
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        try:
            return load_study(Path(folder, STUDY))
        except StudyError as error:
            problems = (each.replace(folder + os.sep, "") for each in error.problems)
            raise StudyError(*(f"{source}, as a study: {each}" for each in problems)) from None


def import_project(source: Path, folder: Path) -> Imported:
    """Write a study that loads, or nothing."""
    refuse_existing([folder / STUDY])
    notes = Notes()
    try:
        tool, project = _read(source, notes)
    except StudyError as error:
        raise StudyError(*map(one_line, error.problems)) from None
    files = imported_files(project, f"{source.name}, a project of {tool.name}", notes)
    study = _loaded(files, source)
    write_new_files(folder, files)
    return Imported(tool.name, folder / STUDY, study, notes.sentences())

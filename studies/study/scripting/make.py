"""Studies from Python. They are loaded like a study file."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any

from limitstates.model import ModelLike

from ...errors import InputError, StudyError
from ...files import limits
from ...files.sources import Frame, Sources
from ...problems import Problems
from ..load import study_from
from ..model import Study, every_scenario
from ..own.model import with_model
from ..toml_text import toml_text
from .frame_tables import as_csv, frame_table
from .made_files import MadeFiles
from .plain_keys import plain

if TYPE_CHECKING:
    from pandas import DataFrame

_SETTINGS = Path("settings")  # stands where a study file's name would


def _file_names(value: Any) -> Iterator[str]:
    """The names, in lower case, of the CSV files that this value may refer to."""
    if isinstance(value, str | PathLike):
        if (text := str(value).strip().casefold()).endswith(".csv"):
            yield PureWindowsPath(text).name
    elif isinstance(value, Mapping | list | tuple):
        for each in value.values() if isinstance(value, Mapping) else value:
            yield from _file_names(each)
    elif hasattr(value, "columns"):
        yield from _file_names(value.to_numpy().ravel().tolist())


def _with_checksum(study: Study) -> Study:
    """The study with the checksum of the file that it would be saved as."""
    original = study.reading.original
    try:
        text = toml_text(original.keys).encode()
    except UnicodeEncodeError:
        raise StudyError(f"{study.source}: holds text that is not valid Unicode") from None
    if len(text) > limits.STUDY_BYTES:
        raise StudyError(f"{study.source}: is too large for a study file; give sections as frames")
    own = (original.path.name, hashlib.sha256(text).hexdigest())
    return replace(study, checksums=(own, *study.checksums))


def make_study(
    settings: Mapping[str, Any],
    *,
    sections: "DataFrame | None" = None,
    scenarios: "DataFrame | None" = None,
    exit_points: "DataFrame | None" = None,
    water_levels: "DataFrame | None" = None,
    observations: "DataFrame | None" = None,
    measurements: "DataFrame | None" = None,
) -> Study:
    """Make a study from the keys of a study file, and from frames with the columns of its tables.

    Args:
        settings: The keys, in the units of a study file. A variable may also be a distribution of
            `distributions` or of scipy. Paths start at the working folder. The `model` may also be
            your own: a function of our variables that returns the critical head in m, or a
            `limitstates.Model`.
        sections: A row for each section.
        scenarios: A row for each scenario of a section's soil.
        exit_points: A row for each exit point.
        water_levels: The rows of the lines of exceedance.
        observations: A row for each observation.
        measurements: A row for each spot where the soil was measured.

    Returns:
        The study, checked as a file is.

    Raises:
        StudyError: It lists every problem found.

    Examples:
        >>> from distributions import Gumbel
        >>> from studies import make_study
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> study = make_study({"model": "bligh", "variables": site, "sections": sections})
        >>> len(study.sections)
        1
    """
    if not isinstance(settings, Mapping):
        raise StudyError("settings: must be a dict of a study's keys; load_study reads a file")
    settings, own = with_model(settings, settings.get("model"), f"{_SETTINGS}, model")
    frames = {
        "sections": sections,
        "scenarios": scenarios,
        "exit_points": exit_points,
        "water_levels": water_levels,
        "observations": observations,
        "measurements": measurements,
    }
    problems, made = Problems(), MadeFiles(set(_file_names([settings, frames])))

    def as_keys(value: Any, place: str) -> Any:
        with problems.at(place):
            return made.keys_of(value, place)

    keys = {"name": "Study"} | plain(settings, str(_SETTINGS), as_keys)
    tables: dict[Path, Frame] = {}
    for name, frame in frames.items():
        if frame is None:
            continue
        with problems.at(f"{_SETTINGS}, tables"):
            if not isinstance(named := keys.setdefault("tables", {}), dict) or name in named:
                raise InputError(f"{name} is given as a frame; leave it out here")
            table = frame_table(frame, name, made, problems)
            named[name] = made.add(name.replace("_", "-"), as_csv(table))
            tables[Path(named[name])] = table
    problems.raise_if_any()
    known = {Path(name): data for name, data in made.contents.items()}
    sources = Sources(Path(), known, tables)
    return _with_checksum(study_from(keys, _SETTINGS, sources, problems, own_model=own))


def vary_study(
    study: Study, /, *, section: str | None = None, model: ModelLike | None = None, **variables: Any
) -> Study:
    """Copy a study with other variables, whatever its tables say.

    Args:
        study: What `load_study` or `make_study` gave.
        section: The one section to change. Without it, all are.
        model: Another model for the whole study, as `make_study` takes it.
        **variables: As in a study file, and in its units. A number is a constant, and a dict that
            names no `distribution` changes only its own keys: `seepage_length={"mean": 80}` keeps
            the spread.

    Returns:
        The copy.

    Raises:
        StudyError: If a variable would have no effect, or is wrong.

    Examples:
        >>> from distributions import Gumbel
        >>> from studies import make_study, run_study, vary_study
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> study = make_study({"model": "bligh", "variables": site, "sections": sections})
        >>> result = run_study(study, explain=False)
        >>> wider = run_study(vary_study(study, seepage_length=100), explain=False)
        >>> wider.stretch.pf < result.stretch.pf
        True
    """
    original = study.reading.original
    taken = {path.name.casefold() for path in original.contents} | set(_file_names(variables))
    made, folder = MadeFiles(taken), original.path.parent
    if model is not None and section is not None:
        raise StudyError("vary_study: a model holds for the whole study; leave out the section")
    if (not variables and model is None) or any(value is None for value in variables.values()):
        raise StudyError('vary_study: give each variable a value, as seepage_length={"mean": 80}')
    override = plain({"section": section, "variables": variables}, "vary_study", made.keys_of)
    keys, own = with_model({**original.keys, "name": study.name}, model, "vary_study, model")
    own = original.own_model if model is None else own
    earlier = original.keys.get("overrides", ())
    if variables:
        keys["overrides"] = [*earlier, override]
    known = {**original.contents, **{folder / name: data for name, data in made.contents.items()}}
    try:
        sources = Sources(folder, known, original.frames)
        varied = study_from(keys, original.path, sources, Problems(), original.map, own_model=own)
    except StudyError as error:
        place = f"{original.path}, overrides[{len(earlier) + 1}]"
        found = (problem.replace(f"{place}.", "vary_study, ") for problem in error.problems)
        raise StudyError(*(problem.replace(place, "vary_study") for problem in found)) from None
    name = " ".join(str(override.get("section", "")).split()).casefold()
    chosen = (each for each in varied.sections if not name or each.goes_by(name))
    if idle := set(variables).difference(*(each.used for each in every_scenario(chosen))):
        raise StudyError(
            f"vary_study: the study's models do not use {', '.join(sorted(idle))} there, so "
            "nothing would change; vary a variable that they use"
        )
    return _with_checksum(replace(varied, lines=study.lines))

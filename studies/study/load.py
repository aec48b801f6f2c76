"""Loading a study. `study_from` shows the order: keys, drafts, sections, checks, then doubts."""

import tomllib
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from limitstates import Model
from limitstates.growth import Flood
from limitstates.model import ModelLike
from limitstates.variables import unknown_name

from ..errors import InputError, StudyError
from ..files import limits
from ..files.phrases import listed
from ..files.sources import Sources
from ..files.tables.own_headers import warn_of_unused_entries
from ..files.water.hydrograph import read_hydrograph
from ..findings import Finding, distinct, finding, sentences
from ..problems import Problems
from .checks import combinations
from .checks.bare_keys import bare_keys
from .checks.datums import check_datums
from .checks.doubts import doubts_about
from .drafting.gather import Drafts
from .drafting.inherit import Completer
from .field.lay_out import laid_out
from .field.lines import cut_lines, uncut_extents
from .field.places import with_observed_places
from .field.soil import soil_of
from .fields import Field
from .kept_map import KeptMap, read_map
from .keys import FORMAT, FloodKeys, Settings, StudyKeys
from .keys.base import OWN
from .keys.stretch import Map
from .keys.validate import Location, validate
from .loaded import Loaded, Original
from .model import Section, Study
from .own.checks import try_own_model
from .own.model import with_model
from .physics import Physics
from .works import built, pile_factor

# The kinds that `Study.warnings` has besides those of the readers: likely slips in the files.
_ABOUT_THE_FILES = (
    "input",
    "far-from-exit",
    "far-level",
    "cov-percent",
    "levels-too-steep",
    "levels-impossible",
    "levels-too-flat",
    "levels-heavy-tail",
    "flood-cut",
    "exit-beyond-hinterland",
    "no-trend",
    "subsidence-cancelled",
    "fall-without-polder",
    "head-series",
    "duration-unused",
)


def _parse(sources: Sources, path: Path) -> dict[str, Any]:
    text = sources.text(path, limits.STUDY_BYTES)
    try:
        raw = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        advice = "Put text and paths in straight quotes, and write decimals with a point"
        if str(error).startswith(("Cannot declare", "Cannot overwrite")):  # tomllib has no codes
            advice = "A key or a [table] stands twice; merge the two"
        raise StudyError(f"{path}: is not valid TOML: {error}. {advice}") from None
    if isinstance(version := raw.get("format"), int) and version > FORMAT:
        raise StudyError(f"{path}, format: {version} is newer than this sandboil reads; upgrade it")
    return raw


def _flood(keys: FloodKeys, sources: Sources) -> Flood:
    base_level = keys.base_level or 0.0
    if keys.file is None:
        return Flood(shape=keys.shape, base_level=base_level)
    times, levels = read_hydrograph(sources, sources.locate(keys.file), keys.sheet)
    return Flood(times=times, levels=levels, base_level=base_level)


def _physics(
    keys: StudyKeys, own_model: Model | None, file: str, sources: Sources, problems: Problems
) -> Physics:
    if keys.model.startswith(OWN) and own_model is None:
        problems.add(
            f"{file}, model",
            f"{keys.model} is a Python function of the study's author, and a study file runs no "
            "code; give it again in Python, as load_study(path, model=function), or choose a "
            "built-in model",
        )
        problems.raise_if_any()
    flood = None
    with problems.at(f"{file}, flood"):
        flood = _flood(keys.flood, sources) if keys.flood else None
    return Physics(
        model=keys.model,
        mechanisms=keys.mechanisms,
        solver=keys.solver,
        priors=keys.priors,
        flood=flood,
        flood_from_exit=keys.flood is not None and keys.flood.base_level is None,
        has_years=keys.years is not None,
        own_model=own_model,
    )


def _sections(
    drafts: Drafts, physics: Physics, faulty: set[str | int], problems: Problems
) -> list[Section]:
    """The drafts completed and laid along the stretch. `faulty` keys had a mistake."""
    file, sources, gathered = drafts.file, drafts.sources, list(drafts.sections.values())
    count = sum((len(each.scenarios) or 1) * (len(each.exit_points) or 1) for each in gathered)
    if count > limits.SCENARIOS:
        raise StudyError(f"{file}: has over the limit of {limits.SCENARIOS} scenarios; split it")
    if not gathered and drafts.complete and "sections" not in faulty:
        problems.add(file, "has no sections; add [[sections]], or a table of them under [tables]")
    strict = drafts.complete and not faulty & {"model", "mechanisms", "variables"}
    completer = Completer(drafts, physics, problems, strict=strict)
    sections = [completer.section(draft) for draft in gathered]
    if idle := sorted(drafts.named_lines.keys() - completer.lines_in_use):
        sources.warn(finding("lines-unused", texts={"lines": listed(idle)}))
    return laid_out(sections, completer)


def _with_works(keys: StudyKeys, sections: list[Section], file: str) -> list[Section]:
    problems, by_name = Problems(), {section.name.casefold(): section for section in sections}
    for number, works in enumerate(keys.works, 1):
        with problems.at(place := f"{file}, works[{number}]"):
            if not (chosen := [each for each in by_name.values() if each.goes_by(works.section)]):
                raise InputError(unknown_name("section", works.section, [s.name for s in sections]))
            if works.sheet_pile:
                pile_factor(works.sheet_pile, f"{place}.sheet_pile")
            for each in chosen:
                if each.works is not None:
                    raise InputError(f"section {each.name!r} has works already; keep one measure")
                own = works.model_copy(update={"section": each.name}) if each.cut_from else works
                by_name[each.name.casefold()] = built(each, own)
    problems.raise_if_any()
    return list(by_name.values())


def _gathered(
    keys: StudyKeys, rejected: set[Location], file: str, sources: Sources, problems: Problems
) -> Drafts:
    """The sections as the study file and its tables state them."""
    drafts = Drafts(keys, file, sources, problems)
    drafts.from_toml(rejected)
    drafts.complete = all(location[0] != "tables" for location in rejected)
    drafts.from_tables()
    return drafts


def _map(drafts: Drafts, sections: list[Section], instead: Path | None) -> KeptMap | None:
    """The study's map or the one that replaces it, with a line for each part of a cut section."""
    keys, sources = drafts.keys.map, drafts.sources
    if instead is not None:
        keys, sources = Map(file=instead.name), Sources(instead.parent)
    if keys and sections:
        with drafts.problems.at(f"{drafts.file}, map"):
            kept = read_map(keys, uncut_extents(sections), sources)
            return replace(kept, lines=cut_lines(kept.lines, sections))
    return None


def _original(
    raw: dict[str, Any], keys: StudyKeys, path: Path, sources: Sources, kept_map: KeptMap | None
) -> Original:
    return Original(
        keys=raw,
        path=path,
        text=sources.text(path) if path in sources.contents else None,
        contents={each: data for each, data in sources.contents.items() if each != path},
        frames=sources.frames,
        file_names=frozenset(sources.file_names),
        tables=frozenset(sources.locate(table.file) for _, table in keys.tables if table),
        map=kept_map,
    )


def _settings(keys: StudyKeys, sources: Sources) -> Settings:
    """The keys of the whole stretch. Without a `datum`, it is the one that the levels name."""
    stated = {key: getattr(keys, key) for key in Settings.model_fields}
    stated["datum"] = keys.datum or next(iter(sources.datums), None)
    return Settings.model_construct(**stated)


def _study(
    drafts: Drafts,
    sections: list[Section],
    field: Field,
    doubts: list[Finding],
    kept: KeptMap | None,
    original: Original,
) -> Study:
    """The study, with the account of its files and of its map, and the doubts about it."""
    keys, sources = drafts.keys, drafts.sources
    readers: list[Sources | KeptMap] = [sources, kept] if kept else [sources]
    of_files = [finding("input", text) for text in keys.notes]
    of_files += [each for reader in readers for each in reader.findings]
    understood = {name: tuple(said) for each in readers for name, said in each.accounts.items()}
    return Study(
        name=keys.name or original.path.stem,
        sections=tuple(sections),
        warnings=sentences([*of_files, *(d for d in doubts if d.kind in _ABOUT_THE_FILES)]),
        settings=_settings(keys, sources),
        checksums=tuple({**sources.checksums(), **(kept.checksums if kept else {})}.items()),
        lines=kept.lines if kept else None,
        source=drafts.file,
        field=field,
        reading=Loaded(distinct([*of_files, *doubts]), understood, original),
    )


def study_from(
    raw: dict[str, Any],
    path: Path,
    sources: Sources,
    problems: Problems,
    kept_map: KeptMap | None = None,
    map_file: Path | None = None,
    own_model: Model | None = None,
) -> Study:
    """The study with the keys `raw` of the file at `path`. Earlier `problems` are raised too.

    A `kept_map` is the study's own, read before. A `map_file` replaces that. An `own_model` is
    the user's, which `raw` names.
    """
    file = str(path)
    keys, rejected = validate(StudyKeys, raw, f"{file}, ", problems)
    faulty = {location[0] for location in rejected}
    can_combine = not faulty & {"model", "requirement", "mechanisms"}

    # What the study says, then what follows from that by inheritance and priors.
    drafts = _gathered(keys, rejected, file, sources, problems)
    if can_combine:
        combinations.check_observations(keys, list(drafts.sections.values()), problems)
    physics = _physics(keys, own_model, file, sources, problems)
    sections = _sections(drafts, physics, faulty, problems)

    # What cannot go together. All problems up to here are reported at once.
    if can_combine:
        combinations.check_method(keys, sections, file, problems)
        combinations.check_stretch(keys, physics, sections, file, problems)
    combinations.check_plan(keys, sections, file, problems)
    check_datums(raw, file, sources, problems)
    warn_of_unused_entries(sources)
    kept_map = kept_map or _map(drafts, sections, map_file)
    problems.raise_if_any()
    try_own_model(sections, file, problems)
    problems.raise_if_any()
    for found in bare_keys(raw):
        sources.warn(found)

    # What changes the valid sections: first the measurements, then the works.
    measured, field = soil_of(drafts, sections, kept_map.lines if kept_map else None)
    as_stated = _with_works(keys, with_observed_places(sections), file)
    doubts = list(doubts_about(keys, as_stated))
    sections = (
        _with_works(keys, with_observed_places(measured), file) if field.measured else as_stated
    )

    original = _original(raw, keys, path, sources, None if map_file else kept_map)
    original = replace(original, own_model=own_model)
    return _study(drafts, sections, field, doubts, kept_map, original)


def study_at(path: Path, map_file: Path | None = None, **options: Any) -> Study:
    """The study in this file, where a map and any `options` but None replace its own keys."""
    sources, problems = Sources(path.parent), Problems()
    given = {key: value for key, value in options.items() if value is not None}
    given, own = with_model(given, given.get("model"), "load_study, model")
    if given:
        validate(Settings, given, "the option --", problems)
        problems.raise_if_any()
    raw = _parse(sources, path)
    if own and (named := str(raw.get("model"))).startswith(OWN) and named != own.name:
        sources.warn(finding("own-model-replaced", own.name, detail=named))
    return study_from(raw | given, path, sources, problems, map_file=map_file, own_model=own)


def load_study(
    path: str | PathLike[str],
    *,
    model: ModelLike | None = None,
    method: str | None = None,
    seed: int | None = None,
) -> Study:
    """Read and check a study file with its tables.

    Args:
        path: The study file.
        model: A model in the place of the file's own: a name, or a function or `limitstates.Model`
            of yours. A file only names yours, as "own:NAME", so it must be given here again.
        method: A method in the place of the file's own.
        seed: A seed in the place of the file's own.

    Returns:
        The study, ready for `run_study`.

    Raises:
        StudyError: It lists every problem found.

    Examples:
        >>> from distributions import Gumbel
        >>> from studies import load_study, make_study, save_study
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> study = make_study({"model": "bligh", "variables": site, "sections": sections})
        >>> file = save_study(study, "saved")
        >>> load_study(file, seed=2).sections[0].name
        'Invented'
    """
    return study_at(Path(path), model=model, method=method, seed=seed)

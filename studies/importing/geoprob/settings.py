"""The head model and the requirement, from the project's metadata."""

from ...errors import StudyError
from ..source.database import Database, DatabaseRow
from ..source.notes import Notes
from ..source.project import Setting
from .variables import HEAD_MODELS

_TABLE = "geoprob_pipe_metadata"


def read_metadata(database: Database) -> DatabaseRow:
    """The metadata as one row, with a column for each kind."""
    cells: dict[str, object] = {}
    for row in database.rows(_TABLE, "metadata_type"):
        if text := row.text("values") or row.text("metadata_value"):
            cells.setdefault(row.text("metadata_type").casefold(), text)
    return DatabaseRow(f"{database.path}, {_TABLE}", cells)


def head_model(metadata: DatabaseRow) -> str:
    name = (metadata.text("geohydrologisch_model") or metadata.text("model")).casefold()
    if name not in HEAD_MODELS:
        fault = f"unknown geohydrologisch_model {name!r}" if name else "no geohydrologisch_model"
        raise StudyError(f"{metadata.place}: {fault}; choose from {', '.join(HEAD_MODELS)}")
    return name


def _probability(metadata: DatabaseRow, key: str) -> float | None:
    if (years := metadata.optional(key)) is not None and years <= 1:
        raise metadata.fault(key, "must be a return period in years; correct it")
    return None if years is None else 1 / years


def settings_of(metadata: DatabaseRow, trajectory_length: float, notes: Notes) -> list[Setting]:
    most, signal = (_probability(metadata, key) for key in ("ondergrens", "signaleringswaarde"))
    share, upper = metadata.optional("w"), metadata.flag("is_bovenrivierengebied")
    if most is None:
        notes.add(
            "The project has no ondergrens, so the study gives no verdict until you fill in its "
            "[requirement]."
        )
    else:
        if share is None:
            notes.add("The project has no w; piping's share is taken as 0.24.")
        if upper is None:
            notes.add("The project has no is_bovenrivierengebied; a is taken as 0.9, the stricter.")
        if signal is not None and signal > most:
            notes.add("The signaleringswaarde is left out, as it is laxer than the ondergrens.")
            signal = None
    return [
        Setting("model", "sellmeijer-2011"),
        Setting("mechanisms", ["uplift", "heave", "piping"], "all three must occur"),
        Setting("requirement.annual_probability", most, "1/ondergrens"),
        *(
            [Setting("requirement.signal_probability", signal, "1/signaleringswaarde")]
            if signal
            else []
        ),
        Setting("requirement.piping_share", 0.24 if share is None else share, "w"),
        Setting("requirement.trajectory_length", trajectory_length, "of the dijktraject, in m"),
        Setting(
            "length_effect.sensitive_fraction",
            0.4 if upper is False else 0.9,
            "a, for a cross-section's limit; each section has its own of 1",
        ),
        Setting("length_effect.independent_length", 300, "b, in m"),
    ]

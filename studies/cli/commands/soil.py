"""`sandboil soil`."""

from pathlib import Path

from ...errors import StudyError
from ...files.soil.read import soil_curves, soil_samples
from ...files.sources import Sources
from ...problems import BAD_INPUT
from ...study.variables.build import sample_parameters
from ..console import inline_table, print_table, say, warn
from .soil_measurements import write_measurements


def soil(file: Path, target: str, sheet: str | None, measurements: Path | None) -> None:
    if target not in ("point", "mean"):
        raise StudyError(f"--target: must be point or mean, not {target!r}")
    sources = Sources(file.parent)
    samples = soil_samples(sources, file, sheet)
    say(*sources.accounts[sources.label(file)])
    warn(sources.warnings)
    print_table(samples.to_dict("records"))
    say("Sizes in m, conductivity in m/s. For a study, with only one of the permeabilities:")
    measured = samples["conductivity"].notna().any()
    for name in ("grain_size", "conductivity", "permeability_ratio")[: 3 if measured else 1]:
        try:
            say(f"{name} = {inline_table(sample_parameters(samples[name].dropna(), name, target))}")
        except BAD_INPUT as error:
            warn([f"{name}: {error}"])
    if doubtful := int((samples["warnings"] != "").sum()):
        warn(
            [f"{doubtful} of {len(samples)} samples are not clean, uniform sand, but are counted."]
        )
    if measurements is not None:
        write_measurements(sources, file, sheet, soil_curves(sources, file, sheet), measurements)

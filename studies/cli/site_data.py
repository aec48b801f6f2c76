"""`sandboil fit` and `soil`."""

from pathlib import Path
from typing import Any

from distributions import fit_extremes

from ..errors import StudyError
from ..files.output import write_files
from ..files.series import read_annual_maxima
from ..files.soil import read_soil_samples
from ..files.sources import Sources
from ..report.plots.canvas import save, styled
from ..report.plots.single import return_levels
from ..report.text_tables import to_csv
from ..study.step4_build_distributions import sample_parameters
from .console import inline_table, print_table, say, warn


def fit(file: Path, distribution: str | None, out: Path, options: dict[str, Any]) -> None:
    families: Any = [distribution.casefold()] if distribution else ["gumbel", "gev"]
    if families[0] not in ("gumbel", "gev"):
        raise StudyError(f"--distribution: must be gumbel or gev, not {distribution!r}")
    maxima = read_annual_maxima(Sources(), file, **options)
    files: dict[str, bytes] = {}
    say(f"{len(maxima.levels)} annual maxima, in metres.")
    warn(maxima.warnings)
    for family in families:
        try:
            fitted = fit_extremes(maxima.levels, family=family)
        except ValueError as error:
            if not files:
                raise StudyError(f"{file}: {error}") from None
            warn([str(error)])
            continue
        levels = fitted.return_levels([10, 100, 1000, 10_000])
        errors = ", ".join(f"{name} {value:.2g}" for name, value in fitted.standard_errors.items())
        say("", f"water_level = {inline_table({'distribution': family, **fitted.parameters})}")
        say(f"Standard errors: {errors}. Log-likelihood {fitted.log_likelihood:.2f}.")
        print_table(levels.rename(columns={"lower": "2.5%", "upper": "97.5%"}).to_dict("records"))
        warn(fitted.warnings)
        with styled():
            files[f"return-levels-{family}.png"] = save(return_levels(fitted), "png")
        files[f"return-levels-{family}.csv"] = to_csv(levels)
    write_files(out, files)
    say(f"Written: {', '.join(str(out / name) for name in files)}")


def soil(file: Path, target: str, sheet: str | None) -> None:
    if target not in ("point", "mean"):
        raise StudyError(f"--target: must be point or mean, not {target!r}")
    samples = read_soil_samples(file, sheet=sheet)
    print_table(samples.to_dict("records"))
    say("Sizes in m, conductivity in m/s. For a study, with only one of the permeabilities:")
    measured = samples["conductivity"].notna().any()
    for name in ("grain_size", "conductivity", "permeability_ratio")[: 3 if measured else 1]:
        try:
            say(f"{name} = {inline_table(sample_parameters(samples[name].dropna(), name, target))}")
        except ValueError as error:
            warn([f"{name}: {error}"])
    if doubtful := int((samples["warnings"] != "").sum()):
        warn(
            [f"{doubtful} of {len(samples)} samples are not clean, uniform sand, but are counted."]
        )

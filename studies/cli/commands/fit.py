"""`sandboil fit`."""

from pathlib import Path
from typing import Any

from distributions import fit_extremes

from ...errors import StudyError
from ...files.output.folder import write_files
from ...files.sources import Sources
from ...files.water.annual_maxima import AnnualMaxima, read_annual_maxima
from ...files.water.gauges.plausible import doubts_of_levels, doubts_of_sample
from ...findings import sentences
from ...problems import BAD_INPUT
from ...report.drawing.to_matplotlib import save, styled
from ...report.export.text_tables import to_csv
from ...report.plots.solve_and_fit import return_levels
from ..console import inline_table, print_table, say, warn


def _read(file: Path, options: dict[str, Any]) -> AnnualMaxima:
    sources = Sources()
    try:
        return read_annual_maxima(sources, file, **options)
    finally:  # what was understood also explains a refusal
        for understood in sources.accounts.values():
            say(*understood)
        warn(sources.warnings)


def fit(file: Path, distribution: str | None, out: Path, options: dict[str, Any]) -> None:
    families: Any = [distribution.casefold()] if distribution else ["gumbel", "gev"]
    if families[0] not in ("gumbel", "gev"):
        raise StudyError(f"--distribution: must be gumbel or gev, not {distribution!r}")
    maxima = _read(file, options)
    files: dict[str, bytes] = {}
    for family in families:
        try:
            fitted = fit_extremes(maxima.levels, family=family)
        except BAD_INPUT as error:
            if not files:
                raise StudyError(f"{file}: {error}", *maxima.warnings) from None
            warn([str(error)])
            continue
        if not files:
            say(f"{len(maxima.levels)} annual maxima, in metres.")
            warn(maxima.warnings)
        levels = fitted.return_levels([10, 100, 1000, 10_000])
        errors = ", ".join(f"{name} {value:.2g}" for name, value in fitted.standard_errors.items())
        say("", f"water_level = {inline_table({'distribution': family, **fitted.parameters})}")
        say(f"Standard errors: {errors}. Log-likelihood {fitted.log_likelihood:.2f}.")
        print_table(levels.rename(columns={"lower": "2.5%", "upper": "97.5%"}).to_dict("records"))
        warn(fitted.warnings)
        if not doubts_of_sample(maxima.levels):  # which the reader has told already
            warn(sentences(doubts_of_levels(fitted.distribution)))
        with styled():
            files[f"return-levels-{family}.png"] = save(return_levels(fitted), "png")
        files[f"return-levels-{family}.csv"] = to_csv(levels)
    write_files(out, files)
    say(f"Written: {', '.join(str(out / name) for name in files)}")

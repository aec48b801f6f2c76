"""The commands and their options. Each imports its work when called, so that --help is quick."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from ..errors import DEBUG_SWITCH
from .exits import report_error
from .repeats import SingleValues
from .workers.threads import limit_threads

_DEBUG = "--debug"

app = typer.Typer(
    help="How likely a dike is to fail by piping, why, and what to measure or build next.",
    epilog="Exit status: 0 computed, whatever the verdict; 1 a calculation failed; 2 bad input; "
    "3 a fault in sandboil.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

StudyFile = Annotated[Path, Argument(metavar="STUDY", help="The study file (TOML).")]
Results = Annotated[Path, Argument(help="A results.json, or the folder that holds it.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="Where to write. [default: STUDY-results]")]
Model = Annotated[str | None, Option(help="Use this piping model instead of the study's.")]
Method = Annotated[str | None, Option(help="Use this method instead of the study's.")]
Seed = Annotated[int | None, Option(help="Use this seed instead of the study's.")]
NoReport = Annotated[
    bool,
    Option(
        "--no-report",
        help="Write only results.json, without the sensitivities, what to investigate and the "
        "other models.",
    ),
]
Explain = Annotated[
    bool,
    Option(
        "--explain",
        help="With --no-report, still store the sensitivities, what to investigate and the "
        "other models.",
    ),
]
Workers = Annotated[
    int | None,
    Option(min=1, help="The number of local processes. A large study uses several unasked."),
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="A dask.distributed scheduler.")]
MapFile = Annotated[
    Path | None,
    Option("--map", metavar="FILE", help="The sections as GeoJSON, GeoPackage or shapefile."),
]
Sheet = Annotated[str | None, Option(help="The sheet of a workbook.")]
Plots = Annotated[Path, Option(metavar="DIR", help="Where to write the plots.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        from ..versions import version_of

        typer.echo(f"sandboil {version_of('sandboil')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
    debug: Annotated[
        bool, Option(_DEBUG, help="Stop at a fault in sandboil, and show its traceback.")
    ] = False,
) -> None:
    """Holds the options that come before a command."""


@app.command()
def init(
    path: Annotated[Path, Argument(help="A new file, or a folder.")] = Path("study.toml"),
    workbook: Annotated[
        bool, Option("--workbook", help="Also write a workbook to fill in, which the study reads.")
    ] = False,
) -> None:
    """Write a commented study to start from."""
    from .commands import examples

    examples.write_template(path, with_workbook=workbook)


@app.command()
def demo(
    out: Annotated[Path, Option(metavar="DIR", help="Where to write.")] = Path("sandboil-demo"),
) -> None:
    """Assess and plan an example dike (invented data)."""
    from .commands import examples

    examples.run_demo(out)


@app.command("import")
def import_project(
    file: Annotated[Path, Argument(help="A GeoProb-Pipe GeoPackage or a VRTOOL database.")],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Where to write. [default: FILE-study]")
    ] = None,
) -> None:
    """Turn a project of GeoProb-Pipe or VRTOOL into a study."""
    from .commands.importing import import_file

    import_file(file, out or Path(f"{file.stem.removesuffix('.geoprob_pipe')}-study"))


def _layer(meaning: str) -> Any:
    return Option(metavar="FILE", help=meaning, show_default=False)


def _metres(meaning: str) -> Any:
    return Option(metavar="METRES", help=meaning)


@app.command()
def layout(
    dike: Annotated[str, _layer("The dike's line, drawn in the direction of the chainage.")],
    entry: Annotated[str, _layer("The line where the river enters the sand.")],
    exits: Annotated[list[str], _layer("Exit points, or lines to place them on; repeatable.")],
    out: Annotated[Path, Option(metavar="DIR", help="Where to write.")] = Path("sandboil-layout"),
    outer_toe: Annotated[str | None, _layer("The toe on the river's side.")] = None,
    inner_toe: Annotated[str | None, _layer("The toe on the land's side.")] = None,
    terrain: Annotated[Path | None, _layer("A raster of the ground level.")] = None,
    sections: Annotated[Path | None, _layer("A table of the sections.")] = None,
    sheet: Sheet = None,
    columns: Annotated[
        list[str] | None,
        Option("--column", metavar="OURS=YOURS", help="A header of that table; repeatable."),
    ] = None,
    section_length: Annotated[str | None, _metres("Cut into equal sections up to this.")] = None,
    spacing: Annotated[str, _metres("Between the exit points on a line.")] = "25",
    reach: Annotated[str, _metres("Exits farther from the dike are left out.")] = "500",
    start_chainage: Annotated[str | None, _metres("The chainage where the dike starts.")] = None,
    reverse: Annotated[bool, Option("--reverse", help="Count from the dike's other end.")] = False,
    crs: Annotated[
        str | None, Option(metavar="CODE", help="The system of layers that name none.")
    ] = None,
) -> None:
    """Make a study from GIS layers.

    A layer is GeoJSON, a shapefile or a GeoPackage, whose FILE may end in :LAYER. A length
    may name another unit, as in "12.4 km".
    """
    from .commands.layout import layout

    layout(
        out,
        columns or [],
        dike=dike,
        entry=entry,
        exits=exits,
        outer_toe=outer_toe,
        inner_toe=inner_toe,
        terrain=terrain,
        sections=sections,
        sheet=sheet,
        section_length=section_length,
        spacing=spacing,
        reach=reach,
        start_chainage=start_chainage,
        reverse=reverse,
        crs=crs,
    )


@app.command()
def check(
    study: StudyFile, model: Model = None, method: Method = None, map_file: MapFile = None
) -> None:
    """Check a study and its tables without computing."""
    from .commands import assess

    assess.check(study, map_file, model, method)


def _assess(
    context: typer.Context,
    study: StudyFile,
    out: Out = None,
    model: Model = None,
    method: Method = None,
    seed: Seed = None,
    no_report: NoReport = False,
    explain: Explain = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    map_file: MapFile = None,
) -> None:
    from .commands import assess
    from .default_folder import default_folder

    loaded = assess.load(study, map_file, model=model, method=method, seed=seed)
    result = assess.assess(
        loaded,
        out or default_folder(study, loaded),
        with_plan=context.info_name == "plan",
        report=not no_report,
        explain=explain or not no_report,
        workers=workers,
        scheduler=scheduler,
    )
    assess.conclude(result)


app.command("run", help="Compute a study, and write its results and report.")(_assess)
app.command("plan", help="Run a study, and rank its measures and site investigations.")(_assess)


@app.command()
def report(
    results: Results,
    out: Annotated[Path | None, Option(metavar="DIR", help="[default: beside the results]")] = None,
    map_file: MapFile = None,
) -> None:
    """Write the report again from stored results."""
    from .commands import report_compare as stored

    stored.report(results, out, map_file)


@app.command()
def compare(before: Results, after: Results) -> None:
    """Show what changed between two runs."""
    from .commands import report_compare as stored

    stored.compare(before, after)


@app.command()
def solve(
    study: Annotated[Path | None, Argument(help="Take the medians of this study.")] = None,
    section: Annotated[str | None, Option(help="[default: the first]")] = None,
    scenario: Annotated[str | None, Option(help="[default: the first]")] = None,
    values: Annotated[
        list[str] | None, Option("--set", metavar="NAME=VALUE", help="Set a variable; repeatable.")
    ] = None,
    out: Plots = Path("sandboil-solve"),
) -> None:
    """Solve one case under every model that applies.

    Without a study or values, it is the laboratory test of Sellmeijer's thesis.
    """
    from .commands.solve import solve_case

    solve_case(study, section, scenario, values or [], out)


@app.command()
def fit(
    file: Annotated[Path, Argument(help="Annual maxima, a dated series or an agency's file.")],
    distribution: Annotated[str | None, Option(help="gumbel or gev. [default: both]")] = None,
    column: Annotated[str | None, Option(help="The column with the levels.")] = None,
    unit: Annotated[str | None, Option(help="Their unit. [default: the file's, or m]")] = None,
    year_start: Annotated[
        int | None,
        Option(min=1, max=12, help="First month of the year. [default: 1; peak files: 10]"),
    ] = None,
    date_column: Annotated[str | None, Option(help="The column with the dates or years.")] = None,
    station: Annotated[str | None, Option(help="The station, where the file has several.")] = None,
    missing: Annotated[
        str | None, Option(help="The code for a missing value; none keeps every reading.")
    ] = None,
    sheet: Sheet = None,
    out: Plots = Path("sandboil-fit"),
) -> None:
    """Fit Gumbel and GEV to water levels."""
    from .commands.fit import fit

    options = {"column": column, "unit": unit, "year_start": year_start, "sheet": sheet}
    choices = {"date_column": date_column, "station": station, "missing": missing}
    fit(file, distribution, out, options | choices)


@app.command()
def soil(
    file: Annotated[Path, Argument(help="Sieve curves as CSV, xlsx or AGS4.")],
    target: Annotated[str, Option(help="point, or mean for the layer's mean.")] = "point",
    sheet: Sheet = None,
    measurements: Annotated[
        Path | None, Option(help="Write the samples with a position to this CSV file, for a study.")
    ] = None,
) -> None:
    """Turn sieve curves into variables for a study."""
    from .commands.soil import soil

    soil(file, target, sheet, measurements)


for _command in app.registered_commands:
    _command.cls = SingleValues


def main() -> None:
    import atexit
    import gc
    import os
    import sys

    limit_threads()
    # Libraries and results are many objects that live to the end. Looking for garbage among them,
    # often while running and once more on leaving, took a fifth of a run.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows code page has no β or κ
            stream.reconfigure(errors="replace")
    arguments = sys.argv[1:]
    if _DEBUG in arguments:  # taken out here, so that it may also follow the name of any command
        os.environ[DEBUG_SWITCH] = "1"
    try:
        app([each for each in arguments if each != _DEBUG], prog_name="sandboil")
    except Exception as error:  # the last resort, which tells a fault of ours from bad input
        sys.exit(int(report_error(error)))

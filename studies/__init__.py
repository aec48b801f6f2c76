"""Study files, the assessment of a stretch, planning and reports."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .assessment.run import run_study
    from .errors import StudyError
    from .files.soil.read import read_soil_samples
    from .planning.run import plan_study
    from .report.export.text_tables import format_table
    from .report.plots.plot_results import plot_results
    from .report.write import write_results
    from .results.compare import compare_results
    from .results.result import StudyResult
    from .results.storage import load_results
    from .study.load import load_study
    from .study.model import Study
    from .study.scripting.engine_priors import prior_distributions
    from .study.scripting.make import make_study, vary_study
    from .study.scripting.save import save_study

__all__ = [
    "Study",
    "StudyError",
    "StudyResult",
    "compare_results",
    "format_table",
    "load_results",
    "load_study",
    "make_study",
    "plan_study",
    "plot_results",
    "prior_distributions",
    "read_soil_samples",
    "run_study",
    "save_study",
    "vary_study",
    "write_results",
]

# Loaded on first use, so that `sandboil --help` does not wait for scipy.
_HOMES = {
    "Study": "study.model",
    "StudyError": "errors",
    "StudyResult": "results.result",
    "compare_results": "results.compare",
    "format_table": "report.export.text_tables",
    "load_results": "results.storage",
    "load_study": "study.load",
    "make_study": "study.scripting.make",
    "plan_study": "planning.run",
    "plot_results": "report.plots.plot_results",
    "prior_distributions": "study.scripting.engine_priors",
    "read_soil_samples": "files.soil.read",
    "run_study": "assessment.run",
    "save_study": "study.scripting.save",
    "vary_study": "study.scripting.make",
    "write_results": "report.write",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__

"""The plots of the report, as matplotlib figures."""

from matplotlib.figure import Figure

from limitstates.variables import unknown_name

from ..results.records import StudyRecord
from .figures import by_weight
from .plots import section as of_section
from .plots import stretch
from .plots.canvas import styled


def plot_results(result: StudyRecord, kind: str, *, section: str | None = None) -> Figure:
    """One plot of the report. Without `section`, that of the stretch or of its weakest section."""
    sections = {each.name: each for each in by_weight(result)}
    if kind not in (kinds := ["beta", "sensitivity"]):
        raise ValueError(unknown_name("plot", kind, kinds))
    if section is not None and section not in sections:
        raise ValueError(unknown_name("section", section, list(sections)))
    with styled():
        if kind == "beta":
            return stretch.beta_along_stretch(result)
        return of_section.sensitivity(sections[section or next(iter(sections))])

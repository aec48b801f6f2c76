"""The plots of the report, as matplotlib figures."""

from __future__ import annotations

from typing import TYPE_CHECKING

from limitstates.variables import unknown_name

from ...errors import StudyError
from ...results.schema import StoredResult
from .kinds import KINDS, chart_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_results(result: StoredResult, kind: str, section: str | None = None) -> Figure:
    """Draw one plot of the report, as a figure of its own.

    Args:
        result: What `run_study`, `plan_study` or `load_results` gave.
        kind: "beta", "map", "soil", "plan" or "investigation" for the stretch; "sensitivity",
            "cross-section", "convergence", "growth" or "section" for a section; or "investigate",
            "importance", "fragility", "water-level", "years" or "campaigns" for either.
        section: The name of a section. Without it the plot is the stretch's, or else the weakest
            section's.

    Returns:
        A matplotlib figure.

    Raises:
        StudyError: If a name is unknown, or the results lack what the plot needs.

    Examples:
        >>> from distributions import Gumbel
        >>> from studies import make_study, plot_results, run_study
        >>> site = dict(
        ...     seepage_length=90, exit_level=0, water_level=Gumbel(location=2, scale=0.4)
        ... )
        >>> sections = [{"name": "Invented", "length": 300}]
        >>> study = make_study({"model": "bligh", "variables": site, "sections": sections})
        >>> result = run_study(study, explain=False)
        >>> plot_results(result, "beta").savefig("beta.png")
    """
    from ..drawing.to_matplotlib import to_figure

    sections = {each.name: each for each in result.sections}
    if kind not in KINDS:
        raise StudyError(f"unknown plot {kind!r}; choose from {', '.join(KINDS)}")
    if section is not None and section not in sections:
        raise StudyError(unknown_name("section", str(section), list(sections)))
    if section is not None and KINDS[kind].of_section is None:
        raise StudyError(f"the plot {kind!r} shows the whole stretch; leave out section")
    chart = chart_of(result, kind, None if section is None else sections[section])
    if chart is None:
        whose = "these results have" if section is None else f"section {section!r} has"
        raise StudyError(f"{whose} no plot {kind!r}; it needs {KINDS[kind].needs}")
    return to_figure(chart)

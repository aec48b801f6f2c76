"""Figures of the whole stretch."""

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...files.lines import SectionLines
from ...results.records import StudyRecord
from .canvas import BLUE, GREY, ORANGE, VERDICT_STYLES, WIDTH, new_figure, short

_MOST_LABELS = 64
_HIGHEST_BETA = 9.0


def _verdict_legend(result: StudyRecord, *, markers: bool) -> list[Artist]:
    present = {section.verdict for section in result.sections}
    return [
        Line2D(
            [],
            [],
            color=colour,
            label=verdict,
            **({"marker": m} if markers else {"ls": ls, "lw": 3}),
        )
        for verdict, (colour, m, ls) in VERDICT_STYLES.items()
        if verdict and verdict in present
    ]


def beta_along_stretch(result: StudyRecord) -> Figure:
    figure, sections = new_figure(3.3), result.sections
    axes = figure.subplots()
    edges = np.cumsum([0, *(section.length for section in sections)]) / 1000
    middles = (edges[1:] + edges[:-1]) / 2
    finite = [s.cross_section_beta for s in sections if s.cross_section_beta is not None]
    required = [section.required_cross_section_beta or 0.0 for section in sections]
    span = [*finite, *filter(None, required)] or [0.0]
    top = min(max(span), _HIGHEST_BETA) + 0.6
    bottom = min(*span, top - 1) - 0.6
    for section, left, right in zip(sections, edges, edges[1:], strict=False):
        colour, marker, _ = VERDICT_STYLES["incomplete" if section.pf is None else section.verdict]
        beta = section.cross_section_beta
        if beta is None:
            beta = np.inf if section.pf == 0 else -np.inf
        level = np.clip(beta, bottom, top)
        axes.plot([left, right], [level, level], color=colour, linewidth=1.5, clip_on=False)
        axes.plot(
            (left + right) / 2, level, "^" if beta > top else marker, c=colour, ms=4, clip_on=False
        )
    handles = _verdict_legend(result, markers=True)
    if any(s.pf == 0 or (s.cross_section_beta or 0) > top for s in sections):
        handles.append(Line2D([], [], color=GREY, marker="^", ls="", label="above the axis"))
    if all(required):
        handles.append(
            axes.stairs(required, edges, baseline=None, color="black", ls="--", label="required")
        )
    # Names that would overprint the one before are left out; the table has them all.
    labelled: list[int] = []
    for index in range(len(sections)):
        if not labelled or middles[index] - middles[labelled[-1]] > edges[-1] / _MOST_LABELS:
            labelled.append(index)
    names = [short(sections[index].name, 16) for index in labelled]
    roomy = np.diff(middles).min(initial=edges[-1]) / edges[-1] * 110 > max(map(len, names))
    axes.secondary_xaxis("top").set_xticks(
        middles[labelled], names, rotation=0 if roomy else 90, fontsize=8 if roomy else 6.5
    )
    axes.set(
        xlim=(0, edges[-1]), ylim=(bottom, top + 0.2), xlabel="Distance along the stretch (km)"
    )
    axes.set_ylabel("Cross-section β (annual)")
    axes.grid(axis="y", color="#e5e5e5")
    if handles:
        figure.legend(handles=handles, loc="outside lower center", ncols=6)
    return figure


def stretch_map(result: StudyRecord, geography: SectionLines) -> Figure:
    drawn = [section for section in result.sections if geography.lines.get(section.name)]
    lines = {
        s.name: [np.array([p[:2] for p in part]) for part in geography.lines[s.name]] for s in drawn
    }
    points = np.concatenate([part for parts in lines.values() for part in parts])
    # GeoJSON without a crs is in degrees, where its numbers allow that.
    named = str(geography.crs or "CRS84")
    degrees = (
        any(code in named for code in ("CRS84", "4326", "4258"))
        and (abs(points) <= [180, 90]).all()
    )
    squeeze = max(np.cos(np.radians(points[:, 1].mean())), 0.1) if degrees else 1.0
    width, height = np.ptp(points, axis=0) * [squeeze, 1]
    figure = new_figure(float(np.clip(WIDTH * height / (width or 1) + 1, 2.8, 6)))
    axes, taken = figure.subplots(), np.empty((0, 2))
    for section in sorted(drawn, key=lambda each: -(each.pf or 0)):
        colour, _, dashes = VERDICT_STYLES["incomplete" if section.pf is None else section.verdict]
        for part in lines[section.name]:
            axes.plot(*part.T, color=colour, linestyle=dashes, linewidth=3, solid_capstyle="butt")
            axes.plot(*part[[0, -1]].T, ".", color="black", markersize=2, zorder=3)
        part = lines[section.name][0]
        spot = (part[len(part) // 2] + part[(len(part) - 1) // 2]) / 2
        if (np.linalg.norm(taken - spot, axis=1) > 0.045 * max(width, height)).all():
            taken = np.vstack([taken, spot])
            box = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.5}
            name = short(section.name, 16)
            axes.annotate(name, tuple(spot), (3, 5), textcoords="offset points", size=7, bbox=box)
    axes.set_aspect(1 / squeeze, adjustable="datalim")
    axes.margins(0.08)
    axes.ticklabel_format(style="plain")
    axes.set_xlabel("Longitude (°)" if degrees else "Easting (map units, usually m)")
    axes.set_ylabel("Latitude (°)" if degrees else "Northing (map units)")
    if handles := _verdict_legend(result, markers=False):
        figure.legend(handles=handles, loc="outside lower center", ncols=4, handlelength=3)
    return figure


def importance_heat_map(importance: pd.DataFrame) -> Figure:
    """Sections against variables, and the part of α² that measuring can reduce."""
    table = importance.pivot(index="section", columns="variable", values="alpha_squared")
    table = table.loc[importance["section"].unique()].fillna(0)
    measurable = importance.groupby("variable")["measurable"].first()
    order = sorted(table, key=lambda name: (not measurable[name], -table[name].mean()))
    table, rows, split = table[order], np.arange(len(table)), int(measurable.sum())
    figure = new_figure(float(np.clip(2.2 + 0.25 * len(table), 2.8, 8.6)))
    axes, bars = figure.subplots(1, 2, sharey=True, width_ratios=[3, 1.2])
    image = axes.imshow(table, cmap="Blues", vmin=0, vmax=1, aspect="auto", interpolation="none")
    for (row, column), value in np.ndenumerate(table.to_numpy()) if len(table) <= 70 else ():
        if value >= 0.05:
            ink = "white" if value > 0.6 else "black"
            axes.text(column, row, f"{value:.0%}", ha="center", va="center", size=6, color=ink)
    step = -(-len(table) // 70)
    axes.set_yticks(rows[::step], [short(name) for name in table.index[::step]], fontsize=7)
    axes.set_xticks(range(len(order)), order, rotation=40, ha="right", rotation_mode="anchor")
    axes.axvline(split - 0.5, color="black", linewidth=1)
    axes.set_ylabel("Section")
    figure.colorbar(image, ax=axes, location="top", label="α² (share)", aspect=50, pad=0.01)
    reducible = table.iloc[:, :split].sum(axis=1)
    bars.barh(rows, reducible, color=BLUE, label="can be measured")
    bars.barh(rows, 1 - reducible, left=reducible, color=ORANGE, label="cannot: river, model")
    bars.set(xlim=(0, 1), xlabel="α² (share)")
    bars.legend(loc="lower center", bbox_to_anchor=(0.5, 1))
    return figure

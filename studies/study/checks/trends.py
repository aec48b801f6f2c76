"""Yearly rates that do less, or more, than the study's author may expect."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtri

from ...findings import Finding, finding
from ..keys import Years
from ..model import Scenario, Section, every_scenario
from .places import at_sections

_RATES = {"water_level_rise", "subsidence", "polder_level_fall"}
_NOTICEABLE = 0.05  # of the subsidence
_EQUALLY_LIKELY = ndtri((np.arange(20) + 0.5) / 20)  # standard normal values, to average over


def _rate(scenario: Scenario, name: str) -> float:
    given = scenario.input(name)
    return given.position if given is not None and name in scenario.used else 0.0


def _cancelled_share(scenario: Scenario, years: int) -> float:
    """The mean part of the subsidence that the head at the exit does not follow.

    That head is the higher of the exit level and the polder level.
    """
    ground = scenario.input("exit_level") or scenario.input("ground_level")
    polder, sinking = scenario.input("polder_level"), years * _rate(scenario, "subsidence")
    if ground is None or polder is None or sinking <= 0:
        return 0.0
    exits = ground.distribution.from_standard(_EQUALLY_LIKELY)[:, None]
    waters = polder.distribution.from_standard(_EQUALLY_LIKELY)[None, :]
    lowering = years * _rate(scenario, "polder_level_fall")
    fall = np.maximum(exits, waters) - np.maximum(exits - sinking, waters - lowering)
    return float(1 - fall.mean() / sinking)


def _has_trend(scenario: Scenario) -> bool:
    return bool(_RATES & scenario.used) or any(each.yearly for each in scenario.inputs)


def doubts_of_trends(years: Years | None, sections: Sequence[Section]) -> Iterator[Finding]:
    """What the polder level and the everyday head do to subsidence, and whether anything moves."""
    if years is None:
        return
    cancelled: dict[str, float] = {}  # the largest share, by section
    without_polder, with_fixed_head = [], []
    for section in sections:
        for scenario in every_scenario([section]):
            if (share := _cancelled_share(scenario, years.end - years.start)) > _NOTICEABLE:
                cancelled[section.name] = max(share, cancelled.get(section.name, 0))
            if scenario.gives("polder_level_fall") and not scenario.gives("polder_level"):
                without_polder.append(section.name)
            if "mean_exit_head" in scenario.used and _rate(scenario, "subsidence") > 0:
                with_fixed_head.append(section.name)
    if cancelled:
        share, texts = max(cancelled.values()), at_sections(cancelled)
        yield finding("subsidence-cancelled", texts=texts, share=share, year=years.end)
    if without_polder:
        yield finding("fall-without-polder", texts=at_sections(without_polder))
    if with_fixed_head:
        yield finding("head-stays", texts=at_sections(with_fixed_head))
    if not any(map(_has_trend, every_scenario(sections))):
        yield finding("no-trend")

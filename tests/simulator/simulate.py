"""A study's probabilities, each with the standard error of independent replicates."""

from typing import NamedTuple

import numpy as np

from . import fields, pieces

REPLICATES = 8
_EFFORTS = (1, 2, 4)  # the draws of the soil are multiplied by each in turn
# Draws in one replicate: of a spot alone, of the shared model errors, and of the soil beside those.
_DRAWS = (8192, 55, 1024)
_DRAWS_WITH_FLOOD = (4096, 34, 256)  # pipe growth costs thirty times as much
_FIELD_DRAWS, _PLACE_DRAWS = 2048, 1024  # in one batch of whole fields, and of a place alone


class Estimate(NamedTuple):
    pf: float
    error: float


def simulate(study, *, target=0.025, seed=0):
    """Estimates by name. The draws grow until the stretch's relative errors meet the `target`.

    The names are `independent` and `shared`, and `cross-section NAME`. With years, the stretch has
    also `independent, last year` and so on, and the first section has `lifetime NAME`.
    Under the field they are `field`, `field, last year`, and `place CHAINAGE` for each place by
    itself, in the sections without observations.
    """
    rng = np.random.default_rng(seed)
    replicate = (_of_fields if study.get("assembly") == "field" else _of_pieces)(study, rng)
    for effort in _EFFORTS:
        runs = [replicate(effort) for _ in range(REPLICATES)]
        estimates = {name: _estimate([run[name] for run in runs]) for name in runs[0]}
        stretch = (estimates[n] for n in ("independent", "shared", "field") if n in estimates)
        if all(each.error <= target * each.pf for each in stretch):
            break
    return estimates


def _estimate(values):
    return Estimate(float(np.mean(values)), float(np.std(values, ddof=1) / len(values) ** 0.5))


def _years(study):
    """The years on that are simulated, and what each adds to a name."""
    last = study["years"]["end"] - study["years"]["start"] if "years" in study else 0
    return {last: ", last year"} | {0: ""}


def _of_pieces(study, rng):
    sections, years = pieces.sections_of(study, rng), _years(study)
    names = [each["name"] for each in study["sections"]]
    alone, errors, soils = _DRAWS_WITH_FLOOD if "flood" in study else _DRAWS

    def replicate(effort):
        worst = {years_on: [] for years_on in years}
        for section in sections:
            samples = section.sample(rng, effort * alone)
            for years_on in years:
                worst[years_on].append(pieces.worst_points(section, samples, years_on))
        shared = pieces.shared_pf(sections, worst, rng, errors, effort * soils)
        found = {}
        for years_on, suffix in years.items():
            found["independent" + suffix] = pieces.independent_pf(sections, worst[years_on])
            found["shared" + suffix] = shared[years_on]
        for name, points in zip(names, worst[0], strict=True):
            found[f"cross-section {name}"] = max(pf for pf, _ in points.values())
        if max(years):
            found[f"lifetime {names[0]}"] = pieces.lifetime_pf(sections[0], rng, alone, max(years))
        return found

    return replicate


def _of_fields(study, rng):
    stretch, years = fields.Fields(study), _years(study)
    alone = [pieces.Section([place.spots], 1, rng) for place in stretch.places]
    aims = fields.Aims(stretch, alone, rng)

    def replicate(effort):
        batches = (fields.sums(aims, rng, _FIELD_DRAWS, years) for _ in range(effort**2))
        history, *failing = sum(batches)
        found = {"field" + s: f / history for s, f in zip(years.values(), failing, strict=True)}
        for place, piece in zip(stretch.places, alone, strict=True):
            if "observations" not in place.section:
                pf, _ = pieces.worst_points(piece, piece.sample(rng, _PLACE_DRAWS), 0)["other"]
                found[f"place {place.chainage:.1f}"] = pf
        return found

    return replicate

"""The product against the plain simulator, on generated studies: `python -m benchmarks.agreement`.

It prints each study that disagrees, and then a table. It exits with 1 if a verdict differs beyond
both errors, a study is refused, or a pf lies surely outside its band without a warning.
"""

import argparse
import json
import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from studies import StudyError, StudyResult, load_study, run_study
from studies.findings import calculation, engines, stretch
from studies.results.text.warnings import every_finding
from tests.simulator import Estimate, generate, simulate, write_study
from tests.simulator.compare import Comparison, compare, verdicts_differ
from tests.simulator.features import features

Keys = dict[str, Any]
# Warnings of the inputs, the models or the verdict do not say why a number is off.
_OF_THE_VERDICT = {"no-record", "sum-fails", "assemblies-differ"}
_EXCUSES = {*calculation.KINDS, *engines.KINDS, *stretch.KINDS} - _OF_THE_VERDICT
_ROUGHEST = 0.1  # a larger error of the simulator, as for a pf of 1e-13, cannot judge a band of 10%


class Outcome(NamedTuple):
    seed: int
    comparisons: list[Comparison]
    warnings: list[str]  # the kinds that may say why a number is off
    verdicts_differ: bool = False
    refusal: str = ""
    unjudged: int = 0  # probabilities left out, as the simulator has them too roughly

    @property
    def is_silently_off(self) -> bool:
        return not self.warnings and any(each.is_surely_off for each in self.comparisons)


def estimates_of(study: Keys, kept: Path | None) -> dict[str, Estimate]:
    """The simulator's answers, from the file `kept` if that holds them for this very study."""
    if kept and kept.exists() and (earlier := json.loads(kept.read_text()))["study"] == study:
        return {name: Estimate(*each) for name, each in earlier["estimates"].items()}
    estimates = simulate(study)
    if kept:
        kept.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=kept.parent, delete=False) as file:
            json.dump({"study": study, "estimates": estimates}, file)
        Path(file.name).replace(kept)
    return estimates


def _warnings(result: StudyResult) -> list[str]:
    found = (each.finding for each in every_finding(result))
    return sorted({each.kind for each in found if each.severity != "note"} & _EXCUSES)


def assess(seed: int, study: Keys, estimates: dict[str, Estimate]) -> Outcome:
    try:
        with tempfile.TemporaryDirectory() as folder:
            result = run_study(load_study(write_study(study, Path(folder))), explain=False)
    except StudyError as error:
        return Outcome(seed, [], [], refusal=str(error))
    comparisons = compare(study, result, estimates)
    judged = [each for each in comparisons if each.error <= _ROUGHEST]
    differ = verdicts_differ(study, result, estimates)
    return Outcome(seed, judged, _warnings(result), differ, unjudged=len(comparisons) - len(judged))


def print_study(outcome: Outcome, study: Keys, *, whole: bool) -> None:
    shown = [each for each in outcome.comparisons if whole or not each.is_in_band]
    if not (shown or outcome.refusal or outcome.verdicts_differ):
        return
    print(f"Seed {outcome.seed}: {', '.join(sorted(features(study)))}")
    if outcome.refusal:
        print(f"    REFUSED: {outcome.refusal}")
    if outcome.verdicts_differ:
        print("    THE VERDICTS DIFFER")
    if not whole:  # the worst few, as a stretch can have dozens of places
        shown = sorted(shown, key=lambda each: abs(each.ratio - 1), reverse=True)[:5]
    for each in shown:
        print(f"    {each}{', surely off' if each.is_surely_off else ''}")
    print(f"    warnings: {', '.join(outcome.warnings) or 'none'}", flush=True)


def print_summary(outcomes: list[Outcome]) -> None:
    groups = defaultdict(list)
    for outcome in outcomes:
        for each in outcome.comparisons:
            groups[each.quantity].append((each, bool(outcome.warnings)))
    print(
        "\n| pf | Count | Ratio: lowest | 5% | Median | 95% | Highest | Simulator's median error "
        "| Outside the band | Of those, without a warning | And beyond the simulator's error |"
    )
    print("|---" * 11 + "|")
    for quantity, group in groups.items():
        ratios = np.percentile([each.ratio for each, _ in group], [0, 5, 50, 95, 100])
        outside = [(each, warned) for each, warned in group if not each.is_in_band]
        silent = [each for each, warned in outside if not warned]
        print(
            f"| {quantity} | {len(group)} | {' | '.join(f'{each:.3f}' for each in ratios)} "
            f"| {np.median([each.error for each, _ in group]):.1%} | {len(outside)} "
            f"| {len(silent)} | {sum(each.is_surely_off for each in silent)} |"
        )
    unjudged = sum(each.unjudged for each in outcomes)
    print(f"\nLeft out, with a simulator's error over {_ROUGHEST:.0%}: {unjudged} probabilities.")
    print(f"\nOf {len(outcomes)} studies:")
    for label, seeds in faults(outcomes).items():
        print(f"- {label}: {len(seeds)}", *(["with seeds", *seeds] if seeds else []))


def faults(outcomes: list[Outcome]) -> dict[str, list[int]]:
    return {
        "verdict differs beyond both errors": [o.seed for o in outcomes if o.verdicts_differ],
        "surely off without a warning": [o.seed for o in outcomes if o.is_silently_off],
        "refused": [o.seed for o in outcomes if o.refusal],
    }


def _seeds(text: str) -> range:
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--field", action="store_true", help="studies with fields")
    add("--seeds", type=_seeds, help="as 17 or 0-49; by default 300, or 100 with fields")
    add("--cache", type=Path, help="keep the simulator's answers here; empty it if that changes")
    add("--simulate-only", action="store_true", help="only fill the cache")
    add("--write", type=Path, metavar="FOLDER", help="only write the study of the one seed")
    options = parser.parse_args()
    options.seeds = options.seeds or range(100 if options.field else 300)
    if options.write and len(options.seeds) > 1:
        parser.error("--write takes one study; give its seed with --seeds")
    if options.simulate_only and not options.cache:
        parser.error("--simulate-only needs a --cache")
    return options


def main() -> int:
    options, outcomes = _options(), []
    for seed in options.seeds:
        study = generate(seed, field=options.field)
        if options.write:
            print(write_study(study, options.write))
            continue
        name = f"{'field' if options.field else 'pieces'}-{seed}.json"
        estimates = estimates_of(study, options.cache and options.cache / name)
        if not options.simulate_only:
            outcomes.append(assess(seed, study, estimates))
            print_study(outcomes[-1], study, whole=len(options.seeds) == 1)
    if outcomes:
        print_summary(outcomes)
    return int(any(faults(outcomes).values()))


if __name__ == "__main__":
    raise SystemExit(main())

"""The Python route, on the invented dike: `python -m studies.examples.assess_stretch OUT`."""

import sys
from pathlib import Path

from studies import load_study, run_study, write_results

STUDY = Path(__file__).parent / "demo" / "study.toml"


def main(folder: str) -> None:
    for model in ("design-formula", "full-solver"):
        result = run_study(load_study(STUDY, model=model))
        print(model, result, sep="\n")
        print(result.to_frame()[["section", "cross_section_beta", "verdict"]])
        write_results(result, Path(folder, model))


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "sandboil-demo")

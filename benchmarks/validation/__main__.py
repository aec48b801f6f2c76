"""Writes the validation page: `python -m benchmarks.validation [--data FILE] [--out DIR]`."""

import argparse
from pathlib import Path

from .field import FAILURES, JAPAN
from .measurements import OKAMURA
from .page import write_page

ROOT = Path(__file__).parents[2]
USUAL_DATA = ROOT.parent / "shared/data/experiments/critical-heads.csv"

parser = argparse.ArgumentParser(description="Set the models beside measured critical heads.")
parser.add_argument("--data", type=Path, default=USUAL_DATA if USUAL_DATA.is_file() else None)
parser.add_argument("--out", type=Path, default=ROOT / "docs/explanation")
options = parser.parse_args()
if options.data:
    for file in (options.data, *map(options.data.with_name, (OKAMURA, FAILURES, JAPAN))):
        if not file.is_file():
            parser.error(f"{file} does not exist")
write_page(options.data, options.out)
print(f"Written: {options.out / 'validation.md'}")

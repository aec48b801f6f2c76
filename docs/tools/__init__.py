"""What turns the pages into the site, and checks them. `python -m docs.tools` builds it."""

from pathlib import Path

DOCS = Path(__file__).parents[1]
ROOT = DOCS.parent

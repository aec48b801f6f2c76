"""Renews the pictures of the demo in docs/images: `python -m docs.tools.demo_pictures`.

They are committed, since the README shows them. It needs playwright and Chromium.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from . import DOCS

_WIDTH = 900  # px


def photograph(report: Path, picture: Path) -> None:
    """Save the report's first page, down to its recommendation."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": _WIDTH, "height": 2 * _WIDTH})
        page.goto(report.as_uri())
        last = page.locator("#recommendation").bounding_box()
        height = last["y"] + last["height"] + 6
        page.screenshot(path=picture, clip={"x": 0, "y": 0, "width": _WIDTH, "height": height})


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-m", "studies", "demo", "--out", folder], check=True)
        shutil.copyfile(Path(folder, "plots/soil.png"), DOCS / "images/demo.png")
        photograph(Path(folder, "report.html"), DOCS / "images/report.png")

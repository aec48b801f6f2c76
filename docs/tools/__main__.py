"""Builds the manual into site/. Any warning, failing example or broken link stops it."""

import shutil
import subprocess
import sys
from contextlib import chdir

from . import DOCS, ROOT
from .links import faults_of
from .notebook import write_notebook
from .snippets import with_pictures, with_titles

PAGES, SITE = ROOT / "build/docs", ROOT / "site"  # as zensical.toml has them


def prepare_pages() -> None:
    """Copy the pages, and add what only running their code can give."""
    shutil.rmtree(PAGES, ignore_errors=True)
    shutil.copytree(DOCS, PAGES, ignore=shutil.ignore_patterns("tools"))
    for page in PAGES.rglob("*.md"):
        page.write_text(with_titles(page.read_text("utf-8")), "utf-8")
    gallery = PAGES / "tutorials/gallery.md"
    with chdir(gallery.parent):
        gallery.write_text(with_pictures(gallery.read_text("utf-8")), "utf-8")
    write_notebook(ROOT / "studies/examples/one_section.py", PAGES / "tutorials/notebook.md")


def build_site() -> None:
    shutil.rmtree(SITE, ignore_errors=True)
    command = [sys.executable, "-m", "zensical", "build", "--strict", "--clean"]
    subprocess.run(command, cwd=ROOT, check=True)
    # Only a server at a known address can use this page.
    (SITE / "404.html").unlink(missing_ok=True)


if __name__ == "__main__":
    prepare_pages()
    build_site()
    if faults := list(faults_of(SITE)):
        sys.exit("\n".join(faults))
    print(f"Written: {SITE / 'index.html'}")

"""A script with cells, executed as a notebook and written as a page."""

import os
import re
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient
from nbconvert import MarkdownExporter
from traitlets.config import Config

# The theme styles only tables without a class of their own.
_PANDAS_STYLE = re.compile(r'<style scoped>.*?</style>| border="1" class="dataframe"', re.DOTALL)


def write_notebook(script: Path, page: Path) -> None:
    """Write `page` with its pictures, and beside it the executed notebook to download."""
    notebook = jupytext.read(script)
    # Cell 0 is the script's docstring.
    notebook.cells = [
        cell for cell in notebook.cells[1:] if "script" not in cell.metadata.get("tags", ())
    ]
    # The kernel then opens no network port. Windows has no other way than one.
    config = Config({"KernelManager": {"transport": "tcp" if os.name == "nt" else "ipc"}})
    NotebookClient(notebook, kernel_name="python3", record_timing=False, config=config).execute()
    download = page.with_suffix(".ipynb")
    nbformat.write(notebook, download)

    text, resources = MarkdownExporter().from_notebook_node(notebook, {"unique_key": page.stem})
    for name, picture in resources["outputs"].items():
        page.with_name(name).write_bytes(picture)
    title, rest = _PANDAS_STYLE.sub("", text).strip().split("\n", 1)
    page.write_text(f"{title}\n\n[Download this notebook]({download.name})\n{rest}\n", "utf-8")

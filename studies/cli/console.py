"""What the commands print. Users' text is never read as markup."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import Progress
from rich.table import Table

from ..results.text.numbers import show
from ..study.toml_text import inline


class _Output(Console):
    def on_broken_pipe(self) -> None:
        """A reader such as `head` may leave early, and the files must still be written."""
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())


def _console() -> Console:
    console = _Output(markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = 200
    return console


def say(*lines: str) -> None:
    _console().print("\n".join(lines), soft_wrap=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}")


def print_table(
    rows: Iterable[Mapping[str, Any]], headings: Mapping[str, str] | None = None
) -> None:
    """A column is headed by its name, unless `headings` has it. Empty columns are left out."""
    rows = list(rows)
    cells = {name: [show(row[name], name) for row in rows] for name in rows[0]}
    cells = {name: texts for name, texts in cells.items() if set(texts) - {"–", ""}}
    table, console = Table(box=box.SIMPLE_HEAD, pad_edge=False), _console()
    titles = {name: name.replace("_", " ") for name in cells} | dict(headings or {})
    is_tight = sum(len(titles[name]) + 3 for name in cells) > console.width
    for name in cells:
        wordy = any(isinstance(row[name], str) for row in rows)
        heading = titles[name]
        if is_tight:  # a word to a line, or rich would break them anywhere
            heading = "\n".join(heading.replace("-", "- ").split())
        table.add_column(heading, justify="left" if wordy else "right", overflow="fold")
    for texts in zip(*cells.values(), strict=True):
        table.add_row(*texts)
    console.print(table)


def inline_table(parameters: Mapping[str, Any]) -> str:
    """A variable's parameters as TOML, to paste into a study."""
    return inline(parameters, digits=7)


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    console = Console(stderr=True)
    if not console.is_terminal:  # even a disabled bar leaves an empty line in a log
        yield lambda done, total: None
        return
    with Progress(console=console, transient=True) as bar:
        task = bar.add_task("Computing", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)

"""`sandboil init` and `demo`."""

import json
from pathlib import Path

from ...errors import StudyError
from ...files.output.folder import write_files
from ..console import say
from .blank_workbook import blank_workbook

_EXAMPLES = Path(__file__).parents[2] / "examples"


def _with_workbook(file: Path) -> dict[str, bytes]:
    """A study of this name and the workbook that it reads, by their names."""
    workbook = f"{file.stem}.xlsx"
    if workbook.casefold() == file.name.casefold():
        raise StudyError(f"{file}: names the study, not its workbook; end it with .toml")
    study = (_EXAMPLES / "workbook_template.toml").read_text(encoding="utf-8")
    study = study.replace('"WORKBOOK"', json.dumps(workbook, ensure_ascii=False))
    return {file.name: study.encode(), workbook: blank_workbook()}


def write_template(path: Path, *, with_workbook: bool = False) -> None:
    file = path / "study.toml" if path.is_dir() or not path.suffix else path
    if with_workbook:
        files = _with_workbook(file)
    else:
        files = {file.name: (_EXAMPLES / "template.toml").read_bytes()}
    paths = [file.parent / name for name in files]
    if taken := [each for each in paths if each.exists()]:
        raise StudyError(*(f"{each}: exists already; choose another name" for each in taken))
    write_files(file.parent, files)
    say(
        f"Written: {', '.join(map(str, paths))}",
        f"Fill in your own values, then run: sandboil run {file}",
    )


def run_demo(out: Path) -> None:
    from .assess import assess, conclude, load

    result = assess(load(_EXAMPLES / "demo" / "study.toml", None), out, with_plan=True)
    copies = {file.name: file for file in (_EXAMPLES / "demo").iterdir() if file.is_file()}
    # A copy that the user has edited stays as it is.
    new = {
        name: f.read_bytes() for name, f in copies.items() if not (out / "study" / name).exists()
    }
    write_files(out / "study", new)
    say(f"The study's files, to try changes on: {out / 'study'}")
    conclude(result)

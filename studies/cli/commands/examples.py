"""`sandboil init` and `demo`."""

from pathlib import Path

from ...errors import StudyError
from ...files.output.folder import write_files
from ..console import say

_EXAMPLES = Path(__file__).parents[2] / "examples"


def write_template(path: Path) -> None:
    file = path / "study.toml" if path.is_dir() or not path.suffix else path
    if file.exists():
        raise StudyError(f"{file}: exists already; choose another name")
    write_files(file.parent, {file.name: (_EXAMPLES / "template.toml").read_bytes()})
    say(f"Written: {file}", f"Fill in your own values, then run: sandboil run {file}")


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

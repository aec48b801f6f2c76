"""Options that take one value and are given twice. The parser alone keeps the last in silence."""

from collections import Counter
from typing import Any

import typer
from typer.core import TyperCommand

from ..errors import StudyError

_OF_RUN = "--out --model --method --seed --workers --scheduler --map"
# The options of 1.1.0, by command. Scripts may rely on the last value, so these only warn.
_RELEASED = {
    "demo": "--out",
    "import": "--out",
    "check": "--model --method",
    "run": _OF_RUN,
    "plan": _OF_RUN,
    "report": "--out --map",
    "solve": "--section --scenario --out",
    "fit": "--distribution --column --unit --year-start --date-column --station --missing "
    "--sheet --out",
    "soil": "--target --sheet",
}


def warn_of_repeat(option: str, last: object) -> None:
    typer.echo(f"Warning: {option} is given more than once, and only the last is used: {last}")


class SingleValues(TyperCommand):
    """A command that refuses a second value for an option that takes one."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        given = list(args)  # the parser empties its list
        rest = super().parse_args(ctx, args)
        values, _, order = self.make_parser(ctx).parse_args(given)
        problems = []
        for each in (each for each, count in Counter(order).items() if count > 1):
            if each.multiple or getattr(each, "is_flag", False):
                continue
            if (option := each.opts[0]) in _RELEASED.get(str(self.name), "").split():
                warn_of_repeat(option, values[str(each.name)])
            else:
                advice = "keep one" + ", or merge the files into one" * (each.metavar == "FILE")
                problems.append(f"{option}: is given more than once, but takes one value; {advice}")
        if problems:
            raise StudyError(*problems)
        return rest

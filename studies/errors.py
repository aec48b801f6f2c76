"""Bad input, gathered so that the user sees every problem at once."""

from collections.abc import Iterator
from contextlib import contextmanager

_MOST_SHOWN = 100


class StudyError(ValueError):
    """Bad input. Each of `problems` names the file, the place and the fix."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        hidden = len(self.problems) - _MOST_SHOWN
        more = [f"... and {hidden} more"] if hidden > 0 else []
        return "\n".join([*self.problems[:_MOST_SHOWN], *more])


class Problems:
    def __init__(self) -> None:
        self._found: dict[str, None] = {}
        self.count = 0  # repeats included, so that a step can tell whether it added any

    def add(self, place: str, message: str) -> None:
        self._record(f"{place}: {message}")

    def _record(self, problem: str) -> None:
        self._found[problem] = None
        self.count += 1

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Note a ValueError as a problem at this place, and carry on after the block."""
        try:
            yield
        except StudyError as error:
            for problem in error.problems:
                self._record(problem)
        except ValueError as error:
            self.add(place, str(error))
        except ArithmeticError:
            self.add(place, "a number is too large or too small to compute with")

    def raise_if_any(self) -> None:
        if self._found:
            raise StudyError(*self._found)

"""Bad input, gathered so that the user sees every problem at once."""

from collections.abc import Iterator
from contextlib import contextmanager

from distributions.errors import ParameterError
from limitstates.errors import VariableError

from .errors import InputError, StudyError

# What each package raises for a bad value. Catch these, never ValueError: numpy raises that too.
BAD_INPUT = (InputError, ParameterError, VariableError)
_MOST_ALIKE = 3  # further places of one problem that are named


def _likewise(first: str, others: list[str]) -> str:
    """A phrase for the further places of a problem, without the file that they share."""
    if not others:
        return ""
    file = first.partition(", ")[0]
    named = "; ".join(place.removeprefix(f"{file}, ") for place in others[:_MOST_ALIKE])
    hidden = len(others) - _MOST_ALIKE
    return f" (likewise {named}{f' and {hidden} more' if hidden > 0 else ''})"


class Problems:
    """The problems found so far, each with its place."""

    def __init__(self) -> None:
        self._found: dict[str, None] = {}
        self._alike: dict[str, dict[str, None]] = {}  # the places, by their one message
        self.count = 0  # repeats included, so that a step can tell whether it added any

    def add(self, place: str, message: str) -> None:
        self._record(f"{place}: {message}")

    def add_alike(self, place: str, message: str) -> None:
        """Add a problem that many places may share. It is told once, and names the first few."""
        self._alike.setdefault(message, {})[place] = None
        self.count += 1

    def _record(self, problem: str) -> None:
        self._found[problem] = None
        self.count += 1

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Note bad input as a problem at this place, and carry on after the block."""
        try:
            yield
        except StudyError as error:
            for problem in error.problems:
                self._record(problem)
        except BAD_INPUT as error:
            self.add(place, str(error))
        except OverflowError:  # which takes an extreme number, unlike a division by zero
            self.add(place, "a number is too large or too small to compute with")

    def raise_if_any(self) -> None:
        shared = [
            f"{first}: {message}{_likewise(first, others)}"
            for message, (first, *others) in self._alike.items()
        ]
        if self._found or shared:
            raise StudyError(*self._found, *shared)

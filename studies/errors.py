"""The errors that are raised on purpose. Any other is a fault in our code, and is called so."""

import os

DEBUG_SWITCH = "SANDBOIL_DEBUG"  # in the environment, so that worker processes inherit it
_MOST_SHOWN = 100
_FAULT = "a fault in sandboil, not in the input"


class StudyError(ValueError):
    """Bad input.

    Attributes:
        problems: One message for each mistake, with the file, the place and the fix.

    Examples:
        >>> from studies import StudyError, load_study
        >>> try:
        ...     load_study("absent.toml")
        ... except StudyError as error:
        ...     print(len(error.problems))
        1
    """

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        hidden = len(self.problems) - _MOST_SHOWN
        more = [f"... and {hidden} more"] if hidden > 0 else []
        return "\n".join([*self.problems[:_MOST_SHOWN], *more])


class InputError(ValueError):
    """One bad value, with its fix. Whoever catches it adds the file and the place."""


class CalculationError(ValueError):
    """A calculation that found no answer for valid input, with the reason."""


def is_debugging() -> bool:
    """Whether a fault in our code should keep its traceback."""
    return bool(os.environ.get(DEBUG_SWITCH))


def describe_fault(error: BaseException) -> str:
    """An error that was not raised on purpose, as a phrase for the user."""
    if isinstance(error, MemoryError):
        return "the machine ran out of memory"
    return (
        f"{_FAULT} ({type(error).__name__}: {error}); run again with --debug and report its output"
    )


def is_fault(reason: str) -> bool:
    """Whether the reason that a result gives for a failure holds a phrase of `describe_fault`."""
    return _FAULT in reason

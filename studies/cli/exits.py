"""How a command ends: its exit status, and what it says of an error."""

import traceback
from enum import IntEnum

import typer

from ..errors import CalculationError, InputError, StudyError, describe_fault, is_debugging


class Status(IntEnum):
    COMPUTED = 0
    CALCULATION_FAILED = 1
    BAD_INPUT = 2
    FAULT = 3


def _problems(error: StudyError) -> str:
    count = len(error.problems)
    return f"{count} problem{'s' * (count > 1)} in the input:\n{error}"


def report_error(error: Exception) -> Status:
    """Say what stopped the command, and give the status to end with."""
    if isinstance(error, InputError):
        error = StudyError(str(error))
    if isinstance(error, StudyError):
        typer.echo(_problems(error), err=True)
        return Status.BAD_INPUT
    if is_debugging():
        traceback.print_exception(error)
    elif isinstance(error, CalculationError):
        typer.echo(f"The calculation failed: {error}", err=True)
    else:
        typer.echo(f"Stopped: {describe_fault(error)}.", err=True)
    no_answer = isinstance(error, CalculationError | MemoryError)
    return Status.CALCULATION_FAILED if no_answer else Status.FAULT

"""The sections of a project that are not imported, so that a few cannot block the others."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...errors import StudyError
from .notes import Notes

_CONSEQUENCE = (
    "The results say nothing of it, and the other sections get only their own share of the allowed "
    "probability."
)


def _sized(section: str, length: float) -> str:
    return f"{section} ({length:.0f} m)" if length > 0 else f"{section} (of unknown length)"


class LeftOut:
    """Gives each section that is left out a caveat, and keeps the faults that caused any."""

    def __init__(self, source: Path, notes: Notes) -> None:
        self._source, self._notes = source, notes
        self.faults: list[str] = []

    def because(self, reason: str, section: str, length: float) -> None:
        """Leave out a section that the other tool does not compute either."""
        sentence = f"A section is left out if {reason}. {_CONSEQUENCE}"
        self._notes.warn(sentence, f"section {_sized(section, length)}")

    def _without_folder(self, problem: str) -> str:
        """The problem as a report may show it, which names no folder of this machine."""
        problem = problem.replace(f"{self._source}, ", "").replace(f"{self._source}: ", "")
        folder = self._source.parent
        return problem.replace(f"{folder}{os.sep}", "") if folder.name else problem

    @contextmanager
    def if_faulty(self, section: str, length: float) -> Iterator[None]:
        """Leave out the whole section if the block finds bad input in it.

        Its other scenarios or exit points are not kept, as the faulty one may be the weakest.
        """
        try:
            yield
        except StudyError as error:
            self.faults += error.problems
            causes = ". ".join(map(self._without_folder, error.problems))
            self._notes.warn(
                f"Section {_sized(section, length)} is left out until you correct the project and "
                f"import it again. {_CONSEQUENCE} The cause is at {causes}."
            )

    def refuse_if_all(self, imported: int) -> None:
        """Raise the faults if they leave no section to import."""
        if self.faults and not imported:
            raise StudyError(*dict.fromkeys(self.faults))

"""Tables that a script's frames and distributions become. They exist in memory only."""

import csv
import io
from collections.abc import Container, Iterable, Sequence
from itertools import count
from typing import Any

from ...errors import StudyError
from ...problems import BAD_INPUT
from ..variables.shifting import stretched
from .distribution_keys import Keys, is_distribution, keys_of
from .plain_keys import refuse


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
    return text.getvalue().encode(errors="surrogatepass")


class MadeFiles:
    """Files that exist in memory only. `taken` has the user's own file names, in lower case."""

    def __init__(self, taken: Container[str]) -> None:
        self.contents: dict[str, bytes] = {}
        self._taken = taken
        self._keys: dict[int, tuple[Any, Keys]] = {}  # holding the object keeps its id its own

    def add(self, stem: str, data: bytes) -> str:
        names = (f"{stem}-{number}.csv" if number > 1 else f"{stem}.csv" for number in count(1))
        free = (n for n in names if n not in self._taken and self.contents.get(n, data) == data)
        self.contents[name := next(free)] = data
        return name

    def keys_of(self, value: Any, place: str, factor: float = 1.0) -> Keys:
        """The keys of a distribution whose numbers are `factor` of the variable's unit."""
        if not is_distribution(value):
            refuse(value, place)
        if id(value) not in self._keys:
            try:
                self._keys[id(value)] = value, keys_of(value)
            except BAD_INPUT as error:
                raise StudyError(f"{place}: {error}") from None
        keys = stretched(self._keys[id(value)][1], 0.0, factor)
        if "u" in keys:
            is_line = keys["distribution"] == "exceedance"
            header = ("beta", "level [m]") if is_line else ("u", "value")
            rows = zip(keys.pop("u").tolist(), keys.pop("values"), strict=True)
            keys["file"] = self.add(keys["distribution"], csv_bytes([header, *rows]))
        return keys

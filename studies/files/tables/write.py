"""A table as the CSV that a generated study reads."""

import csv
import io
from collections.abc import Sequence

Cells = dict[str, str | float | None]  # one row, by its headers


def csv_table(columns: Sequence[str], rows: Sequence[Cells]) -> bytes:
    """The rows under these headers, without the columns that are empty throughout."""
    filled = [name for name in columns if any(row.get(name) not in (None, "") for row in rows)]
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(filled)
    for row in rows:
        cells = (row.get(name) for name in filled)
        writer.writerow(f"{cell:.10g}" if isinstance(cell, float) else cell for cell in cells)
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark

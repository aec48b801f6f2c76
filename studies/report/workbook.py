"""The xlsx workbook: a sheet for each table."""

import io
from collections.abc import Mapping

import pandas as pd


def to_xlsx(frames: Mapping[str, pd.DataFrame]) -> bytes:
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer, engine="xlsxwriter") as writer:
        scientific = writer.book.add_format({"num_format": "0.00E+00"})
        for name, frame in frames.items():
            sheet = writer.book.add_worksheet(name)
            # Left alone, the engine makes formulas and links of text that looks like one.
            sheet.add_write_handler(str, lambda s, *cell: s.write_string(*cell) if cell[2] else 0)
            frame.to_excel(writer, sheet_name=name, index=False, freeze_panes=(1, 0))
            for index, column in enumerate(frame):
                longest = max(
                    len(v) if isinstance(v, str) else 10 for v in (column, *frame[column])
                )
                style = scientific if "pf" in column.split("_") else None
                sheet.set_column(index, index, min(longest, 70) + 2, style)
    return buffer.getvalue()

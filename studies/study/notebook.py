"""The table that a notebook shows for a study."""

from collections.abc import Iterable, Sequence
from html import escape


def captioned_table(
    caption: str, header: Sequence[str], rows: Iterable[Sequence[object]], notes: Iterable[str]
) -> str:
    def line(tag: str, cells: Iterable[object]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return (
        f"<table><caption>{escape(caption)}</caption><thead>{line('th', header)}</thead>"
        f"<tbody>{body}</tbody></table>" + "".join(f"<p>{escape(note)}</p>" for note in notes)
    )

"""The check of the built site, which also sees the links that the theme and the API pages add."""

from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit


class _Page(HTMLParser):
    """A page's anchors, and each address in it with the tag that holds it."""

    def __init__(self, file: Path) -> None:
        super().__init__()
        self.anchors: set[str | None] = set()
        self.addresses: set[tuple[str, str]] = set()
        self.feed(file.read_text("utf-8"))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.anchors.add(dict(attrs).get("id"))
        self.addresses |= {(tag, text) for key, text in attrs if key in ("href", "src") and text}


def faults_of(site: Path) -> Iterator[str]:
    """Each link that leads nowhere, and each file that a page would load from another host."""
    site = site.resolve()
    pages = {file: _Page(file) for file in site.rglob("*.html")}
    for file, page in pages.items():
        for tag, address in sorted(page.addresses):
            parts, place = urlsplit(address), f"{file.relative_to(site)}: {address}"
            if parts.netloc:
                if tag != "a":
                    yield f"{place} is loaded from another host"
                continue
            target = (file.parent / unquote(parts.path)).resolve() if parts.path else file
            if not target.is_file():
                yield f"{place} does not exist"
            elif parts.fragment and unquote(parts.fragment) not in pages[target].anchors:
                yield f"{place} has no such anchor"

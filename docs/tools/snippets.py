"""The fenced blocks of a page. One that opens as "```toml file=NAME" is appended to that file."""

import re
from pathlib import Path

BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
_SAVED = re.compile(r'savefig\("([^"]+)"')


def with_titles(page: str) -> str:
    """The page with the name of its file above each block that has one."""
    written = set()

    def titled(block: re.Match[str]) -> str:
        language, file, body = block.groups()
        if not file:
            return block[0]
        title = f"Add to {file}" if file in written else file
        written.add(file)
        return f'```{language} title="{title}"\n{body}```'

    return BLOCK.sub(titled, page)


def with_pictures(page: str) -> str:
    """Run the page's Python in the working folder, and show under each block what it saved."""
    names: dict[str, object] = {}

    def illustrated(block: re.Match[str]) -> str:
        exec(block[3], names)
        heading = re.findall(r"(?m)^## (.*)", page[: block.start()])[-1]
        pictures = [Path(file) for file in _SAVED.findall(block[3])]
        return block[0] + "".join(f"\n\n![{heading}]({file})" for file in pictures)

    return BLOCK.sub(illustrated, page)

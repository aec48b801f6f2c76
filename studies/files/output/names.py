"""File names that mean the same on every system, and stay inside their folder."""

import re

# Windows reads these as drives, folders and wildcards, and drops a name's last dot or space.
_NOT_PLAIN = re.compile(r'[\\:*?"<>|\x00-\x1f\x85\u2028\u2029]|[. ]$')


def is_plain_name(name: str) -> bool:
    """Whether this relative path, with "/" between its parts, can be written anywhere."""
    return all(part and not _NOT_PLAIN.search(part) for part in name.split("/"))


def plain_name(name: str) -> str:
    """A file's name with a code such as %3F for each character that is not plain."""
    return _NOT_PLAIN.sub(lambda found: f"%{ord(found[0]):02X}", name)

"""Versions of installed packages, for the record of a run."""

from importlib import metadata


def version_of(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"

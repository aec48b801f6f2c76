"""The stretch after the works, as a study of its own."""

from ..study.study import Study


def reinforced_files(study: Study) -> dict[str, str]:
    return {}

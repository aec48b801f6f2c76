from types import SimpleNamespace

import pytest

from studies import StudyError, load_study, plan_study, write_results
from tests.studies.helpers import DEMO


@pytest.fixture
def write(tmp_path):
    """Writes a study, and files beside it named by keywords such as `sections_csv`."""

    def write(text, **files):
        for name, content in files.items():
            data = content if isinstance(content, bytes) else content.encode()
            (tmp_path / ".".join(name.rsplit("_", 1))).write_bytes(data)
        (tmp_path / "study.toml").write_text(text, encoding="utf-8")
        return tmp_path / "study.toml"

    return write


@pytest.fixture
def refusal(write):
    def refusal(text, **files):
        with pytest.raises(StudyError) as caught:
            load_study(write(text, **files))
        return str(caught.value)

    return refusal


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    result, folder = plan_study(load_study(DEMO / "study.toml")), tmp_path_factory.mktemp("demo")
    write_results(result, folder)
    return SimpleNamespace(result=result, folder=folder)

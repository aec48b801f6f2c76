import shutil
from types import SimpleNamespace

import pytest

from studies import StudyError, load_study, plan_study, write_results
from tests.studies.helpers import DEMO, replaced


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


@pytest.fixture
def trajectory(shared, tmp_path):
    """A copy of the study of 38-1, with keys before it, tables after it and changed variables."""

    def trajectory(before="", after="", **variables):
        source = shared / "data/trajectory-38-1/study"
        for table in source.glob("*.csv"):
            shutil.copyfile(table, tmp_path / table.name)
        text = replaced((source / "study.toml").read_text(), **variables)
        (tmp_path / "study.toml").write_text(f"{before}\n{text}\n{after}")
        return tmp_path / "study.toml"

    return trajectory

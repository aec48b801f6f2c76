from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from studies.cli.app import main
from studies.cli.exits import Status
from studies.errors import DEBUG_SWITCH

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """Real public files, which may not be redistributed with the project."""
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs the real data files in ../shared/data; see docs/reference/real-data.md")
    return folder


@pytest.fixture
def sandboil(capsys, monkeypatch, tmp_path):
    """Runs the command in this process, where a fault that is not `planted` fails the test."""
    monkeypatch.setenv(DEBUG_SWITCH, "")
    monkeypatch.chdir(tmp_path)

    def run(*arguments, planted=False):
        monkeypatch.setattr("sys.argv", ["sandboil", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        assert planted or stop.value.code != Status.FAULT, out + err
        return SimpleNamespace(status=stop.value.code or 0, out=out, err=err)

    return run

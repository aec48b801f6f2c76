"""A folder holds all of a run's files or none, whatever stops the writing."""

import errno
import itertools
import json
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

from studies import StudyError, load_results, write_results
from studies.files.output import lock
from studies.files.output.folder import check_writable, read_written, write_files
from studies.results.storage import to_json
from tests.problems import FIXTURES

OLD = dict.fromkeys(["results.json", "report.html", "plots/a.png", "gone/deep/b.csv"], b"old")
NEW = dict.fromkeys(["results.json", "report.html", "plots/a.png", "more/deep/c.toml"], b"new")
STORED = FIXTURES / "format-1"
# Every call by which the writing changes the disk.
CHANGES = [(os, name) for name in ("open", "mkdir", "rmdir", "unlink")]
CHANGES += [(Path, "replace"), (Path, "write_bytes")]

needs_fork = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and POSIX signals")
pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


def tree(folder):
    """Hidden files and empty folders too."""
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


def run_in(folder, files):
    write_files(folder, files, replaces_run=True)
    return folder


@pytest.fixture
def whole(tmp_path):
    return [tree(run_in(tmp_path / name, files)) for name, files in (("old", OLD), ("new", NEW))]


@contextmanager
def at_step(step, event):
    """Calls `event` just before that change to the disk."""
    steps = itertools.count()

    def counted(change):
        def call(*arguments, **options):
            if next(steps) == step:
                event()
            return change(*arguments, **options)

        return call

    with pytest.MonkeyPatch.context() as patch:
        for owner, name in CHANGES:
            patch.setattr(owner, name, counted(getattr(owner, name)))
        yield steps


def stopped(step, stop, action, *arguments):
    """Whether a process that signals itself at this step of the action got that far."""

    def child():
        signal.signal(signal.SIGINT, lambda *_: sys.exit(130))
        with at_step(step, lambda: os.kill(os.getpid(), stop)):
            action(*arguments)

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join()
    assert process.exitcode in (0, 130, -stop)
    return process.exitcode != 0


def each_stop(tmp_path, stop):
    for step in itertools.count():
        folder = run_in(tmp_path / f"step-{step}", OLD)
        if not stopped(step, stop, run_in, folder, NEW):
            assert step > 20
            return
        yield folder


def read(folder):
    return read_written(folder / "results.json", 100)


@needs_fork
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_at_any_step_leaves_one_whole_run(tmp_path, whole, stop):
    for folder in each_stop(tmp_path, getattr(signal, stop)):
        assert tree(folder) in whole


@needs_fork
def test_the_next_command_recovers_from_a_kill_at_any_step(tmp_path, whole):
    found = set()
    for folder in each_stop(tmp_path, signal.SIGKILL):
        visible = {data for name, data in tree(folder).items() if data and name[0] != "."}
        assert len(visible) <= 1  # even now, old and new do not stand together
        checked, written = (shutil.copytree(folder, Path(f"{folder}-{c}")) for c in "ab")
        found.add(results := read(folder))
        assert tree(folder) == whole[results == b"new"]
        check_writable(checked)
        assert tree(checked) == tree(folder)
        assert tree(run_in(written, OLD)) == whole[0]
    assert found == {b"old", b"new"}


@pytest.fixture
def half_written(tmp_path):
    folders = each_stop(tmp_path, signal.SIGKILL)
    return next(folder for folder in folders if not (folder / "results.json").exists())


@needs_fork
def test_a_recovery_may_be_killed_too(tmp_path, whole, half_written):
    for step in itertools.count():
        folder = shutil.copytree(half_written, tmp_path / f"again-{step}")
        killed = stopped(step, signal.SIGKILL, read, folder)
        assert (read(folder), tree(folder)) == (b"new", whole[1])
        if not killed:
            break
    assert step > 10


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "disk full"), KeyboardInterrupt()])
def test_an_error_at_any_step_leaves_one_whole_run(tmp_path, whole, error):
    def fail():
        raise error

    for step in itertools.count():
        folder, finished = run_in(tmp_path / f"step-{step}", OLD), True
        with at_step(step, fail) as steps:
            try:
                run_in(folder, NEW)
            except (StudyError, KeyboardInterrupt):
                finished = False
        results = read(folder)
        assert results == b"new" or not finished
        files = [{k: v for k, v in each.items() if v} for each in (tree(folder), *whole)]
        assert files[0] == files[1 + (results == b"new")]
        if next(steps) <= step:
            break
    assert step > 20


def keep_writing(folder, mark):
    files = dict.fromkeys(["results.json", *(f"plots/{mark}{n}" for n in range(5))], mark.encode())
    for _ in range(15):
        run_in(folder, files)
        assert len(read(folder)) == 1
        with lock.locked(folder):
            seen = [data for name, data in tree(folder).items() if data and name[0] != "."]
        assert seen == seen[:1] * 6


def test_threads_that_write_to_one_folder_take_turns(tmp_path):
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(keep_writing, [tmp_path] * 3, "abc"))
    assert {path.name for path in tmp_path.iterdir()} == {
        ".sandboil-files",
        "results.json",
        "plots",
    }


@needs_fork
def test_processes_that_write_to_one_folder_take_turns(tmp_path):
    with multiprocessing.get_context("fork").Pool(3) as pool:
        pool.starmap(keep_writing, [(tmp_path, mark) for mark in "abc"])
    assert {path.name for path in tmp_path.iterdir()} == {
        ".sandboil-files",
        "results.json",
        "plots",
    }


def test_the_wait_for_a_folder_ends(tmp_path, monkeypatch):
    monkeypatch.setattr(lock, "_WAIT_SECONDS", 0.1)
    with lock.locked(tmp_path), pytest.raises(StudyError, match="another sandboil"):
        run_in(tmp_path, NEW)
    assert tree(tmp_path) == {}


def refuse():
    raise PermissionError(errno.EROFS, "read-only file system")


def test_reading_changes_nothing_in_the_folder():
    with at_step(0, refuse) as steps:
        assert load_results(STORED).complete
    assert next(steps) == 0


@needs_fork
def test_a_read_only_folder_that_was_left_half_written(half_written):
    with at_step(0, refuse), pytest.raises(StudyError, match="stopped while writing"):
        read(half_written)
    (half_written / "results.json").write_bytes(b"whole")
    with at_step(0, refuse):
        assert read(half_written) == b"whole"


def test_lists_of_files_reach_nothing_outside_the_folder(tmp_path):
    (tmp_path / "mine.txt").write_text("mine")
    folder = run_in(tmp_path / "out", OLD)
    (folder / ".sandboil-files").write_text("../mine.txt\n\0")
    (folder / ".sandboil-writing").mkdir()
    journal = {"leaving": ["../mine.txt"], "arriving": []}
    (folder / ".sandboil-writing/journal.json").write_text(json.dumps(journal))
    run_in(folder, NEW)
    assert (tmp_path / "mine.txt").read_text() == "mine"


def test_a_study_of_the_user_is_not_overwritten(tmp_path):
    write_files(tmp_path, {"more/deep/c.toml": b"mine"})
    before = tree(tmp_path)
    with pytest.raises(StudyError, match="not from an earlier run"):
        run_in(tmp_path, NEW)
    assert tree(tmp_path) == before


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
def test_a_workbook_that_cannot_be_built_gives_a_message(tmp_path, monkeypatch):
    def full(*arguments, **options):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = tree(run_in(tmp_path, OLD))
    monkeypatch.setattr("xlsxwriter.workbook.Workbook._store_workbook", full)
    monkeypatch.setattr(tempfile, "mkstemp", full)
    with pytest.raises(StudyError, match=r"report\.xlsx cannot be written .*No space left"):
        write_results(load_results(STORED), tmp_path)
    assert tree(tmp_path) == before


@pytest.mark.parametrize("copies", [1, 201])
def test_stored_results_are_strict_json_and_lose_no_digit(tmp_path, copies):
    result = load_results(STORED)
    section = result.sections[0].model_copy(update={"name": "Dijk ë β", "pf": 1e-300 / 3})
    result = result.model_copy(update={"sections": (section,) * copies})
    write_results(result, tmp_path, report=False)
    assert load_results(tmp_path) == result
    provenance = result.provenance.model_copy(update={"settings": {"limit": float("inf")}})
    stored = json.loads(to_json(result.model_copy(update={"provenance": provenance})))
    assert stored["provenance"]["settings"] == {"limit": None}


@pytest.fixture(params=["ENOSYS", "ENOLCK", "EOPNOTSUPP"])
def no_locks(request, monkeypatch):
    def refuse(*arguments):
        raise OSError(getattr(errno, request.param), "no locks on this drive")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)


def test_writers_take_turns_on_a_drive_without_locks(whole, no_locks, tmp_path):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda files: run_in(tmp_path / "out", files), [OLD, NEW] * 4))
    assert tree(tmp_path / "out") in whole


def test_a_kill_does_not_block_a_drive_without_locks_for_ever(
    whole, no_locks, tmp_path, monkeypatch
):
    (tmp_path / "out" / lock._TURN).mkdir(parents=True)
    monkeypatch.setattr(lock, "_ABANDONED_SECONDS", 0.1)
    assert tree(run_in(tmp_path / "out", NEW)) == whole[1]

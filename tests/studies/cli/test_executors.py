"""Where the calculations run, and what happens when one is lost."""

import os
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from multiprocessing import active_children, get_context
from pathlib import Path

import pytest

from studies import load_results, load_study, run_study
from studies.assessment.tasks import run_tasks
from studies.cli.workers.choose import executor_for
from studies.cli.workers.processes import WorkerProcesses
from tests.studies.helpers import DEMO, PLAIN, SOIL, stored
from tests.studies.worker_tasks import die_at, die_while_sending, reason, square_slowly

STUDY = DEMO / "study.toml"


def test_threads_give_the_same_numbers_and_progress(demo):
    seen = []
    with ThreadPoolExecutor(3) as pool:
        result = run_study(load_study(STUDY), executor=pool, progress=lambda *at: seen.append(at))
    assert result.sections == demo.result.sections
    counts, totals = zip(*seen, strict=True)
    assert list(counts) == sorted(set(counts))
    assert set(totals) == {counts[-1]}


def test_worker_processes_give_the_same_numbers(demo, sandboil, tmp_path):
    assert (
        sandboil("run", STUDY, "--workers", 2, "--no-report", "--explain", "--out", "out").status
        == 0
    )
    assert stored(tmp_path / "out")["sections"] == stored(demo.folder)["sections"]


def test_a_large_study_uses_the_cores_unasked_with_the_same_numbers(write, tmp_path):
    """In a process of its own, as the tests' threads forbid a fork."""
    sections = (f"[[sections]]\nname = 'S{n}'\nlength = {100 + n}\n" for n in range(40))
    study = write(SOIL + "".join(sections))
    command = [
        sys.executable,
        "-m",
        "studies",
        "run",
        study,
        "--no-report",
        "--out",
        tmp_path / "o",
    ]
    subprocess.run(command, check=True, capture_output=True, cwd=Path(__file__).parents[3])
    assert (
        load_results(tmp_path / "o").sections
        == run_study(load_study(study), explain=False).sections
    )


def test_a_broken_pool_leaves_the_result_incomplete():
    with ProcessPoolExecutor(1, get_context("spawn"), os._exit, (1,)) as pool:
        result = run_study(load_study(STUDY), executor=pool)
    assert (result.complete, result.stretch.pf, result.stretch.verdict) == (
        False,
        None,
        "incomplete",
    )
    assert "worker was lost" in result.sections[0].scenarios[0].error


def test_a_killed_process_loses_nothing(capsys):
    def kill_one(done, total):
        if done == 2:
            min(set(active_children()) - others, key=lambda child: child.pid).kill()

    others = set(active_children())
    with executor_for(2, None) as executor:
        batches = [run_tasks(square_slowly, reason, range(12), executor, kill_one) for _ in "ab"]
    assert batches == [[n * n for n in range(12)]] * 2
    assert "A worker process died" in capsys.readouterr().out
    assert set(active_children()) <= others


def test_a_task_that_kills_every_process_fails_alone():
    with WorkerProcesses(2, int) as executor:
        outcomes = run_tasks(partial(die_at, 3), reason, range(8), executor, None)
    assert "the process died 3 times" in outcomes.pop(3)
    assert outcomes == [0, 1, 2, 4, 5, 6, 7]


def test_processes_that_cannot_start_are_not_tried_for_every_task():
    with WorkerProcesses(2, partial(os._exit, 1)) as executor:
        outcomes = run_tasks(abs, reason, range(50), executor, None)
    assert all("no process could be started" in outcome for outcome in outcomes)
    assert executor.deaths <= 6


PARENT = """
from studies.assessment.tasks import run_tasks
from studies.cli.workers.processes import WorkerProcesses
from tests.studies.worker_tasks import announce_and_sleep, reason
with WorkerProcesses(2, int) as executor:
    run_tasks(announce_and_sleep, reason, range(4), executor, None)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("stop", [2, 9, 15], ids=["SIGINT", "SIGKILL", "SIGTERM"])
def test_children_end_with_their_parent(stop, request):
    # A shell starts its background jobs with SIGINT ignored.
    script = f"import signal; signal.signal(2, signal.default_int_handler){PARENT}"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=request.config.rootpath, **pipes
    ) as p:
        assert [p.stdout.readline() for _ in "ab"] == [b"busy\n"] * 2
        p.send_signal(stop)
        # The children share the pipe, so it closes only when the last of them has ended.
        assert p.communicate(timeout=30)[0] == b""


STARTING = """
import os, signal, time
from multiprocessing import active_children
from studies.cli.workers.processes import WorkerProcesses
signal.signal(signal.SIGINT, signal.default_int_handler)
with WorkerProcesses(1, int) as executor:
    answer = executor.submit(abs, -1)
    while not answer.done():
        for child in active_children():
            os.kill(child.pid, signal.SIGINT)
        time.sleep(0.005)
    print(answer.result(), executor.deaths)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_does_not_reach_a_worker_that_is_starting(request):
    command = [sys.executable, "-c", STARTING]
    done = subprocess.run(command, cwd=request.config.rootpath, capture_output=True, check=False)
    assert (done.stdout.split(), done.stderr) == ([b"1", b"0"], b"")


def test_every_blas_gets_one_thread_unless_the_user_chose(monkeypatch, sandboil):
    monkeypatch.setattr(os, "environ", {"OPENBLAS_NUM_THREADS": "3"})
    sandboil("--version")
    names = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
    assert [os.environ[name] for name in names] == ["3", "1", "1"]


def test_more_than_61_workers_may_be_asked_for(sandboil, write):
    assert sandboil("run", write(PLAIN), "--workers", 64, "--no-report").status == 0


@pytest.fixture
def lone_worker(monkeypatch):
    distributed = pytest.importorskip("distributed", reason="needs the extra `cluster`")
    monkeypatch.setattr("studies.cli.workers.cluster._POLL_SECONDS", 0.05)
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=1, processes=False, protocol="tcp", **options) as local:
        yield local


def test_a_cluster_without_workers_stops_once_and_keeps_what_it_has(
    lone_worker, monkeypatch, capsys
):
    def leave(done, total):
        if done == 3:
            lone_worker.scale(0)

    with executor_for(None, lone_worker.scheduler_address) as executor:
        monkeypatch.setattr("studies.cli.workers.cluster._WAIT_SECONDS", 0.3)
        first = run_tasks(square_slowly, reason, range(100), executor, leave)
        second = run_tasks(square_slowly, reason, range(5), executor, None)
    kept = {n: outcome for n, outcome in enumerate(first) if not isinstance(outcome, str)}
    assert 3 <= len(kept) < 100
    assert kept == {n: n * n for n in kept}
    assert all("no workers for 0.3 s" in outcome for outcome in second)
    said = capsys.readouterr().out
    assert (said.count("Waiting 0.3 s"), said.count("What was computed is kept")) == (1, 1)


def test_a_worker_that_comes_in_time_finishes_the_run(lone_worker, capsys):
    def leave_and_return(done, total):
        if done == 1:
            lone_worker.scale(0)
            for _ in range(600):
                if "last worker has left" in capsys.readouterr().out:
                    return lone_worker.scale(1)
                time.sleep(0.05)
            pytest.fail("the run did not say that its last worker had left")
        return None

    with executor_for(None, lone_worker.scheduler_address) as executor:
        outcomes = run_tasks(square_slowly, reason, range(20), executor, leave_and_return)
    assert outcomes == [n * n for n in range(20)]


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed", reason="needs the extra `cluster`")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **options) as local, local.get_client() as client:
        yield client


def test_a_cluster_survives_a_killed_worker(demo, cluster, sandboil, tmp_path):
    victim = min(cluster.run(os.getpid).values())

    def kill_one(done, total):
        if done == 1:
            os.kill(victim, 9)

    executor = cluster.get_executor(pure=False)
    result = run_study(load_study(STUDY), executor=executor, progress=kill_one)
    assert result.sections == demo.result.sections
    address = cluster.scheduler.address
    assert (
        sandboil(
            "run", STUDY, "--scheduler", address, "--no-report", "--explain", "--out", "out"
        ).status
        == 0
    )
    assert stored(tmp_path / "out")["sections"] == stored(demo.folder)["sections"]
    assert victim not in cluster.run(os.getpid).values()


@pytest.mark.skipif(sys.platform != "linux", reason="forks only there")
def test_a_killed_fork_loses_nothing():
    script = """
from multiprocessing import active_children
from studies.assessment.tasks import run_tasks
from studies.cli.workers.processes import WorkerProcesses
from tests.studies.worker_tasks import reason, square_slowly

def kill_one(done, total):
    if done == 2:
        active_children()[0].kill()

with WorkerProcesses(2, int, fork=True) as pool:
    print(run_tasks(square_slowly, reason, range(12), pool, kill_one), pool.deaths)
"""
    out = subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parents[3])
    assert out.decode().strip() == f"{[n * n for n in range(12)]} 1"


@pytest.mark.skipif(sys.platform == "win32", reason="its pipes keep messages whole")
def test_a_worker_that_dies_while_it_sends_leaves_nobody_waiting():
    with WorkerProcesses(1, int) as pool:
        (outcome,) = run_tasks(die_while_sending, reason, [0], pool, None)
    assert "died 3 times" in outcome

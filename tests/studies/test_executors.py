"""Where the calculations run, and what happens when one is lost."""

import os
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

from studies import load_study, run_study
from tests.studies.helpers import DEMO, stored

STUDY = DEMO / "study.toml"


def test_threads_give_the_same_numbers_and_progress(demo):
    seen = []
    with ThreadPoolExecutor(3) as pool:
        result = run_study(load_study(STUDY), executor=pool, progress=lambda *at: seen.append(at))
    assert result.sections == demo.result.sections
    assert seen == [(done, 7) for done in range(1, 8)]


def test_worker_processes_give_the_same_numbers(demo, sandboil, tmp_path):
    assert (
        sandboil("run", STUDY, "--workers", 2, "--no-report", "--explain", "--out", "out").status
        == 0
    )
    assert stored(tmp_path / "out")["sections"] == stored(demo.folder)["sections"]


def test_a_broken_pool_leaves_the_result_incomplete():
    with ProcessPoolExecutor(1, get_context("spawn"), os._exit, (1,)) as pool:
        result = run_study(load_study(STUDY), executor=pool)
    assert (result.complete, result.stretch.pf, result.stretch.verdict) == (
        False,
        None,
        "incomplete",
    )
    assert "worker was lost" in result.sections[0].scenarios[0].error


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

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from gridproof import InputError, search
from gridproof.searching.running import planner

CLEAN = {"algorithm": "oriented", "size": (5, 5), "min_size": (3, 3), "maximize": "rounds"}
RUNS = 100
NERVOUS = f"{Path(__file__).parents[1] / 'exhaustive' / 'own_code.py'}:Nervous"


@pytest.fixture(scope="module")
def expected():
    return search(**CLEAN, runs=RUNS, workers=1)


@pytest.fixture
def small_batches(monkeypatch):
    """So that a short search goes through many rounds of guidance."""
    monkeypatch.setattr(planner, "_BATCH_WORK", 300)


@pytest.mark.usefixtures("small_batches")
def test_the_seed_decides_the_runs_and_the_workers_do_not():
    one, three = (search(**CLEAN, runs=60, workers=workers) for workers in (1, 3))
    assert one == three and one.runs == 60
    assert search(**CLEAN, runs=60, workers=1, seed=1) != one


@pytest.mark.usefixtures("small_batches")
def test_the_first_find_does_not_depend_on_the_workers():
    options = {"algorithm": "unoriented", "without": ["collect-lone"], "size": (3, 3), "seed": 5}
    one, three = (search(**options, runs=200, shrink=False, workers=workers) for workers in (1, 3))
    assert one == three and one.found


def test_a_checkpoint_serves_no_other_search(tmp_path):
    search(**CLEAN, runs=2, workers=1, checkpoint=tmp_path / "kept")
    with pytest.raises(InputError, match=r"another search.*seed"):
        search(**CLEAN, runs=2, workers=1, checkpoint=tmp_path / "kept", seed=1)


def start(checkpoint):
    """A search in a process group of its own, once it has saved a shard."""
    options = f"--algorithm oriented --size 5x5 --min-size 3x3 --maximize rounds --runs {RUNS}"
    command = [sys.executable, "-m", "gridproof", "search", "--workers", "1", *options.split()]
    process = subprocess.Popen(
        [*command, "--checkpoint", checkpoint],
        cwd=checkpoint.parent,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and len(saved(checkpoint)) < 1:
        time.sleep(0.005)
    return process


def saved(checkpoint):
    return checkpoint.read_text().splitlines()[1:] if checkpoint.exists() else []


def test_ctrl_c_keeps_the_work_and_a_resumed_search_gives_the_same_answer(tmp_path, expected):
    checkpoint = tmp_path / "kept"
    process = start(checkpoint)
    os.killpg(process.pid, signal.SIGINT)
    out, err = process.communicate(timeout=120)
    assert (process.returncode, err) == (130, "")
    assert "Stopped early: interrupted" in out
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
    before = saved(checkpoint)
    assert search(**CLEAN, runs=RUNS, workers=2, checkpoint=checkpoint) == expected
    assert before and set(before) < set(saved(checkpoint))


@pytest.mark.skipif(sys.platform != "linux", reason="finds the worker through /proc")
def test_a_killed_worker_loses_nothing(tmp_path, expected):
    process = start(tmp_path / "kept")
    [worker] = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    os.kill(int(worker), signal.SIGKILL)
    out, _ = process.communicate(timeout=120)
    assert process.returncode == 0 and expected.summary in out


def test_a_cluster_runs_the_users_file_and_gives_the_same_answer():
    distributed = pytest.importorskip("distributed")
    options = {"algorithm": NERVOUS, "size": (3, 2), "seed": 1, "shrink": False}
    loopback = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **loopback) as cluster:
        remote = search(**options, runs=500, scheduler=cluster.scheduler_address)
    assert remote.found and remote == search(**options, runs=500, workers=1)

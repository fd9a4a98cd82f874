"""Workers serve scripts, notebooks and other pools, whether they are forked or spawned."""

import os
import subprocess
import sys
import threading
from functools import partial

import pytest

from gridproof.workers import process
from gridproof.workers.local import LocalPool
from gridproof.workers.pool import REFUSED
from gridproof.workers.process import FORKS, START_METHOD

# It has no main guard, and its classes cannot be imported, just as in a notebook.
SCRIPT = """
import functools, multiprocessing
from dataclasses import dataclass
import gridproof, rules
from gridproof.parts import halt

multiprocessing.set_start_method("spawn")
rules.HASTY = True
calls = 0

@dataclass(frozen=True)
class Settled:
    round: int

@functools.cache
def settled(round):
    return Settled(round) if round < 2 else settled(1)

class Hasty:
    def step(self, view):
        return [halt(p.ids, settled(view.round)) for p in view.active if rules.HASTY]

class Counting:
    def step(self, view):
        global calls
        calls += 1
        return [halt(p.ids, calls > 10**9) for p in view.active]

limits = {"size": (2, 2), "workers": 1}
print(gridproof.search(algorithm=Hasty, runs=9, shrink=False, **limits).violation.invariant)
try:
    gridproof.search(algorithm=Counting, robots=1, exhaustive=True, **limits)
except gridproof.InputError as error:
    print("reads calls" in str(error))
"""
IN_A_POOL = """
import multiprocessing, sys, gridproof

def verdict(seed):
    return gridproof.search(algorithm="oriented", size=(2, 2), runs=2, seed=seed).verdict

if __name__ == "__main__":
    with multiprocessing.get_context(sys.argv[1]).Pool(1) as pool:
        print(*pool.map(verdict, [1]))
"""


def printed_by(script, folder, *words):
    (folder / "script.py").write_text(script)
    command = [sys.executable, "script.py", *words]
    ended = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert not ended.stderr
    return ended.stdout.split()


def test_a_script_needs_no_main_guard_and_its_classes_arrive_as_they_are(tmp_path):
    (tmp_path / "rules.py").write_text("HASTY = False")
    assert printed_by(SCRIPT, tmp_path) == ["dispersion", "True"]


@pytest.mark.parametrize("method", ["spawn", *["fork"] * FORKS])
def test_a_search_runs_inside_another_pool(tmp_path, method):
    assert printed_by(IN_A_POOL, tmp_path, method) == ["tested"]


@pytest.fixture
def beside_a_thread(monkeypatch):
    monkeypatch.delenv(START_METHOD)
    thread = threading.Thread(target=(stop := threading.Event()).wait)
    thread.start()
    yield
    stop.set()
    thread.join()


def outcome_of(task):
    with LocalPool(1) as pool:
        pool.submit(0, task)
        return pool.next_outcome()


@pytest.mark.usefixtures("beside_a_thread")
def test_a_process_with_threads_is_not_forked(monkeypatch):
    monkeypatch.delattr(os, "fork", raising=False)
    assert outcome_of(lambda: 7).value == 7


class Brittle:
    def __reduce__(self):
        return divmod, (1, 0)


@pytest.mark.skipif(not FORKS, reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*use of fork")
@pytest.mark.usefixtures("beside_a_thread")
@pytest.mark.parametrize("cargo", [threading.Lock, Brittle])
def test_unless_the_work_can_get_there_in_no_other_way(cargo):
    assert outcome_of(partial(bool, cargo())).value is True


def test_work_that_cannot_be_unpacked_names_the_cause(monkeypatch):
    monkeypatch.setenv(START_METHOD, "spawn")
    outcome = outcome_of(partial(bool, Brittle()))
    assert outcome.status == REFUSED and "ZeroDivisionError" in outcome.error


def test_a_spawned_worker_refuses_code_that_has_changed(monkeypatch):
    monkeypatch.setenv(START_METHOD, "spawn")
    monkeypatch.setattr(process, "fingerprint", lambda: "older")
    assert outcome_of(os.getpid).status == REFUSED


def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        pool = LocalPool(200)
    assert pool.workers == 60

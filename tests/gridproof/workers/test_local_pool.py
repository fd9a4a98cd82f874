import multiprocessing
import os
import signal
import threading
import time
from functools import partial

import pytest

from gridproof.errors import InputError
from gridproof.workers.local import LocalPool
from gridproof.workers.pool import DONE, FAILED, LOST, REFUSED, TIMEOUT
from gridproof.workers.process import FORKS, START_METHOD


def test_outcomes_come_as_they_finish_and_tasks_can_be_added_meanwhile(chores, tmp_path):
    order = []
    with LocalPool(2) as pool:
        pool.submit("slow", partial(chores.after, tmp_path / "go", 1))
        pool.submit("quick", partial(abs, -2))
        for outcome in pool.outcomes():
            order.append((outcome.key, outcome.status, outcome.value))
            if outcome.key == "quick":
                pool.submit("added", partial(abs, -3))
            if outcome.key == "added":
                (tmp_path / "go").touch()
        assert pool.pending == 0
    assert order == [("quick", DONE, 2), ("added", DONE, 3), ("slow", DONE, 1)]
    assert not multiprocessing.active_children()


def test_a_time_limit_kills_the_worker_and_counts_from_the_start_of_the_task(chores):
    with LocalPool(1) as pool:
        pool.submit("pid", os.getpid)
        pool.submit("endless", partial(sum, range(10**15)), seconds=0.2)
        pool.submit("next", partial(abs, -1), seconds=60)
        pid, endless, following = pool.outcomes()
        assert chores.is_gone(pid.value)
    assert (endless.status, following.status) == (TIMEOUT, DONE)
    assert endless.seconds >= 0.2


def test_what_goes_wrong_in_a_task_is_an_outcome(chores):
    tasks = [partial(divmod, 1, 0), chores.refuse, chores.unsendable, chores.die, partial(abs, -1)]
    with LocalPool(1) as pool:
        for key, task in enumerate(tasks):
            pool.submit(key, task)
        outcomes = list(pool.outcomes())
    assert [outcome.status for outcome in outcomes] == [FAILED, REFUSED, FAILED, LOST, DONE]
    assert outcomes[0].error.startswith("ZeroDivisionError")
    assert outcomes[1].error == "no such file"


def test_the_task_of_a_killed_worker_is_retried(chores, tmp_path):
    with LocalPool(1) as pool:
        pool.submit(0, partial(chores.die_once, tmp_path / "died", partial(abs, -7)))
        assert [outcome.value for outcome in pool.outcomes()] == [7]
    assert (tmp_path / "died").exists()


def test_a_worker_killed_between_tasks_is_replaced(chores):
    with LocalPool(1) as pool:
        pool.submit(0, os.getpid)
        first = pool.next_outcome().value
        os.kill(first, signal.SIGKILL)
        chores.wait_for(lambda: chores.is_gone(first))
        pool.submit(1, os.getpid)
        assert pool.next_outcome().value not in (first, None)


def test_the_parent_sleeps_while_it_waits(monkeypatch):
    wakings = []
    collect = LocalPool._collect
    monkeypatch.setattr(LocalPool, "_collect", lambda *given: wakings.append(collect(*given)))
    with LocalPool(1) as pool:
        pool.submit(0, partial(time.sleep, 0.3))
        assert pool.next_outcome().status == DONE
    assert len(wakings) == 1


def test_what_a_task_prints_stays_out_of_standard_output(capfd):
    with LocalPool(1) as pool:
        pool.submit(0, partial(print, "chatter", flush=True))
        pool.next_outcome()
    assert capfd.readouterr() == ("", "chatter\n")


@pytest.mark.skipif(not FORKS, reason="needs fork")
def test_a_task_that_cannot_be_pickled_is_inherited():
    with LocalPool(1) as pool:
        for number in (2, 3):
            pool.submit(number, lambda number=number: -number)
        assert [outcome.value for outcome in pool.outcomes()] == [-2, -3]
        assert len(multiprocessing.active_children()) == 1


def test_bad_use_is_refused(monkeypatch):
    monkeypatch.setenv(START_METHOD, "spawn")
    with pytest.raises(InputError, match="workers: must be from 1"):
        LocalPool(0)
    with LocalPool(1) as pool, pytest.raises(InputError, match="cannot send the work"):
        pool.submit(0, threading.Lock().locked)

"""A pool of worker processes on this machine.

The standard library's pools can neither end one task nor survive a killed worker.
"""

import errno
import math
import os
import pickle
import sys
import time
from collections import deque
from collections.abc import Hashable, Iterator
from contextlib import ExitStack, nullcontext, suppress
from multiprocessing.connection import wait
from typing import Self

from attrs import define, evolve

from gridproof.errors import InputError
from gridproof.signals import termination_as_interrupt, uninterrupted
from gridproof.workers.pool import LOST, REFUSED, TIMEOUT, UNREADABLE, Outcome, Task
from gridproof.workers.process import Forked, Spawned, Worker, may_fork, should_fork

ATTEMPTS = 3
MAX_WORKERS = 256
_MOST_ON_WINDOWS = 60
"""It cannot wait for many more pipes at once."""
_LONGEST_WAIT = 3600.0


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), MAX_WORKERS)
    return min(os.cpu_count() or 1, MAX_WORKERS)


@define
class _Job:
    key: Hashable
    task: Task
    seconds: float
    packed: bytes = b""
    """Empty for a task that cannot be sent, which gets a fork of its own."""
    started: float = 0.0
    deaths: int = 0


class LocalPool:
    """Use it in a `with` block: SIGTERM then acts as Ctrl-C, and leaving kills every worker."""

    def __init__(self, workers: int | None = None) -> None:
        self.workers = available_cores() if workers is None else workers
        if not 1 <= self.workers <= MAX_WORKERS:
            raise InputError(f"workers: must be from 1 to {MAX_WORKERS}, found {workers}")
        if sys.platform == "win32":
            self.workers = min(self.workers, _MOST_ON_WINDOWS)
        self._forks = should_fork()
        self._alive: list[Worker] = []
        self._busy: dict[Worker, _Job] = {}
        self._waiting: deque[_Job] = deque()
        self._finished: deque[Outcome] = deque()
        self._exits = ExitStack()

    def __enter__(self) -> Self:
        self._exits.enter_context(termination_as_interrupt())
        return self

    def __exit__(self, *exception: object) -> None:
        with self._exits, uninterrupted():
            while self._alive:
                self._alive.pop().end()
            self._busy.clear()
            self._waiting.clear()

    @property
    def pending(self) -> int:
        """How many tasks have been submitted whose outcome has not been taken."""
        return len(self._waiting) + len(self._busy) + len(self._finished)

    def submit(self, key: Hashable, task: Task, seconds: float | None = None) -> None:
        """Queue a task. Its worker is killed `seconds` after the task starts."""
        job = _Job(key, task, math.inf if seconds is None else seconds)
        if self._forks:
            with suppress(pickle.PicklingError, AttributeError, TypeError):
                job.packed = pickle.dumps(task)
        else:
            from gridproof.workers.packing import pack

            with suppress(InputError) if may_fork() else nullcontext():
                job.packed = pack(task)
        self._waiting.append(job)
        self._hand_out()

    def outcomes(self) -> Iterator[Outcome]:
        """Every outcome as it comes, those of tasks submitted meanwhile too."""
        while (outcome := self.next_outcome()) is not None:
            yield outcome

    def next_outcome(self, timeout: float | None = None) -> Outcome | None:
        """Sleep until a task ends. None if none is pending, or after `timeout` seconds."""
        give_up = math.inf if timeout is None else time.monotonic() + timeout
        while self._busy and not self._finished:
            self._collect(give_up)
            self._hand_out()
            if time.monotonic() >= give_up:
                break
        return self._finished.popleft() if self._finished else None

    def _hand_out(self) -> None:
        while self._waiting and len(self._busy) < self.workers:
            job = self._waiting.popleft()
            worker = self._worker_for(job)
            self._busy[worker] = job
            job.started = time.monotonic()
            # If the worker has died, `_collect` finds its pipe closed.
            with suppress(OSError):
                worker.connection.send_bytes(job.packed)

    def _worker_for(self, job: _Job) -> Worker:
        idle = next((worker for worker in self._alive if worker not in self._busy), None)
        if idle is not None:
            if job.packed:
                return idle
            self._dismiss(idle)
        with uninterrupted():
            if job.packed:
                self._alive.append(Forked() if self._forks else Spawned())
            else:
                self._alive.append(Forked(job.task))
        return self._alive[-1]

    def _collect(self, give_up: float) -> None:
        due = min(give_up, *(job.started + job.seconds for job in self._busy.values()))
        pause = min(max(0.0, due - time.monotonic()), _LONGEST_WAIT)
        ready = wait([worker.connection for worker in self._busy], pause)
        for worker, job in list(self._busy.items()):
            elapsed = time.monotonic() - job.started
            if worker.connection in ready:
                self._receive(worker, job)
            elif elapsed >= job.seconds:
                self._dismiss(worker)
                message = f"stopped after {job.seconds:g} seconds"
                self._finished.append(Outcome(job.key, TIMEOUT, None, message, elapsed))

    def _receive(self, worker: Worker, job: _Job) -> None:
        try:
            outcome: Outcome = worker.connection.recv()
        except (EOFError, OSError):
            code = self._dismiss(worker)
            job.deaths += 1
            if job.deaths < ATTEMPTS:
                self._waiting.appendleft(job)
            else:
                message = f"its worker died {ATTEMPTS} times, last with exit code {code}"
                if code == errno.ENOMEM:
                    message = "out of memory"
                self._finished.append(Outcome(job.key, LOST, None, message))
        else:
            del self._busy[worker]
            if outcome.status != UNREADABLE:
                self._finished.append(evolve(outcome, key=job.key))
            elif may_fork():
                self._waiting.appendleft(evolve(job, packed=b""))
            else:
                self._finished.append(evolve(outcome, key=job.key, status=REFUSED))

    def _dismiss(self, worker: Worker) -> int | None:
        with uninterrupted():
            self._alive.remove(worker)
            self._busy.pop(worker, None)
            return worker.end()

"""Runs the numbered shards of a search on any pool, with a checkpoint and a progress bar."""

import math
import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from attrs import frozen

from gridproof.checkpoints.file import Checkpoint, as_stored
from gridproof.errors import InputError
from gridproof.files.reading import PathLike
from gridproof.signals import uninterrupted
from gridproof.workers.cluster import ClusterPool
from gridproof.workers.local import LocalPool
from gridproof.workers.pool import DONE, REFUSED, Pool, Task
from gridproof.workers.progress import progress_bar

INTERRUPTED, TIME_IS_UP = "interrupted", "time is up"
_TICK = 0.25
_QUEUED_PER_WORKER = 2


@frozen
class RunOptions:
    """Where and for how long a search runs. None of this changes a shard's result."""

    workers: int | None = None
    """Local processes; one for each core by default."""
    scheduler: str | None = None
    """The address of a Dask scheduler, to use instead."""
    checkpoint: PathLike | None = None
    seconds: float | None = None


@frozen
class Harvest:
    results: dict[int, Any]
    """By index, in order; those taken from the checkpoint too."""
    stopped: str | None
    """Why shards that matter are missing: INTERRUPTED, TIME_IS_UP, or how one failed."""
    cpu_seconds: float
    """Spent on the shards that this call finished."""

    @property
    def interrupted(self) -> bool:
        return self.stopped == INTERRUPTED


def run_shards(
    tasks: Iterable[Task | None],
    *,
    checkpoint: Checkpoint | None = None,
    name: Callable[[int, Any], str] = lambda index, task: str(index),
    precondition: Task | None = None,
    total: int | None = None,
    decisive: Callable[[Any], bool] = lambda _: False,
    on_result: Callable[[int, Any], None] = lambda index, result: None,
    options: RunOptions | None = None,
    label: str = "searching",
) -> Harvest:
    """Run tasks that give JSON values, up to the first whose result is `decisive`.

    All earlier ones are waited for, so which is the first does not depend on the pool.
    A task is not run if `checkpoint` has a result under its `name`. Before each, its
    worker calls `precondition`.
    `on_result` sees each result once, one from the checkpoint when its task is drawn. `tasks`
    may give None, which takes no index, for "ask again after the next result".
    """
    options = options or RunOptions()
    if options.seconds is not None and not options.seconds > 0:
        raise InputError(f"seconds: must be more than 0, found {options.seconds:g}")
    give_up = time.monotonic() + (options.seconds or math.inf)
    scheduler = options.scheduler
    pool = LocalPool(options.workers) if scheduler is None else ClusterPool(scheduler)
    checkpoint = checkpoint or Checkpoint()
    run = _Run(tasks, checkpoint, name, precondition, decisive, on_result)
    try:
        with pool, progress_bar(label, total, len(checkpoint.results)) as show:
            try:
                stopped = run.finish(pool, give_up, show)
            finally:
                with uninterrupted():
                    checkpoint.save()
    except KeyboardInterrupt:
        stopped = INTERRUPTED
    return Harvest(dict(sorted(run.results.items())), stopped, run.cpu_seconds)


def _in_turn(precondition: Task | None, task: Task) -> Any:
    if precondition is not None:
        precondition()
    return task()


class _Run:
    def __init__(
        self,
        tasks: Iterable[Task | None],
        checkpoint: Checkpoint,
        name: Callable[[int, Any], str],
        precondition: Task | None,
        decisive: Callable[[Any], bool],
        on_result: Callable[[int, Any], None],
    ) -> None:
        self.results: dict[int, Any] = {}
        self.cpu_seconds = 0.0
        self._checkpoint = checkpoint
        self._name = name
        self._precondition = precondition
        self._decisive = decisive
        self._on_result = on_result
        self._tasks = iter(tasks)
        self._drawn = 0
        self._running: dict[int, str] = {}
        self._failures: dict[int, str] = {}
        self._last: float = math.inf
        """No shard after this one matters."""

    def finish(self, pool: Pool, give_up: float, show: Callable[[int], None]) -> str | None:
        workers, next_tick = 1, 0.0
        while True:
            if (now := time.monotonic()) >= next_tick:
                workers, next_tick = pool.workers, now + _TICK
                show(max(len(self.results), len(self._checkpoint.results)))
            self._top_up(pool, workers * _QUEUED_PER_WORKER)
            if not any(index < self._last for index in self._running):
                return self._failures.get(int(self._last)) if self._failures else None
            if now >= give_up:
                return TIME_IS_UP
            self._take_one(pool, min(_TICK, give_up - now))
            self._checkpoint.save_if_due()

    def _top_up(self, pool: Pool, wanted: int) -> None:
        while len(self._running) < wanted and self._drawn <= self._last:
            if (task := next(self._tasks, None)) is None:
                return
            name = self._name(self._drawn, task)
            if name in self._checkpoint.results:
                self._accept(self._drawn, self._checkpoint.results[name])
            else:
                pool.submit(self._drawn, partial(_in_turn, self._precondition, task))
                self._running[self._drawn] = name
            self._drawn += 1

    def _take_one(self, pool: Pool, timeout: float) -> None:
        outcome = pool.next_outcome(timeout)
        if outcome is None:
            return
        index = outcome.key
        assert isinstance(index, int)
        name = self._running.pop(index)
        if outcome.status == REFUSED:
            raise InputError(outcome.error)
        if outcome.status == DONE:
            self._checkpoint.results[name] = as_stored(outcome.value)
            self.cpu_seconds += outcome.cpu_seconds
            self._accept(index, self._checkpoint.results[name])
        else:
            self._failures[index] = f"shard {index + 1} failed: {outcome.error}"
            self._last = min(self._last, index)

    def _accept(self, index: int, result: Any) -> None:
        self.results[index] = result
        self._on_result(index, result)
        if self._decisive(result):
            self._last = min(self._last, index)

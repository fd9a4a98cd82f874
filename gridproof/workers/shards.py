"""Runs the numbered shards of a search on any pool, with a checkpoint and a progress bar."""

import math
import time
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from attrs import frozen

from gridproof.errors import InputError
from gridproof.formats.text import PathLike
from gridproof.workers.checkpoint import Checkpoint, as_stored
from gridproof.workers.cluster import ClusterPool
from gridproof.workers.local import LocalPool
from gridproof.workers.pool import DONE, REFUSED, Pool, Task
from gridproof.workers.process import uninterrupted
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
    """By index, in order; those read from the checkpoint too."""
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
    search: Mapping[str, Any],
    total: int | None = None,
    decisive: Callable[[Any], bool] = lambda _: False,
    on_result: Callable[[int, Any], None] = lambda index, result: None,
    options: RunOptions | None = None,
    label: str = "searching",
) -> Harvest:
    """Run tasks that give JSON values, up to the first whose result is `decisive`.

    All earlier ones are waited for, so which is the first does not depend on the pool.
    `search` must tell this search from every other, since a checkpoint's results are trusted.
    `on_result` sees each result once, one from the checkpoint when its task is drawn. `tasks`
    may give None, which takes no index, for "ask again after the next result".
    """
    options = options or RunOptions()
    if options.seconds is not None and not options.seconds > 0:
        raise InputError(f"seconds: must be more than 0, found {options.seconds:g}")
    give_up = time.monotonic() + (options.seconds or math.inf)
    scheduler = options.scheduler
    pool = LocalPool(options.workers) if scheduler is None else ClusterPool(scheduler)
    checkpoint = Checkpoint(options.checkpoint, search)
    run = _Run(tasks, checkpoint, decisive, on_result)
    try:
        with pool, progress_bar(label, total, len(checkpoint.results)) as show:
            try:
                stopped = run.finish(pool, give_up, show)
            finally:
                with uninterrupted():
                    checkpoint.save()
    except KeyboardInterrupt:
        stopped = INTERRUPTED
    return Harvest(dict(sorted(checkpoint.results.items())), stopped, run.cpu_seconds)


class _Run:
    def __init__(
        self,
        tasks: Iterable[Task | None],
        checkpoint: Checkpoint,
        decisive: Callable[[Any], bool],
        on_result: Callable[[int, Any], None],
    ) -> None:
        self.cpu_seconds = 0.0
        self._checkpoint = checkpoint
        self._results = checkpoint.results
        self._decisive = decisive
        self._on_result = on_result
        self._tasks = iter(tasks)
        self._drawn = 0
        self._running: set[int] = set()
        self._failures: dict[int, str] = {}
        deciding = (index for index, result in self._results.items() if decisive(result))
        self._last: float = min(deciding, default=math.inf)
        """No shard after this one matters."""

    def finish(self, pool: Pool, give_up: float, show: Callable[[int], None]) -> str | None:
        workers, next_tick = 1, 0.0
        while True:
            if (now := time.monotonic()) >= next_tick:
                workers, next_tick = pool.workers, now + _TICK
                show(len(self._results))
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
            if self._drawn in self._results:
                self._on_result(self._drawn, self._results[self._drawn])
            else:
                pool.submit(self._drawn, task)
                self._running.add(self._drawn)
            self._drawn += 1

    def _take_one(self, pool: Pool, timeout: float) -> None:
        outcome = pool.next_outcome(timeout)
        if outcome is None:
            return
        index = outcome.key
        assert isinstance(index, int)
        self._running.remove(index)
        if outcome.status == REFUSED:
            raise InputError(outcome.error)
        if outcome.status == DONE:
            self._results[index] = as_stored(outcome.value)
            self.cpu_seconds += outcome.cpu_seconds
            self._on_result(index, self._results[index])
        else:
            self._failures[index] = f"shard {index + 1} failed: {outcome.error}"
        if index in self._failures or self._decisive(self._results[index]):
            self._last = min(self._last, index)

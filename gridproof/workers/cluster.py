"""A pool on a Dask distributed cluster, which itself reruns the tasks of a lost worker."""

import pickle
import queue
from collections.abc import Callable, Hashable
from concurrent.futures import CancelledError
from contextlib import ExitStack
from typing import Any, Self

from attrs import evolve

from gridproof.errors import InputError, import_extra
from gridproof.our_code import fingerprint
from gridproof.signals import termination_as_interrupt
from gridproof.workers.packing import pack
from gridproof.workers.pool import FAILED, LOST, REFUSED, UNREADABLE, Outcome, Task

CONNECT_SECONDS = 10


class ClusterPool:
    """Use it in a `with` block. Leaving withdraws every task that has not started."""

    def __init__(self, address: str) -> None:
        self._distributed = import_extra("distributed", "cluster", "--scheduler")
        self._address = address
        self._errand = _errand(fingerprint())
        self._keys: dict[Any, Hashable] = {}
        self._ended: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._exits = ExitStack()

    def __enter__(self) -> Self:
        if not self._address.strip():
            # Given no address, Dask would start a cluster of its own.
            raise InputError("--scheduler: the address is empty")
        try:
            self._client = self._distributed.Client(
                self._address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {self._address}: cannot connect: {error}") from None
        self._exits.enter_context(termination_as_interrupt())
        self._exits.callback(self._client.close)
        return self

    def __exit__(self, *exception: object) -> None:
        self._exits.close()

    @property
    def workers(self) -> int:
        """Asked afresh, since workers come and go."""
        if self._client.status != "running":
            return 1
        try:
            return max(1, int(sum(self._client.nthreads().values())))
        except OSError:
            return 1

    def submit(self, key: Hashable, task: Task) -> None:
        packed = pack(task)
        try:
            future = self._client.submit(self._errand, packed, pure=False)
        except Exception as error:
            self._ended.put(Outcome(key, LOST, error=f"the scheduler is gone: {error}"))
            return
        self._keys[future] = key
        future.add_done_callback(self._ended.put)

    def next_outcome(self, timeout: float | None = None) -> Outcome | None:
        """Sleep until a task ends. None if none is pending, or after `timeout` seconds."""
        if not self._keys and self._ended.empty():
            return None
        try:
            ended = self._ended.get(timeout=timeout)
        except queue.Empty:
            if self._client.status == "running" or not self._keys:
                return None
            return Outcome(self._keys.popitem()[1], LOST, error="the scheduler is gone")
        if isinstance(ended, Outcome):
            return ended
        return self._fetch(ended) if ended in self._keys else None

    def _fetch(self, future: Any) -> Outcome:
        key = self._keys.pop(future)
        try:
            answer: bytes | str = future.result()
        except self._distributed.KilledWorker:
            return Outcome(key, LOST, error="its workers kept dying")
        except CancelledError:
            return Outcome(key, LOST, error="the scheduler is gone, or has cancelled it")
        except Exception as error:
            return Outcome(key, FAILED, error=f"{type(error).__name__}: {error}")
        if isinstance(answer, str):
            return Outcome(key, REFUSED, error=f"--scheduler {self._address}: {answer}")
        outcome: Outcome = pickle.loads(answer)
        status = REFUSED if outcome.status == UNREADABLE else outcome.status
        return evolve(outcome, key=key, status=status)


def _errand(ours: str) -> Callable[[bytes], bytes | str]:
    """Dask sends an inner function by value, so the scheduler needs no gridproof to pass it on."""

    def gridproof_shard(packed: bytes) -> bytes | str:
        advice = "give every worker the same gridproof, and restart it"
        try:
            __import__("gridproof")
        except ImportError as error:
            return f"a worker cannot import gridproof ({error}); {advice}"
        try:
            from gridproof.our_code import fingerprint, refuse_stale_code
            from gridproof.workers.pool import perform

            refuse_stale_code()
            same = fingerprint() == ours
        except (ImportError, ValueError):
            same = False
        if not same:
            return f"a worker has another version of gridproof; {advice}"
        return pickle.dumps(perform(packed))

    return gridproof_shard

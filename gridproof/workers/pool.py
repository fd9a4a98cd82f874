"""What every pool of workers offers, on this machine or on a cluster."""

import pickle
import time
from collections.abc import Callable, Hashable
from typing import Any, Protocol

from attrs import frozen

from gridproof.errors import InputError

Task = Callable[[], Any]
"""Safe to run twice. cloudpickle must be able to carry it, except for a local pool on Linux."""

DONE, TIMEOUT, FAILED, REFUSED, LOST = "done", "timeout", "failed", "refused", "lost"
UNREADABLE = "unreadable"
"""The task could not be unpacked. A pool tries another way, or reports it as REFUSED."""


@frozen
class Outcome:
    key: Hashable
    status: str
    """FAILED: the task raised. REFUSED: it raised InputError. LOST: its workers kept dying."""
    value: Any = None
    error: str = ""
    seconds: float = 0.0
    cpu_seconds: float = 0.0


class Pool(Protocol):
    @property
    def workers(self) -> int: ...

    def submit(self, key: Hashable, task: Task) -> None: ...

    def next_outcome(self, timeout: float | None = None) -> Outcome | None: ...


def unsendable(cause: object) -> str:
    return f"cannot send the work to a worker ({cause}); give your code as path/to/file.py:Name"


def perform(task: Task | bytes) -> Outcome:
    """Run a task, packed or not, in a worker. The pool fills in the outcome's key."""
    wall, cpu = time.monotonic(), time.thread_time()
    status, value, message = DONE, None, ""
    try:
        if isinstance(task, bytes):
            task = pickle.loads(task)
        assert callable(task)
        value = task()
    except InputError as error:
        status, message = REFUSED, str(error)
    except MemoryError:
        status, message = FAILED, "out of memory"
    except (Exception, SystemExit) as error:
        status, message = FAILED, f"{type(error).__name__}: {error}"
        if isinstance(task, bytes):
            status, message = UNREADABLE, unsendable(message)
    return Outcome(None, status, value, message, time.monotonic() - wall, time.thread_time() - cpu)

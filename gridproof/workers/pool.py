"""What every pool of workers offers, on this machine or on a cluster."""

import pickle
import signal
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from attrs import frozen

from gridproof.errors import InputError

Task = Callable[[], Any]
"""Safe to run twice. It must be picklable, except for a local pool on Linux."""

DONE, TIMEOUT, FAILED, REFUSED, LOST = "done", "timeout", "failed", "refused", "lost"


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


def pack(task: Task) -> bytes:
    try:
        return pickle.dumps(task)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(
            f"cannot send the work to a worker ({error}); define algorithms and invariants at the"
            " top level of a module"
        ) from None


def perform(task: Task | bytes) -> Outcome:
    """Run a task, packed or not, in a worker. The pool fills in the outcome's key."""
    wall, cpu = time.monotonic(), time.thread_time()
    status, value, message = DONE, None, ""
    try:
        value = (pickle.loads(task) if isinstance(task, bytes) else task)()
    except InputError as error:
        status, message = REFUSED, str(error)
    except (Exception, SystemExit) as error:
        status, message = FAILED, f"{type(error).__name__}: {error}"
    return Outcome(None, status, value, message, time.monotonic() - wall, time.thread_time() - cpu)


@contextmanager
def termination_as_interrupt() -> Iterator[None]:
    """Make SIGTERM unwind the stack as Ctrl-C does, unless the program handles it itself."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)

"""One worker process, which does not outlive its parent."""

import ctypes
import errno
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from multiprocessing.reduction import ForkingPickler
from typing import Any

from attrs import evolve

from gridproof.our_code import fingerprint, is_patched
from gridproof.signals import ENDING
from gridproof.workers.pool import FAILED, REFUSED, Outcome, Task, perform

FORKS = sys.platform == "linux"
START_METHOD = "GRIDPROOF_START_METHOD"
_PR_SET_PDEATHSIG = 1
# Unlike multiprocessing's spawn, this does not run the user's script again.
_BOOT = f"""
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
from {__name__} import _serve_afresh
_serve_afresh()
"""


def may_fork() -> bool:
    chosen = {os.environ.get(START_METHOD), multiprocessing.get_start_method(allow_none=True)}
    return FORKS and chosen.isdisjoint(("spawn", "forkserver"))


def should_fork() -> bool:
    """A fork starts at once, but would keep for ever a lock that another thread holds.

    Only a fork has the changes that were made to our code in memory.
    """
    threads = threading.active_count()
    if sys.version_info >= (3, 12):
        # Python counts them like this for its warning.
        with suppress(OSError):
            threads = len(os.listdir("/proc/self/task"))
    return may_fork() and (threads == 1 or os.environ.get(START_METHOD) == "fork" or is_patched())


class Forked:
    """A copy of this process. An empty message stands for `inherited`."""

    def __init__(self, inherited: Task | bytes = b"") -> None:
        context: Any = multiprocessing.get_context("fork")
        self.connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve_forked, args=(theirs, inherited))
        # A worker of multiprocessing.Pool may have no children, lest they outlive it. Ours do not.
        current = multiprocessing.current_process()
        daemon, current.daemon = current.daemon, False
        try:
            self._process.start()
        finally:
            current.daemon = daemon
            theirs.close()

    def end(self) -> int | None:
        self._process.kill()
        self._process.join()
        self.connection.close()
        code: int | None = self._process.exitcode
        return code


class Spawned:
    """A new interpreter, which ends when its standard input does."""

    def __init__(self) -> None:
        self.connection, theirs = multiprocessing.connection.Pipe()
        with theirs:
            if sys.platform == "win32":
                passed, opener = (), partial(pickle.loads, bytes(ForkingPickler.dumps(theirs)))
            else:
                passed, opener = (theirs.fileno(),), partial(Connection, theirs.fileno())
            command = [sys.executable, "-P", "-c", _BOOT]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, pass_fds=passed)
        assert self._process.stdin is not None
        self._lifeline = self._process.stdin
        # If the process has died, its pool finds the connection closed.
        with suppress(OSError):
            self._lifeline.write(pickle.dumps(sys.path) + pickle.dumps((opener, fingerprint())))
            self._lifeline.flush()

    def end(self) -> int | None:
        self._process.kill()
        self.connection.close()
        with suppress(OSError):
            self._lifeline.close()
        return self._process.wait()


Worker = Forked | Spawned
"""Performs each packed task sent to its `connection`. `end` kills it and gives its exit code."""


def _serve_forked(connection: Connection, inherited: Task | bytes) -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    _serve(connection, lambda packed: perform(packed or inherited), parent.join)


def _serve_afresh() -> None:
    opener, expected = pickle.load(sys.stdin.buffer)
    connection, lifeline = opener(), os.dup(0)
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), 0)
    if sys.platform != "win32":
        os.set_inheritable(connection.fileno(), False)
    refusal = Outcome(None, REFUSED, error="gridproof's files have changed; restart Python")
    same = fingerprint() == expected
    _serve(connection, perform if same else lambda _: refusal, partial(os.read, lifeline, 1))


def _serve(
    connection: Connection, answer: Callable[[bytes], Outcome], outlive_parent: Callable[[], object]
) -> None:
    for number in ENDING:
        if callable(signal.getsignal(number)) or number == signal.SIGTERM:
            signal.signal(number, signal.SIG_DFL)
    # Ctrl-C reaches the whole process group, and what it means is for the parent to decide.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, ENDING)
    # What a user's algorithm prints must not land in the parent's JSON.
    with suppress(OSError):
        os.dup2(2, 1)
    sys.stdout = sys.stderr
    try:
        _die_after(outlive_parent)
        while True:
            outcome = answer(connection.recv_bytes())
            try:
                connection.send(outcome)
            except Exception as error:
                message = f"its result cannot be sent back: {error}"
                connection.send(evolve(outcome, status=FAILED, value=None, error=message))
    except (EOFError, ConnectionError):
        pass
    except (MemoryError, RuntimeError):
        # No room for a message or a thread. The pool reports the loss, once and with no traceback.
        os._exit(errno.ENOMEM)


def _die_after(outlive_parent: Callable[[], object]) -> None:
    def watch() -> None:
        outlive_parent()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    if sys.platform == "linux":
        # The kernel can also end a worker whose solver holds the interpreter lock.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))

"""Ending the processes that a program leaves behind, in its process group or outside it."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_SET_CHILD_SUBREAPER = 36


@contextmanager
def ending_strays() -> Iterator[None]:
    """On Linux, adopt the orphans of the processes started in the block, and end them after it.

    That is done only if we have no other thread and no child, for only then is every child that
    we find afterwards certain to come from the block.
    """
    if threading.active_count() > 1 or _children() != [] or not _adopt_orphans(True):
        yield
        return
    try:
        yield
    finally:
        # Each one that ends hands its own children to us.
        while strays := [pid for pid in _children() or () if _killed(pid)]:
            for pid in strays:
                with suppress(ChildProcessError):
                    os.waitpid(pid, 0)
        _adopt_orphans(False)


def _children() -> list[int] | None:
    """None where the system does not tell."""
    try:
        with open(f"/proc/self/task/{os.getpid()}/children") as listing:
            return [int(pid) for pid in listing.read().split()]
    except OSError:
        return None


def _adopt_orphans(wanted: bool) -> bool:
    if sys.platform != "linux":
        return False
    try:
        from ctypes import CDLL, c_ulong
    except ImportError:
        return False
    return bool(CDLL(None).prctl(_SET_CHILD_SUBREAPER, *map(c_ulong, (wanted, 0, 0, 0))) == 0)


def _killed(pid: int) -> bool:
    try:
        os.kill(pid, signal.SIGKILL)
    except OSError:
        return False
    return True


def end_group(leader: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)

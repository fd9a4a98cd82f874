"""Notices the user's code drawing a random number or reading a clock, whatever comes of it."""

import os
import sys
from collections.abc import Callable
from random import Random
from types import FrameType
from typing import Any, TypeVar

from gridproof.our_code import is_users

Answer = TypeVar("Answer")

DRAWS, READS_CLOCK = "draws a random number", "reads a clock"

_TIMERS = ("time", "monotonic", "perf_counter", "process_time", "thread_time", "clock_gettime")
_CLOCKS = {*_TIMERS, *(f"{name}_ns" for name in _TIMERS), "datetime.now", "datetime.utcnow"}
_GENERATORS = {"random", "getrandbits"}
_ENTROPY = {"urandom", "getrandom"}
_SEED = Random.seed.__code__


def observed(function: Callable[..., Answer], *arguments: Any) -> tuple[Answer, dict[str, str]]:
    """The answer, and where the call first DRAWS or READS_CLOCK.

    A generator that the call itself has seeded is a function of the seed, and does not count.
    """
    deeds: dict[str, str] = {}
    seeded: list[object] = []

    def notice(frame: FrameType, event: str, called: Any) -> None:
        if event == "c_call":
            name = called.__name__
            if name in _GENERATORS and isinstance(called.__self__, Random):
                if called.__self__ not in seeded:
                    deeds.setdefault(DRAWS, _place(frame))
            elif name in _ENTROPY:
                deeds.setdefault(DRAWS, _place(frame))
            # Libraries read clocks for their own ends, such as a line of a log.
            elif called.__qualname__ in _CLOCKS and is_users(frame.f_globals.get("__name__")):
                deeds.setdefault(READS_CLOCK, _place(frame))
        elif event == "call" and frame.f_code is _SEED and frame.f_locals["a"] is not None:
            seeded.append(frame.f_locals["self"])

    before = sys.getprofile()
    sys.setprofile(notice)
    try:
        return function(*arguments), deeds
    finally:
        sys.setprofile(before if callable(before) else None)


def _place(frame: FrameType) -> str:
    while frame.f_back and not is_users(frame.f_globals.get("__name__")):
        frame = frame.f_back
    return f"{os.path.basename(frame.f_code.co_filename)}, line {frame.f_lineno}"

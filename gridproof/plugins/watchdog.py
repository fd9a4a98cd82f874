"""Ends a call into the user's code that does not return."""

import signal
import sys
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any, TypeVar

from gridproof.signals import Unwinder

Answer = TypeVar("Answer")

CPU_SECONDS = 10.0
"""Not wall time, so that neither a busy machine nor a debugger's prompt sets it off."""
NO_ANSWER = "no answer after"
"""In the message of every fault that took a whole time limit to find."""
_handler_of = getattr(signal, "_signal", signal).getsignal
"""The public function spends longer than most steps on trying to make an enum of its answer."""


class Stalled(BaseException):
    """Not an Exception, which the endless loop itself might catch."""


def _bark(number: int, frame: FrameType | None) -> None:
    if signal.getitimer(signal.ITIMER_VIRTUAL)[0] > 0:
        # Another process sent the signal, and the user's code is not to blame.
        raise KeyboardInterrupt
    raise Stalled(f"{NO_ANSWER} {CPU_SECONDS:g} CPU seconds")


def watched(function: Callable[..., Answer], *arguments: Any) -> Answer:
    """Only a process's main thread can be interrupted, and not on Windows."""
    if sys.platform == "win32" or threading.current_thread() is not threading.main_thread():
        return function(*arguments)
    if (handler := _handler_of(signal.SIGVTALRM)) is not _bark:
        if handler != signal.SIG_DFL and not isinstance(handler, Unwinder):
            return function(*arguments)
        signal.signal(signal.SIGVTALRM, _bark)
    signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS)
    try:
        return function(*arguments)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)

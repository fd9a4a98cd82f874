"""Makes a signal that would end the process unwind the stack first, as Ctrl-C does."""

import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType

# Not SEGV, BUS, FPE or ILL: after a real fault, a handler that returns meets it again.
_NAMES = "INT TERM HUP QUIT ABRT ALRM VTALRM PROF USR1 USR2 XCPU SYS TRAP POLL PWR STKFLT BREAK"
ENDING = frozenset(
    [getattr(signal, f"SIG{name}") for name in _NAMES.split() if hasattr(signal, f"SIG{name}")]
    + list(range(getattr(signal, "SIGRTMIN", 1), getattr(signal, "SIGRTMAX", 0) + 1))
)
_ECHO_SECONDS = 0.1
"""`timeout` and a closing terminal send their signal twice, which must not cut the tidying."""


class Unwinder:
    """The handler. Code that needs one of the signals for itself may take its place."""

    def __init__(self) -> None:
        self.received: int | None = None
        self._process = os.getpid()
        self._deaf_until = 0.0

    def __call__(self, number: int, frame: FrameType | None) -> None:
        if os.getpid() != self._process and number != signal.SIGINT:
            _die_of(number)
        if time.monotonic() >= self._deaf_until:
            self.received, self._deaf_until = number, time.monotonic() + _ECHO_SECONDS
            raise KeyboardInterrupt


@contextmanager
def termination_as_interrupt(*, then_die: bool = False) -> Iterator[None]:
    """Signals that the program handles or ignores are left alone, as are other threads.

    With `then_die`, the signal has its usual effect once the block is left.
    """
    unwinder = Unwinder()
    usual = (signal.SIG_DFL, signal.default_int_handler)
    former = {n: handler for n in ENDING if (handler := signal.getsignal(n)) in usual}
    try:
        for number in former:
            with suppress(ValueError, OSError):
                signal.signal(number, unwinder)
        yield
    finally:
        for number, handler in former.items():
            if signal.getsignal(number) is unwinder:
                signal.signal(number, handler)
        if then_die and unwinder.received and former[unwinder.received] == signal.SIG_DFL:
            _die_of(unwinder.received)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold those signals back, so that nothing is left half done."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, ENDING)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _die_of(number: int) -> None:
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)

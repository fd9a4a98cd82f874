"""One running copy of the program: lines in, lines out, and nothing left behind."""

import os
import select
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from subprocess import DEVNULL, PIPE, Popen, TimeoutExpired
from typing import Self

from gridproof.errors import InputError
from gridproof.inputs.limits import MAX_CHARACTERS
from gridproof.plugins.watchdog import NO_ANSWER
from gridproof.programs.strays import end_group
from gridproof.programs.wording import (
    STDERR_FOLLOWS,
    TAIL_BYTES,
    cannot_start,
    death,
    last_lines,
    quote,
)

_KEEPER = ("/bin/sh", "-c", "read line; kill -s KILL 0")
"""Leads the program's process group, and ends it if we vanish, as a killed worker does."""
_GRACE_SECONDS = 0.5
_TICK_MILLISECONDS = 200
_CHUNK = 2**16
_STDERR_LINES = 25
"""Many languages put the cause above the stack."""
_FLOOD = f"more than {MAX_CHARACTERS // 2**20} MiB"


class Misbehaviour(Exception):
    """The text is the whole message: what happened, the request, and the standard error."""

    def __init__(self, message: str, awaited: bytes | None = None) -> None:
        super().__init__(message)
        self.awaited = awaited
        """The request, if the fault is that time ran out."""


class Process:
    """After a Misbehaviour it has been stopped."""

    def __init__(self, command: Sequence[str], folder: str | None, timeout: float) -> None:
        self.stopped = False
        self._timeout = timeout
        self._unread = bytearray()
        self._stderr = b""
        self._noise = 0
        """Bytes of standard error since the last answer."""
        self._output_ended = False
        with ExitStack() as stack:
            keeper = Popen(_KEEPER, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, process_group=0)
            stack.enter_context(keeper)
            try:
                self._child = Popen(
                    command,
                    bufsize=0,
                    stdin=PIPE,
                    stdout=PIPE,
                    stderr=PIPE,
                    cwd=folder,
                    process_group=keeper.pid,
                )
            except (OSError, ValueError) as error:
                raise InputError(cannot_start(command, error)) from None
            child = stack.enter_context(self._child)
            stack.callback(child.kill)
            stack.callback(end_group, keeper.pid)
            self._exits = stack.pop_all()
        assert child.stdin and child.stdout and child.stderr
        self._input = child.stdin
        self._output, self._errors = child.stdout.fileno(), child.stderr.fileno()
        os.set_blocking(self._input.fileno(), False)
        self._poll = select.poll()
        self._poll.register(self._output, select.POLLIN)
        self._poll.register(self._errors, select.POLLIN)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def stop(self) -> None:
        self.stopped = True
        self._exits.close()

    def answers(self, requests: Sequence[bytes], patience: float = 1) -> Iterator[bytes]:
        """Send all ahead, and give a line for each. `patience` is a share of the timeout."""
        unsent = self._send(memoryview(b"".join(requests)))
        unread = self._unread
        for request in requests:
            searched, deadline = 0, None
            while (end := unread.find(b"\n", searched)) < 0:
                searched = len(unread)
                deadline = deadline or time.monotonic() + patience * self._timeout
                self._wait(request, bool(unsent), deadline)
                unsent = self._send(unsent) if unsent else unsent
            line = bytes(unread[:end])
            del unread[: end + 1]
            self._noise = 0
            yield line
        if unread or unsent:
            raise self._surplus(requests[-1])

    def finish(self, last_request: bytes) -> None:
        """End its input. Only then is it certain that no line too many is on its way."""
        self._input.close()
        self._listen_briefly()
        if self._unread.strip():
            raise self._surplus(last_request)

    def misbehaviour(
        self, what: str, request: bytes, timed_out: bool = False, **lines: bytes
    ) -> Misbehaviour:
        while self._noise <= MAX_CHARACTERS and self._errors in dict(self._poll.poll(0)):
            self._read(self._errors)
        self.stop()
        told = [what, f"  request: {quote(request)}"]
        told += [f"  {name}: {quote(line)}" for name, line in lines.items() if line]
        if stderr := last_lines(self._stderr, _STDERR_LINES):
            told += [STDERR_FOLLOWS, *(f"    {s}" for s in stderr.splitlines())]
        else:
            told.append("  its standard error is empty")
        return Misbehaviour("\n".join(told), request if timed_out else None)

    def _send(self, unsent: memoryview) -> memoryview:
        """What the pipe has no room for. If it is closed, the silence that follows tells why."""
        try:
            return unsent[self._input.write(unsent) or 0 :]
        except BrokenPipeError:
            return unsent[:0]

    def _wait(self, request: bytes, sending: bool, deadline: float) -> None:
        """Until there is more to read, or room to write."""
        if len(self._unread) > MAX_CHARACTERS:
            what = f"the program floods its standard output: {_FLOOD} on one line"
            raise self.misbehaviour(what, request, output=bytes(self._unread[:200]))
        if self._noise > MAX_CHARACTERS:
            what = f"the program floods its standard error: {_FLOOD} with no answer"
            raise self.misbehaviour(what, request)
        if self._output_ended:
            raise self._ended(request)
        late = time.monotonic() > deadline
        if sending:
            self._poll.register(self._input, select.POLLOUT)
        events = self._poll.poll(0 if late else _TICK_MILLISECONDS)
        if sending:
            self._poll.unregister(self._input)
        for stream, _ in events:
            if stream in (self._output, self._errors):
                self._read(stream)
        if late and b"\n" not in self._unread:
            raise self._silence(request)
        # A child of the program may hold its output open.
        if not events and self._child.poll() is not None and not self._poll.poll(0):
            raise self._ended(request)

    def _read(self, stream: int) -> None:
        chunk = os.read(stream, _CHUNK)
        if not chunk:
            self._poll.unregister(stream)
            self._output_ended |= stream == self._output
        elif stream == self._output:
            self._unread += chunk
        else:
            self._stderr = (self._stderr + chunk)[-TAIL_BYTES:]
            self._noise += len(chunk)

    def _listen_briefly(self) -> None:
        deadline = time.monotonic() + _GRACE_SECONDS
        while not self._output_ended and len(self._unread) <= MAX_CHARACTERS:
            if (left := deadline - time.monotonic()) <= 0:
                return
            for stream, _ in self._poll.poll(1000 * left):
                self._read(stream)

    def _ended(self, request: bytes) -> Misbehaviour:
        try:
            what = f"{death(self._child.wait(_GRACE_SECONDS))} before it answered"
        except TimeoutExpired:
            what = "the program closed its standard output before it answered"
        return self.misbehaviour(what, request, output=bytes(self._unread))

    def _silence(self, request: bytes) -> Misbehaviour:
        """Ending its input makes a program that forgets to flush show what it held back."""
        what = f"the program gave {NO_ANSWER} {self._timeout:g} seconds"
        if self._unread:
            what += "; an answer must end with a newline, and be flushed"
        else:
            self._input.close()
            self._listen_briefly()
            if self._unread:
                what += ", but wrote once its input ended; it must flush after each answer"
            else:
                what += ": it hangs, or does not flush its output"
        output = bytes(self._unread.partition(b"\n")[0])
        return self.misbehaviour(what, request, timed_out=True, output=output)

    def _surplus(self, request: bytes) -> Misbehaviour:
        what = "the program wrote more lines than it read; log lines belong on standard error"
        return self.misbehaviour(what, request, surplus=bytes(self._unread.partition(b"\n")[0]))

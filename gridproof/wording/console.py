"""Fits what a command prints to the console's width and encoding."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from typing import Any, BinaryIO, TextIO

STANDARD_OUTPUT = "standard output"
_NARROWEST = 20
_STAND_INS = str.maketrans({"×": "x", "°": " degrees", "√": "sqrt ", "…": "..."})
_COMMAND = (
    r"(?:^ +|(?<=: ))(gridproof (?:run|check|conform|search|sweep|verify|view) .*[^.])$"
    r"|^  (\S.* < \S.*(?:\.json'?| \| gridproof check .*))$"
)
"""The end of a line that is meant to be pasted into a shell."""
_WORD = r" *(?:\[\d+, \d+\]|[^ ])+"
"""With the spaces before it. A node, such as [2, 0], is not split."""
_SHELL_WORD = r"""(?:'[^']*'|"[^"]*"|\S)+"""


def columns(stream: TextIO | None = None) -> int:
    """The width of standard output or of `stream`. A pipe has none, unless COLUMNS is set."""
    stated = os.environ.get("COLUMNS", "")
    # readline gives this pair to every child of a process that has no terminal.
    unasked = (stated, os.environ.get("LINES")) == ("80", "24")
    width = int(stated) if stated.isdecimal() and len(stated) < 9 and not unasked else 0
    with suppress(AttributeError, ValueError, OSError):
        width = width or os.get_terminal_size((stream or sys.stdout).fileno()).columns
    return max(width, _NARROWEST) if width else sys.maxsize


def fold(line: str, width: int) -> list[str]:
    """Break a line between words. A command stays one to the shell, and a path stays whole."""
    if len(line) <= width or "\r" in line or "\033" in line:
        return [line]
    indent = " " * min(len(line) - len(line.lstrip(" ")), width // 2)
    if command := re.search(_COMMAND, line):
        start = command.start(command.lastindex or 0)
        lead = fold(line[:start].rstrip(), width) if line[:start].strip() else []
        words = [f" {word}" for word in re.findall(_SHELL_WORD, line[start:])]
        *first, last = _filled(words, "  ", "    ", width - 2)
        return [*lead, *(f"{part} \\" for part in first), last]
    in_columns = "  " in line.strip()
    return _filled(re.findall(_WORD, line), indent, indent + "  " * in_columns, width)


def _filled(words: list[str], first: str, later: str, width: int) -> list[str]:
    """Each word comes with the spaces before it."""
    lines: list[str] = []
    for word in words:
        if lines and len(lines[-1]) + len(word) <= width:
            lines[-1] += word
        else:
            word = word.lstrip(" ")
            lines.append((later if lines else first)[: max(0, width - len(word))] + word)
    return lines or [""]


class _Bytes:
    """The buffer of a Console, whose faults count as the Console's."""

    def __init__(
        self, binary: BinaryIO, noting: Callable[[], AbstractContextManager[None]]
    ) -> None:
        self._binary, self._noting = binary, noting

    def __getattr__(self, name: str) -> Any:
        return getattr(self._binary, name)

    def write(self, data: bytes) -> int:
        with self._noting():
            self._binary.write(data)
        return len(data)

    def flush(self) -> None:
        with self._noting():
            self._binary.flush()


class Console:
    """Stands in for a standard stream. Its `buffer` takes bytes as they are."""

    def __init__(self, stream: TextIO, vital: bool) -> None:
        """What a stream that is not `vital` cannot take is dropped."""
        self.unfolded = stream
        self._vital = vital
        self._width = columns(stream)
        self._unfinished = ""
        self._fault: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self.unfolded, name)

    @property
    def buffer(self) -> "_Bytes":
        return _Bytes(self.unfolded.buffer, self._noting_faults)

    def write(self, text: str) -> int:
        shown = text if text.isascii() else self._encodable(text)
        if self._width < sys.maxsize:
            *lines, self._unfinished = (self._unfinished + shown).split("\n")
            shown = "".join(f"{part}\n" for line in lines for part in fold(line, self._width))
        with self._noting_faults():
            self.unfolded.write(shown)
        return len(text)

    def flush(self) -> None:
        rest, self._unfinished = self._unfinished, ""
        with self._noting_faults():
            if rest:
                self.unfolded.write(rest)
            self.unfolded.flush()
            # argparse hides a failed write.
            if self._fault:
                raise self._fault

    def _encodable(self, text: str) -> str:
        encoding = self.unfolded.encoding or "utf-8"
        try:
            text.encode(encoding, self.unfolded.errors or "strict")
        except UnicodeError:
            return text.translate(_STAND_INS).encode(encoding, "backslashreplace").decode(encoding)
        return text

    @contextmanager
    def _noting_faults(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self._fault = error
            # Python flushes once more on exit, and would change the exit code if that failed.
            with suppress(OSError, ValueError):
                _send_nowhere(self.unfolded.fileno())
            if self._vital:
                error.filename = STANDARD_OUTPUT
                raise


@contextmanager
def consoles() -> Iterator[None]:
    """Put a Console in the place of standard output, unless it is closed, and of standard error."""
    stdout, stderr = sys.stdout, sys.stderr
    for descriptor in range(3):
        try:
            os.fstat(descriptor)
        except OSError:
            # Otherwise the next file to be opened would get the number, and what is sent there.
            _send_nowhere(descriptor)
    with open(os.devnull, "w", encoding="utf-8") as nowhere:
        sys.stdout = stdout and Console(stdout, vital=True)
        sys.stderr = Console(stderr or nowhere, vital=False)
        try:
            yield
        finally:
            for console in filter(None, (sys.stdout, sys.stderr)):
                with suppress(OSError):
                    console.flush()
            sys.stdout, sys.stderr = stdout, stderr


def _send_nowhere(descriptor: int) -> None:
    nowhere = os.open(os.devnull, os.O_RDWR)
    if nowhere != descriptor:
        os.dup2(nowhere, descriptor)
        os.close(nowhere)
    os.set_inheritable(descriptor, True)

"""Reading text however it was saved: with a BOM, in UTF-16, with CRLF, or gzipped."""

import io
import json
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any, cast

from gridproof.errors import InputError
from gridproof.files.in_use import files_in_use
from gridproof.inputs.limits import MAX_BLANK_LINES, MAX_CHARACTERS

PathLike = str | os.PathLike[str]

_GZIP_MAGIC = b"\x1f\x8b"
_READ_FAULTS = (EOFError, OSError, zlib.error, UnicodeError)


class Text:
    """Decoded input with a name for messages. It never holds more than MAX_CHARACTERS."""

    def __init__(self, binary: IO[bytes], source: str) -> None:
        self.source = source
        self.line = 0
        """The number of the line that `next_line` gave last."""
        with self._reading():
            head = binary.read(4)
            if head.startswith(_GZIP_MAGIC):
                import gzip

                binary = cast(IO[bytes], gzip.GzipFile(fileobj=_rejoined(head, binary)))
                head = binary.read(4)
        # An undecodable byte becomes U+FFFD, which no field that we read accepts.
        self._stream = io.TextIOWrapper(
            _rejoined(head, binary), json.detect_encoding(head), errors="replace"
        )

    def next_line(self) -> str | None:
        """The next line that is not blank, or None at the end."""
        last_blank, room = self.line + MAX_BLANK_LINES, MAX_CHARACTERS
        try:
            while line := self._stream.readline(room + 1):
                self.line += 1
                # Blank lines count toward the length of the line that follows them.
                if (room := room - len(line)) < 0:
                    raise self._too_long(f"line {self.line}")
                # Files joined with `cat` or `>>` can have a BOM on any line.
                if (line := line.lstrip("\ufeff")) and not line.isspace():
                    return line
                if self.line > last_blank:
                    raise InputError(
                        f"{self.source}: line {self.line}: more than the limit of"
                        f" {MAX_BLANK_LINES:,} blank lines in a row"
                    )
        except _READ_FAULTS as error:
            # Not `_reading`, which would cost more than a short line does.
            raise self._unreadable(error) from None
        return None

    def rest(self, first: str) -> str:
        """The line `first`, which was read last, and all that follows it."""
        with self._reading():
            text = first + self._stream.read(MAX_CHARACTERS + 1 - len(first))
        if len(text) > MAX_CHARACTERS:
            raise self._too_long("the file")
        return text

    def _too_long(self, what: str) -> InputError:
        limit = f"the limit of {MAX_CHARACTERS:,} characters"
        return InputError(f"{self.source}: {what} is longer than {limit}")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except _READ_FAULTS as error:
            raise self._unreadable(error) from None

    def _unreadable(self, error: Exception) -> InputError:
        if isinstance(error, EOFError):
            return InputError(f"{self.source}: the gzip data is truncated")
        return InputError(f"{self.source}: cannot be read: {error}")


@contextmanager
def open_text(path: PathLike) -> Iterator[Text]:
    """Open a file, or standard input for "-". No output of the same command may then replace it."""
    name = os.fspath(path)
    if name == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        with suppress(io.UnsupportedOperation, AttributeError):
            files_in_use().read(sys.stdin.fileno())
        yield Text(sys.stdin.buffer, "standard input")
        return
    with ExitStack() as stack:
        try:
            binary = stack.enter_context(open(name, "rb"))
        except (OSError, ValueError) as error:
            raise InputError(f"{name}: {getattr(error, 'strerror', error)}") from None
        files_in_use().read(name)
        yield Text(binary, name)


def _rejoined(head: bytes, rest: IO[bytes]) -> io.BufferedReader:
    """Put back the bytes that told us the encoding. A pipe can neither seek nor peek far."""
    return io.BufferedReader(_Rejoined(head, rest))


class _Rejoined(io.RawIOBase):
    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head = head
        self._read = getattr(rest, "read1", rest.read)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data, self._head = self._head[: len(buffer)], self._head[len(buffer) :]
        data = data or self._read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def content(file: PathLike) -> str:
    """Enough of a file to know it by. Empty if it is no ordinary file, or cannot be read."""
    with suppress(OSError):
        if os.path.isfile(file):
            with open(file, "rb") as stream:
                return stream.read(MAX_CHARACTERS).decode(errors="replace")
    return ""

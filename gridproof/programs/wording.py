"""What is said of another program: why it did not start, how it died, and what it wrote."""

import signal
from collections.abc import Sequence

TAIL_BYTES, _TAIL_LINES = 2000, 15
STDERR_FOLLOWS = "  its standard error ends:"


def cannot_start(command: Sequence[str], error: Exception) -> str:
    message = f"cannot start {command[0]!r}: {getattr(error, 'strerror', error)}"
    if " " in command[0]:
        return f"{message}; the command runs without a shell, so give its words separately"
    return message


def death(status: int) -> str:
    if status >= 0:
        return f"the program {'died' if status else 'ended'} with exit status {status}"
    names = {number.value: f" ({number.name})" for number in signal.Signals}
    return f"the program died of signal {-status}{names.get(-status, '')}"


def last_lines(stream: bytes, most: int = _TAIL_LINES) -> str:
    lines = stream[-TAIL_BYTES:].decode(errors="replace").strip("\r\n").splitlines()
    return "\n".join(map(printable, lines[-most:]))


def quote(line: bytes) -> str:
    text = printable(line[:TAIL_BYTES].decode(errors="replace").rstrip("\r\n"))
    return text if len(line) <= TAIL_BYTES else f"{text}... ({len(line):,} bytes)"


def printable(line: str) -> str:
    """Control characters would act on a terminal, and are not allowed in XML."""
    return "".join(c if c.isprintable() or c == "\t" else ascii(c)[1:-1] for c in line)

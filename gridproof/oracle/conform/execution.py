"""Running the program under test once, and leaving nothing of it behind."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from tempfile import TemporaryFile
from typing import IO

from attrs import frozen

from gridproof.errors import InputError
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.programs.strays import end_group, ending_strays
from gridproof.programs.wording import TAIL_BYTES, cannot_start, death, last_lines
from reference.scenario import Scenario

HANG, FLOOD, DIED = "hang", "flood", "died"

_POLL_SECONDS = 0.01


@frozen
class Execution:
    output: IO[bytes]
    stderr: str
    """Its end only."""
    fault: tuple[str, str] | None
    """The kind of fault and a sentence, if the program did not end well."""


def output_limit(scenario: Scenario) -> int:
    """Bytes, on each stream: room for the reference's moves, and for a line in every round."""
    return 32 * 2**20 + 10_000 * (len(scenario.robots) + 100) * scenario.grid.sides.long


@contextmanager
def execute(command: Sequence[str], scenario: Scenario, timeout: float) -> Iterator[Execution]:
    # With files for pipes, neither an unread input nor a child that keeps a stream can block us.
    with TemporaryFile() as stdin, TemporaryFile() as stdout, TemporaryFile() as stderr:
        stdin.write(json.dumps(scenario_to_json(scenario)).encode() + b"\n")
        stdin.seek(0)
        with ending_strays():
            try:
                process = subprocess.Popen(
                    command, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
                )
            except (OSError, ValueError) as error:
                raise InputError(cannot_start(command, error)) from None
            try:
                streams = {"standard output": stdout, "standard error": stderr}
                fault = _watch(process, streams, timeout, output_limit(scenario))
            finally:
                _end(process)
        stdout.seek(0)
        yield Execution(stdout, _tail(stderr), fault)


def _watch(
    process: subprocess.Popen[bytes], streams: Mapping[str, IO[bytes]], timeout: float, limit: int
) -> tuple[str, str] | None:
    deadline = time.monotonic() + timeout
    while True:
        with suppress(subprocess.TimeoutExpired):
            process.wait(_POLL_SECONDS)
        for name, stream in streams.items():
            if os.fstat(stream.fileno()).st_size > limit:
                return FLOOD, f"the program floods its {name}: more than {limit // 2**20} MiB"
        if process.returncode is not None:
            return (DIED, death(process.returncode)) if process.returncode else None
        if time.monotonic() > deadline:
            return HANG, f"the program hangs: it had not ended at the timeout of {timeout:g} s"


def _end(process: subprocess.Popen[bytes]) -> None:
    """End the program's whole process group: its children can outlive it."""
    if sys.platform != "win32":
        end_group(process.pid)
    process.kill()
    process.wait()


def _tail(stream: IO[bytes]) -> str:
    stream.seek(max(0, os.fstat(stream.fileno()).st_size - TAIL_BYTES))
    return last_lines(stream.read(TAIL_BYTES))

"""Asking the program again, to see whether its answers depend on the past."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress

from gridproof.errors import InputError
from gridproof.plugins.asking_again import STRANGE_SIDES, Inconstant, shuffled, strange_view
from gridproof.programs.messages import orders_in, request_for
from gridproof.programs.process import Misbehaviour, Process
from gridproof.scenarios.extras import Uses

_SAMPLE_BYTES, _LEAST_SAMPLE = 2**15, 20
_REPEATED_BYTES = 2**19
"""A small search has few requests, and would miss a counter or a rare throw of the dice."""

Start = Callable[[], Process]
Lines = Mapping[bytes, bytes]
"""The answer to each request, in the order of asking."""


def recheck_some(process: Process, lines: Lines) -> None:
    """An even sample, last first, so that none follows what led to it."""
    stride = 1 + min(sum(map(len, lines)) // _SAMPLE_BYTES, len(lines) // _LEAST_SAMPLE)
    with _as_evidence():
        _compare(process, list(lines)[::-stride], lines)


def recheck_afresh(start: Start, lines: Lines) -> None:
    """All, last first, in a copy that has seen nothing else."""
    requests = list(lines)[::-1]
    with start() as process, _as_evidence():
        _compare(process, requests, lines)
        process.finish(requests[-1])


def recheck_shuffled(process: Process, lines: Lines) -> None:
    """All, and if they are few, many times."""
    requests = shuffled(lines, 1 + _REPEATED_BYTES // sum(map(len, lines)))
    with _as_evidence():
        _compare(process, requests, lines)


def with_another_past(start: Start, uses: Uses) -> Process:
    """A copy that has seen the start of another run, unless it is not meant for that and fails."""
    with suppress(Misbehaviour), ExitStack() as stack:
        process = stack.enter_context(start())
        list(process.answers([request_for(strange_view(uses), STRANGE_SIDES)]))
        stack.pop_all()
        return process
    return start()


def _compare(process: Process, requests: Sequence[bytes], lines: Lines) -> None:
    for line, request in zip(process.answers(requests), requests, strict=True):
        if line != (first := lines[request]) and not _mean_the_same(line, first):
            what = "the program gave two answers to one request"
            raise process.misbehaviour(what, request, first=first, second=line)


def _mean_the_same(line: bytes, other: bytes) -> bool:
    try:
        return orders_in(line) == orders_in(other)
    except InputError:
        return False


@contextmanager
def _as_evidence() -> Iterator[None]:
    try:
        yield
    except Misbehaviour as fault:
        raise Inconstant(f"when asked again, {fault}") from None

"""Reads a trace, a round at a time."""

import re
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from gridproof.errors import InputError
from gridproof.files.reading import PathLike, Text, open_text
from gridproof.formats.events import Events
from gridproof.formats.scenario_fields import parse_scenario
from gridproof.formats.scenario_file import is_trace_header, read_scenario
from gridproof.garbage_collection import rare_collections
from gridproof.inputs.limits import MAX_CHARACTERS, MAX_ID, MAX_NODES, MAX_ROUND, SPARE_LINES
from gridproof.inputs.strict_json import NotJson, check_format, fields, parse_json
from gridproof.inputs.values import describe, integer, items, pair
from reference.scenario import Scenario

_LISTS = ("crashed", "moves", "halted")
_MANY_LINES = 1000
_ONE_EVENT = re.compile(
    r'\{"round": ?N(?:, ?"(?:moves": ?\[\[N, ?N\]|crashed": ?\[N|halted": ?\[N)\])?\}\n'.replace(
        "N", "([1-9][0-9]{0,8})"
    )
)


class TruncatedTrace(InputError):
    """The trace stops before its end line."""


class StrayLine(InputError):
    """A line is no part of a trace, such as a log message."""


class MissingNewline(InputError):
    """Two objects share a line."""


class TraceReader:
    """Reads the header at once; iterate, once, for the rounds in which something happens.

    Only the form is checked here. Whether the moves are legal is for the oracle to judge.
    """

    @rare_collections(1_000_000)
    def __init__(self, text: Text, *, any_algorithm: bool = True, first: str | None = None) -> None:
        self.source = text.source
        self.stated_rounds: int | None = None
        """What the end line says, once it has been read."""
        self.broken_off = False
        """Set before the last round of a truncated trace is given, as it may be incomplete."""
        self._text = text
        self._ahead: deque[tuple[int, str]] = deque()
        """Lines that were read but not yet parsed, with their numbers."""
        first = first or text.next_line()
        if first is None:
            raise TruncatedTrace(f"{self.source}: the trace is empty")
        if first.strip() == "{":
            raise InputError(
                f"{self._place}: a trace has one whole JSON object on each line; this is a"
                " scenario, or a trace that was pretty-printed"
            )
        if first.strip() == "[" or first.lstrip().startswith("[{"):
            raise InputError(f"{self._place}: a trace has one JSON object on each line, not a list")
        header = self._parse(first)
        check_format(header, self._place)
        found = fields(header, self._place, (), ("format", "scenario"), ignore_unknown=True)
        if "scenario" not in found:
            raise InputError(f'{self._place}: a trace begins with {{"format": 1, "scenario": ...}}')
        self.scenario = parse_scenario(
            found["scenario"], f"{self._place}: scenario", any_algorithm=any_algorithm
        )
        if not self.scenario.algorithm:
            raise InputError(f'{self._place}: scenario: the field "algorithm" is missing')

    @property
    def _place(self) -> str:
        return f"{self.source}: line {self._text.line}"

    def __iter__(self) -> Iterator[Events]:
        """Lines that follow one another with the same round are read as one."""
        pending = Events(0, [], [], [])
        lines, most = 0, SPARE_LINES + 2 * len(self.scenario.robots)
        while self.stated_rounds is None:
            try:
                events = self._next(after=pending.round)
            except TruncatedTrace:
                self.broken_off = True
                if not pending.empty:
                    yield pending
                raise
            if events is not None and events.round == pending.round:
                lines += 1
                if lines > most or (
                    lines == _MANY_LINES and self._goes_on(events.round, most - lines)
                ):
                    raise InputError(
                        f"{self._place}: round {events.round} is spread over more than the limit"
                        f" of {most:,} lines"
                    )
                self._merge(pending, events)
                continue
            lines = 1
            if not pending.empty:
                yield pending
            pending = events or pending
        if (line := self._next_line()) is not None:
            self._parse(line)
            raise InputError(f"{self._place}: the trace goes on after its end line")

    @rare_collections(1_000_000)
    def _goes_on(self, number: int, allowed: int) -> bool:
        """Whether more lines than `allowed` plainly follow for the round. Parsing them is slow."""
        of_round = re.compile(rf'\{{(?:[^{{]*,)??\s*"round"\s*:\s*{number}\s*[,}}]').match
        text, room = self._text, MAX_CHARACTERS
        for _ in range(allowed + 1):
            if (line := text.next_line()) is None:
                return False
            self._ahead.append((text.line, line))
            if (room := room - len(line)) < 0 or not of_round(line):
                return False
        return True

    def _next_line(self) -> str | None:
        if not self._ahead:
            return self._text.next_line()
        self._text.line, line = self._ahead.popleft()
        return line

    def _merge(self, pending: Events, more: Events) -> None:
        for name in _LISTS:
            if added := getattr(more, name):
                (found := getattr(pending, name)).extend(added)
                if len(found) > MAX_NODES:
                    items(found, f"{self._place}: {name}", MAX_NODES)

    def _parse(self, line: str) -> object:
        text = line.strip()
        if not text.startswith("{"):
            raise StrayLine(f"{self._place}: not a JSON object: {describe(text)}")
        try:
            return parse_json(line, self.source, self._text.line)
        except NotJson as error:
            if error.runs_on.startswith(("{", ",", "\\n")):
                raise MissingNewline(f"{error}; each object needs a line of its own") from None
            if error.runs_on:
                raise StrayLine(str(error)) from None
            if not line.endswith("\n"):
                raise TruncatedTrace(f"{self._place}: the trace is truncated in mid-line") from None
            raise

    def _next(self, after: int) -> Events | None:
        """The events of the next line; None for the end line."""
        line = self._next_line()
        if line is None:
            raise TruncatedTrace(f"{self._place}: the trace is truncated: no end line follows")
        if (events := _one_event(line)) is not None and events.round >= after:
            return events
        place = self._place
        found = fields(self._parse(line), place, (), ("round", "end", *_LISTS), ignore_unknown=True)
        if "end" in found:
            if any(found.get(name) for name in _LISTS):
                raise InputError(f"{place}: the end needs a line of its own")
            end = fields(found["end"], f"{place}: end", ("rounds",), ignore_unknown=True)
            self.stated_rounds = integer(end["rounds"], f"{place}: end.rounds", 0, MAX_ROUND)
            return None
        if "round" not in found:
            raise StrayLine(f'{place}: the line has neither "round" nor "end"')
        number = integer(found["round"], f"{place}: round", 1, MAX_ROUND)
        if number < after:
            raise InputError(f"{place}: round {number} comes after round {after}")
        return Events(
            number,
            _ids(found.get("crashed", ()), f"{place}: crashed"),
            _moves(found.get("moves", ()), f"{place}: moves"),
            _ids(found.get("halted", ()), f"{place}: halted"),
        )


def _one_event(line: str) -> Events | None:
    """A short cut for the plain line about one robot, of which a round can have 200,000."""
    if (found := _ONE_EVENT.fullmatch(line)) is None:
        return None
    number, mover, port, crashed, halted = found.groups()
    return Events(
        int(number),
        [int(crashed)] if crashed else [],
        [(int(mover), int(port))] if mover else [],
        [int(halted)] if halted else [],
    )


def _number(value: Any, place: str) -> int:
    """Port 0 and robot -1 are well formed, and wrong."""
    return integer(value, place, -MAX_ID, MAX_ID)


def _ids(value: object, place: str) -> list[int]:
    return [_number(id_, f"{place}[{i}]") for i, id_ in enumerate(items(value, place, MAX_NODES))]


def _moves(value: object, place: str) -> list[tuple[int, int]]:
    moves = []
    for index, move in enumerate(items(value, place, MAX_NODES)):
        # A trace can hold millions of moves, so the usual case builds no place name.
        if type(move) is list and len(move) == 2:
            robot, port = move
            if type(robot) is type(port) is int and 0 < robot <= MAX_ID and 0 < port <= 4:
                moves.append((robot, port))
                continue
        here = f"{place}[{index}]"
        robot, port = pair(move, here, "[id, port]")
        moves.append((_number(robot, here), _number(port, here)))
    return moves


@contextmanager
def open_trace(path: PathLike, *, any_algorithm: bool = True) -> Iterator[TraceReader]:
    with open_text(path) as text:
        yield TraceReader(text, any_algorithm=any_algorithm)


@contextmanager
def open_scenario_or_trace(
    path: PathLike, *, any_algorithm: bool = False
) -> Iterator[Scenario | TraceReader]:
    """Tell the two apart by content. `any_algorithm` is for scenarios; traces always allow it."""
    with open_text(path) as text:
        first = text.next_line()
        if first is not None and is_trace_header(first):
            yield TraceReader(text, first=first)
        else:
            yield read_scenario(text, first, any_algorithm=any_algorithm)

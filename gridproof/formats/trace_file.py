"""Trace files, read and written a round at a time."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple, TextIO

from gridproof.errors import InputError
from gridproof.formats.limits import FORMAT, MAX_ID, MAX_NODES, MAX_ROUND, SPARE_LINES
from gridproof.formats.scenario_file import (
    is_trace_header,
    parse_scenario,
    read_scenario,
    scenario_to_json,
)
from gridproof.formats.text import PathLike, Text, open_text
from gridproof.formats.values import (
    NotJson,
    check_format,
    describe,
    fields,
    integer,
    items,
    pair,
    parse_json,
)
from reference.engine import Round
from reference.model import Ids
from reference.scenario import Scenario

Group = tuple[int, Ids, int]
"""Robots that move together: the least ID, all of them, and the port."""

_LEAST = itemgetter(0)
_MOST_SPELLED = 2**14
_PORTS = {port: f", {port}" for port in range(1, 5)}
_LISTS = ("crashed", "moves", "halted")
_ONE_EVENT = re.compile(
    r'\{"round": ?N(?:, ?"(?:moves": ?\[\[N, ?N\]|crashed": ?\[N|halted": ?\[N)\])?\}\n'.replace(
        "N", "([1-9][0-9]{0,8})"
    )
)


class Events(NamedTuple):
    """All that happens in one round."""

    round: int
    crashed: list[int]
    moves: list[tuple[int, int]]
    """Pairs of ID and port."""
    halted: list[int]

    @property
    def empty(self) -> bool:
        return not (self.crashed or self.moves or self.halted)

    def in_order(self) -> "Events":
        """Each list by ID. Their order in a trace means nothing."""
        return Events(self.round, sorted(self.crashed), sorted(self.moves), sorted(self.halted))


class TruncatedTrace(InputError):
    """The trace stops before its end line."""


class StrayLine(InputError):
    """A line is no part of a trace, such as a log message."""


class MissingNewline(InputError):
    """Two objects share a line."""


def events_of(played: Round) -> Events:
    """What a trace records of a round, each list in order of ID."""
    moves: list[tuple[int, int]] = []
    halted: list[int] = []
    for turn in played.turns:
        for order in turn.orders:
            if order.port is not None:
                port = int(order.port)
                moves += [(robot, port) for robot in order.ids]
            elif order.halts:
                halted += order.ids
    return Events(played.number, list(played.crashed), moves, halted).in_order()


@lru_cache(_MOST_SPELLED)
def _move(code: int) -> str:
    """The code is four times the ID, plus the port."""
    robot, before_port = divmod(code - 1, 4)
    return f"{robot}, {before_port + 1}"


class TraceWriter:
    """Writes the header at once. Pass `observe` to `check_run`, and call `finish` after it."""

    def __init__(self, stream: TextIO, scenario: Scenario) -> None:
        self._stream = stream
        self._last = 0
        self._spelled: dict[int, tuple[Ids, str]] = {}
        """The moves of recent groups, by their least ID and their port."""
        self._room = _MOST_SPELLED
        self._line({"format": FORMAT, "scenario": scenario_to_json(scenario)})

    def observe(self, played: Round, driver: object = None) -> None:
        """Writes what `write(events_of(played))` would, and is quick if robots only move."""
        groups: list[Group] = []
        for turn in played.turns:
            for order in turn.orders:
                if order.port is not None:
                    groups.append((order.ids[0], order.ids, order.port))
                elif order.halts:
                    return self.write(events_of(played))
        if played.crashed:
            return self.write(events_of(played))
        if groups:
            self._last = played.number
            self._stream.write(
                f'{{"round": {played.number}, "moves": [[{self._moves(groups)}]]}}\n'
            )

    def _moves(self, groups: list[Group]) -> str:
        """Groups are written whole, unless the IDs of one lie among those of another."""
        if self._room < 0:
            self._spelled, self._room = {}, _MOST_SPELLED
        spelled, texts, last = self._spelled, [], 0
        groups.sort(key=_LEAST)
        for least, ids, port in groups:
            if least <= last:
                moves = sorted([4 * robot + port for _, ids, port in groups for robot in ids])
                return "], [".join(map(_move, moves))
            last, known = ids[-1], spelled.get(key := 4 * least + port)
            if known is None or known[0] is not ids:
                self._room -= len(ids)
                text = f"{_PORTS[port]}], [".join(map(repr, ids)) + _PORTS[port]
                known = spelled[key] = (ids, text)
            texts.append(known[1])
        return "], [".join(texts)

    def write(self, events: Events) -> None:
        if not events.empty:
            self._last = events.round
            self._line({name: value for name, value in events._asdict().items() if value})

    def finish(self) -> None:
        self._line({"end": {"rounds": self._last}})

    def _line(self, value: object) -> None:
        self._stream.write(json.dumps(value) + "\n")


class TraceReader:
    """Reads the header at once; iterate, once, for the rounds in which something happens.

    Only the form is checked here. Whether the moves are legal is for the oracle to judge.
    """

    def __init__(self, text: Text, *, any_algorithm: bool = True, first: str | None = None) -> None:
        self.source = text.source
        self.stated_rounds: int | None = None
        """What the end line says, once it has been read."""
        self.broken_off = False
        """Set before the last round of a truncated trace is given, as it may be incomplete."""
        self._text = text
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
                if (lines := lines + 1) > most:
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
        if (line := self._text.next_line()) is not None:
            self._parse(line)
            raise InputError(f"{self._place}: the trace goes on after its end line")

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
        line = self._text.next_line()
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

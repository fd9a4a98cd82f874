"""Writes a trace, a round at a time."""

import json
from functools import lru_cache
from operator import itemgetter
from typing import TextIO

from gridproof.formats.events import Events, events_of
from gridproof.formats.scenario_file import scenario_to_json
from gridproof.inputs.limits import FORMAT
from reference.engine import Round
from reference.model import Ids
from reference.scenario import Scenario

Group = tuple[int, Ids, int]
"""Robots that move together: the least ID, all of them, and the port."""

_LEAST = itemgetter(0)
_MOST_SPELLED = 2**14
_PORTS = {port: f", {port}" for port in range(1, 5)}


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

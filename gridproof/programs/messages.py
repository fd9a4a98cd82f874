"""The two lines of the protocol: writing a request, and reading its answer."""

import re
from contextlib import suppress
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from attrs import evolve

from gridproof.errors import InputError
from gridproof.inputs.limits import FORMAT, MAX_ID, MAX_NODES
from gridproof.inputs.strict_json import TooDeep, fields, parse_json
from gridproof.inputs.values import describe, integer, items
from gridproof.plugins.wider_view import WiderView
from gridproof.programs.memories import TOO_DEEP, memory_of
from invariants.invariant import name_robots
from reference.grid import INTERIOR, Sides
from reference.model import FOREVER, Ids, Order, RobotId, View
from reference.resting import rest

Orders = tuple[Order, ...]

_OPTIONAL = ("memory", "port", "until", "halt", "rest")
_KNOWN = frozenset(("ids", *_OPTIONAL))
_SHORT_LINE, _CROWD = 400, 32
_FIRST_IDS = re.compile(rb'\{"orders": ?\[\{"ids": ?(?=\[)')


def request_for(view: View, sides: Sides | None) -> bytes:
    extras, draws = "", None
    if isinstance(view, WiderView):
        draws = view.draws
        extras += f', "robot_count": {view.robot_count}' if view.robot_count else ""
        extras += f', "compass": "{view.compass}"' if view.compass else ""
    parties = ", ".join(
        [
            f'{{"ids": {_listed(party.ids)}, "entry": {party.entry or "null"},'
            f' "memory": {party.memory or "null"},'
            f' "halted": {"true" if party.halted else "false"}'
            + (f', "coins": {[draws[robot] for robot in party.ids]}}}' if draws else "}")
            for party in view.parties
        ]
    )
    size = "null" if sides is None else f"[{sides.short}, {sides.long}]"
    return (
        f'{{"format": {FORMAT}, "round": {view.round}, "degree": {view.degree},'
        f' "sides": {size}{extras}, "parties": [{parties}]}}\n'
    ).encode()


def _listed(ids: Ids) -> str:
    return str(list(ids)) if len(ids) < _CROWD else _spellings(ids)[0].decode()


@lru_cache(maxsize=64)
def _spellings(crowd: Ids) -> tuple[bytes, bytes]:
    """With spaces and without. A crowd often travels unchanged for many rounds."""
    spaced = str(list(crowd)).encode()
    return spaced, spaced.replace(b" ", b"")


def read_answer(line: bytes, view: View) -> Orders:
    """One legal order for each active robot of the view, by least ID; or InputError."""
    orders = _short_orders(line) if len(line) <= _SHORT_LINE else _long_orders(line, view)
    given: list[RobotId] = []
    active: list[RobotId] = []
    for order in orders:
        given += order.ids
        if (order.port or 0) > view.degree:
            raise InputError(
                f"the answer sends {name_robots(order.ids)} through port {order.port}, but the"
                f" node has {view.degree} ports"
            )
    for party in view.parties:
        if not party.halted:
            active += party.ids
    if given != active and sorted(given) != sorted(active):
        raise InputError(f"the answer has {_misfit(sorted(given), set(active), view)}")
    return orders


def _long_orders(line: bytes, view: View) -> Orders:
    """If the first order is for a whole crowd, read it as one for the crowd's first robot."""
    if head := _FIRST_IDS.match(line):
        for crowd in [party.ids for party in view.parties if len(party.ids) >= _CROWD]:
            for spelled in _spellings(crowd):
                tail = head.end() + len(spelled)
                if len(line) - tail <= _SHORT_LINE and line.startswith(spelled, head.end()):
                    # A mistake is reported from the line as it was written.
                    with suppress(InputError):
                        orders = _short_orders(b"%b[%d]%b" % (head[0], crowd[0], line[tail:]))
                        first = [order.ids for order in orders].index(crowd[:1])
                        return (
                            *orders[:first],
                            evolve(orders[first], ids=crowd),
                            *orders[first + 1 :],
                        )
    return orders_in(line)


def _misfit(given: list[RobotId], active: set[RobotId], view: View) -> str:
    if strangers := sorted(set(given) - active):
        here = any(strangers[0] in party.ids for party in view.parties)
        return f"an order for robot {strangers[0]}, which {'has halted' if here else 'is not here'}"
    if forgotten := sorted(active.difference(given)):
        return f"no order for {name_robots(forgotten)}"
    twice = next(robot for index, robot in enumerate(given) if robot == given[index + 1])
    return f"more than one order for robot {twice}"


def orders_in(line: bytes) -> Orders:
    """What an answer says, whatever it answers."""
    try:
        text = line.decode().removeprefix("\ufeff").strip()
    except UnicodeDecodeError:
        raise InputError("the answer is not UTF-8") from None
    if not text.startswith("{"):
        raise InputError("the answer is not a JSON object; log lines belong on standard error")
    try:
        answer = fields(parse_json(text, "answer"), "answer", ("orders",), ignore_unknown=True)
    except TooDeep:
        raise InputError(f"answer: {TOO_DEEP}") from None
    listed = items(answer["orders"], "answer: orders", MAX_NODES)
    orders = [_order(order, f"answer: orders[{i}]") for i, order in enumerate(listed)]
    return tuple(sorted([order for order in orders if order.ids], key=lambda order: order.ids[0]))


# An answer does not name its round, so it recurs far more often than a request.
_short_orders = lru_cache(maxsize=2**14)(orders_in)


def _order(value: Any, place: str) -> Order:
    if isinstance(value, dict) and not _KNOWN.issuperset(value):
        value = _without_strange_fields(value, place)
    found = fields(value, place, ("ids",), _OPTIONAL)
    ids = _ids(found["ids"], f"{place}.ids")
    memory = memory_of(found.get("memory"), f"{place}.memory")
    halts, rests = _flag(found, "halt", place), _flag(found, "rest", place)
    port, until = found.get("port"), found.get("until", 0)
    if port is not None and ids:
        port = integer(port, f"{place}.port", 1, INTERIOR)
    if until != 0 or until is False:
        # Each language has its own number for "never".
        endless = not isinstance(until, str | list | dict) and until >= FOREVER
        until = FOREVER if endless else integer(until, f"{place}.until", 0, FOREVER)
    chosen = {"port": port is not None, "until": until, "halt": halts, "rest": rests}
    if len(names := [name for name, given in chosen.items() if given]) > 1:
        raise InputError(f'{place}: an order cannot have both "{names[0]}" and "{names[1]}"')
    return rest(ids, memory) if rests else Order(ids, memory, port, halts, int(until))


def _without_strange_fields(order: dict[str, Any], place: str) -> dict[str, Any]:
    """They are ignored, but a misspelt `halt` would change the run."""
    for key, value in order.items():
        name = key[:60].strip().lower()
        says_something = name not in _KNOWN and value is not None and value is not False
        if says_something and (near := get_close_matches(name, sorted(_KNOWN), 1, 0.7)):
            raise InputError(f'{place}: unknown field {describe(key)}; did you mean "{near[0]}"?')
    return fields(order, place, (), _KNOWN, ignore_unknown=True)


def _ids(value: object, place: str) -> Ids:
    listed = items(value, place, MAX_NODES)
    ids = sorted(listed) if set(map(type, listed)) == {int} else []
    if not (ids and ids[0] > 0 and ids[-1] <= MAX_ID):
        ids = sorted([integer(r, f"{place}[{index}]", 1, MAX_ID) for index, r in enumerate(listed)])
    return tuple(map(RobotId, ids))


def _flag(found: dict[str, Any], name: str, place: str) -> bool:
    value = found.get(name, False)
    if not isinstance(value, bool):
        raise InputError(f"{place}.{name}: expected true or false, found {describe(value)}")
    return value

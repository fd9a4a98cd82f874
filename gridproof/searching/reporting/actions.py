"""What the robots of a run did, and which of it a fault needs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gridproof.searching.generating.behaviour import role
from gridproof.searching.running.one_run import play
from gridproof.wording.roles import role_name
from invariants.monitor import Monitor
from reference.engine import Occupancy, Round, Turn
from reference.grid import Node, Port
from reference.model import Ids, Memory, ids_of
from reference.resting import RESTS

_LEAST_REPEAT = 12
"""In rounds with an action. A shorter repetition is easier to read than to look up."""
_MOST_PERIODS = 32


class Action(NamedTuple):
    """A move, a halt, a crash, or a stay in a new role."""

    ids: Ids
    verb: str
    node: Node
    remark: str
    port: Port | None = None


Actions = dict[int, tuple[Action, ...]]
"""By round, in order."""


class Repeat(NamedTuple):
    """Each round from `first` to `last` has the actions of the round `period` before it."""

    first: int
    last: int
    period: int


def needed_actions(monitor: Monitor, last: int, named: Iterable[int]) -> tuple[Actions, set[int]]:
    """The actions up to round `last` of the `named` robots and their contacts, and who those are.

    A contact has shared a node with a named robot or with another contact. No one else can have
    had an effect on them. Even a contact's later moves are kept, since its absence may matter.
    """
    actions: Actions = {}
    meetings: set[Ids] = set()
    before: Occupancy = dict(monitor.driver.nodes)

    def watch(played: Round) -> None:
        nonlocal before
        if played.number > last:
            return
        meetings.update(ids_of(turn.view.parties) for turn in played.turns)
        done = [action for turn in played.turns for action in _joined(_ordered(turn))]
        actions[played.number] = (*_crashes(played, before), *done)
        if monitor.setting.scenario.crashes:
            before = dict(monitor.driver.nodes)

    play(monitor, watch)
    needed = _contacts(set(named), meetings)
    kept = {
        n: tuple(d for d in done if not needed.isdisjoint(d.ids)) for n, done in actions.items()
    }
    return {number: done for number, done in kept.items() if done}, needed


def _contacts(named: set[int], meetings: Iterable[Ids]) -> set[int]:
    attended: defaultdict[int, list[Ids]] = defaultdict(list)
    for meeting in meetings:
        for robot in meeting:
            attended[robot].append(meeting)
    found, fresh = set(named), named
    while fresh:
        met = {meeting for robot in fresh for meeting in attended[robot]}
        fresh = {robot for meeting in met for robot in meeting if robot not in found}
        found |= fresh
    return found


def _role(memory: Memory, halted: bool = False) -> str:
    """As the viewer names it, unless the memory spells out a role of its own."""
    own = role(memory)
    return own if isinstance(memory, str | tuple) and not halted else role_name(memory, halted)


def _crashes(played: Round, before: Occupancy) -> Iterator[Action]:
    for node, parties in sorted(before.items()) if played.crashed else ():
        for party in parties:
            if lost := tuple(robot for robot in party.ids if robot in played.crashed):
                yield Action(lost, "crash", node, _role(party.memory, party.halted))


def _ordered(turn: Turn) -> Iterator[Action]:
    for order in turn.orders:
        if order.halts:
            resident = turn.view.resident
            beside = "" if resident is None else f"beside robot {resident}"
            yield Action(order.ids, "halt", turn.node, beside)
        elif order.port is not None:
            yield Action(order.ids, "leave", turn.node, _role(order.memory), order.port)
        elif any(
            order.ids[0] in party.ids and role(party.memory) != role(order.memory)
            for party in turn.view.parties
        ):
            verb = "rest" if order.note is RESTS else "stay"
            yield Action(order.ids, verb, turn.node, _role(order.memory))


def _joined(actions: Iterable[Action]) -> list[Action]:
    """Robots that differ only in what the account does not tell act as one."""
    doers: dict[Action, Ids] = {}
    for action in actions:
        what = action._replace(ids=())
        doers[what] = doers.get(what, ()) + action.ids
    return [what._replace(ids=tuple(sorted(ids))) for what, ids in doers.items()]


def without_repeats(actions: Actions) -> tuple[Actions, list[Repeat]]:
    """Takes out each stretch that repeats the one just before it, once or more."""
    rounds, rows = list(actions), list(actions.values())
    seen: defaultdict[tuple[Action, ...], list[int]] = defaultdict(list)

    def length(source: int, start: int) -> int:
        period, end = rounds[start] - rounds[source], start
        while end < len(rows) and rows[end] == rows[(twin := source + end - start)]:
            if rounds[end] - rounds[twin] != period:
                break
            end += 1
        return end - start if end - start >= max(_LEAST_REPEAT, start - source) else 0

    told: Actions = {}
    repeats = []
    at = 0
    while at < len(rows):
        sources = seen[rows[at]][-_MOST_PERIODS:]
        count, source = max(((length(source, at), source) for source in sources), default=(0, 0))
        if count:
            repeats.append(Repeat(rounds[at], rounds[at + count - 1], rounds[at] - rounds[source]))
        else:
            told[rounds[at]] = rows[at]
        for index in range(at, at + max(count, 1)):
            seen[rows[index]].append(index)
        at += max(count, 1)
    return told, repeats

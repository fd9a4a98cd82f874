"""The driver that plays a run under its invariants: `Driver`, with the usual turn written out.

It defines nothing. Read `reference.engine` and `reference.driver` instead, to which tests hold it
equal.
"""

from collections.abc import Container
from typing import Any

from reference.driver import Driver
from reference.engine import _IDS, Occupancy, Round, Turn, _staying, has_active, regroup
from reference.grid import Node, Port
from reference.model import FOREVER, Algorithm, Order, Party, View
from reference.obeying import Groups, PartyByParty
from reference.rule import Here
from reference.scenario import Scenario

Changes = dict[Node, tuple[Party, ...]]
Exits = tuple[tuple[Node, Port], ...]
Arrivals = list[tuple[Node, Party]]


def _draft_of(kind: type) -> Any:
    """A subclass that is not frozen. Filling one in and giving it the class `kind` takes a third
    of the time of the constructor, and makes the same value."""
    thawed = {name: getattr(object, name) for name in ("__init__", "__setattr__", "__delattr__")}
    return type(f"Draft{kind.__name__}", (kind,), {"__slots__": (), **thawed})


_Party, _View, _Order, _Turn, _Round = map(_draft_of, (Party, View, Order, Turn, Round))


class QuickDriver(Driver):
    def __init__(self, scenario: Scenario, algorithm: Algorithm) -> None:
        super().__init__(scenario, algorithm)
        self._here = Here(View(0, 0, ()))
        self._exits: dict[Node, Exits] = {}
        self._names = {node: node for node in self.nodes}
        """One tuple for each node, since a key is found sooner by its identity."""
        self._built_in = isinstance(algorithm, PartyByParty)

    def decide(self, number: int) -> Round:
        """`take_turn` and `PartyByParty.step` in one."""
        algorithm = self.algorithm
        if type(algorithm) is not PartyByParty or number in self._crashes:
            return super().decide(number)
        nodes, ports, here, rule = self.nodes, self.grid.ports, self._here, algorithm.rule
        here.round, turns = number, []
        dealt: Groups = {}
        for node in sorted(self._awake(number, {})):
            view = here._view = _View()
            view.round = number
            view.degree = here.degree = len(ports[node[1]][node[0]])
            view.parties = parties = nodes[node]
            view.__class__ = View
            orders = []
            for party in parties:
                if not party.halted:
                    here.asker = party.ids[0]
                    does = rule(party, here)
                    if here.same_through is None and does.note is None:
                        order = _Order()
                        order.ids, order.memory, order.port = party.ids, does.memory, does.port
                        order.halts, order.until, order.note = does.halts, does.until, None
                        order.__class__ = Order
                        orders.append(order)
                    else:
                        algorithm._deal(party, here, does, dealt)
            if dealt:
                orders += [Order(tuple(sorted(ids)), *fields) for fields, ids in dealt.items()]
                dealt = {}
            turn = _Turn()
            turn.node, turn.view, turn.orders = node, view, tuple(orders)
            turn.__class__ = Turn
            turns.append(turn)
        played: Round = (draft := _Round())
        draft.number, draft.crashed, draft.turns = number, (), tuple(turns)
        draft.__class__ = Round
        return played

    def commit(self, played: Round) -> Occupancy:
        """A node that robots leave or enter has changed, so only the others are compared."""
        changed: Changes = {}
        arrivals, with_stayers = self._set_off(played, changed)
        restless = self._arrive(arrivals, changed, with_stayers)
        if restless is None:
            return super().commit(played)
        self._restless, self.round = restless, played.number
        for node, turn in with_stayers.items():
            now, before = changed[node], turn.view.parties
            if len(now) == len(before) and now == before:
                del changed[node]
                until = FOREVER
                for order in turn.orders:
                    until = order.until if order.until < until else until
                self._sleep(node, until)
            elif node not in restless and has_active(now):
                restless.add(node)
        self._active.difference_update(changed)
        self._active |= restless
        self.nodes |= changed
        for node in changed:
            if not changed[node]:
                del self.nodes[node]
        return changed

    def _set_off(self, played: Round, changed: Changes) -> tuple[Arrivals, dict[Node, Turn]]:
        """Enter who is left on each node. Gives those under way, and the turns with stayers."""
        exits, arrivals, with_stayers = self._exits, [], {}
        for turn in played.turns:
            node, parties, left = turn.node, turn.view.parties, []
            for party in parties:
                if party.halted:
                    left.append(party)
            for order in turn.orders:
                if order.port is None:
                    with_stayers[node] = turn
                    left += _stayers(turn.view, order)
                    continue
                mover = _Party()
                target, mover.entry = (exits.get(node) or self._exits_of(node))[order.port - 1]
                mover.ids, mover.memory, mover.halted = order.ids, order.memory, False
                mover.__class__ = Party
                arrivals.append((target, mover))
            mixed = len(left) > 1 and node in with_stayers
            changed[node] = self._regroup(left) if mixed else tuple(left)
        return arrivals, with_stayers

    def _arrive(
        self, arrivals: Arrivals, changed: Changes, with_stayers: Container[Node]
    ) -> set[Node] | None:
        """Gives the nodes that are entered, or None if a party that arrives joins one that stays.

        Memories can be equal and differ in size, and then only the engine says which is kept.
        """
        nodes, entered = self.nodes, set()
        crowds: dict[Node, list[Party]] = {}
        for node, party in arrivals:
            entered.add(node)
            there = changed[node] if node in changed else nodes.get(node)
            if not there:
                changed[node] = (party,)
            elif node in crowds:
                crowds[node].append(party)
            elif len(there) == 1 and ((other := there[0]).halted or other.entry != party.entry):
                changed[node] = (party, other) if party.ids < other.ids else (other, party)
            else:
                crowds[node] = [*there, party]
        for node, crowd in crowds.items():
            changed[node] = self._regroup(crowd)
            if len(changed[node]) < len(crowd) and node in with_stayers:
                return None
        return entered

    def _awake(self, number: int, thinned: Occupancy) -> set[Node]:
        if thinned or number in self._sleepers:
            return super()._awake(number, thinned)
        for node in self._alarm_of.keys() & self._restless:
            self._sleepers[self._alarm_of.pop(node)].discard(node)
        return self._restless

    def _exits_of(self, node: Node) -> Exits:
        ways = [self.grid.follow(node, port + 1) for port in range(self.grid.degree(node))]
        exits = tuple([(self._names.setdefault(target, target), entry) for target, entry in ways])
        return self._exits.setdefault(node, exits)

    def _regroup(self, parties: list[Party]) -> tuple[Party, ...]:
        """None merge unless two have halted, or share a port. Built-in roles of two classes are
        never equal, but a user's 1 equals True."""
        seen: list[object] = []
        for party in parties:
            mark = party.halted or (party.entry, self._built_in and type(party.memory))
            if mark in seen:
                return regroup(parties)
            seen.append(mark)
        parties.sort(key=_IDS)
        return tuple(parties)


def _stayers(view: View, order: Order) -> list[Party]:
    for party in view.parties:
        if party.ids is order.ids:
            if order.memory is party.memory and order.halts is party.halted:
                return [party]
            stayer = _Party()
            stayer.ids, stayer.memory, stayer.entry = party.ids, order.memory, party.entry
            stayer.halted, stayer.__class__ = order.halts, Party
            return [stayer]
    return _staying(view, order)

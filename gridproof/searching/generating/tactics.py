"""Whom to crash at a given moment, in any algorithm."""

from collections.abc import Callable, Sequence

from gridproof.plugins.memories import ids_in
from gridproof.searching.generating.behaviour import role
from gridproof.searching.generating.wave_tactics import a_setback
from reference.engine import Occupancy, Turn
from reference.model import Order, ids_of
from reference.two_waves.crossing import Prober

Tactic = Callable[[Turn, Order, Occupancy], Sequence[int]]
"""The victims, given a turn, one of its orders, and the whole grid after it."""


def _the_party(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    return order.ids


def _all_but_one(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    return order.ids[1:]


def _just_one(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    return order.ids[-1:]


def _the_leavers(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    return [robot for o in turn.orders if o.port is not None for robot in o.ids]


def _the_stayers(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    return [robot for o in turn.orders if o.port is None for robot in o.ids]


def _all_here_but_one(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    return [robot for robot in ids_of(turn.view.active) if robot != order.ids[0]]


def _least_here(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    return turn.view.parties[0].ids[:1]


def _least_anywhere(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    return ids_of(party for here in nodes.values() for party in here if not party.halted)[:1]


def _the_resident(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    return ids_of(party for party in nodes.get(turn.node, ()) if party.halted)


def _one_halted_elsewhere(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    halted = ids_of(party for here in nodes.values() for party in here if party.halted)
    return [halted[turn.view.round % len(halted)]] if halted else ()


def _all_in_that_role(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    wanted = role(order.memory)
    parties = (party for here in nodes.values() for party in here if not party.halted)
    return ids_of(party for party in parties if role(party.memory) == wanted)


def _least_and_other_witnesses(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    """The least ID that a party has heard of, and everyone else who has."""
    least = min(ids_in(order.memory), default=None)
    parties = (party for here in nodes.values() for party in here)
    knowing = ids_of(party for party in parties if least in (*party.ids, *ids_in(party.memory)))
    return [robot for robot in knowing if robot == least or robot not in order.ids]


def the_fewer(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    """Where robots part, the smaller side: that undoes their work at the least cost."""
    if any(isinstance(o.memory, Prober) for o in turn.orders):
        # A resident that a trial passes is spared, since it will feed the next setback.
        return a_setback(turn, order, nodes)
    sides = _the_leavers(turn, order, nodes), _the_stayers(turn, order, nodes)
    return () if any(o.halts for o in turn.orders) else min(sides, key=len)


TACTICS: tuple[Tactic, ...] = (
    _the_party,
    _all_but_one,
    _just_one,
    _the_leavers,
    _the_stayers,
    _all_here_but_one,
    _least_here,
    _least_anywhere,
    _least_and_other_witnesses,
    _the_resident,
    _one_halted_elsewhere,
    _all_in_that_role,
)

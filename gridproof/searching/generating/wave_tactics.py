"""Whom to crash in `unoriented-two-waves`. A tactic that does not fit the moment picks nobody."""

from collections.abc import Sequence
from typing import TypeVar

from reference.engine import Occupancy, Turn
from reference.grid import Sides
from reference.memory import field_names
from reference.model import Order, ids_of
from reference.two_waves.centre import Seeker, Stayer
from reference.two_waves.crossing import Prober
from reference.two_waves.roles import Base, Crossing, Resident, Sweep, Ticket
from reference.two_waves.timetable import EPOCH_ROUNDS, SLOT_ROUNDS, timetable

Part = TypeVar("Part")


def _part(memory: object, kind: type[Part]) -> Part | None:
    if isinstance(memory, kind):
        return memory
    parts = (_part(getattr(memory, name), kind) for name in field_names(memory.__class__) or ())
    return next((part for part in parts if part is not None), None)


def _half(turn: Turn, order: Order, marks: bool) -> list[int]:
    """Tickets split a half into several orders."""
    if not isinstance(order.memory, Prober):
        return []
    wanted = order.memory.label, marks
    probers = ((o.memory, o.ids) for o in turn.orders if isinstance(o.memory, Prober))
    return [robot for held, ids in probers if (held.label, held.marks) == wanted for robot in ids]


def the_markers(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    return _half(turn, order, marks=True)


def the_scouts(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    return _half(turn, order, marks=False)


def a_setback(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    """The scouts, if the markers can go on. Residents then feed the team for the next setback."""
    return the_scouts(turn, order, nodes) if len(the_markers(turn, order, nodes)) > 1 else ()


def _the_nearest_resident(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    x, y = turn.node
    residents = (
        (abs(node[0] - x) + abs(node[1] - y), party.ids)
        for node, here in nodes.items()
        for party in here
        if isinstance(party.memory, Resident)
    )
    return min(residents, default=(0, ()))[1]


def _a_merging_team(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    """Where courses meet, all who came on one of them: those who led, or those who must follow."""
    courses = {
        robot: (party.memory.course, party.entry)
        for party in turn.view.parties
        if isinstance(party.memory, Crossing)
        for robot in party.ids
    }
    if len(set(courses.values())) < 2:
        return ()
    return [robot for robot, course in courses.items() if course == courses.get(order.ids[0])]


def _the_column_team(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    if (sweep := _part(order.memory, Sweep)) is None:
        return ()
    parties = (party for here in nodes.values() for party in here)
    return ids_of(party for party in parties if _part(party.memory, Sweep) == sweep)


def _the_column_team_but_a_pair(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    """The least team that can return, with the least of the record."""
    team = _the_column_team(turn, order, nodes)
    return team[2:] if turn.view.round % 2 else team[:-2]


def _columns_known(memory: object) -> set[int]:
    ticket, base = _part(memory, Ticket) or Ticket(), _part(memory, Base)
    return {ticket.one, ticket.other, base.column if base else 0} - {0}


def _all_who_know_a_column(turn: Turn, order: Order, nodes: Occupancy) -> Sequence[int]:
    if not (known := _columns_known(order.memory)):
        return ()
    parties = (party for here in nodes.values() for party in here)
    return ids_of(party for party in parties if min(known) in _columns_known(party.memory))


def last_rounds(turn: Turn, sides: Sides) -> list[int]:
    """Those in which the halves that are apart after this turn rely on each other again."""
    now, roles = turn.view.round, {type(order.memory) for order in turn.orders}
    if Prober in roles:
        return [now + -now % SLOT_ROUNDS]
    if roles & {Seeker, Stayer}:
        last = now + (timetable(sides).centre - now) % EPOCH_ROUNDS
        return [last - 1, last]
    return []


WAVE_TACTICS = (
    the_markers,
    the_scouts,
    a_setback,
    _the_nearest_resident,
    _a_merging_team,
    _the_column_team,
    _the_column_team_but_a_pair,
    _all_who_know_a_column,
)
"""Stayers and seekers part as those of Algorithm 3 do, so the general tactics serve for them."""

"""All that a user's algorithm or invariant needs. docs/own-algorithm.md describes it.

A user's file may have any name, and at its top may import files from its folder, unless an
installed package has the same name. What it prints goes to standard error.

The probe and the boundary hop are the built-in algorithms' own, behind four functions: `probe`
and `hop` start one, `carry_on` plays its rounds, and `go_straight` uses what a probe found.
"""

from attrs import frozen

from invariants.invariant import Breach, Invariant
from reference.engine import Configuration, Turn
from reference.grid import CORNER, INTERIOR, SIDE, Grid, Port, Sides
from reference.model import (
    FOREVER,
    Ids,
    Memory,
    Order,
    Party,
    RobotId,
    View,
    go,
    halt,
    ids_of,
    stay,
)
from reference.obeying import PartyByParty, order_of
from reference.parts import team
from reference.parts.boundary import HOP_ROUNDS
from reference.parts.probe import PROBE_ROUNDS, straight_port
from reference.parts.walker import Walker, keep_walking, walk_on
from reference.resting import rest
from reference.rule import Here, alike

__all__ = [
    "CORNER",
    "FOREVER",
    "HOP_ROUNDS",
    "INTERIOR",
    "PROBE_ROUNDS",
    "SIDE",
    "Breach",
    "Configuration",
    "Grid",
    "Group",
    "Invariant",
    "Order",
    "Party",
    "RobotId",
    "Sides",
    "Turn",
    "View",
    "carry_on",
    "go",
    "go_straight",
    "halt",
    "hop",
    "probe",
    "rest",
    "stay",
]


@frozen
class Group:
    """Robots that need an order this round, since they are in no probe or hop."""

    ids: Ids
    memory: Memory
    back: Port | None
    """The port by which they entered the node. Just after a probe: as it was before the probe."""
    ahead: Port | None = None
    """Just after a probe that succeeded: the port opposite `back`."""


def carry_on(view: View) -> tuple[list[Order], list[Group]]:
    """Orders for the robots in the middle of a probe or hop, and the other active robots.

    Begin `step` with this, and give an order to each group.
    """
    here = Here(view)
    orders: list[Order] = []
    groups: list[Group] = []
    ended: dict[team.Team, None] = {}
    for party in view.active:
        match party.memory:
            case team.Explorer() as explorer if not team.has_ended(here, explorer, False):
                orders.append(order_of(party.ids, team.explore(party, here, explorer)))
            case team.Anchor(mine) if team.keeps_marking(here, mine, False):
                orders.append(stay(party.ids, party.memory, until=mine.due))
            case team.Explorer(mine) | team.Anchor(mine):
                ended[mine] = None
            case Walker() as walker if not walker.hop.done:
                orders.append(order_of(party.ids, keep_walking(party, here, walker)))
            case Walker(errand=memory) | memory:
                groups.append(Group(party.ids, memory, party.entry))
    for mine in ended:
        assert mine.back is not None
        ahead = straight_port(mine.back, team.reported(here, mine, False))
        ids = ids_of(filter(team.members_of(mine), view.parties))
        groups.append(Group(ids, mine.errand, mine.back, ahead))
    return orders, sorted(groups, key=lambda group: group.ids)


def probe(view: View, group: Group, memory: Memory) -> list[Order]:
    """Look for the port straight ahead. The survivors are a group again within PROBE_ROUNDS.

    Half of the group explores while the rest mark the node. A single robot needs a halted one
    as its marker.
    """
    if view.degree != INTERIOR or group.back is None:
        raise ValueError("a probe needs robots that have entered an interior node by a port")
    if len(group.ids) > 1:
        back, explorers = group.back, team.smaller_half(len(group.ids))
        alone = View(view.round, view.degree, (Party(group.ids),))
        return PartyByParty(
            lambda me, here: team.probe_as_team(here, alike(me), explorers, back, memory)
        ).step(alone)
    if view.resident is None:
        raise ValueError("a single robot can probe only where another has halted")
    action = team.probe_with_resident(Here(view), view.resident, group.back, memory)
    return [order_of(group.ids, action)]


def go_straight(group: Group, memory: Memory) -> Order:
    """Leave by `group.ahead`. The invariant port-inference checks that it is straight ahead."""
    if group.back is None or group.ahead is None:
        raise ValueError("only a group whose probe has just succeeded can go straight")
    return go(group.ids, memory, group.ahead, team.Inference(group.back, group.ahead))


def hop(view: View, group: Group, memory: Memory, inward: bool = False) -> Order:
    """Move one node on along the boundary, away from `group.back`, in HOP_ROUNDS rounds.

    With `inward`, robots that came along the boundary move from a side into the interior.
    The grid must be at least 3 wide.
    """
    if view.degree == INTERIOR:
        raise ValueError("a hop starts on the boundary")
    if inward and (view.degree == CORNER or group.back is None):
        raise ValueError("an inward hop needs robots that came along the boundary to a side")
    return order_of(group.ids, walk_on(memory, group.back, inward))

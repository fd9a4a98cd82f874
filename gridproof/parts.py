"""All that a user's algorithm or invariant needs. docs/own-algorithm.md describes it.

The probe and the boundary hop are the built-in algorithms' own, behind four functions: `probe`
and `hop` start one, `carry_on` plays its rounds, and `go_straight` uses what a probe found.
"""

from attrs import frozen

from invariants.invariant import Breach, Invariant
from reference.engine import Configuration, Turn
from reference.grid import CORNER, INTERIOR, SIDE, Grid, Port, Sides
from reference.model import FOREVER, Ids, Memory, Order, Party, RobotId, View, go, halt, stay
from reference.parts import team
from reference.parts.boundary import HOP_ROUNDS
from reference.parts.probe import PROBE_ROUNDS, straight_port
from reference.parts.walker import Walker, keep_walking, walk_on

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
    """Orders for the robots in the middle of a probe or hop, and the other active robots."""
    orders, outcomes = team.follow_probes(view)
    groups = []
    for outcome in outcomes:
        back = outcome.team.back
        assert back is not None
        ahead = straight_port(back, outcome.closures)
        groups.append(Group(outcome.ids, outcome.team.errand, back, ahead))
    for party in view.active:
        match party.memory:
            case team.Explorer() | team.Anchor():
                pass
            case Walker() as walker if not walker.hop.done:
                orders.append(keep_walking(view, party, walker))
            case Walker(errand=memory) | memory:
                groups.append(Group(party.ids, memory, party.entry))
    return orders, sorted(groups, key=lambda group: group.ids)


def probe(view: View, group: Group, memory: Memory) -> list[Order]:
    """Look for the port straight ahead. The survivors are a group again within PROBE_ROUNDS.

    Half of the group explores while the rest mark the node. A single robot needs a halted one
    as its marker.
    """
    if view.degree != INTERIOR or group.back is None:
        raise ValueError("a probe needs robots that have entered an interior node by a port")
    if len(group.ids) > 1:
        explorers = team.smaller_half(len(group.ids))
        return team.probe_as_team(view, group.ids, explorers, group.back, memory)
    if view.resident is None:
        raise ValueError("a single robot can probe only where another has halted")
    return [team.probe_with_resident(view, group.ids, view.resident, group.back, memory)]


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
    return walk_on(group.ids, memory, group.back, inward)

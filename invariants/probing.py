"""The invariants of the 180° probe."""

from invariants.invariant import Breach, Invariant, Setting, name_node, name_robots
from reference.engine import Turn
from reference.grid import OPPOSITE
from reference.model import Memory, View, ids_of
from reference.parts.informed import role_in
from reference.parts.team import Anchor, Explorer, Inference, Team

_PROBING = (Explorer, Anchor)


def _straight_ahead(setting: Setting, turn: Turn) -> Breach | None:
    for order in turn.orders:
        if isinstance(note := order.note, Inference):
            directions = setting.scenario.grid.directions(turn.node)
            came_from, heads = directions[note.back - 1], directions[note.port - 1]
            if heads != OPPOSITE[came_from] or order.port != note.port:
                message = (
                    f"{name_robots(order.ids)} came to {name_node(turn.node)} from {came_from}"
                    f" and inferred port {note.port}, which leads {heads}"
                )
                return Breach(message, order.ids, turn.node)
    return None


def _probe_cost(setting: Setting, turn: Turn) -> Breach | None:
    allowed = setting.bounds.probe_rounds
    for order in turn.orders:
        memory = role_in(order.memory)
        if isinstance(memory, Explorer) and turn.view.round - memory.team.started >= allowed:
            message = (
                f"the probe that {name_robots(order.ids)} began in round {memory.team.started}"
                f" takes more than {allowed} rounds"
            )
            return Breach(message, order.ids, turn.node)
    return None


def _team_of(memory: Memory) -> Team | None:
    role = role_in(memory)
    return role.team if isinstance(role, _PROBING) else None


def _probe_succeeds(setting: Setting, turn: Turn) -> Breach | None:
    """A probe fails if its robots start another on the same node."""
    view = turn.view
    for order in turn.orders:
        retry = role_in(order.memory)
        if not isinstance(retry, Explorer) or retry.team.started != view.round:
            continue
        old = next(_team_of(party.memory) for party in view.parties if order.ids[0] in party.ids)
        if old is None:
            continue
        halves = _halves(view, old)
        if halves == {Explorer, Anchor} or (Explorer in halves and view.resident == old.label):
            message = (
                f"the probe of {name_robots(order.ids)} at {name_node(turn.node)} gave no port,"
                " although explorers and marker both survived"
            )
            return Breach(message, order.ids, turn.node)
    return None


def _keeps_heading(setting: Setting, turn: Turn) -> Breach | None:
    """`port-inference` believes a move's note. This ties the note to the way the team came."""
    view = turn.view
    for order in turn.orders:
        memory = role_in(order.memory)
        if isinstance(memory, _PROBING) and memory.team.started < view.round:
            continue
        party = next((party for party in view.parties if order.ids[0] in party.ids), None)
        if party is None:
            continue
        old = _team_of(party.memory)
        came_by = party.entry if old is None else old.back
        if isinstance(memory, _PROBING):
            right = memory.team.back in (None, came_by)
        elif isinstance(order.note, Inference):
            right = old is not None and order.note.back == came_by
        else:
            # In a column one robot settles, but the others must go on.
            settles = order.halts and any(isinstance(o.note, Inference) for o in turn.orders)
            right = old is None or settles or _halves(view, old) != {Explorer, Anchor}
        if not right:
            message = (
                f"{name_robots(order.ids)} came to {name_node(turn.node)} by port {came_by},"
                " but did not probe for the port opposite it and take that"
            )
            return Breach(message, order.ids, turn.node)
    return None


def _halves(view: View, team: Team) -> set[type]:
    return {type(role_in(p.memory)) for p in view.parties if _team_of(p.memory) == team}


def _halving(setting: Setting, turn: Turn) -> Breach | None:
    for order in turn.orders:
        anchor = role_in(order.memory)
        if not isinstance(anchor, Anchor) or anchor.team.started != turn.view.round:
            continue
        size = sum(len(o.ids) for o in turn.orders if _team_of(o.memory) == anchor.team)
        if max(len(order.ids), size - len(order.ids)) > (size + 1) // 2:
            message = (
                f"a team of {size} at {name_node(turn.node)} leaves {len(order.ids)} as the marker,"
                " so a failed probe could spare more than half"
            )
            return Breach(message, ids_of(turn.view.active), turn.node)
    return None


STRAIGHT = "Section 5.1, straight line movement"
STRAIGHT_FAULTY = "Section 6.1, straight line movement"

PORT_INFERENCE = Invariant(
    "port-inference", STRAIGHT, "every inferred port lies straight ahead", _straight_ahead
)
PROBE_HEADING = Invariant(
    "probe-heading",
    STRAIGHT,
    "a probe starts from the port by which its team came, and a whole team takes its answer",
    _keeps_heading,
)
PROBE_COST = Invariant(
    "probe-cost", STRAIGHT, "a probe ends within its stated number of rounds", _probe_cost
)
PROBE_SUCCEEDS = Invariant(
    "probe-succeeds",
    STRAIGHT_FAULTY,
    "a probe fails only if all its explorers or its whole marker crash",
    _probe_succeeds,
)
PROBE_HALVING = Invariant(
    "probe-halving",
    STRAIGHT_FAULTY,
    "neither half of a probing team of t holds more than ceil(t/2) robots",
    _halving,
)

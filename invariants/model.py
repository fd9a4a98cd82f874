"""The invariants of the model and of the problem, which bind every algorithm."""

from collections import Counter

from invariants.invariant import Breach, Invariant, Setting, name_node, name_robots
from reference.engine import Configuration, Turn
from reference.model import ids_of


def _legal_moves(setting: Setting, turn: Turn) -> Breach | None:
    for order in turn.orders:
        port = order.port
        if port is None:
            continue
        if order.halts:
            fault = "told both to halt and to move"
        elif not isinstance(port, int) or not 1 <= port <= turn.view.degree:
            fault = f"sent through port {port!r}, but the node has {turn.view.degree} ports"
        else:
            continue
        message = f"{name_robots(order.ids)} at {name_node(turn.node)}: {fault}"
        return Breach(message, order.ids, turn.node)
    return None


def _halted_stay(setting: Setting, turn: Turn) -> Breach | None:
    for party in turn.view.parties:
        if party.halted:
            halted = set(party.ids)
            for order in turn.orders:
                if not halted.isdisjoint(order.ids):
                    woken = sorted(halted.intersection(order.ids))
                    message = f"{name_robots(woken)} had halted at {name_node(turn.node)}"
                    return Breach(f"{message}, yet got an order", tuple(woken), turn.node)
    return None


def _one_order_each(setting: Setting, turn: Turn) -> Breach | None:
    if [p.ids for p in turn.view.parties if not p.halted] == [o.ids for o in turn.orders]:
        return None
    given = [robot for order in turn.orders for robot in order.ids]
    present = ids_of(turn.view.active)
    if sorted(given) == list(present):
        return None
    if lost := sorted(set(present).difference(given)):
        robots, fault = lost, "got no order"
    elif strangers := sorted(set(given).difference(present)):
        robots, fault = strangers, "got an order without being active there"
    else:
        robots = sorted(robot for robot, count in Counter(given).items() if count > 1)
        fault = "got more than one order"
    message = f"at {name_node(turn.node)}, {name_robots(robots)} {fault}"
    return Breach(message, tuple(robots), turn.node)


def _census(setting: Setting, final: Configuration) -> Breach | None:
    crashed = {robot for robot, number in setting.scenario.crashes if number <= final.round}
    expected = Counter(robot for robot, _ in setting.scenario.robots if robot not in crashed)
    found: Counter[int] = Counter(ids_of(p for here in final.nodes.values() for p in here))
    if wrong := sorted((expected - found) + (found - expected)):
        message = f"the robots left differ from those that never crashed in {name_robots(wrong)}"
        return Breach(message, tuple(wrong))
    return None


def _dispersion(setting: Setting, final: Configuration) -> Breach | None:
    if not final.finished:
        return None
    for node in sorted(final.nodes):
        if len(ids := ids_of(final.nodes[node])) > 1:
            return Breach(f"{name_robots(ids)} end together on {name_node(node)}", ids, node)
    return None


def all_halted(setting: Setting, state: Configuration) -> Breach | None:
    nodes = sorted(state.nodes)
    if setting.stated is None:
        # Robots that rest have not halted either, but one that is alone is seldom the culprit.
        nodes.sort(key=lambda node: len(ids_of(state.nodes[node])) == 1)
    for node in nodes:
        if ids := ids_of(party for party in state.nodes[node] if not party.halted):
            message = f"{name_robots(ids)} at {name_node(node)} had not halted"
            return Breach(f"{message} after round {state.round}", ids, node)
    return None


MODEL = "Section 2"
PROBLEM = "Definitions 1 and 2"

LEGAL_MOVES = Invariant(
    "legal-moves", MODEL, "a robot leaves only by a port of its node", _legal_moves, fatal=True
)
HALTED_STAY = Invariant(
    "halted-stay", MODEL, "a robot that has halted never acts again", _halted_stay, fatal=True
)
CONSERVATION = Invariant(
    "conservation", MODEL, "no robot is lost or made", _one_order_each, fatal=True
)
CENSUS = Invariant(
    "census",
    MODEL,
    "the robots at the end are exactly those that did not crash",
    on_end=_census,
    reads_start=True,
)
DISPERSION = Invariant(
    "dispersion", PROBLEM, "no two live robots end on one node", on_end=_dispersion
)
TERMINATION = Invariant("termination", PROBLEM, "every live robot halts", on_end=all_halted)

GENERAL = (LEGAL_MOVES, HALTED_STAY, CONSERVATION, CENSUS, DISPERSION, TERMINATION)


def memory_bound(most: int) -> Invariant:
    """For an algorithm that states no bound of its own."""

    def check(setting: Setting, turn: Turn) -> Breach | None:
        for order in turn.orders:
            if (bits := setting.meter.held(order.memory)) > most:
                message = f"{name_robots(order.ids)} would hold {bits} bits, more than {most}"
                return Breach(message, order.ids, turn.node)
        return None

    return Invariant("memory-bound", "--max-bits", f"no robot holds more than {most} bits", check)

"""What each stage of the built-in algorithms must achieve by its deadline."""

from invariants.invariant import Breach, Setting, name_node, name_robots
from reference.engine import Configuration, Turn
from reference.grid import CORNER, INTERIOR, SIDE, Node
from reference.memory import role_of
from reference.model import Ids, ids_of


def active_robots(state: Configuration) -> dict[Node, Ids]:
    groups = {
        node: ids_of(party for party in state.nodes[node] if not party.halted)
        for node in sorted(state.nodes)
    }
    return {node: ids for node, ids in groups.items() if ids}


def on_corners(setting: Setting, state: Configuration) -> Breach | None:
    for node, ids in active_robots(state).items():
        if setting.scenario.grid.degree(node) != CORNER:
            message = f"{name_robots(ids)} at {name_node(node)} had reached no corner"
            return Breach(f"{message} by round {state.round}", ids, node)
    return None


def boundary_starters_on_corners(setting: Setting, state: Configuration) -> Breach | None:
    grid = setting.scenario.grid
    starters = {robot for robot, node in setting.scenario.robots if grid.degree(node) == SIDE}
    for node in sorted(state.nodes):
        late = tuple(robot for robot in ids_of(state.nodes[node]) if robot in starters)
        if late and grid.degree(node) != CORNER:
            message = f"{name_robots(late)} began on the boundary but had reached no corner"
            return Breach(f"{message} by round {state.round}", late, node)
    return None


def singletons_alone(setting: Setting, state: Configuration) -> Breach | None:
    for node in sorted(state.nodes):
        settled = ids_of(party for party in state.nodes[node] if party.halted)
        if len(settled) > 1:
            message = f"{name_robots(settled)} have both settled on {name_node(node)}"
            return Breach(message, settled, node)
        if settled and setting.scenario.grid.degree(node) != INTERIOR:
            message = f"{name_robots(settled)} settled on the boundary, at {name_node(node)}"
            return Breach(message, settled, node)
    return None


def apart(groups: dict[Node, Ids], number: int) -> Breach | None:
    if len(groups) < 2:
        return None
    places = "; ".join(f"{name_robots(ids)} on {name_node(node)}" for node, ids in groups.items())
    robots = tuple(sorted(robot for ids in groups.values() for robot in ids))
    return Breach(f"still apart after round {number}: {places}", robots, next(iter(groups)))


def on_one_corner(setting: Setting, state: Configuration) -> Breach | None:
    return on_corners(setting, state) or apart(active_robots(state), state.round)


def on_one_corner_or_all_alone(setting: Setting, state: Configuration) -> Breach | None:
    if all(len(ids) == 1 for ids in active_robots(state).values()):
        return on_corners(setting, state)
    return on_one_corner(setting, state)


def one_crowd(setting: Setting, state: Configuration) -> Breach | None:
    crowds = {node: ids for node, ids in active_robots(state).items() if len(ids) > 1}
    return apart(crowds, state.round)


def on_centre(setting: Setting, state: Configuration) -> Breach | None:
    grid = setting.scenario.grid
    for node, ids in active_robots(state).items():
        if node != (grid.width // 2, grid.height // 2):
            message = f"{name_robots(ids)} at {name_node(node)} had not reached the centre"
            return Breach(f"{message} by round {state.round}", ids, node)
    return None


def quadrants_fit(setting: Setting, state: Configuration) -> Breach | None:
    grid = setting.scenario.grid
    largest = ((grid.width + 1) // 2) * ((grid.height + 1) // 2)
    for node, ids in active_robots(state).items():
        if len(ids) > largest:
            message = f"{name_node(node)} keeps {len(ids)} robots for at most {largest} nodes"
            return Breach(message, ids, node)
    return on_corners(setting, state)


def wave_is_back(setting: Setting, state: Configuration) -> Breach | None:
    for node in sorted(state.nodes):
        for party in state.nodes[node]:
            role = role_of(party.memory, party.halted)
            if role not in ("settled", "filling") and setting.scenario.grid.degree(node) != CORNER:
                message = f"{name_robots(party.ids)} at {name_node(node)} had not come back"
                return Breach(f"{message} when the wave ended", party.ids, node)
    return None


def boundary_fits(setting: Setting, turn: Turn) -> Breach | None:
    if turn.view.degree != CORNER:
        return None
    room = setting.scenario.grid.sides.perimeter
    for order in turn.orders:
        # The group's least robot has just halted here, so the rest have one node fewer.
        if len(order.ids) >= room and role_of(order.memory) == "filling":
            message = f"{len(order.ids) + 1} robots set out to fill a boundary of {room} nodes"
            return Breach(message, order.ids, turn.node)
    return None


def within_memory(setting: Setting, turn: Turn) -> Breach | None:
    held, most = setting.meter.held, setting.bounds.memory_bits
    for order in turn.orders:
        if (bits := held(order.memory)) > most:
            bound = f"{setting.bounds.memory_formula} = {most}"
            message = f"{name_robots(order.ids)} would hold {bits} bits, more than {bound}"
            return Breach(message, order.ids, turn.node)
    return None

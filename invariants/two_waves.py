"""The lemmas of `unoriented-two-waves`, as smt_models/trusted/two_waves.py states them."""

from collections.abc import Iterator

from invariants.invariant import Breach, Invariant, Setting, StateCheck, name_node, name_robots
from invariants.stages import apart
from reference.engine import Configuration, Turn
from reference.grid import CORNER, Node
from reference.model import Party, ids_of
from reference.two_waves.crossing import Prober
from reference.two_waves.roles import Base, Resident
from reference.variants import OURS


def lemmas(setting: Setting) -> list[Invariant]:
    def after(name: str, promise: str, check: StateCheck, *stages: str) -> Invariant:
        ends = tuple(stage.last for stage in setting.bounds.stages if stage.name in stages)
        return Invariant(name, OURS, promise, on_state=check, rounds=ends)

    roamers = "every robot that has neither settled nor become a resident"
    return [
        Invariant("few-setbacks", OURS, "no probing team has more than L setbacks", _few_setbacks),
        after("reach-corner", f"{roamers} waits on a corner", _waiting, "corners"),
        after("centre", f"{roamers} is on a central node", _central, "centre"),
        after("one-crowd", "at most one node holds two robots or more", _one_crowd, "gathering"),
        after("one-corner", f"{roamers} waits on one corner", _on_one_base, "base"),
        after("wave-returns", f"{roamers} waits on a corner", _waiting, "wave-1", "wave-2"),
    ]


def _few_setbacks(setting: Setting, turn: Turn) -> Breach | None:
    for order in turn.orders:
        if type(prober := order.memory) is Prober and (setbacks := prober.course.setbacks):
            most = setting.scenario.grid.sides.log_nodes
            if setbacks > most:
                team = f"the team of {name_robots(order.ids)}"
                message = f"{team} has had {setbacks} setbacks, more than L = {most}"
                return Breach(message, order.ids, turn.node)
    return None


def _roaming(state: Configuration) -> Iterator[tuple[Node, list[Party]]]:
    for node, parties in sorted(state.nodes.items()):
        if found := [p for p in parties if not p.halted and not isinstance(p.memory, Resident)]:
            yield node, found


def _waiting(setting: Setting, state: Configuration) -> Breach | None:
    for node, parties in _roaming(state):
        on_corner = setting.scenario.grid.degree(node) == CORNER
        if late := ids_of(p for p in parties if not (on_corner and isinstance(p.memory, Base))):
            message = f"{name_robots(late)} at {name_node(node)} had not come to wait on a corner"
            return Breach(f"{message} by round {state.round}", late, node)
    return None


def _central(setting: Setting, state: Configuration) -> Breach | None:
    grid = setting.scenario.grid
    for (x, y), parties in _roaming(state):
        if max(abs(2 * x + 1 - grid.width), abs(2 * y + 1 - grid.height)) > 1:
            ids = ids_of(parties)
            message = f"{name_robots(ids)} at {name_node((x, y))} had reached no central node"
            return Breach(f"{message} by round {state.round}", ids, (x, y))
    return None


def _one_crowd(setting: Setting, state: Configuration) -> Breach | None:
    groups = ((node, ids_of(parties)) for node, parties in sorted(state.nodes.items()))
    return apart({node: ids for node, ids in groups if len(ids) > 1}, state.round)


def _on_one_base(setting: Setting, state: Configuration) -> Breach | None:
    groups = {node: ids_of(parties) for node, parties in _roaming(state)}
    return _waiting(setting, state) or apart(groups, state.round)

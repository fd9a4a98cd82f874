"""Runs Stage 3 of the interpreter on symbolic values, a whole hop or probe at a time.

A call that would begin a hop or a probe gives a `Hopping` or a `Probing` instead. What follows
is then taken from the contracts `boundary-walk` and `port-inference-crashes`.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import z3
from attrs import frozen

from reference.grid import CORNER, INTERIOR, SIDE, Port, Sides
from reference.model import Ids, Order, Party, RobotId, View, stay
from reference.parts.boundary import HOP_ROUNDS, Hop
from reference.parts.walker import Walker
from reference.scenario import built_in_algorithm
from reference.unoriented import column, dispersal, timetable
from reference.variants import UNORIENTED, UNORIENTED_FAULTY
from smt_models.lattice import EAST, SOUTH, Direction, Lattice, Point, direction, point
from smt_models.probing.crowd import as_crowd, counting_crowds, crowd
from smt_models.stated import Progression, setting, sides_with
from smt_models.symbolic import all_of, choose, decide, number, shadowed, term_of

NODE, HEADING = point("node"), direction("heading")
NOW, ROBOTS = z3.Ints("now robots")
SURVIVORS = z3.Int("survivors")
"""How many of the party's ROBOTS live to take its next step."""
RESIDENT = z3.Bool("resident")
"""Whether a robot has halted on the node, and is still alive."""
HOP_WAY = direction("hop_way")
"""Where a hop leads that the robots find by trying ports."""

ORIGIN = Point(z3.IntVal(0), z3.IntVal(0))
ALONG, DOWN = z3.BitVecVal(EAST, 2), z3.BitVecVal(SOUTH, 2)
"""Robots see no coordinates, so the corner they leave is the origin, and they leave eastward."""


@frozen
class Hopping:
    errand: object
    back: Port | None = None
    inward: bool = False
    by: Port | None = None


@frozen
class Probing:
    errand: object
    back: Port
    explorers: int | None
    """None if the resident is the marker."""


class State(NamedTuple):
    """A party between two hops or probes."""

    memory: object
    node: Point
    heading: Direction
    """The direction of its last hop."""
    round: z3.ArithRef
    robots: z3.ArithRef


def arrived(errand: object) -> Walker[object]:
    return Walker(errand, Hop(HOP_ROUNDS))


def sides_of(lattice: Lattice) -> Sides:
    """Forks."""
    return sides_with(lattice.short, lattice.long)


def perimeter(lattice: Lattice) -> z3.ArithRef:
    return 2 * (lattice.width + lattice.height) - 4


def robots_in(groups: Iterable[Order | Party]) -> z3.ArithRef:
    return sum((as_crowd(group.ids).size for group in groups), z3.IntVal(0))


def name_of(faulty: bool) -> str:
    return UNORIENTED_FAULTY if faulty else UNORIENTED


def stages_on(sides: Sides, faulty: bool) -> Any:
    """The repaired algorithm. Forks."""
    with shadowed([timetable], range=Progression):
        return built_in_algorithm(setting(name_of(faulty), sides))


def _walk_on(ids: Ids, errand: object, back: Port | None, inward: bool = False) -> Order:
    return stay(ids, Hopping(errand, back, inward))


def _walk_by(ids: Ids, errand: object, port: Port) -> Order:
    return stay(ids, Hopping(errand, by=port))


def _probe_as_team(view: View, ids: Ids, explorers: int, back: Port, errand: object) -> list[Order]:
    return [stay(ids, Probing(errand, back, explorers))]


def _probe_with_resident(view: View, ids: Ids, marker: int, back: Port, errand: object) -> Order:
    if marker != view.resident:
        raise ValueError("the marker is not the resident")
    return stay(ids, Probing(errand, back, None))


@contextmanager
def in_whole_hops() -> Iterator[None]:
    with (
        counting_crowds(),
        shadowed(
            [column, dispersal],
            walk_on=_walk_on,
            walk_by=_walk_by,
            probe_as_team=_probe_as_team,
            probe_with_resident=_probe_with_resident,
            ids_of=lambda parties: crowd(robots_in(parties)),
            len=lambda robots: number(as_crowd(robots).size),
        ),
    ):
        yield


def view_of(lattice: Lattice, state: State, memory: object) -> View:
    """Forks."""
    entry = number(lattice.port(state.node, state.heading + 2))
    residents = [Party((RobotId(0),), halted=True)] if decide(RESIDENT) else []
    degree = choose(lattice.degree(state.node), (CORNER, SIDE, INTERIOR))
    return View(
        number(state.round), degree, (*residents, Party(crowd(state.robots), memory, entry))
    )


class Move(NamedTuple):
    after: State
    legal: z3.BoolRef
    """Whether the port exists, and the hop is one that `boundary-walk` covers."""
    given: z3.BoolRef
    """What that contract says of HOP_WAY."""


def move(lattice: Lattice, state: State, order: Order) -> Move:
    """Where an order that does not halt takes its robots."""
    memory, node, robots = order.memory, state.node, as_crowd(order.ids).size
    anything = z3.BoolVal(True)
    if isinstance(memory, Probing):
        return Move(state._replace(memory=memory, robots=robots), anything, anything)
    port = memory.by if isinstance(memory, Hopping) else order.port
    if port is None and not isinstance(memory, Hopping):
        return Move(State(memory, node, state.heading, state.round + 1, robots), anything, anything)

    way = HOP_WAY if port is None else lattice.heading(node, term_of(port))
    legal, given = [] if port is None else [lattice.has_port(node, term_of(port))], []
    there, rounds = lattice.moved(node, way), 1
    if isinstance(memory, Hopping):
        if port is None:
            legal.append(_may_hop(lattice, node, memory))
            given += [lattice.leads(node, way), lattice.interior(there) == memory.inward]
        else:
            legal.append(lattice.along(node, way))
        if memory.back is not None:
            given.append(lattice.port(node, way) != term_of(memory.back))
        memory, rounds = arrived(memory.errand), HOP_ROUNDS
    after = State(memory, there, way, state.round + rounds, robots)
    return Move(after, all_of(legal), all_of(given))


def _may_hop(lattice: Lattice, node: Point, hop: Hopping) -> z3.BoolRef:
    if hop.back is None:
        return all_of([lattice.corner(node), not hop.inward])
    back = term_of(hop.back)
    came_along = [lattice.has_port(node, back), lattice.along(node, lattice.heading(node, back))]
    return all_of([*came_along, lattice.side(node) if hop.inward else True])

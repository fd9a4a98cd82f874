"""The two walks of a whole group along the boundary: to measure one side, and to fill all four."""

from collections.abc import Iterator

import z3

from reference.model import Order
from reference.unoriented.column import Base
from reference.unoriented.dispersal import Filling, Measuring, fill_boundary
from smt_models.lattice import Lattice, Point
from smt_models.probing.crowd import crowd
from smt_models.query import Query
from smt_models.records import same, shape_of, symbols
from smt_models.symbolic import all_of, any_of, decide, number, paths, term_of
from smt_models.unoriented.stage import (
    ALONG,
    DOWN,
    HEADING,
    HOP_WAY,
    NODE,
    NOW,
    ORIGIN,
    ROBOTS,
    SURVIVORS,
    State,
    arrived,
    in_whole_hops,
    move,
    perimeter,
    robots_in,
    sides_of,
    stages_on,
    view_of,
)

BEGAN, FAULTY = z3.Int("began"), z3.Bool("faulty")
"""The round in which the group left its corner, and whether it runs Algorithm 3."""

MEASURING_ROUNDS, BOUNDARY_ROUNDS = 3, 12
"""The longest walks, in multiples of l."""

ROLES = {
    "first-to-fill": None,
    "filling": arrived(Filling()),
    "measuring": arrived(Measuring(*symbols("columns"))),
}


def place_of(lattice: Lattice, node: Point) -> z3.ArithRef:
    """How many hops round the boundary a node is from the origin."""
    x, y = node
    return z3.If(z3.Or(y == 0, x == lattice.width - 1), x + y, perimeter(lattice) - x - y)


def is_true_base(lattice: Lattice, corner: Point, base: Base) -> z3.BoolRef:
    port = term_of(base.port)
    return z3.And(
        lattice.corner(corner),
        lattice.has_port(corner, port),
        term_of(base.columns) == lattice.extent(lattice.heading(corner, port)) - 2,
        term_of(base.closed) == 0,
    )


def measuring(lattice: Lattice, state: State) -> z3.BoolRef:
    """The invariant of the walk that counts the columns, which ends with a `Base`."""
    memory, node, heading, now, _ = state
    if isinstance(memory, Base):
        in_time = now <= BEGAN + MEASURING_ROUNDS * lattice.long
        return z3.And(lattice.contains(node), is_true_base(lattice, node, memory), in_time)
    counted = same(memory, arrived(Measuring(number(node.x - 1))))
    on_side = [lattice.contains(node), node.y == 0, node.x >= 1, heading == ALONG]
    return z3.And(counted, *on_side, now == BEGAN + 3 * node.x)


def filling(lattice: Lattice, state: State) -> z3.BoolRef:
    """The invariant of the last walk: there is a node ahead for each robot that is left."""
    memory, node, heading, now, robots = state
    place = place_of(lattice, node)
    if memory is None:
        where = [node.at(ORIGIN)]
    elif shape_of(memory) == shape_of(ROLES["filling"]):
        clockwise = lattice.circling(node, heading, DOWN - ALONG)
        where = [lattice.contains(node), lattice.leads(node, heading + 2), clockwise, place >= 1]
    else:
        return z3.BoolVal(False)
    return z3.And(*where, place + robots <= perimeter(lattice), now == BEGAN + 3 * place)


class Walk:
    def __init__(self, role: str) -> None:
        self.fills = role != "measuring"
        self.role, self.lattice = role, Lattice(least_side=2 if self.fills else 3)
        self.invariant = filling if self.fills else measuring
        self.before = State(ROLES[role], NODE, HEADING, NOW, ROBOTS)
        self.acting = self.before._replace(robots=SURVIVORS)
        lattice = self.lattice
        lattice.assume(self.invariant(lattice, self.before), SURVIVORS >= 1, SURVIVORS <= ROBOTS)
        # Other grids two wide are left to `ladder`.
        lattice.assume(z3.Or(lattice.short >= 3, lattice.long == 2))
        if role == "first-to-fill":
            # Whichever side the first hop takes is the one called east.
            lattice.assume(HOP_WAY == ALONG)

    def play(self) -> list[Order]:
        """Forks."""
        stages = stages_on(sides_of(self.lattice), decide(FAULTY))
        with in_whole_hops():
            if self.before.memory is None:
                return fill_boundary(crowd(SURVIVORS))
            return list(stages.step(view_of(self.lattice, self.acting, self.before.memory)))

    def is_sound(self, orders: list[Order]) -> z3.BoolRef:
        lattice, moving = self.lattice, [order for order in orders if not order.halts]
        settling, going = robots_in(order for order in orders if order.halts), robots_in(moving)
        claims = [len(moving) == 1, settling == int(self.fills), settling + going == SURVIVORS]
        if self.fills:
            claims += [z3.Not(lattice.interior(NODE)), BEGAN + BOUNDARY_ROUNDS * lattice.long > NOW]
        for order in moving:
            after, legal, given = move(lattice, self.acting, order)
            kept = z3.Implies(given, self.invariant(lattice, after))
            claims.append(z3.Implies(going > 0, z3.And(legal, kept)))
        return all_of(claims)

    def outcomes(self) -> list[tuple[z3.BoolRef, list[Order]]]:
        return paths(self.play, self.lattice.facts)


def walk_steps(*roles: str) -> Iterator[Query]:
    for role in roles:
        walk = Walk(role)
        goal = any_of(z3.And(case, walk.is_sound(orders)) for case, orders in walk.outcomes())
        yield Query(role, tuple(walk.lattice.facts), goal)

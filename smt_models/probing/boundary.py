"""The boundary hop, and the walk along a side to a corner."""

from collections.abc import Callable, Iterator
from functools import partial

import z3

from reference.model import Order, Party, RobotId, View, stay
from reference.parts.boundary import Hop
from reference.parts.walker import Walker, keep_walking, walk_by, walk_on
from reference.unoriented.corners import ToCorner, Waiting
from smt_models.lattice import (
    EAST,
    NORTH,
    SOUTH,
    WEST,
    Lattice,
    Point,
    direction,
    point,
)
from smt_models.probing.links import COMPANY, GRID
from smt_models.probing.stages import all_stages
from smt_models.query import Contract, Query
from smt_models.symbolic import all_of, always, choose, decide, number, require, term_of

HOP = 3
WALKERS = (RobotId(1), RobotId(2))


class Hopper:
    """A party on the boundary. `came` is the direction of the port `back`, which may be 0."""

    def __init__(self) -> None:
        self.lattice = lattice = Lattice(least_side=2)
        self.here, self.came, self.back = point("here"), direction("came"), z3.Int("back")
        self.way = direction("way")
        lattice.assume(z3.Or(lattice.short >= 3, lattice.long == 2))
        lattice.assume(lattice.contains(self.here), z3.Not(lattice.interior(self.here)))
        came_by = z3.And(lattice.leads(self.here, self.came), self.back >= 1)
        lattice.assume(z3.Or(self.back == 0, came_by))
        lattice.assume(z3.Or(self.back == 0, self.back == lattice.port(self.here, self.came)))
        self.came_along = z3.And(came_by, lattice.along(self.here, self.came))

    def hop(self, order: Order) -> tuple[z3.BoolRef, Point, z3.ArithRef]:
        """Play a hop's three rounds: whether all its moves are legal, its end and its entry."""
        lattice, node, entry, legal = self.lattice, self.here, self.back, []
        for rounds in range(1, HOP + 1):
            if order.port is not None:
                port = term_of(order.port)
                legal.append(lattice.has_port(node, port))
                heading = lattice.heading(node, port)
                node = lattice.moved(node, heading)
                entry = lattice.port(node, heading + 2)
            if not isinstance(walker := order.memory, Walker):
                raise ValueError("the walker has changed its role")
            require(order.ids == WALKERS and not order.halts and walker.errand == "errand")
            require(walker.hop.done == (rounds == HOP))
            if rounds < HOP:
                party = Party(WALKERS, walker, number(entry))
                view = View(number(z3.Int("now")), number(lattice.degree(node)), (party,))
                order = keep_walking(view, party, walker)
        return all_of(legal), node, entry

    def query(
        self, name: str, begin: Callable[[], Order], wanted: z3.BoolRef, *premises: z3.BoolRef
    ) -> Query:
        """The hop ends one edge away, in a direction `way` that is `wanted`."""
        lattice, here, way = self.lattice, self.here, self.way

        def claim() -> z3.BoolRef:
            legal, node, entry = self.hop(begin())
            sideways = z3.If(node.x < here.x, *(z3.BitVecVal(w, 2) for w in (WEST, EAST)))
            upright = z3.If(node.y > here.y, *(z3.BitVecVal(w, 2) for w in (SOUTH, NORTH)))
            taken = way == z3.If(node.y == here.y, sideways, upright)
            arrived = [node.at(lattice.moved(here, way)), entry == lattice.port(node, way + 2)]
            return z3.And(legal, z3.Implies(taken, all_of([*arrived, wanted])))

        goal = always(claim)
        return Query(name, (*lattice.facts, *premises), goal)


def _hop_onward() -> Query:
    walker = Hopper()
    back, way = walker.back, walker.way

    def begin() -> Order:
        return walk_on(WALKERS, "errand", None if decide(back == 0) else number(back))

    onward = z3.And(walker.lattice.along(walker.here, way), z3.Or(back == 0, way != walker.came))
    return walker.query("hop-onward", begin, onward)


def _hop_by_a_known_port() -> Query:
    walker = Hopper()
    begin = partial(walk_by, WALKERS, "errand", number(walker.back))
    return walker.query("hop-by-a-known-port", begin, walker.way == walker.came, walker.came_along)


def _hop_inward() -> Query:
    walker = Hopper()
    lattice, here = walker.lattice, walker.here
    begin = partial(walk_on, WALKERS, "errand", number(walker.back), inward=True)
    inside = lattice.interior(lattice.moved(here, walker.way))
    return walker.query("hop-inward", begin, inside, walker.came_along, lattice.side(here))


def side_rounds(long: z3.ArithRef) -> z3.ArithRef:
    """From a side node to a corner."""
    return HOP * (long - 2)


def _nears_a_corner() -> Query:
    """The hops that are left, added to those made, never exceed l - 2."""
    lattice, here = Lattice(), point("here")
    came, way, elapsed = direction("came"), direction("way"), z3.Int("elapsed")

    def on_schedule(node: Point, heading: z3.BitVecRef, rounds: z3.ArithRef) -> z3.BoolRef:
        in_time = rounds + HOP * lattice.ahead(node, heading) <= side_rounds(lattice.long)
        return z3.And(lattice.contains(node), lattice.along(node, heading), in_time)

    walking = z3.And(on_schedule(here, came + 2, elapsed), way != came)
    hops = z3.And(lattice.leads(here, way), lattice.along(here, way))
    there = lattice.moved(here, way)
    goal = z3.And(
        on_schedule(there, way, elapsed + HOP),
        lattice.corner(there) == (lattice.ahead(there, way) == 0),
        z3.Not(lattice.interior(there)),
    )
    premises = (lattice.contains(here), lattice.side(here), hops, z3.Or(elapsed == 0, walking))
    return Query("nears-a-corner", (*lattice.facts, *premises), goal, (elapsed > 0,))


def _step_walks() -> Query:
    """`ThreeStages.step` makes just these hops, from round 1 until the walker is on a corner."""
    now, degree, back, fallback, rounds = z3.Ints("now degree back fallback rounds")
    variants = all_stages()

    def claim() -> z3.BoolRef:
        played = choose(rounds, range(HOP + 1))
        if played == 0:
            party = Party(WALKERS)
        else:
            hop = Hop(played, number(fallback) if decide(fallback > 0) else None)
            party = Party(WALKERS, Walker(ToCorner(), hop), number(back))
        if 0 < played < HOP and isinstance(party.memory, Walker):
            wanted = keep_walking(View(number(now), number(degree), (party,)), party, party.memory)
        elif decide(degree == 2):
            wanted = stay(WALKERS, Waiting())
        else:
            wanted = walk_on(WALKERS, ToCorner(), party.entry)
        require(all(stages.step(now, degree, party) == [wanted] for stages in variants))
        return z3.BoolVal(True)

    between_hops = z3.Or(rounds == 0, rounds == HOP)
    premises = (rounds >= 0, rounds <= HOP, degree >= 2, degree <= z3.If(between_hops, 3, 4))
    return Query("step-walks", premises, always(claim, premises))


def _queries() -> Iterator[Query]:
    yield _hop_onward()
    yield _hop_by_a_known_port()
    yield _hop_inward()
    yield _nears_a_corner()
    yield _step_walks()


BOUNDARY_WALK = Contract(
    "boundary-walk",
    "A boundary hop takes exactly 3 rounds. It ends on the next boundary node, never the one it"
    " came from (or, if asked, on the interior neighbour), with an entry port that leads back."
    " A robot on a side is on a corner within 3(l - 2) rounds.",
    "2x2 and every grid from 3x3, all labelings, both variants",
    (),
    ("boundary-walk", "reach-corner", "legal-moves"),
    _queries,
    (GRID, COMPANY),
    argued=("a walker ignores its IDs",),
)

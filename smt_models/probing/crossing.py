"""A team's straight walk to the boundary, hop by hop.

The ghost state is the team's heading, the hops that it has made and the probes that have failed.
"""

from collections.abc import Iterator
from functools import partial

import z3

from reference.model import Order, Party
from reference.parts.walker import walk_on
from reference.unoriented.corners import Crossing, ToCorner
from reference.variants import UNORIENTED
from smt_models.lattice import Direction, Lattice, Point, point
from smt_models.probing.arrival import Arrival, any_crossing
from smt_models.probing.crowd import as_crowd, counting_crowds, crowd
from smt_models.probing.links import COMPANY, CROWDS, GRID, TRAILS
from smt_models.probing.search import LONGEST_PROBE
from smt_models.probing.stages import Stages, all_stages, split_in
from smt_models.query import Contract, Query
from smt_models.symbolic import all_of, always, decide, number, require, term_of


def latest_round(hops: z3.ArithRef | int, failures: z3.ArithRef | int) -> z3.ArithRef:
    """The round by which a team acts on a node: it has just come, or its probe has failed."""
    return term_of(2 + (LONGEST_PROBE + 1) * (hops - 1) + LONGEST_PROBE * failures)


def on_course(
    lattice: Lattice, node: Point, heading: Direction, hops: z3.ArithRef | int
) -> z3.BoolRef:
    """The team has come in a straight line from `origin`, an interior node."""
    origin = point("origin")
    inside = [lattice.contains(origin), lattice.interior(origin), lattice.contains(node)]
    return all_of([*inside, term_of(hops) >= 1, node.at(lattice.moved(origin, heading, hops))])


def whole(order: Order, size: z3.ArithRef) -> z3.BoolRef:
    """The order is for the whole team."""
    return as_crowd(order.ids).size == size


def _sets_out() -> Query:
    lattice, origin, size = Lattice(), point("origin"), z3.Int("size")
    lattice.assume(lattice.contains(origin), lattice.interior(origin), size >= 2)

    def sets_out(stages: Stages) -> z3.BoolRef:
        (order,) = stages.step(z3.IntVal(1), lattice.degree(origin), Party(crowd(size)))
        require(order.memory == Crossing() and not order.halts)
        port = term_of(order.port)
        heading = lattice.heading(origin, port)
        course = on_course(lattice, lattice.moved(origin, heading), heading, 1)
        in_time = latest_round(1, 0) >= 2
        return all_of([whole(order, size), lattice.has_port(origin, port), course, in_time])

    variants = all_stages()
    goal = always(lambda: all_of(map(sets_out, variants)))
    return Query("sets-out", tuple(lattice.facts), goal)


class Course(Arrival):
    def __init__(self) -> None:
        super().__init__()
        self.hops, self.failures = z3.Ints("hops failures")
        self.lattice.assume(on_course(self.lattice, self.here, self.heading, self.hops))
        self.lattice.assume(self.failures >= 0)
        self.due = latest_round(self.hops, self.failures)

    def probes(self, orders: list[Order]) -> z3.BoolRef:
        split = split_in(orders)
        if split is None or not isinstance(split.team.errand, Crossing):
            return z3.BoolVal(False)
        return split.begins(self.size, self.back, self.now)

    def query(self, name: str, goal: z3.BoolRef, *witness: z3.BoolRef) -> Query:
        decode = partial(self.scenario, algorithm=UNORIENTED, size=self.size)
        return Query(name, tuple(self.lattice.facts), goal, witness, decode)


def _after_a_hop() -> Query:
    """In the interior a team probes at once. On the boundary it begins the walk to a corner."""
    team, variants = Course(), all_stages()
    lattice = team.lattice
    lattice.assume(team.now <= team.due, z3.Or(team.size >= 2, team.degree != 4))

    def acts(stages: Stages) -> z3.BoolRef:
        orders = team.after_hop(stages, any_crossing())
        if decide(team.degree == 4):
            return team.probes(orders)
        (order,) = orders
        with counting_crowds():
            require(order == walk_on(order.ids, ToCorner(), number(team.back)))
        return z3.And(whole(order, team.size), lattice.side(team.here))

    goal = always(lambda: all_of(map(acts, variants)), team.known)
    return team.query("after-a-hop", z3.And(goal, team.hops <= lattice.long - 2), team.hops == 5)


def _after_a_probe() -> Query:
    team, variants = Course(), all_stages()
    lattice, started, intact = team.lattice, z3.Int("started"), z3.Bool("intact")
    lattice.assume(team.probed(intact), started <= team.due, team.now <= started + LONGEST_PROBE)
    there = lattice.moved(team.here, team.heading)
    advanced = z3.And(
        on_course(lattice, there, team.heading, team.hops + 1),
        team.now + 1 <= latest_round(team.hops + 1, team.failures),
    )
    failed = z3.And(z3.Not(intact), team.now <= latest_round(team.hops, team.failures + 1))

    def acts(stages: Stages) -> z3.BoolRef:
        orders = team.after_probe(stages, any_crossing(), z3.Bool("marked"))
        if decide(team.found < 2):
            return all_of([failed, team.probes(orders) if decide(team.size >= 2) else True])
        (order,) = orders
        require(isinstance(order.memory, Crossing) and not order.halts)
        return z3.And(whole(order, team.size), team.goes_straight(order), advanced)

    goal = always(lambda: all_of(map(acts, variants)), [*team.known, team.degree == 4])
    return team.query("after-a-probe", goal, intact, team.hops == 5, team.failures == 2)


def _queries() -> Iterator[Query]:
    yield _sets_out()
    yield _after_a_hop()
    yield _after_a_probe()


STRAIGHT_WALK = Contract(
    "straight-walk",
    "A team of two or more that begins in the interior stays together and on one straight line."
    " Unless crashes leave only one robot, it reaches a side after h <= l - 2 hops, and begins"
    " its walk to a corner by round 2 + 81(h - 1) + 80f, where f of its probes have failed."
    " None fails without a crash.",
    "every grid from 3x3, team size and crash pattern, both variants",
    (),
    ("port-inference", "probe-succeeds"),
    _queries,
    (GRID, CROWDS, COMPANY, TRAILS),
    needs=("probe",),
    small=("a trail's first port for all of it",),
)

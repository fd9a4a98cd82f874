"""The trail that a team of repaired Algorithm 3 records, and the way back along it."""

from collections.abc import Callable, Iterator
from typing import Any

import z3
from attrs import frozen

from reference.model import Order, Party
from reference.unoriented.corners import Crossing, Retracer
from reference.variants import REPAIRED, UNORIENTED_FAULTY
from smt_models.lattice import Lattice, Point, direction, point
from smt_models.probing.crossing import Course, whole
from smt_models.probing.crowd import crowd
from smt_models.probing.links import COMPANY, CROWDS, GRID, TRAILS
from smt_models.probing.stages import Stages, all_stages, split_in
from smt_models.query import Contract, Query
from smt_models.symbolic import all_of, always, decide, number, term_of


@frozen(eq=False)
class Rest:
    """In a trail, stands for the ports that lead back over the first `hops` hops."""

    hops: z3.ArithRef


class Line:
    """The nodes that a team passes, by their distance from its origin."""

    def __init__(self, lattice: Lattice) -> None:
        self.lattice, self.origin, self.heading = lattice, point("origin"), direction("heading")

    def node(self, hops: z3.ArithRef) -> Point:
        return self.lattice.moved(self.origin, self.heading, z3.simplify(hops))

    def port_back(self, hops: z3.ArithRef) -> z3.ArithRef:
        return self.lattice.port(self.node(hops), self.heading + 2)

    def trail(self, hops: z3.ArithRef) -> Any:
        """A trail that leads back over `hops` hops, with its first port spelled out."""
        if decide(hops == 0):
            return ()
        first = number(self.port_back(hops))
        return (first,) if decide(hops == 1) else (first, Rest(hops - 1))

    def leads_back(self, trail: tuple[object, ...], hops: z3.ArithRef) -> z3.BoolRef:
        match trail:
            case ():
                return hops == 0
            case (Rest(rest),):
                return hops == rest
        first = z3.And(hops >= 1, term_of(trail[0]) == self.port_back(hops))
        return z3.And(first, self.leads_back(trail[1:], hops - 1))

    def kept_by(self, orders: list[Order], hops: z3.ArithRef, size: z3.ArithRef) -> z3.BoolRef:
        """Orders given `hops` from the origin keep the trail true, and halt nobody elsewhere."""
        if (split := split_in(orders)) and isinstance(errand := split.team.errand, Crossing):
            return self.leads_back(errand.trail, hops)
        (order,) = orders
        alone = z3.And(size == 1, whole(order, size))
        if order.halts:
            return z3.And(alone, hops == 0)
        match order.memory:
            case Crossing(trail):
                return z3.And(whole(order, size), self.leads_back(trail, hops))
            case Retracer(trail):
                return z3.And(alone, self.leads_back((order.port, *trail), hops))
        return z3.BoolVal(False)


def _for_each_timetable(claim: Callable[[Stages], z3.BoolRef], *known: z3.BoolRef) -> z3.BoolRef:
    variants = all_stages((UNORIENTED_FAULTY,), (REPAIRED,))
    return always(lambda: all_of(map(claim, variants)), known)


def _walks_back(orders: list[Order]) -> bool:
    return all(order.halts or isinstance(order.memory, Retracer) for order in orders)


def _on_the_way_out(name: str, probed: bool) -> Query:
    team = Course()
    line = Line(team.lattice)
    team.lattice.assume(team.probed(z3.Bool("intact")) if probed else team.degree == 4)

    def acts(stages: Stages) -> z3.BoolRef:
        if not probed:
            orders = team.after_hop(stages, Crossing(line.trail(team.hops - 1)))
            stranded = team.size == 1
        else:
            errand = Crossing(line.trail(team.hops))
            orders = team.after_probe(stages, errand, z3.Bool("marked"))
            stranded = z3.And(team.size == 1, team.found < 2)
        return z3.And(line.kept_by(orders, team.hops, team.size), stranded == _walks_back(orders))

    goal = _for_each_timetable(acts, *team.known, team.degree == 4, team.hops >= 1)
    return Query(name, tuple(team.lattice.facts), goal, (team.hops == 5, team.size == 1))


def _at_the_origin() -> Query:
    """A lone robot halts where it begins; a team leaves with an empty trail."""
    line, size = Line(Lattice()), z3.Int("size")

    def acts(stages: Stages) -> z3.BoolRef:
        orders = stages.step(z3.IntVal(1), z3.IntVal(4), Party(crowd(size)))
        return z3.And(line.kept_by(orders, z3.IntVal(0), size), (size == 1) == orders[0].halts)

    return Query("at-the-origin", (size >= 1,), _for_each_timetable(acts, size >= 1))


def _on_the_way_back() -> Query:
    lattice, hops, now = Lattice(), z3.Int("hops"), z3.Int("now")
    line, one = Line(lattice), z3.IntVal(1)
    here = line.node(hops)
    lattice.assume(hops >= 0, *(lattice.contains(node) for node in (line.origin, here)))
    lattice.assume(lattice.interior(line.origin), lattice.interior(here))

    def acts(stages: Stages) -> z3.BoolRef:
        party = Party(crowd(one), Retracer(line.trail(hops)), number(z3.Int("entry")))
        orders = stages.step(now, lattice.degree(here), party)
        return all_of([line.kept_by(orders, hops, one), _walks_back(orders)])

    nearer = lattice.moved(here, lattice.heading(here, line.port_back(hops)))
    leads_nearer = z3.And(nearer.at(line.node(hops - 1)), lattice.interior(nearer))
    goal = z3.And(_for_each_timetable(acts, hops >= 0), z3.Implies(hops >= 1, leads_nearer))
    return Query("walks-back", tuple(lattice.facts), goal, (hops == 5,))


def _queries() -> Iterator[Query]:
    yield _at_the_origin()
    yield _on_the_way_out("trail-grows", probed=False)
    yield _on_the_way_out("trail-is-kept", probed=True)
    yield _on_the_way_back()


RETRACE = Contract(
    "retrace",
    "In Stage 1 of repaired Algorithm 3, a team's trail always leads back to the node where the"
    " team began. Its last survivor follows it, one hop a round, and halts there. Robots halt"
    " only alone and only on their own starting node, so no two halt on one node.",
    "every grid from 3x3, team size and crash pattern",
    (),
    ("singletons",),
    _queries,
    (GRID, CROWDS, COMPANY, TRAILS),
    needs=("probe", "straight-walk"),
    small=("a trail's first port for all of it",),
)

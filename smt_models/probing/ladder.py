"""Grids two wide: telling a rail from a rung, and the walk round the perimeter."""

from collections.abc import Iterator

import z3

from reference.model import Order, Party, RobotId, View
from reference.oriented.algorithm import Oriented
from reference.parts import ladder
from reference.parts.ladder import Ladder, Rambler
from reference.parts.team import Explorer, Inference, Outcome, Team, probe_with_resident
from reference.scenario import Scenario, built_in_algorithm
from reference.variants import ORIENTED, REPAIRED, REPAIRS_OF, UNORIENTED, Rules
from smt_models.lattice import Lattice, Point, direction, point
from smt_models.probing.links import GRID, ONE_SETTLES
from smt_models.probing.scenes import window
from smt_models.probing.search import LONGEST_NARROW_PROBE, least_other_than
from smt_models.probing.stages import UNORIENTED_ALGORITHMS, any_sides, scenario_with, stated_end
from smt_models.probing.walks import closed, flanks_on
from smt_models.query import Contract, Query
from smt_models.symbolic import (
    all_of,
    always,
    any_of,
    choose,
    decide,
    number,
    require,
    shadowed,
    term_of,
)

LEG = LONGEST_NARROW_PROBE + 1
"""From meeting one resident to meeting the next: at most a probe and a hop."""

CRASHED, RESIDENT, LEAST, FOLLOWED = map(RobotId, (1, 2, 3, 4))


def _ladder() -> Lattice:
    lattice = Lattice(least_side=2)
    lattice.assume(lattice.short == 2)
    return lattice


class Ramble:
    """Two robots that are ready to move on. `back` is 0 until they have hopped."""

    def __init__(self, probed: bool) -> None:
        self.lattice = lattice = _ladder()
        self.here, self.came, self.probed = point("here"), direction("came"), probed
        self.now, self.degree, self.back, self.found = z3.Ints("now degree back closures")
        self.closures = tuple(map(number, z3.Ints("closure_1 closure_2")))
        self.marked, self.resident = z3.Bools("marked resident")
        here, came, back = self.here, self.came, self.back
        hopped = [back >= 1, back == lattice.port(here, came), lattice.along(here, came)]
        lattice.assume(lattice.contains(here), z3.Or(back == 0, z3.And(hopped)))
        lattice.assume(self.degree == lattice.degree(here), z3.Implies(self.marked, self.resident))
        if probed:
            flanks = flanks_on(lattice, here, lattice.heading(here, least_other_than(back)))
            cases = [
                z3.And(self.found == count, closed(self.closures[:count], flanks, self.marked))
                for count in range(3)
            ]
            lattice.assume(lattice.side(here), any_of(cases))

    def claim(self) -> z3.BoolRef:
        ids, came_by = (LEAST, FOLLOWED), None if decide(self.back == 0) else number(self.back)
        parties = [Party((RESIDENT,), halted=True)] if decide(self.resident) else []
        outcomes, marked = [], self.probed and decide(self.marked)
        if self.probed:
            team = Team(
                RESIDENT if marked else CRASHED, came_by, number(z3.Int("started")), Rambler()
            )
            closures = self.closures[: choose(self.found, range(3))]
            outcomes.append(Outcome(ids, team, closures, marked))
        else:
            parties.append(Party(ids, None if came_by is None else Rambler(), came_by))
        view = View(number(self.now), number(self.degree), tuple(parties))
        with shadowed([ladder], follow_probes=lambda *_: ([], outcomes)):
            *halts, order = Ladder(finds_the_rail=True).step(view)
        settles = not decide(self.resident)
        require(halts == [Order((LEAST,), None, None, True)] * settles)
        require(order.ids == ids[settles:] and not order.halts)
        if isinstance(order.memory, Explorer):
            marker = LEAST if settles else RESIDENT
            require(order == probe_with_resident(view, order.ids, marker, came_by, Rambler()))
            return all_of([self.lattice.side(self.here), not marked])
        require(order.memory == Rambler())
        return self._follows_the_perimeter(order)

    def _follows_the_perimeter(self, order: Order) -> z3.BoolRef:
        lattice, here, port = self.lattice, self.here, term_of(order.port)
        way = lattice.heading(here, port)
        onward = [lattice.has_port(here, port), lattice.along(here, way), port != self.back]
        if isinstance(note := order.note, Inference):
            onward += [term_of(note.port) == port, term_of(note.back) == self.back]
            onward.append(way == self.came + 2)
        return all_of(onward)

    def query(self, name: str) -> Query:
        known = [self.found >= 0, self.found <= 2, z3.Implies(self.marked, self.resident)]
        goal = always(self.claim, [*known, self.degree == 3] if self.probed else known)
        self.lattice.assume(*known)
        return Query(name, tuple(self.lattice.facts), goal, (self.marked,), self._decode)

    def _decode(self, model: z3.ModelRef) -> Scenario:
        """A full heap, which begins on the node itself unless the model has hopped there."""
        grid, here = window(self.lattice, model, self.here)
        start = here if z3.is_true(model.eval(self.back == 0)) else (0, 0)
        robots = tuple((robot, start) for robot in range(1, grid.sides.nodes + 1))
        return Scenario(UNORIENTED, grid, robots)


def _never_laps() -> Query:
    """Fewer than n hops along the perimeter, none of them back, visit no node twice."""
    lattice, here, earlier = _ladder(), point("here"), point("earlier")
    came, way, hops = direction("came"), direction("way"), z3.Int("hops")
    nodes, right, bottom = 2 * lattice.long, lattice.width - 1, lattice.height - 1

    def place(node: Point) -> z3.ArithRef:
        upper = z3.Or(node.y == 0, node.x == right)
        return z3.If(upper, node.x + node.y, 2 * (right + bottom) - node.x - node.y)

    def gap(start: Point, end: Point, clockwise: z3.BoolRef) -> z3.ArithRef:
        ahead = z3.If(clockwise, place(end) - place(start), place(start) - place(end))
        return z3.If(ahead < 0, ahead + nodes, ahead)

    behind, there = lattice.moved(here, came), lattice.moved(here, way)
    sense = z3.If(hops == 0, gap(here, there, z3.BoolVal(True)) == 1, z3.Bool("clockwise"))
    hopped = z3.And(lattice.contains(behind), gap(behind, here, sense) == 1, way != came)
    premises = [lattice.contains(node) for node in (here, earlier, there)]
    premises += [hops >= 0, hops + 1 < nodes, gap(earlier, here, sense) == hops]
    premises += [lattice.along(here, way), z3.Or(hops == 0, hopped)]
    goal = z3.And(
        gap(here, there, sense) == 1,
        gap(earlier, there, sense) == hops + 1,
        z3.Not(there.at(earlier)),
        lattice.along(there, way + 2),
    )
    return Query("never-laps", (*lattice.facts, *premises), goal, (hops == 7,))


def _in_time() -> Query:
    """All three algorithms use this walk, and n - 1 legs fit the unoriented ones' bound."""
    long, legs = z3.Ints("long legs")

    def fits(name: str) -> z3.BoolRef:
        scenario = scenario_with(name, REPAIRED, any_sides(z3.IntVal(2), long, square=False))
        require(built_in_algorithm(scenario) == Ladder(finds_the_rail=True))
        return 1 + LEG * legs <= stated_end(scenario, "perimeter")

    same_walk = Oriented(None, Rules(REPAIRS_OF[ORIENTED])).ladder == Ladder(finds_the_rail=True)
    goal = always(lambda: all_of(map(fits, UNORIENTED_ALGORITHMS)), [long >= 3])
    return Query("in-time", (long >= 3, legs >= 0, legs <= 2 * long - 1), all_of([same_walk, goal]))


def _queries() -> Iterator[Query]:
    yield Ramble(probed=False).query("on-arrival")
    yield Ramble(probed=True).query("rail-or-rung")
    yield _never_laps()
    yield _in_time()


LADDER = Contract(
    "ladder",
    "On a grid two wide, a repaired robot follows the perimeter and never turns back. It halts"
    " only as the least ready robot on a node without a resident, and otherwise meets a new"
    " resident within 31 rounds. So it halts alone within 31(n - 1) rounds of its first, which"
    " in the unoriented algorithms is by round 62l.",
    "every grid two wide, all labelings, placements and crashes",
    (),
    ("port-inference", "probe-succeeds", "dispersion", "round-bound"),
    _queries,
    (GRID, ONE_SETTLES),
    needs=("probe",),
    argued=("a robot meets fewer than n residents",),
    small=("two ready robots for all",),
)

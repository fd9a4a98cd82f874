"""A team on a node that it has entered from a known direction, before or after its probe."""

from typing import Any

import z3
from attrs import evolve

from reference.model import Order, Party
from reference.parts.probe import Probe
from reference.parts.team import Anchor, Explorer, Inference, Outcome, Team
from reference.scenario import Scenario
from reference.unoriented.corners import Crossing
from smt_models.lattice import Lattice, direction, point, value_in
from smt_models.probing.crowd import crowd
from smt_models.probing.scenes import arriving, surroundings
from smt_models.probing.search import least_other_than
from smt_models.probing.stages import Stages
from smt_models.probing.walks import closed, flanks_on
from smt_models.symbolic import all_of, any_of, choose, decide, number, term_of


def any_crossing() -> Crossing:
    """With no trail, or with one of which only the first port may be read."""
    trail: Any = (number(z3.Int("trail")), "the rest") if decide(z3.Bool("has_trail")) else ()
    return Crossing(trail)


class Arrival:
    """The code runs on the plain variables `degree` and `back`, so its forks are cheap.

    `known` follows from the premises of each query, and only spares paths that cannot occur.
    """

    def __init__(self) -> None:
        self.lattice = lattice = Lattice()
        self.here, self.heading = here, heading = point("here"), direction("heading")
        self.now, self.size, self.degree, self.back = z3.Ints("now size degree back")
        self.found = z3.Int("closures")
        self.closures = tuple(map(number, z3.Ints("closure_1 closure_2")))
        self.known = [self.size >= 1, self.found >= 0, self.found <= 2]
        self.known += [self.back >= 1, self.back <= self.degree, self.degree <= 4]
        self.known.append(z3.Implies(self.found == 2, z3.Distinct(z3.Ints("closure_1 closure_2"))))
        self.known += [
            z3.Implies(self.found > k, z3.And(port.term >= 1, port.term <= 4))
            for k, port in enumerate(self.closures)
        ]
        lattice.assume(lattice.contains(here), lattice.leads(here, heading + 2), *self.known[:3])
        lattice.assume(self.degree == lattice.degree(here))
        lattice.assume(self.back == lattice.port(here, heading + 2))

    def probed(self, intact: z3.BoolRef) -> z3.BoolRef:
        """What contract `probe` promises. `intact`: an explorer and the marker have survived."""
        lattice, here = self.lattice, self.here
        flanks = flanks_on(lattice, here, lattice.heading(here, least_other_than(self.back)))
        cases = [
            z3.And(self.found == count, closed(self.closures[:count], flanks, intact))
            for count in range(3)
        ]
        return z3.And(lattice.interior(here), any_of(cases))

    def after_hop(self, stages: Stages, memory: object, *company: Party) -> list[Order]:
        party = Party(crowd(self.size), memory, number(self.back))
        return stages.step(self.now, self.degree, *company, party)

    def after_probe(
        self, stages: Stages, errand: object, marked: z3.BoolRef, *company: Party
    ) -> list[Order]:
        team = Team(number(z3.Int("label")), number(self.back), number(z3.Int("started")), errand)
        closures = self.closures[: choose(self.found, range(3))]
        outcome = Outcome(crowd(self.size), team, closures, number(z3.If(marked, 1, 0)))
        halves = [Party(outcome.ids, role) for role in (Anchor(team), Explorer(team, Probe()))]
        return stages.step(self.now, self.degree, *company, *halves, ended=outcome)

    def goes_straight(self, order: Order) -> z3.BoolRef:
        """The order takes the port straight ahead, and says so to the invariants."""
        if not isinstance(note := order.note, Inference):
            return z3.BoolVal(False)
        ahead = self.lattice.port(self.here, self.heading)
        ports = [term_of(order.port) == ahead, term_of(note.port) == ahead]
        return all_of([*ports, term_of(note.back) == self.back])

    def scenario(self, model: z3.ModelRef, algorithm: str, size: z3.ArithRef) -> Scenario:
        """A team of the model's size, as far as the grid allows, that arrives in round 1."""
        pair = arriving(*surroundings(self.lattice, model, self.here, self.heading + 2))
        count = max(2, min(value_in(model, size), pair.grid.sides.nodes))
        robots = tuple((robot, pair.robots[0][1]) for robot in range(1, count + 1))
        return evolve(pair, algorithm=algorithm, robots=robots)

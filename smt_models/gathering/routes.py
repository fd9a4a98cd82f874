"""One party's tour and march on a grid of any size, by induction over its hops.

Each step runs the interpreter itself on symbolic IDs and counters. Corners are numbered from the
party's home, 0, in the direction of its port 1.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import z3
from attrs import evolve, frozen

from reference.grid import CORNER, SIDE, Port
from reference.model import Order, Party, View
from reference.parts.walker import walk_by, walk_on
from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Lead, Marching, Seeking, Stayer
from smt_models.gathering.ring import CORNERS
from smt_models.gathering.stage import Stage, errand_of, robots, walker
from smt_models.query import Query
from smt_models.symbolic import all_of, always, any_of, choose, decide, number, term_of

LAP = len(CORNERS)
HOST, TRAVELLER = 1, 2
"""One robot stands for all who wait on a node, and one for the party."""
NEVER = z3.BoolVal(False)


@frozen(eq=False)
class Corner:
    """A corner during a tour."""

    crowded: z3.BoolRef
    """It held two robots or more when the tour began."""
    label: z3.ArithRef
    """Its least ID then."""
    guarded: z3.BoolRef
    """One of its stayers is alive."""
    lone: z3.BoolRef
    """It held one robot, which still waits there."""


def knows(
    corners: Sequence[Corner], passed: Any, robot: z3.ArithRef, found: z3.ArithRef
) -> z3.BoolRef:
    """The invariant of a party that has passed so many corners and holds a lead to `found`.

    The lead is a crowd's label, no live stayer behind the party has a lesser one, and no lone
    robot is left behind it.
    """
    named = [all_of([found == j, c.crowded, robot == c.label]) for j, c in enumerate(corners)]
    behind = [
        z3.Implies(passed >= j, z3.And(z3.Implies(c.guarded, robot <= c.label), z3.Not(c.lone)))
        for j, c in enumerate(corners)
    ]
    return all_of([any_of(named), robot <= corners[0].label, *behind])


@frozen(eq=False)
class Place:
    """A place on the boundary, and how far it is from home."""

    sides: z3.ArithRef
    offset: z3.ArithRef
    hops: z3.ArithRef


class Boundary:
    """Its sides take `first` and `second` hops in turn, as seen from a party's home."""

    def __init__(self) -> None:
        self.first, self.second = z3.Ints("first_side second_side")
        self.facts = [self.first >= 1, self.second >= 1]
        self.here = Place(*z3.Ints("sides offset hops"))
        self.home = Place(*[z3.IntVal(0)] * 3)

    def length(self, sides: int) -> z3.ArithRef:
        return (sides + 1) // 2 * self.first + sides // 2 * self.second

    def contains(self, place: Place) -> z3.BoolRef:
        on_side = [
            all_of([place.sides == j, place.hops == self.length(j) + place.offset]) for j in CORNERS
        ]
        return all_of([any_of(on_side), place.offset >= 0, place.offset < self._side(place)])

    def _side(self, place: Place) -> z3.ArithRef:
        return z3.If(z3.Or(place.sides == 0, place.sides == 2), self.first, self.second)

    def hop(self, place: Place) -> tuple[Place, int, Port]:
        """The next place, its degree and the entry port. Forks on all three."""
        if decide(place.offset + 1 == self._side(place)):
            after, degree = Place(place.sides + 1, z3.IntVal(0), place.hops + 1), CORNER
        else:
            after, degree = Place(place.sides, place.offset + 1, place.hops + 1), SIDE
        ports = range(1, degree + 1)
        return after, degree, choose(z3.Int("entry") % degree + 1, ports)


class Tour:
    def __init__(self, stage: Stage) -> None:
        self.stage, self.boundary = stage, Boundary()
        self.corners = [
            Corner(z3.Bool(f"crowded_{j}"), z3.Int(f"label_{j}"), *self._hosts(f"{j}"))
            for j in CORNERS
        ]
        self.facts = [*self.boundary.facts, self.corners[0].crowded]
        for corner in self.corners:
            self.facts.append(z3.If(corner.crowded, z3.Not(corner.lone), z3.Not(corner.guarded)))
        self.robot, self.corner, self.greatest = z3.Ints("lead_robot lead_corner greatest")
        self.facts.append(self.greatest > self.corners[0].label)
        self.errand = Seeking(
            Lead(number(self.robot), number(self.corner)), number(self.boundary.here.sides)
        )

    @staticmethod
    def _hosts(name: str) -> tuple[z3.BoolRef, z3.BoolRef]:
        return z3.Bool(f"guarded_{name}"), z3.Bool(f"lone_{name}")

    def holds(self, corners: Sequence[Corner], place: Place, errand: object) -> z3.BoolRef:
        if not isinstance(errand, Seeking):
            return NEVER
        robot, corner = term_of(errand.lead.robot), term_of(errand.lead.corner)
        counted = [term_of(errand.sides) == place.sides, corner >= 0, corner < LAP]
        known = knows(corners, place.sides, robot, (corner + place.sides) % LAP)
        return all_of([self.boundary.contains(place), *counted, known])

    def starts(self) -> z3.BoolRef:
        """The least robot stays and shows its ID, and the greatest leaves by port 1."""
        label = self.corners[0].label
        group = (number(label), number(self.greatest))
        view = View(self.stage.times.tours[0], CORNER, (Party(group, Waiting()),))
        stayers, seekers = self.stage.code.step(view)
        if stayers.ids != group[:1] or not _waits(stayers, Stayer(Lead(group[0], 0))):
            return NEVER
        if seekers != walk_by(group[1:], errand_of(seekers), 1):
            return NEVER
        return self.holds(self.corners, self.boundary.home, errand_of(seekers))

    def hops(self) -> z3.BoolRef:
        after, degree, back = self.boundary.hop(self.boundary.here)
        reached = choose(after.sides, range(LAP + 1)) if degree == CORNER else None
        host = None if reached is None else _host(self.corners[reached % LAP])
        parties = [walker(robots(TRAVELLER), self.errand, back)]
        parties += [Party(robots(HOST), host)] if host else []
        orders = self.stage.after_hop(degree, parties)
        own = orders[TRAVELLER]
        if reached == LAP:
            together = host is None or orders[HOST] is own
            return self._is_home(after, own) if together else NEVER
        corners = list(self.corners)
        if reached is not None and host == Waiting() and orders[HOST] is own:
            corners[reached] = evolve(corners[reached], lone=NEVER)
        elif host and not _waits(orders[HOST], host):
            return NEVER
        if own != walk_on(own.ids, errand_of(own), back):
            return NEVER
        return self.holds(corners, after, errand_of(own))

    def _is_home(self, place: Place, order: Order) -> z3.BoolRef:
        if not (isinstance(order.memory, Stayer) and _waits(order, order.memory)):
            return NEVER
        lead = order.memory.lead
        known = knows(self.corners, LAP, term_of(lead.robot), term_of(lead.corner))
        return all_of([place.hops == self.boundary.length(LAP), known, not order.memory.agreed])

    def queries(self) -> Iterator[Query]:
        here, facts = self.boundary.here, self.facts
        if self.stage.excuses_lone:
            facts = [*facts, *[z3.Not(corner.lone) for corner in self.corners]]
        yield Query("tour-starts", tuple(facts), always(self.starts, facts))
        facts = [*facts, self.holds(self.corners, here, self.errand)]
        lesser_ahead = self.corners[2].guarded, self.corners[2].label < self.robot
        yield Query("tour-hop", tuple(facts), always(self.hops, facts), lesser_ahead)
        # Crashes and other parties only ever take robots off a corner.
        later, thinner = [], []
        for j, corner in enumerate(self.corners):
            guarded, lone = self._hosts(f"later_{j}")
            later.append(evolve(corner, guarded=guarded, lone=lone))
            thinner += [z3.Implies(guarded, corner.guarded), z3.Implies(lone, corner.lone)]
        crash = self.corners[1].guarded, z3.Not(later[1].guarded)
        yield Query("tour-crash", (*facts, *thinner), self.holds(later, here, self.errand), crash)


class March:
    """A group marches to the corner of its lead. `Place` counts in the direction that it takes."""

    def __init__(self, stage: Stage) -> None:
        self.stage, self.boundary = stage, Boundary()
        self.goal, self.corner = z3.Ints("goal lead_corner")

    def starts(self) -> z3.BoolRef:
        """Seekers that came home, or stayers that wait for them in vain."""
        stayer = Stayer(Lead(number(z3.Int("lead_robot")), number(self.corner)))
        order = self.stage.at_march_start([Party(robots(TRAVELLER), stayer)])[TRAVELLER]
        if _waits(order, Waiting()):
            return self.corner == 0
        errand = errand_of(order)
        if not isinstance(errand, Marching) or order.port not in (1, 2):
            return NEVER
        sides = term_of(errand.sides_left)
        aimed = self.corner == (sides if order.port == 1 else LAP - sides)
        return all_of([order == walk_by(order.ids, errand, order.port), aimed, _near(sides)])

    def hops(self) -> z3.BoolRef:
        here = self.boundary.here
        after, degree, back = self.boundary.hop(here)
        party = walker(robots(TRAVELLER), Marching(number(self.goal - here.sides)), back)
        order = self.stage.after_hop(degree, [party])[TRAVELLER]
        if _waits(order, Waiting()):
            in_time = after.hops <= self.boundary.length(2)
            return all_of([degree == CORNER, after.sides == self.goal, in_time])
        errand = errand_of(order)
        if not isinstance(errand, Marching) or order != walk_on(order.ids, errand, back):
            return NEVER
        return all_of([term_of(errand.sides_left) == self.goal - after.sides, self.holds(after)])

    def holds(self, place: Place) -> z3.BoolRef:
        return all_of([self.boundary.contains(place), place.sides < self.goal])

    def queries(self) -> Iterator[Query]:
        facts = [self.corner >= 0, self.corner < LAP]
        yield Query("march-starts", tuple(facts), always(self.starts, facts))
        facts = [*self.boundary.facts, _near(self.goal), self.holds(self.boundary.here)]
        yield Query("march-hop", tuple(facts), always(self.hops, facts), (self.goal == 2,))


def _near(sides: z3.ArithRef) -> z3.BoolRef:
    return z3.Or(sides == 1, sides == 2)


def _host(corner: Corner) -> Stayer | Waiting | None:
    if decide(corner.guarded):
        return Stayer(Lead(number(corner.label), 0))
    return Waiting() if decide(corner.lone) else None


def _waits(order: Order, memory: object) -> bool:
    return order.port is None and not order.halts and order.memory == memory

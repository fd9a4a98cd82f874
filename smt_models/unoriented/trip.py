"""A team's trip to its column, down it and home: the invariant, and the steps that keep it."""

from collections.abc import Iterator
from enum import StrEnum
from functools import cache

import z3

from reference.model import Order
from reference.parts.probe import PROBE_ROUNDS
from reference.parts.team import Anchor, Outcome, Team
from reference.parts.walker import Walker
from reference.unoriented import algorithm, column
from reference.unoriented.column import Base, Homebound, InColumn, Mission, Outbound, Reporter, send
from smt_models.lattice import Lattice, Point
from smt_models.probing.crowd import crowd
from smt_models.query import Query
from smt_models.records import same, shape_of, symbols
from smt_models.stated import LOG
from smt_models.symbolic import (
    all_of,
    any_of,
    decide,
    evaluate,
    number,
    paths,
    shadowed,
    term_of,
)
from smt_models.unoriented.logarithm import grows, log, shrinks
from smt_models.unoriented.stage import (
    ALONG,
    DOWN,
    HEADING,
    NODE,
    NOW,
    ORIGIN,
    RESIDENT,
    ROBOTS,
    SURVIVORS,
    Probing,
    State,
    arrived,
    in_whole_hops,
    move,
    robots_in,
    sides_of,
    stages_on,
    view_of,
)

SENT, COLUMN = z3.Ints("sent column")
"""The round in which the team left the corner, and its column."""
RESUMES = z3.Int("resumes")
"""The round of the team's next step. It is later than NOW only after a probe."""
FAILED = z3.Bool("probe_failed")
FREE = z3.Function("free", z3.IntSort(), z3.IntSort())
"""Algorithm 2: how many nodes of the column, from this depth on, Stage 1 has left free."""
DEPTH, HELD = z3.Int("any_depth"), z3.Bool("held")
"""Algorithm 3: any node of the column, and whether it has a resident at some time on the trip."""

COUNTING_ROUNDS, FILLING_ROUNDS = 168, 84
"""The longest trips of Algorithm 2, in multiples of l."""

_HOP, _STRIDE = 3, PROBE_ROUNDS + 1


class Errand(StrEnum):
    COUNT = "count"
    FILL = "fill"
    WAVE = "wave"


def roles(errand: Errand) -> dict[str, object]:
    """Every shape of the team's memory. The trip begins as `sent`, and may end as `reporter`."""
    port, columns, closed, vacancies = symbols("base_port columns closed vacancies")
    hops_left, homeward, back, explorers = symbols("hops_left homeward back explorers")
    base = Base(port, columns, closed)
    mission = Mission(base, number(COLUMN), errand != Errand.COUNT, vacancies)
    down, up = InColumn(mission, homeward), InColumn(mission, homeward, returning=True)
    outward = {
        "sent": mission,
        "outbound": arrived(Outbound(mission, hops_left)),
        "entering": arrived(down),
        "descending": down,
        "probing-down": Probing(down, back, explorers),
    }
    homeward = {
        "ascending": up,
        "probing-up": Probing(up, back, explorers),
        "homebound": arrived(Homebound(mission, hops_left)),
        "reporter": Reporter(mission),
    }
    alone = {"lone-down": Probing(down, back, None)}
    if errand == Errand.WAVE:
        return outward | homeward | alone | {"lone-up": Probing(up, back, None)}
    return outward | (homeward if errand == Errand.COUNT else alone)


@cache
def wave_slot() -> z3.ArithRef:
    lattice = Lattice()
    return evaluate(
        lambda: stages_on(sides_of(lattice), True).times.waves.step, facts=lattice.facts
    )


class Trip:
    def __init__(self, errand: Errand, role: str) -> None:
        self.errand, self.role, self.lattice = errand, role, Lattice()
        self.faulty, self.roles = errand == Errand.WAVE, roles(errand)
        self.before = State(self.roles[role], NODE, HEADING, NOW, ROBOTS)
        self.acting = self.before._replace(round=RESUMES, robots=SURVIVORS)
        self.lattice.assume(self.invariant(self.before), *self._meanwhile(), *self._residents())

    @property
    def deadline(self) -> z3.ArithRef:
        """The round in which the corner next counts on the team to be home, or settled."""
        if self.faulty:
            return SENT + wave_slot()
        rounds = COUNTING_ROUNDS if self.errand == Errand.COUNT else FILLING_ROUNDS
        return SENT + rounds * self.lattice.long

    def _meanwhile(self) -> list[z3.BoolRef]:
        """Crashes, and what `port-inference-crashes` promises of a probe."""
        memory = self.before.memory
        facts = [z3.And(SURVIVORS >= 1, SURVIVORS <= ROBOTS)]
        if self.faulty:
            facts += [shrinks(ROBOTS, SURVIVORS), grows(SURVIVORS - 1, SURVIVORS)]
        else:
            facts += [SURVIVORS == ROBOTS, z3.Not(FAILED)]
        if not isinstance(memory, Probing):
            return [*facts, RESUMES == NOW]
        loss = z3.Not(RESIDENT) if memory.explorers is None else 2 * SURVIVORS <= ROBOTS + 1
        return [*facts, RESUMES > NOW, RESUMES <= NOW + PROBE_ROUNDS, z3.Implies(FAILED, loss)]

    def _residents(self) -> list[z3.BoolRef]:
        """In Algorithm 2 the team meets the residents that Stage 1 has left, and no others."""
        if self.faulty:
            return []
        counted = FREE(NODE.y) == FREE(NODE.y + 1) + z3.If(RESIDENT, 0, 1)
        return [
            FREE(self.lattice.height - 1) == 0,
            z3.Implies(self.lattice.interior(NODE), counted),
        ]

    def invariant(self, state: State) -> z3.BoolRef:
        if shape_of(state.memory) not in map(shape_of, self.roles.values()):
            return z3.BoolVal(False)
        lattice, memory, (x, y) = self.lattice, state.memory, state.node
        errand = memory.errand if isinstance(memory, Walker | Probing) else memory
        bottom, out = lattice.height - 1, _HOP * (COLUMN + 1)
        turned = out + _STRIDE * (bottom - 1) + 1
        # The robots have passed the nodes above `depth`, and have had `spent` rounds to get here.
        spent: z3.ArithRef | int | None
        match errand:
            case Mission() as mission:
                place, depth, spent = [state.node.at(ORIGIN), state.round == SENT], 1, 0
            case Outbound(mission, hops_left):
                place = [*self._on_the_way(state, ALONG), x + term_of(hops_left) == COLUMN, x >= 1]
                depth, spent = 1, _HOP * x
            case InColumn(mission, homeward, returning):
                head = Point(COLUMN, ORIGIN.y)
                place = [x == COLUMN, term_of(homeward) == lattice.port(head, ALONG + 2)]
                if returning:
                    place += [state.heading == DOWN + 2, y < bottom]
                    depth, spent = bottom, turned + _STRIDE * (bottom - 1 - y)
                else:
                    place += [state.heading == DOWN, y >= 1]
                    depth, spent = y, out + _STRIDE * (y - 1)
            case Homebound(mission, hops_left):
                place = [*self._on_the_way(state, ALONG + 2), x == term_of(hops_left)]
                depth, spent = bottom, turned + _STRIDE * (bottom - 1) + _HOP * (COLUMN - x)
            case _:
                assert isinstance(errand, Reporter)
                mission, place = errand.mission, [state.node.at(ORIGIN)]
                place.append(state.round <= self.deadline)
                depth, spent = bottom, None
        if isinstance(memory, Probing):
            place += self._probing(state, memory)
        if spent is not None:
            retries = LOG - log(state.robots) if self.faulty else z3.IntVal(0)
            place += [retries >= 0, state.round <= SENT + spent + PROBE_ROUNDS * retries]
            place += [log(state.robots) >= 0] if self.faulty else []
        work = self._work(state, mission, term_of(depth))
        return z3.And(lattice.contains(state.node), *self._true(mission), *place, *work)

    def _on_the_way(self, state: State, heading: z3.BitVecRef) -> list[z3.BoolRef]:
        on_side = [state.node.y == 0, state.node.x <= COLUMN, state.heading == heading]
        return [*on_side, self.lattice.leads(state.node, heading + 2)]

    def _true(self, mission: Mission) -> list[z3.BoolRef]:
        """The team carries the base and the column that it was sent with."""
        first = self.roles["sent"]
        assert isinstance(first, Mission)
        return [
            same(mission.base, first.base),
            term_of(mission.base.port) == self.lattice.port(ORIGIN, ALONG),
            term_of(mission.column) == COLUMN,
            z3.And(COLUMN >= 1, self.lattice.width - 2 >= COLUMN),
        ]

    def _probing(self, state: State, probing: Probing) -> list[z3.BoolRef]:
        """The probe is one that its contract covers."""
        back = term_of(probing.back) == self.lattice.port(state.node, state.heading + 2)
        if probing.explorers is None:
            return [self.lattice.interior(state.node), back, state.robots == 1]
        halves = [term_of(probing.explorers), state.robots - term_of(probing.explorers)]
        even = [2 * half <= state.robots + 1 for half in halves] if self.faulty else []
        return [self.lattice.interior(state.node), back, *[half >= 1 for half in halves], *even]

    def _work(self, state: State, mission: Mission, depth: z3.ArithRef) -> list[z3.BoolRef]:
        if self.errand == Errand.WAVE:
            return [state.robots >= 1, z3.Implies(z3.And(DEPTH >= 1, depth > DEPTH), HELD)]
        if self.errand == Errand.FILL:
            return [state.robots >= 1, state.robots <= FREE(depth)]
        if shape_of(state.memory) == shape_of(self.roles["probing-down"]):
            depth += 1
        return [state.robots == 2, term_of(mission.vacancies) + FREE(depth) == FREE(1)]

    def play(self) -> list[Order]:
        """Forks."""
        lattice, memory, robots = self.lattice, self.before.memory, crowd(SURVIVORS)
        stages = stages_on(sides_of(lattice), self.faulty)
        with in_whole_hops():
            if isinstance(memory, Mission):
                return [send(robots, memory)]
            if not isinstance(memory, Probing):
                return list(stages.step(view_of(lattice, self.acting, memory)))
            team = Team(robots[0], memory.back, number(NOW), memory.errand)
            outcome = Outcome(robots, team, (), marked=True)
            ahead = None if decide(FAILED) else number(lattice.port(NODE, HEADING))

            def straight_port(back: int, closures: object) -> object:
                if back != memory.back:
                    raise ValueError("the probe is read from the wrong port")
                return ahead

            with (
                shadowed([algorithm], follow_probes=lambda *_: ([], [outcome])),
                shadowed([column], straight_port=straight_port),
            ):
                return list(stages.step(view_of(lattice, self.acting, Anchor(team))))

    def is_sound(self, orders: list[Order]) -> z3.BoolRef:
        """One robot may settle, on a free interior node. The rest stay one team."""
        lattice, moving = self.lattice, [order for order in orders if not order.halts]
        settling, going = robots_in(order for order in orders if order.halts), robots_in(moving)
        free = [lattice.interior(NODE), z3.Not(RESIDENT), self.deadline > RESUMES]
        claims = [
            len(moving) <= 1,
            settling + going == SURVIVORS,
            z3.Or(settling == 0, all_of([settling == 1, *free, self.errand != Errand.COUNT])),
        ]
        here = z3.And(NODE.at(Point(COLUMN, DEPTH)), z3.Or(RESIDENT, settling == 1))
        for order in moving:
            after, legal, given = move(lattice, self.acting, order)
            kept = z3.Implies(z3.And(given, z3.Implies(here, HELD)), self.invariant(after))
            marker = isinstance(after.memory, Probing) and after.memory.explorers is None
            claims.append(
                z3.Implies(going > 0, all_of([legal, kept, RESIDENT if marker else True]))
            )
        return all_of(claims)

    def outcomes(self) -> list[tuple[z3.BoolRef, list[Order]]]:
        return paths(self.play, self.lattice.facts)


def trip_steps(errand: Errand) -> Iterator[Query]:
    for role in roles(errand):
        if role != "reporter":
            trip = Trip(errand, role)
            goal = any_of(z3.And(case, trip.is_sound(orders)) for case, orders in trip.outcomes())
            yield Query(f"{errand}-{role}", tuple(trip.lattice.facts), goal)

"""Pins the steps of the inductions for Stage 3 to real runs."""

from functools import cache
from itertools import pairwise
from random import Random
from typing import NamedTuple

import z3
from attrs import evolve
from hypothesis import given, settings

from gridproof.scenarios.generate import random_grid
from gridproof.strategies import scenarios, sizes
from reference.grid import COMPASS, OFFSET, Grid
from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.scenario import Scenario
from reference.unoriented.column import Base, InColumn, Outbound, Reporter
from reference.unoriented.dispersal import Filling, Measuring
from smt_models.records import same, shape_of
from smt_models.symbolic import all_of, any_of
from smt_models.unoriented import boundary, stage, trip
from smt_models.unoriented.stage import Probing, move
from tests.smt_dispersal.lives import Moment, can_hold, is_at, lives_in, logarithms


class Frame:
    """The coordinates in which a corner is the origin, and a neighbour lies east of it."""

    def __init__(self, grid, origin, east):
        self.origin, self.swap = origin, origin[0] == east[0]
        places = {self.place(node): node for node in grid.nodes()}
        width, height = (far + 1 for far in max(places))
        rows = [[self._ports(grid, places[x, y]) for x in range(width)] for y in range(height)]
        self.grid = Grid(width, height, tuple(map(tuple, rows)))

    def place(self, node):
        x, y = (abs(a - b) for a, b in zip(node, self.origin, strict=True))
        return (y, x) if self.swap else (x, y)

    def _ports(self, grid, node):
        x, y = self.place(node)
        near = [self.place(grid.follow(node, port + 1)[0]) for port in range(grid.degree(node))]
        return "".join(next(d for d in COMPASS if OFFSET[d] == (a - x, b - y)) for a, b in near)

    def heading(self, node, entry):
        return (COMPASS.index(self.grid.directions(self.place(node))[entry - 1]) + 2) % 4


class Stop(NamedTuple):
    """A state of the model in a robot's life, and the moment in which the robot leaves it."""

    memory: object
    at: Moment
    entry: int | None
    robots: int
    leaves: Moment | None


def team_of(memory):
    return memory.team if isinstance(memory, Anchor | Explorer) else None


def errand_of(memory):
    return memory.errand if isinstance(memory, Walker) else None


def stop_in(life, index):
    moment = life[index]
    held, team = moment.party.memory, team_of(moment.order.memory)
    if isinstance(held, InColumn | Reporter | Base) or (errand_of(held) and held.hop.done):
        yield Stop(held, moment, moment.party.entry, len(moment.party.ids), moment)
    if team is not None and team.started == moment.round:
        orders = [order for order in moment.turn.orders if team_of(order.memory) == team]
        explorers = len(orders[-1].ids) if len(orders) == 2 else None
        end = next((m for m in life[index:] if team_of(m.order.memory) != team), None)
        robots = sum(len(order.ids) for order in orders)
        yield Stop(Probing(team.errand, team.back, explorers), moment, team.back, robots, end)


def journeys(life):
    """Each time the robot leaves a corner in Stage 3: its errand, and the stops that follow."""
    for start, moment in enumerate(life):
        errand = errand_of(moment.order.memory)
        fresh = errand_of(moment.party.memory).__class__ is not errand.__class__
        if fresh and isinstance(errand, Outbound | Measuring | Filling):
            stops = []
            for index in range(start + 1, len(life)):
                stops += stop_in(life, index)
                if stops and isinstance(stops[-1].memory, Reporter | Base):
                    break
            yield errand, moment, stops


@cache
def model_of(errand, role):
    step = trip.Trip(errand, role) if errand else boundary.Walk(role)
    cases = []
    for case, orders in step.outcomes():
        moves = [move(step.lattice, step.acting, order) for order in orders if not order.halts]
        settling = stage.robots_in(order for order in orders if order.halts)
        cases.append((case, settling, moves))
    return step, cases


def survivors_at(stop):
    if not isinstance(stop.memory, Probing):
        return stop.robots
    team = team_of(stop.leaves.party.memory)
    return sum(len(p.ids) for p in stop.leaves.turn.view.active if team_of(p.memory) == team)


def check_step(model, frame, stop, following, pins):
    """The invariant holds at the stop, and the model allows what the robots did next."""
    (step, cases), acting = model, stop.leaves
    facts = [
        *pins,
        is_at(stage.NODE, frame.place(stop.at.turn.node)),
        stop.at.round == stage.NOW,
        acting.round == trip.RESUMES,
        stop.robots == stage.ROBOTS,
        survivors_at(stop) == stage.SURVIVORS,
        (acting.turn.view.resident is not None) == stage.RESIDENT,
        same(step.before.memory, stop.memory),
    ]
    if stop.entry is not None:
        facts.append(frame.heading(stop.at.turn.node, stop.entry) == stage.HEADING)

    def allows(settling, moves):
        if following is None:
            return settling == 1
        return any_of(
            all_of(
                [
                    legal,
                    granted,
                    same(after.memory, following.memory),
                    is_at(after.node, frame.place(following.at.turn.node)),
                    after.round == following.at.round,
                    after.robots >= following.robots,
                    after.robots + settling == stage.SURVIVORS,
                ]
            )
            for after, legal, granted in moves
        )

    allowed = any_of(z3.And(case, allows(*rest)) for case, *rest in cases)
    place = f"{step.role} in round {stop.at.round}"
    assert can_hold(*step.lattice.facts, *facts), f"the invariant fails for {place}"
    assert can_hold(*step.lattice.facts, *facts, allowed), f"the model differs for {place}"


def setting_of(scenario, lives, errand, moment):
    """The model of a journey, its first state, and the pins that hold throughout."""
    grid, origin, faulty = scenario.grid, moment.turn.node, scenario.algorithm != "unoriented"
    frame, size = (
        Frame(grid, origin, grid.follow(origin, moment.order.port)[0]),
        len(moment.order.ids),
    )
    pins = [stage.Lattice().pinned(frame.grid), moment.round == boundary.BEGAN]
    if not isinstance(errand, Outbound):
        first = [Stop(None, moment, None, size + 1, moment)] if errand == Filling() else []
        return None, boundary.ROLES, frame, first, [*pins, faulty == boundary.FAULTY]
    mission, depth = errand.mission, frame.grid.height - 1
    kind = trip.Errand("wave" if faulty else "fill" if mission.fills else "count")
    ends = [life[-1] for life in lives.values()]
    taken = {frame.place(e.turn.node) for e in ends if e.order.halts and e.round < moment.round}
    free = [(mission.column, y) not in taken for y in range(depth)]
    pins += [trip.FREE(y) == sum(free[y:]) for y in range(1, depth + 1)]
    pins += [moment.round == trip.SENT, mission.column == trip.COLUMN, logarithms(scenario)]
    return kind, trip.roles(kind), frame, [Stop(mission, moment, None, size, moment)], pins


def check_journeys(scenario, seen):
    """Compares one step of each kind that is not in `seen` yet."""
    lives, settings_of = lives_in(scenario), {}
    for life in lives.values():
        for errand, moment, stops in journeys(life):
            key = (moment.round, moment.turn.node, errand)
            if key not in settings_of:
                settings_of[key] = setting_of(scenario, lives, errand, moment)
            kind, roles, frame, first, pins = settings_of[key]
            role_of = {shape_of(memory): role for role, memory in roles.items()}
            halts = stops and stops[-1].leaves and stops[-1].leaves.order.halts
            last = [None] if halts and not isinstance(stops[-1].memory, Reporter | Base) else []
            for stop, following in pairwise([*first, *stops, *last]):
                role = role_of[shape_of(stop.memory)]
                sort = (kind, role, following and shape_of(following.memory))
                if sort not in seen:
                    seen.add(sort)
                    check_step(model_of(kind, role), frame, stop, following, pins)


@settings(max_examples=6)
@given(scenarios("unoriented", size=sizes(3, 6), full=True))
def test_the_model_allows_each_step_of_algorithm_2(scenario):
    check_journeys(scenario, set())


@settings(max_examples=8)
@given(scenarios("unoriented-faulty", size=sizes(4, 6), full=True, max_crashes=4))
def test_the_model_allows_each_step_of_algorithm_3(scenario):
    check_journeys(scenario, set())


def crowded(algorithm, seed):
    """One heap on a corner of a 7x5 grid, and single robots on some interior nodes."""
    rng = Random(seed)
    grid = random_grid(rng, 7, 5)
    singles = rng.sample([node for node in grid.nodes() if grid.degree(node) == 4], 5)
    return Scenario(algorithm, grid, tuple(enumerate([(0, 0)] * 29 + singles, start=1)))


def test_every_step_of_the_inductions_is_compared_with_a_run():
    seen = set()
    for seed in range(3):
        check_journeys(crowded("unoriented", seed), seen)
    for seed, role in enumerate([Explorer, Anchor, Explorer]):
        calm = crowded("unoriented-faulty", seed)
        probes = [
            (moment.round, moment.party.ids)
            for life in lives_in(calm).values()
            for moment in life
            if isinstance(moment.party.memory, role)
        ]
        number, half = min(probes)
        check_journeys(evolve(calm, crashes=tuple((robot, number) for robot in half)), seen)
    steps = {
        (kind, role) for kind in trip.Errand for role in trip.roles(kind) if role != "reporter"
    }
    assert {sort[:2] for sort in seen} == steps | {(None, role) for role in boundary.ROLES}
    probing = shape_of(trip.roles(trip.Errand.WAVE)["probing-down"])
    assert (trip.Errand.WAVE, "probing-down", probing) in seen, "no probe was tried again"

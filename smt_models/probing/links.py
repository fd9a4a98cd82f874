"""Comparisons with the interpreter, for what the symbolic runs take from elsewhere."""

from itertools import product
from random import Random

import z3
from attrs import evolve

from reference.driver import PlainDriver
from reference.grid import COMPASS, INTERIOR, SIDE, Grid, Sides, directions_at, standard_grid
from reference.model import Order, Party, RobotId, View, go
from reference.parts.ladder import Ladder, Rambler
from reference.parts.probe import Probe
from reference.parts.team import Anchor, Explorer, Team
from reference.scenario import Scenario, built_in_algorithm
from reference.unoriented.corners import Crossing, Retracer
from reference.variants import UNORIENTED, UNORIENTED_FAULTY, VARIANTS
from smt_models.lattice import Lattice, direction, point
from smt_models.probing.crowd import Crowd
from smt_models.query import Link
from smt_models.solve import model_of
from smt_models.symbolic import all_of, any_of


def shuffled_grid(rng: Random, width: int, height: int) -> Grid:
    def label(x: int, y: int) -> str:
        directions = directions_at(width, height, (x, y))
        return "".join(rng.sample(directions, len(directions)))

    rows = (tuple(label(x, y) for x in range(width)) for y in range(height))
    return Grid(width, height, tuple(rows))


def differs_from_lattice(grid: Grid) -> str | None:
    """Whether any port of the grid leads elsewhere in the lattice, or the axioms exclude it."""
    lattice, here, port, way = Lattice(2), point("here"), z3.Int("port"), direction("way")
    there = lattice.moved(here, way)
    given = (here.x, here.y, port)
    found = (way, lattice.degree(here), there.x, there.y, lattice.port(there, way + 2))
    rows = []
    for node in grid.nodes():
        for number, name in enumerate(grid.directions(node), start=1):
            target, entry = grid.follow(node, number)
            row = (*node, number, COMPASS.index(name), grid.degree(node), *target, entry)
            rows.append(all_of(a == b for a, b in zip((*given, *found), row, strict=True)))
    lattice.assume(lattice.contains(here), lattice.has_port(here, port))
    lattice.assume(way == lattice.heading(here, port), lattice.pinned(grid))
    shape = f"a {grid.width}x{grid.height} grid"
    if (model := model_of(*lattice.facts, z3.Not(any_of(rows)))) is not None:
        return f"port {model[port]} of ({model[here.x]}, {model[here.y]}) on {shape}"
    for x, y in grid.nodes():
        lattice.port(here._replace(x=z3.IntVal(x), y=z3.IntVal(y)), 0)
    return None if model_of(*lattice.facts) else f"the lattice's axioms exclude {shape}"


def _slices_differ() -> str | None:
    for size, cut in product(range(5), range(-6, 7)):
        ids, crowd = tuple(range(1, size + 1)), Crowd(z3.IntVal(size))
        for part in (slice(cut), slice(cut, None)):
            first, count = (z3.simplify(n).as_long() for n in (crowd[part].first, crowd[part].size))
            if tuple(range(first, first + count)) != ids[part]:
                return f"{part} of {size} robots"
    return None


def _band(party: Party) -> object:
    """Parties belong together only while they share a probe."""
    return party.memory.team if isinstance(party.memory, Anchor | Explorer) else party


def _by_robot(orders: list[Order]) -> dict[RobotId, Order]:
    return {robot: evolve(order, ids=(), until=0) for order in orders for robot in order.ids}


def company_matters(scenario: Scenario, rounds: int) -> str | None:
    """Whether a team would have acted otherwise with its node to itself."""
    driver = PlainDriver(scenario, built_in_algorithm(scenario))
    for number in range(1, rounds + 1):
        played = driver.decide(number)
        for turn in played.turns:
            view = turn.view
            apart: list[Order] = []
            for band in set(map(_band, view.active)):
                own = tuple(party for party in view.active if _band(party) == band)
                apart += driver.algorithm.step(evolve(view, parties=own))
            if _by_robot(apart) != _by_robot(list(turn.orders)):
                return f"round {number} at {turn.node}, in {scenario.algorithm}"
        driver.commit(played)
    return None


def _company_matters() -> str | None:
    rng = Random(0)
    for name, variant in product((UNORIENTED, UNORIENTED_FAULTY), VARIANTS):
        grid = shuffled_grid(rng, 5, 5)
        starts = [(x, y) for x in range(4) for y in (1, 2)]
        robots = tuple((robot, rng.choice(starts)) for robot in range(1, grid.sides.nodes + 1))
        victims = rng.sample(robots, 10 if name == UNORIENTED_FAULTY else 0)
        crashes = tuple((robot, rng.randint(2, 90)) for robot, _ in victims)
        if difference := company_matters(Scenario(name, grid, robots, crashes, variant), 150):
            return difference
    return None


def _trail_is_read() -> str | None:
    algorithm = built_in_algorithm(Scenario(UNORIENTED_FAULTY, standard_grid(3, 3), ()))
    rng, alone, pair = Random(0), (RobotId(1),), (RobotId(1), RobotId(2))

    def orders(*parties: Party) -> list[Order]:
        return list(algorithm.step(View(2, INTERIOR, parties)))

    for length in range(1, 200):
        trail = tuple(rng.randint(1, INTERIOR) for _ in range(length))
        team = Team(pair[0], trail[0], 2, Crossing(trail))
        back_home = Explorer(team, Probe((), False, tuple({1, 2, 3, 4} - {trail[0]})[:2]))
        agreed = (
            orders(Party(pair, Crossing(trail[1:]), trail[0]))[0].memory == Anchor(team),
            orders(Party(alone, back_home, 1))[0].memory == Crossing(trail),
            orders(Party(alone, Retracer(trail), 1)) == [go(alone, Retracer(trail[1:]), trail[0])],
        )
        if not all(agreed):
            return f"a trail of {length} ports"
    return None


def _crowd_settles_otherwise() -> str | None:
    """Among several ready parties, each robot must act as in a party with the least of them."""
    ladder, robots = Ladder(finds_the_rail=True), tuple(map(RobotId, range(2, 6)))
    team = Team(RobotId(1), 2, 1, Rambler())
    roles = [(None, None), (Rambler(), 1), (Explorer(team, Probe((), False, (3,))), 1)]
    for resident, dealt in product(
        ((), (Party((RobotId(1),), halted=True),)), product(roles, repeat=4)
    ):
        role_of = dict(zip(robots, dealt, strict=True))
        parties = [Party(tuple(r for r in robots if role_of[r] == role), *role) for role in roles]
        present = sorted((party for party in parties if party.ids), key=lambda party: party.ids)
        found = _by_robot(ladder.step(View(9, SIDE, (*resident, *present))))
        for robot in robots:
            pair = Party(tuple(sorted({robots[0], robot})), *role_of[robot])
            if found.get(robot) != _by_robot(ladder.step(View(9, SIDE, (*resident, pair))))[robot]:
                return f"robot {robot} among {present}"
    return None


def _logarithm_is_short() -> str | None:
    for long in range(2, 130):
        for short in range(2, long + 1):
            if 2 ** Sides(short, long).log_nodes < short * long:
                return f"{short}x{long}"
    return None


GRID = Link(
    "the symbolic grid against Grid.follow",
    lambda: differs_from_lattice(shuffled_grid(Random(0), 4, 3)),
    complete=False,
)
CROWDS = Link("a party of symbolic size against tuples of IDs", _slices_differ, complete=False)
COMPANY = Link("Stage 1 with and without company on a node", _company_matters, complete=False)
TRAILS = Link("trails of up to 199 ports", _trail_is_read, complete=False)
ONE_SETTLES = Link("several ready parties against one", _crowd_settles_otherwise, complete=False)
LOGARITHM = Link("n <= 2^L, for sides below 130", _logarithm_is_short, complete=False)

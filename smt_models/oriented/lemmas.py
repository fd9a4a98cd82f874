"""The facts about Algorithm 1 that are not a step of one robot: turns, quadrants, cells, times."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import z3

from reference.grid import CORNER, INTERIOR, SIDE
from reference.model import Party
from reference.oriented.algorithm import Oriented
from reference.oriented.approach import Keeper
from reference.oriented.geometry import Bearings, cell_of, quadrant, rotate, timetable
from smt_models.lattice import EAST, NORTH, SOUTH, WEST, Direction, Point, point
from smt_models.oriented.invariant import NARROW_BY
from smt_models.oriented.steps import CAPACITY, HEADING, NODE, RANK, Step, due, ranks
from smt_models.oriented.world import (
    KNOWS_SIZE,
    REPAIRED,
    World,
    chosen_rules,
    end_of,
    is_turn,
    keepers_wait_until,
)
from smt_models.probing.ladder import LEG
from smt_models.products import monotone, products_are_monotone
from smt_models.query import Query
from smt_models.records import symbols
from smt_models.symbolic import all_of, always, any_of, choose, decide, number, term_of


def common_sense() -> Query:
    """Two ports on is straight ahead. One port on is the same quarter turn on every node."""
    world, (turn,) = World(), symbols("turn")
    world.assume(world.contains(NODE), world.leads(NODE, HEADING + 2), is_turn(turn))

    def claim() -> z3.BoolRef:
        degree = choose(world.degree(NODE), (CORNER, SIDE, INTERIOR))
        back, spin = number(world.port(NODE, HEADING + 2)), world.spin(turn)
        straight = world.heading(NODE, term_of(rotate(back, 2, degree))) == HEADING
        first_open = z3.If(world.leads(NODE, HEADING), HEADING, HEADING + spin)
        first_open = z3.If(world.leads(NODE, HEADING - spin), HEADING - spin, first_open)
        turned = world.heading(NODE, term_of(rotate(back, turn, degree))) == first_open
        return z3.And(straight, turned) if degree == INTERIOR else turned

    goal = always(claim, world.facts)
    return Query("common-sense", tuple(world.facts), goal)


def _ways_from(corner: Point) -> tuple[Direction, Direction]:
    across = z3.If(corner.x == 0, z3.BitVecVal(EAST, 2), z3.BitVecVal(WEST, 2))
    down = z3.If(corner.y == 0, z3.BitVecVal(SOUTH, 2), z3.BitVecVal(NORTH, 2))
    return across, down


def _in_quadrant(world: World, corner: Point, node: Point) -> z3.BoolRef:
    across, down = _ways_from(corner)
    return z3.And(
        world.ahead(node, across + 2) < world.reach(corner, across),
        world.ahead(node, down + 2) < world.reach(corner, down),
    )


def partition() -> Query:
    world = World()
    world.assume(z3.Not(world.odd), world.contains(NODE))
    within = [_in_quadrant(world, corner, NODE) for corner in world.corners()]
    twice = any_of(z3.And(pair) for pair in combinations(within, 2))
    goal = z3.And(any_of(within), z3.Not(twice))
    return Query("partition", tuple(world.facts), goal, (world.width == 2, world.height == 3))


def sides_alternate() -> Query:
    """Two corners have the width ahead of them, and two the height."""
    world = World()
    across = [world.circling(c, _ways_from(c)[0], world.sense) for c in world.corners()]
    goal = z3.Sum([z3.If(is_ahead, 1, 0) for is_ahead in across]) == 2
    return Query("sides-alternate", tuple(world.facts), goal)


def room_for_all() -> Iterator[Query]:
    """A corner keeps as many robots as its quadrant has nodes, so one has room for the last."""
    width, height = z3.Ints("width height")
    across, down = z3.Ints("across across_behind"), z3.Ints("down down_behind")
    capacities = (across[0] * down[1], down[0] * across[1])
    halves = z3.And(
        z3.Sum(across) == width,
        z3.Sum(down) == height,
        z3.Or(across[0] == across[1], down[0] == down[1]),
    )

    def claim(width: Any, height: Any) -> z3.BoolRef:
        rules, shares = Oriented(None, chosen_rules()), (across[0], down[1], down[0], across[1])
        reaches = (*quadrant(width, height), *quadrant(height, width))
        named = all_of(share == term_of(to) for share, to in zip(shares, reaches, strict=True))
        kept = (
            rules.capacity(Bearings(1, width, height)),
            rules.capacity(Bearings(1, height, width)),
        )
        exact = [term_of(most) == nodes for most, nodes in zip(kept, capacities, strict=True)]
        return z3.Implies(named, z3.And(halves, *exact))

    half_width, half_height = z3.Ints("half_width half_height")
    for name, odd in (("even", 0), ("one-odd", 1)):
        sides = [width == 2 * half_width, height == 2 * half_height + odd, width >= 2, height >= 2]
        premises = (*sides, REPAIRED) if odd else tuple(sides)
        goal = always(lambda: claim(number(width), number(height)), premises)
        yield Query(f"capacity-{name}", premises, goal)

    admitted = z3.Ints("first second third fourth")
    room = any_of(count < most for count, most in zip(admitted, capacities * 2, strict=True))
    yield Query("room-for-all", (halves, z3.Sum(admitted) < width * height), room)


def admission(role: str) -> Query:
    """An applicant stays exactly if there is room after the keepers and the lower applicants."""
    step, kept = due(role) if role == "cornered" else Step(role), z3.Int("kept")
    world, keeper = step.world, Keeper(Bearings(*symbols("its_forward its_ahead its_behind")))
    world.assume(z3.Not(world.odd), world.corner(NODE), world.bears_out(NODE, keeper.bearings))
    # Keepers arrive only after the first applicants have been dealt with.
    company = [Party(ranks(kept), keeper)] if role == "spiller" else []
    world.assume(kept >= 1 if company else kept == 0)

    def claim() -> z3.BoolRef:
        order, *others = step.play(*company).orders
        admitted = isinstance(order.memory, Keeper) and order.port is None
        keepers_stay = len(others) == len(company) and all(o.port is None for o in others)
        return all_of([(kept + RANK < CAPACITY) == admitted, keepers_stay])

    goal = always(claim, world.facts)
    return Query(f"admit-{role}", tuple(world.facts), goal)


def cells() -> Iterator[Query]:
    rank, other, robots, columns, rows = z3.Ints("rank other_rank robots columns rows")
    ranks = (rank >= 0, rank < robots, columns >= 1)

    def cell(of: z3.ArithRef) -> Point:
        return Point(*map(term_of, cell_of(number(of), number(robots), number(columns))))

    def in_bounds() -> z3.BoolRef:
        column, depth = cell(rank)
        return z3.And(column >= 0, column < columns, depth >= 0, depth < rows)

    quota = (robots + columns - 1) / columns
    hints = monotone(columns, rows + 1, quota), monotone(quota, columns, rank / quota)
    yield products_are_monotone()
    yield Query("cell-in-bounds", (*ranks, robots <= columns * rows, *hints), always(in_bounds))
    apart = always(lambda: z3.Not(cell(rank).at(cell(other))))
    yield Query("cells-differ", (*ranks, rank < other, other < robots), apart)


def cells_are_nodes() -> Query:
    """Different cells of a corner are different nodes of its own quadrant."""
    step, cells = Step("keeper"), [point("one"), point("another")]
    world, (way, other) = step.world, step.ways
    rows = world.reach(NODE, other)
    world.assume(*[z3.And(x >= 0, x < step.columns, y >= 0, y < rows) for x, y in cells])
    first, second = (world.moved(world.moved(NODE, way, x), other, y) for x, y in cells)
    goal = z3.And(
        world.contains(first),
        _in_quadrant(world, NODE, first),
        first.at(second) == cells[0].at(cells[1]),
    )
    return Query("cells-are-nodes", tuple(world.facts), goal)


def timetable_is_stated() -> Query:
    world = World()
    world.assume(world.wide)

    def claim() -> z3.BoolRef:
        times = timetable(world.sides, decide(KNOWS_SIZE))
        return z3.And(
            term_of(times.corners) == end_of("corners"),
            z3.Implies(world.odd, term_of(times.centre) == end_of("centre")),
            term_of(times.gathered) == keepers_wait_until(),
            term_of(world.bounds().rounds) == end_of("columns"),
        )

    goal = always(claim, world.facts)
    return Query("timetable-is-stated", tuple(world.facts), goal)


def two_wide_total() -> Query:
    """By `ladder`, a robot meets each of the other 2l - 1 as a resident at most once."""
    world = World()
    world.assume(z3.Not(world.wide))
    halted = NARROW_BY * world.long + LEG * (2 * world.long - 1)
    goal = always(lambda: halted <= term_of(world.bounds().rounds), world.facts)
    return Query("two-wide-total", tuple(world.facts), goal)

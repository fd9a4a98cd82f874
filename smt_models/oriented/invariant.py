"""What is true of every live robot of Algorithm 1 at the start of every round, role by role.

Each clause says where the robot is, that what it remembers is right, and that it has time left.
"""

from typing import NamedTuple

import z3

from reference.grid import Sides
from reference.oriented.algorithm import Centred, Settler, Spiller
from reference.oriented.approach import (
    Cornered,
    Crosser,
    Groper,
    Homer,
    Keeper,
    Narrow,
    Scout,
    Skirter,
    Strayer,
    Surveyor,
)
from reference.oriented.geometry import Bearings
from smt_models.lattice import Direction, Point, point
from smt_models.oriented.world import (
    KNOWS_SIZE,
    World,
    end_of,
    is_turn,
    keepers_wait_until,
)
from smt_models.records import shape_of, symbols
from smt_models.symbolic import all_of, term_of

CELL = point("cell")
"""The node that the robot's corner gives it."""

REFUSES = z3.Function("refuses", z3.IntSort(), z3.IntSort(), z3.BoolSort())
"""Whether the corner at these coordinates sends the robot on, at some time in the run."""

NARROW_BY = 6
"""On a grid two wide, every robot is ready for the perimeter after this many times l rounds."""


class State(NamedTuple):
    memory: object
    node: Point
    heading: Direction
    """The direction of the robot's last move."""
    round: z3.ArithRef
    """The round about to be played."""


def _roles() -> dict[str, object]:
    turn, home, looks, inward, forward = symbols("turn home looks inward forward")
    first, counted, walking, other, along = symbols("first counted walking other along")
    bearings, sides = Bearings(forward, *symbols("ahead behind")), Sides(*symbols("short long"))
    return {
        "start": None,
        "crosser": Crosser(False),
        "groper": Groper(turn),
        "strayer": Strayer(turn),
        "skirter": Skirter(turn, False),
        "new-scout": Scout(None, looks, None, False),
        "scout-looking": Scout(home, looks, None, True),
        "scout-back": Scout(home, looks, None, False),
        "scout-knowing": Scout(home, looks, inward, False),
        "homer": Homer(forward),
        "homer-two-wide": Homer(None),
        "narrow": Narrow(),
        "first-side": Surveyor(None, counted, False),
        "second-side": Surveyor(first, counted, False),
        "cornered": Cornered(bearings),
        "to-centre": Settler(turn, along, inward, sides),
        "centred": Centred(sides),
        "gathered-crosser": Crosser(True),
        "gathered-skirter": Skirter(turn, True),
        "gathered-first-side": Surveyor(None, counted, True),
        "gathered-second-side": Surveyor(first, counted, True),
        "spiller": Spiller(turn, walking, other),
        "keeper": Keeper(bearings),
        "settler": Settler(turn, along, inward),
    }


ROLES = _roles()
"""Every shape that a memory may have. The induction has a step for each but `narrow`."""

SHAPES = {shape_of(memory) for memory in ROLES.values()}


def invariant(world: World, state: State) -> z3.BoolRef:
    if shape_of(state.memory) not in SHAPES:
        return z3.BoolVal(False)
    if state.memory is None:
        return z3.And(world.contains(state.node), state.round == 1)
    has_moved = world.leads(state.node, state.heading + 2)
    return z3.And(world.contains(state.node), has_moved, *_clauses(world, state))


def _clauses(world: World, state: State) -> list[z3.BoolRef]:
    memory, node, heading, now = state
    match memory:
        case Groper(turn):
            two_wide = _zigzagging(world, state, turn)
            return [is_turn(turn), z3.If(world.wide, _groping(world, state, turn), two_wide)]
        case Scout():
            return _scouting(world, state, memory)
        case Homer(forward):
            known = world.is_forward(node, forward) if forward is not None else None
            found = z3.Not(world.wide) if known is None else z3.And(world.wide, known)
            return [found, now <= _scouts_leave_by(world) + z3.If(KNOWS_SIZE, 4, 6)]
        case Narrow():
            return [z3.Not(world.wide), now <= NARROW_BY * world.long]
        case Strayer(turn):
            on_side = [world.side(node), z3.Not(world.leads(node, heading))]
            return [world.wide, is_turn(turn), *on_side, now <= 5]
        case Crosser() | Skirter() | Surveyor():
            return [world.wide, *_approaching(world, state, memory)]
        case Cornered(bearings):
            return [world.wide, world.bears_out(node, bearings), now <= end_of("corners") + 1]
        case Centred(sides):
            there = [world.odd, node.at(_centre(world)), world.has_sides(sides)]
            return [world.wide, *there, now <= end_of("centre") + 1]
        case Spiller():
            return [world.wide, z3.Not(world.odd), *_spilling(world, state, memory)]
        case Keeper(bearings):
            return [world.wide, world.bears_out(node, bearings), now <= keepers_wait_until() + 1]
    assert isinstance(memory, Settler)
    return [world.wide, *_settling(world, state, memory)]


def _centre(world: World) -> Point:
    return Point(world.width / 2, world.height / 2)


def _groping(world: World, state: State, turn: int) -> z3.BoolRef:
    """Two hops along a side at most, and then one inward."""
    _, node, heading, now = state
    behind = world.ahead(node, heading + 2)
    turns_inward = z3.Not(world.follows(node, heading, turn))
    on_boundary = [world.along(node, heading), now <= behind]
    on_boundary.append(z3.Or(now == 2, z3.And(now == 3, turns_inward)))
    return z3.If(world.interior(node), z3.And(behind == 1, now <= 4), z3.And(on_boundary))


def _zigzagging(world: World, state: State, turn: int) -> z3.BoolRef:
    """Two wide: at least every other hop is lengthwise, and all of those go one way."""
    _, node, heading, now = state
    on_rail = now + 2 * world.ahead(node, heading) <= 2 * world.long
    onward = world.ahead(node, heading - world.spin(turn))
    over_rung = z3.And(world.side(node), now + 2 * onward <= 2 * world.long + 1)
    return z3.If(world.extent(heading) > 2, on_rail, over_rung)


def _scouts_leave_by(world: World) -> z3.ArithRef:
    return z3.If(world.wide, z3.If(world.long > 3, 3, 2), 2 * world.long)


def _scouting(world: World, state: State, scout: Scout) -> list[z3.BoolRef]:
    _, node, heading, now = state
    looks, left = term_of(scout.looks), _scouts_leave_by(world)
    post = world.moved(node, heading + 2) if scout.away else node
    homeward = heading + 2 if scout.home is None else world.heading(post, term_of(scout.home))
    corner = world.moved(post, homeward)
    from_corner = [world.corner(corner), world.port(corner, homeward + 2) == 1]
    if scout.home is None:
        return [*from_corner, looks == 0, now <= left + 1]

    home = term_of(scout.home)
    first = world.heading(post, z3.If(home == 3, 1, home + 1))
    second = world.heading(post, z3.If(home == 1, 3, home - 1))
    latest = z3.If(looks == 1, first, second)
    clauses = [
        *from_corner,
        world.side(post),
        world.has_port(post, home),
        z3.Or(looks == 1, z3.And(looks == 2, z3.Not(KNOWS_SIZE))),
        z3.Implies(looks == 2, z3.Not(world.interior(world.moved(post, first)))),
        heading == (latest if scout.away else latest + 2),
        now <= left + 2 * looks + (0 if scout.away else 1),
    ]
    saw_interior = world.interior(world.moved(post, latest))
    if scout.inward is not None:
        return [*clauses, saw_interior, term_of(scout.inward) == looks]
    return clauses if scout.away else [*clauses, z3.Not(saw_interior)]


def _approaching(
    world: World, state: State, role: Crosser | Skirter | Surveyor
) -> list[z3.BoolRef]:
    _, node, heading, now = state
    survey = z3.If(z3.And(KNOWS_SIZE, world.short == world.long), 0, world.short + world.long - 2)
    if isinstance(role, Crosser):
        left, right = world.ahead(node, heading + 1), world.ahead(node, heading - 1)
        clauses = [z3.Not(world.along(node, heading))]
        later = z3.If(left >= right, left, right) + survey
    elif isinstance(role, Skirter):
        clauses, later = [world.follows(node, heading, role.turn)], survey
    else:
        counted = term_of(role.counted) == world.ahead(node, heading + 2) + 1
        clauses, other = [world.follows(node, heading, 1), counted], world.extent(heading + 1)
        later = other - 1 if role.first is None else 0
        if role.first is not None:
            clauses.append(term_of(role.first) == other)
    if role.gathered:
        clauses.append(world.odd)
    deadline = keepers_wait_until() if role.gathered else end_of("corners")
    return [*clauses, now + world.ahead(node, heading) + later <= deadline]


def _spilling(world: World, state: State, spiller: Spiller) -> list[z3.BoolRef]:
    """It has walked one side for each of the corners in a row behind it that have refused it."""
    _, node, heading, now = state
    last = world.moved(node, heading + 2, world.ahead(node, heading + 2))
    coming = world.moved(node, heading, world.ahead(node, heading))
    second, third = REFUSES(*world.opposite(coming)), REFUSES(*world.opposite(last))
    side = world.long - 1
    walked = z3.If(second, z3.If(third, 3 * side, 2 * side), side)
    return [
        world.follows(node, heading, spiller.turn),
        term_of(spiller.walking) == world.extent(heading),
        term_of(spiller.other) == world.extent(heading + 1),
        REFUSES(*last),
        now + world.ahead(node, heading) <= end_of("corners") + 1 + walked,
    ]


def _settling(world: World, state: State, settler: Settler) -> list[z3.BoolRef]:
    _, node, heading, now = state
    along, inward, sides = term_of(settler.along), term_of(settler.inward), settler.centre_of
    goal = CELL if sides is None else _centre(world)
    turned = heading + world.spin(settler.turn)
    on_boundary = [
        world.follows(node, heading, settler.turn),
        goal.at(world.moved(world.moved(node, heading, along), turned, inward)),
    ]
    in_column = [along == 0, goal.at(world.moved(node, heading, inward))]
    return [
        along >= 0,
        inward >= 0,
        world.contains(goal),
        z3.If(world.along(node, heading), z3.And(on_boundary), z3.And(in_column)),
        all_of([] if sides is None else [world.odd, world.has_sides(sides)]),
        now + along + inward <= end_of("columns" if sides is None else "centre"),
    ]

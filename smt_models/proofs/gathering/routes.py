"""Walks from corner to corner. Outside this file, a place is only the number of a corner."""

from reference.parts.boundary import Hop, begin_hop
from reference.parts.walker import Walker
from smt_models.proofs.motion import PLACED, SIZES, ports_at
from smt_models.proofs.walking import (
    HOPPING,
    WALK_BY,
    WALK_ON,
    WIDE,
    bound_x,
    bound_y,
    clockwise,
    course,
    hop_of,
    hopping,
    rounds_of,
)
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.rewriting import make
from smt_models.tactics.steps import Asking, plays
from smt_models.trusted.kernel import define
from smt_models.trusted.run import (
    EAST,
    HEIGHT,
    LONG,
    NORTH,
    SOUTH,
    WEST,
    WIDTH,
    a,
    acts,
    b,
    degree,
    degree_at,
    direction,
    entry,
    halted,
    leaves_by,
    on_grid,
    q,
    r,
    t,
    together,
    x,
    y,
)
from smt_models.trusted.terms import (
    Operand,
    Term,
    abbreviation,
    choice,
    every,
    implies,
    some,
    variable,
)
from smt_models.trusted.theorems import PERIMETER
from smt_models.trusted.values import NONE

start, c, d, port, sides = map(variable, ("start", "c", "d", "port", "sides"))
CORNERS = range(4)
LAP = 3 * PERIMETER


def modulo_4(number: Term) -> Term:
    """For a number from -4 to 7."""
    return choice(number < 0, number + 4, choice(number > 3, number - 4, number))


_number, _NUMBER = define(
    "corner",
    (a, b),
    choice(degree(a, b) != 2, -1, choice(b == 0, choice(a == 0, 0, 1), choice(a == 0, 3, 2))),
)


def corner(robot: Operand, time: Operand) -> Term:
    """Corners count clockwise from 0 in the north-west. Any other node gives -1."""
    return _number(x(robot, time), y(robot, time))


_node = choice(some(c == 1, c == 2), WIDTH - 1, 0), choice(c >= 2, HEIGHT - 1, 0)
_turns_clockwise, _TURNS = define(
    "turns clockwise", (c,), direction(*_node, 1) == clockwise(*_node)
)
offset = abbreviation("offset", (c, d), modulo_4(choice(_turns_clockwise(c), d - c, c - d)))
"""How many sides lead from corner c to corner d, starting by port 1."""

CORNER = lemma(
    "a number names one corner",
    (r, q, t),
    implies(
        t >= 0,
        corner(r, t) <= 3,
        (corner(r, t) >= 0) == (degree_at(r, t) == 2),
        implies(corner(r, t) >= 0, together(r, q, t) == (corner(r, t) == corner(q, t))),
    ),
    SIZES(),
    [[_NUMBER(x(robot, t), y(robot, t)), PLACED(robot, t)] for robot in (r, q)],
)

# The side that a walker is on: where it began, its sense, and the hops to the walker's goal.
_x, _y = bound_x(r, t), bound_y(r, t)
_east, _west, _south, _north = (course(r, t) == way for way in (EAST, WEST, SOUTH, NORTH))
_level = some(_east, _west)
_last = choice(
    _level,
    choice(_y == 0, choice(_east, 0, 1), choice(_east, 3, 2)),
    choice(_x == 0, choice(_south, 0, 3), choice(_south, 1, 2)),
)
_clockwise = choice(_level, _east == (_y == 0), _north == (_x == 0))
_gone = choice(_level, choice(_east, _x, WIDTH - 1 - _x), choice(_south, _y, HEIGHT - 1 - _y))
_on_side = some(
    every(_level, some(_y == 0, _y == HEIGHT - 1)),
    every(some(_south, _north), some(_x == 0, _x == WIDTH - 1)),
)
_before = choice(sides >= 2, WIDTH + HEIGHT - 2, 0) + choice(
    some(sides == 1, sides == 3), choice(_level, HEIGHT - 1, WIDTH - 1), 0
)

origin, _ORIGIN = define(
    "origin", (r, t, sides), modulo_4(choice(_clockwise, _last - sides, _last + sides))
)
walks, _WALKS = define(
    "walks",
    (r, t, sides, start, port),
    every(
        every(WIDE, start >= 0, hopping(r, t), sides >= 0, sides <= 3),
        every(on_grid(_x, _y), _on_side, _gone >= 1),
        _clockwise == (_turns_clockwise(origin(r, t, sides)) == (port == 1)),
        t == start + 3 * (_before + _gone - 1) + rounds_of(r, t),
    ),
)
"""It keeps pace with a robot that left `origin` by `port` after round `start`, `sides` ago."""


def _unfolded(robot: Operand, time: Operand, behind: Operand, since: Operand = start) -> Using:
    return [_ORIGIN(robot, time, behind), _WALKS(robot, time, behind, since, port)]


def _begins(hop: Term, by: Term) -> Term:
    walker = every(~halted(r, t + 1), plays(r, t + 1, Walker), hop_of(r, t + 1) == hop)
    return every(WIDE, acts(r, t), walker, leaves_by(r, t) == by)


_hop, _port = Asking(r, t).call(begin_hop, entry(q, t), False)
leaves, LEAVES = define("leaves", (r, t, port), _begins(make(Hop, 1, NONE, False), port))
"""It does `walk_by` in round t + 1."""
follows, FOLLOWS = define(
    "follows", (r, q, t), every(together(r, q, t), _begins(make(Hop, *_hop.fields.values()), _port))
)
"""It does `walk_on`, away from the entry port of q."""
goes_on, GOES_ON = define(
    "goes on",
    (r, t),
    every(
        hopping(r, t + 1),
        rounds_of(r, t + 1) == rounds_of(r, t) + 1,
        *(facet(r, t + 1) == facet(r, t) for facet in (course, bound_x, bound_y)),
    ),
)


def sides_reached(robot: Operand, time: Operand, behind: Term) -> Term:
    """At the end of a hop: the count of sides, with a corner just reached."""
    return behind + choice(corner(robot, time) >= 0, 1, 0)


_done, _home = rounds_of(r, t) == 3, origin(r, t, sides)
ON_ROUTE = lemma(
    "where a walk has come to",
    (r, t, sides, start, port),
    implies(
        walks(r, t, sides, start, port),
        every(hopping(r, t), rounds_of(r, t) <= 3, implies(_done, entry(r, t) != 0)),
        every(sides >= 0, sides <= 3, _home >= 0, _home <= 3, corner(r, t) <= 3),
        every(t > start, t <= start + LAP, implies(sides <= 1, t < start + 6 * LONG)),
        (t == start + LAP) == every(_done, sides_reached(r, t, sides) == 4),
        implies(
            every(_done, corner(r, t) >= 0),
            offset(_home, corner(r, t)) == choice(port == 1, modulo_4(sides + 1), 3 - sides),
        ),
    ),
    [_unfolded(r, t, sides), HOPPING(r, t), _NUMBER(x(r, t), y(r, t))],
)
SETS_OUT = lemma(
    "a walk begins on a corner",
    (r, t, port),
    implies(
        every(leaves(r, t, port), corner(r, t) >= 0, some(port == 1, port == 2)),
        walks(r, t + 1, 0, t, port),
        origin(r, t + 1, 0) == corner(r, t),
    ),
    [LEAVES(r, t, port), WALK_BY(r, t, port), PLACED(r, t), ports_at(r, t)],
    [_unfolded(r, t + 1, 0, t), _NUMBER(x(r, t), y(r, t)), _TURNS(corner(r, t))],
)
_IN_HOP = lemma(
    "a walk goes on through a hop",
    (r, t, sides, start, port),
    implies(
        every(walks(r, t, sides, start, port), goes_on(r, t)),
        walks(r, t + 1, sides, start, port),
        origin(r, t + 1, sides) == _home,
    ),
    [GOES_ON(r, t), _unfolded(r, t, sides), _unfolded(r, t + 1, sides)],
)
_reached = sides_reached(q, t, sides)
FOLLOWING = lemma(
    "a walk goes on with another hop",
    (r, q, t, sides, start, port),
    implies(
        every(
            walks(q, t, sides, start, port), rounds_of(q, t) == 3, follows(r, q, t), _reached < 4
        ),
        walks(r, t + 1, _reached, start, port),
        origin(r, t + 1, _reached) == origin(q, t, sides),
    ),
    [FOLLOWS(r, q, t), WALK_ON(r, t, entry(q, t)), HOPPING(q, t), PLACED(q, t)],
    [_unfolded(q, t, sides), _unfolded(r, t + 1, _reached), _NUMBER(x(q, t), y(q, t))],
)


def walking_on(robot: Operand, time: Operand, *walk: Operand) -> Using:
    """Where a walker is, and that it keeps to its walk. Give the sides, the start and the port."""
    given = (time, *walk)
    return [ON_ROUTE(robot, *given), _IN_HOP(robot, *given), FOLLOWING(robot, robot, *given)]

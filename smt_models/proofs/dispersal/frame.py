"""Coordinates that count from the base corner: `across` to a column, and `down` it.

They are read off the run, by who begins Stage 3 and when, so both algorithms share the lemmas.
"""

from reference.variants import UNORIENTED, UNORIENTED_FAULTY
from smt_models.proofs.dispersal.roles import crowd, is_late
from smt_models.proofs.motion import SIZES
from smt_models.proofs.walking import WIDE, along, bound_x, bound_y
from smt_models.tactics.arithmetic import COMMUTES, algebra
from smt_models.tactics.lemmas import Using, lemma
from smt_models.trusted.counting import times
from smt_models.trusted.kernel import define
from smt_models.trusted.run import (
    EAST,
    GRID,
    HEIGHT,
    LONG,
    NODES,
    NORTH,
    PORTS,
    SOUTH,
    WAYS,
    WEST,
    WIDTH,
    a,
    b,
    degree,
    east_by,
    heading,
    is_port,
    k,
    leads,
    on_grid,
    opposite,
    port_towards,
    q,
    robots,
    south_by,
    x,
    y,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some, total, variable
from smt_models.trusted.theorems import PERIMETER, SQUARE, deadlines

c, d = variable("c"), variable("d")
_sooner, _later = (deadlines(algorithm)[1] for algorithm in (UNORIENTED, UNORIENTED_FAULTY))
BEGUN_SOONER = robots(is_late(q, _sooner + 1))
_begin, BEGIN_DEFINED = define("begin", (), choice(BEGUN_SOONER.anyone, _sooner, _later))
BEGIN = _begin()
"""The end of the gathering, if there are more robots than the boundary holds."""
_pioneer = crowd(BEGIN).first, BEGIN

# On a rectangle the base is the far end of the side that port 1 leads along.
_level = some(heading(*_pioneer, 1) == EAST, heading(*_pioneer, 1) == WEST)
_in_west = (x(*_pioneer) == 0) != every(~SQUARE, _level)
_in_north = (y(*_pioneer) == 0) != every(~SQUARE, ~_level)
_eastward, _southward = choice(_in_west, EAST, WEST), choice(_in_north, SOUTH, NORTH)
_definitions: list[Using] = []


def _constant(name: str, value: Term) -> Term:
    symbol, defined = define(name, (), value)
    _definitions.append(defined())
    return symbol()


def _mirrored(east: Operand, south: Operand) -> tuple[Term, Term]:
    return choice(_in_west, east, WIDTH - 1 - east), choice(_in_north, south, HEIGHT - 1 - south)


COLUMNS = _constant("columns", choice(_level, WIDTH, HEIGHT) - 2)
DEPTH = _constant("depth", choice(_level, HEIGHT, WIDTH) - 2)
ACROSS = _constant("across", choice(_level, _eastward, _southward))
DOWN = _constant("down", choice(_level, _southward, _eastward))
BASE = _constant("base x", _mirrored(0, 0)[0]), _constant("base y", _mirrored(0, 0)[1])
HOMEWARD, UP, BASE_PORT = opposite(ACROSS), opposite(DOWN), port_towards(*BASE, ACROSS)
across, _ACROSS = define("across", (a, b), choice(_level, *_mirrored(a, b)))
down, _DOWN = define("down", (a, b), choice(~_level, *_mirrored(a, b)))
_head = _mirrored(choice(_level, c, 0), choice(_level, 0, c))
homeward, _HOMEWARD = define("homeward", (c,), port_towards(*_head, HOMEWARD))
"""The port at the head of a column that leads towards the base."""

Node = tuple[Term, Term]


def node_of(robot: Operand, time: Operand) -> Node:
    return x(robot, time), y(robot, time)


def goal_of(robot: Operand, time: Operand) -> Node:
    return bound_x(robot, time), bound_y(robot, time)


def beside(node: Node, way: Term) -> Node:
    return node[0] + east_by(way), node[1] + south_by(way)


def lies_at(node: Node, column: Operand, depth: Operand) -> Term:
    return every(on_grid(*node), across(*node) == column, down(*node) == depth)


def is_home(robot: Operand, time: Operand) -> Term:
    return every(x(robot, time) == BASE[0], y(robot, time) == BASE[1])


def is_column(number: Term) -> Term:
    return every(number >= 1, number <= COLUMNS)


def _unfolded(*nodes: Node) -> Using:
    return [GRID(), _definitions, [[_ACROSS(*node), _DOWN(*node)] for node in nodes]]


SHAPE = lemma(
    "the columns and the boundary make up the grid",
    (),
    every(
        *(every(side >= 0, side + 2 <= LONG) for side in (COLUMNS, DEPTH)),
        2 * (COLUMNS + DEPTH) + 4 == PERIMETER,
        implies(WIDE, (COLUMNS == 0) == (DEPTH == 0)),
        implies(SQUARE, COLUMNS == LONG - 2),
        *(every(way >= 0, way < 4) for way in (ACROSS, DOWN)),
        DOWN != ACROSS,
        DOWN != HOMEWARD,
    ),
    _unfolded(),
)
_inner = times(DEPTH, COLUMNS)
_rim = algebra(
    "a rim around a rectangle", (a, b), times(a + 2, b + 2) == times(a, b) + 2 * (a + b) + 4
)
AREA = lemma(
    "the nodes are those of the columns and of the boundary",
    (),
    _inner + PERIMETER == NODES,
    [_unfolded(), SIZES(), _rim(DEPTH, COLUMNS), COMMUTES(WIDTH, HEIGHT)],
)

_u, _v = across(a, b), down(a, b)
_on_edge = some(_u == 0, _u == COLUMNS + 1), some(_v == 0, _v == DEPTH + 1)
SITE = lemma(
    "a node in the coordinates of the base",
    (a, b),
    implies(
        on_grid(a, b),
        _u >= 0,
        _u <= COLUMNS + 1,
        _v >= 0,
        _v <= DEPTH + 1,
        degree(a, b) == 4 - total(choice(edge, 1, 0) for edge in _on_edge),
        every(_u == 0, _v == 0) == every(a == BASE[0], b == BASE[1]),
        implies(_v == 0, homeward(_u) == port_towards(a, b, HOMEWARD)),
    ),
    [_unfolded((a, b)), _HOMEWARD(_u)],
)
SAME_SITE = lemma(
    "coordinates name one node",
    (a, b, c, d),
    implies(every(across(c, d) == _u, down(c, d) == _v), a == c, b == d),
    _unfolded((a, b), (c, d)),
)
_exits = {ACROSS: _u <= COLUMNS, HOMEWARD: _u > 0, DOWN: _v <= DEPTH, UP: _v > 0}
_next = beside((a, b), k)


def _gain(forward: Term) -> Term:
    return choice(k == forward, 1, choice(k == opposite(forward), -1, 0))


STRIDE = lemma(
    "an edge in the coordinates of the base",
    (a, b, k),
    implies(
        on_grid(a, b),
        leads(a, b, k) == some(*(every(k == way, open_) for way, open_ in _exits.items())),
        implies(leads(a, b, k), lies_at(_next, _u + _gain(ACROSS), _v + _gain(DOWN))),
        implies(_v == 0, along(a, b, k) == every(leads(a, b, k), some(_on_edge[0], k != DOWN))),
    ),
    _unfolded((a, b), _next),
)
HOME_PORTS = lemma(
    "the ways out and home are ports",
    (c,),
    every(is_port(*BASE, BASE_PORT), implies(is_column(c), homeward(c) >= 1, homeward(c) <= 4)),
    [_unfolded(), _HOMEWARD(c), WAYS(*BASE, ACROSS), WAYS(*_head, HOMEWARD)],
)
_origin = node_of(*_pioneer)
ORIGIN = lemma(
    "the base is where the robots gathered, or at the end of the side that they measure",
    (),
    implies(
        every(on_grid(*_origin), degree(*_origin) == 2),
        lies_at(_origin, choice(SQUARE, 0, COLUMNS + 1), 0),
        heading(*_pioneer, 1) == choice(SQUARE, ACROSS, HOMEWARD),
    ),
    [_unfolded(_origin), PORTS(*_origin, 1)],
)


def stride(node: Node, way: Term) -> Using:
    return [SHAPE(), SITE(*node), STRIDE(*node, way)]

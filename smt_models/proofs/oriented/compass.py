"""Where ports lead on an oriented grid, told by a robot's distances to the four sides."""

from reference.oriented.geometry import Bearings, rotate
from smt_models.proofs.motion import PLACED
from smt_models.tactics.arithmetic import ONE_MORE, QUOTIENT_IS, UNITS
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.rewriting import make
from smt_models.tactics.steps import Asking
from smt_models.trusted.counting import times
from smt_models.trusted.run import (
    EAST,
    GRID,
    HEIGHT,
    NORTH,
    PORTS,
    SENSE,
    SOUTH,
    TURNING,
    WEST,
    WIDTH,
    a,
    b,
    degree_at,
    direction,
    entry,
    heading,
    is_port,
    k,
    leads,
    opposite,
    r,
    t,
    x,
    y,
)
from smt_models.trusted.terms import Operand, Term, abbreviation, choice, every, implies, some

Node = tuple[Term, Term]


def by_way(way: Term, west: Operand, south: Operand, east: Operand, north: Operand) -> Term:
    return choice(way == WEST, west, choice(way == SOUTH, south, choice(way == EAST, east, north)))


reach = abbreviation("reach", (a, b, k), by_way(k, a, HEIGHT - 1 - b, WIDTH - 1 - a, b))
"""The hops from a node to the side that lies in a direction."""
veer = abbreviation(
    "veer",
    (a, k),
    choice(k == SENSE, by_way(a, SOUTH, EAST, NORTH, WEST), by_way(a, NORTH, WEST, SOUTH, EAST)),
)
"""A direction after a quarter turn: the way the ports count for +1, against it for -1."""


def is_at(node: Node, other: Node) -> Term:
    return every(node[0] == other[0], node[1] == other[1])


def is_turn(turn: Term) -> Term:
    return some(turn == 1, turn == -1)


def is_level(way: Term) -> Term:
    return some(way == WEST, way == EAST)


# Of robot r after round t, as it faces away from its entry port: the hops to the side behind, ahead
# and on either flank, and the nodes along and across its way.
NODE_NOW = x(r, t), y(r, t)
BACK = heading(r, t, entry(r, t))
GONE = reach(*NODE_NOW, BACK)
LENGTH, BREADTH = choice(is_level(BACK), WIDTH, HEIGHT), choice(is_level(BACK), HEIGHT, WIDTH)
AHEAD = LENGTH - 1 - GONE
_aside = choice(is_level(BACK), y(r, t), x(r, t))
FLANKS = _aside, BREADTH - 1 - _aside


def skirts(turn: Operand) -> Term:
    """Robot r has come along the boundary, and this turn takes it on along it."""
    return ~leads(*NODE_NOW, veer(BACK, turn))


def runs_level(corner: Node) -> Term:
    """Whether the side ahead of a corner runs east or west."""
    return ((corner[0] == 0) == (corner[1] == 0)) != (SENSE == 1)


def forward_port(corner: Node) -> Term:
    return choice(is_level(direction(*corner, 1)) == runs_level(corner), 1, 2)


def bearings_at(corner: Node) -> Term:
    ahead, behind = (choice(runs_level(corner), *p) for p in ((WIDTH, HEIGHT), (HEIGHT, WIDTH)))
    return make(Bearings, forward_port(corner), ahead, behind)


HAS_SENSE = lemma("the ports turn one way or the other", (), is_turn(SENSE), TURNING(0, 0, 0))
CORNER_PORTS = [HAS_SENSE(), PORTS(*NODE_NOW, 1), PORTS(*NODE_NOW, 2)]

_sum, _degree = entry(r, t) + k, degree_at(r, t)
_port = choice(_sum < 1, _sum + _degree, choice(_sum > _degree, _sum - _degree, _sum))
_turns = every(t >= 0, entry(r, t) != 0, some(is_turn(k), every(k == 2, _degree == 4)))
_in_code = Asking(r, t).term(rotate, entry(r, t), k, _degree)
_wraps = lemma(
    "ports count round a node",
    (r, t, k),
    implies(_turns, _in_code == _port),
    PLACED(r, t),
    [QUOTIENT_IS(entry(r, t) - 1 + k, _degree, whole) for whole in (-1, 0, 1)],
    [UNITS(_degree), ONE_MORE(_degree, -1), GRID()],
)
_first_open = choice(
    leads(*NODE_NOW, veer(BACK, k)),
    veer(BACK, k),
    choice(leads(*NODE_NOW, opposite(BACK)), opposite(BACK), veer(BACK, 0 - k)),
)
_leaves = heading(r, t, _port) == choice(k == 2, opposite(BACK), _first_open)
TURNS = lemma(
    "turning from the entry port",
    (r, t, k),
    implies(_turns, is_turn(SENSE), _in_code == _port, is_port(*NODE_NOW, _port), _leaves),
    [_wraps(r, t, k), PLACED(r, t), PORTS(*NODE_NOW, _port)],
    [TURNING(*NODE_NOW, port) for port in (entry(r, t), _port, entry(r, t) % 4 + 1)],
)
"""For r, t and k: where the port `rotate(me.back, k, here.degree)` leads."""

PARITY = lemma(
    "a product is odd just if both factors are",
    (a, b),
    implies(b >= 0, (times(a, b) % 2 == 1) == every(a % 2 == 1, b % 2 == 1)),
    [UNITS(a), ONE_MORE(a, b - 1)],
    measure=b,
    smaller=[(a, b - 1)],
)

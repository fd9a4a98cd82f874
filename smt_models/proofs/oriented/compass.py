"""Where ports lead on an oriented grid, told by a robot's distances to the four sides."""

from reference.oriented.geometry import Bearings, rotate
from smt_models.proofs.motion import PLACED, port_of
from smt_models.proofs.walking import by_way, reach
from smt_models.tactics.arithmetic import ONE_MORE, QUOTIENT_IS, UNITS
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.rewriting import make
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.states import Node, either, me
from smt_models.tactics.steps import code
from smt_models.trusted import run
from smt_models.trusted.counting import times
from smt_models.trusted.run import EAST, HEIGHT, NORTH, SENSE, WEST, WIDTH, a, b, k, opposite, t
from smt_models.trusted.terms import Operand, Term, abbreviation, choice, every, implies, some

_turned = by_way(a, run.SOUTH, EAST, NORTH, WEST), by_way(a, NORTH, WEST, run.SOUTH, EAST)
veer = abbreviation("veer", (a, k), choice(k == SENSE, *_turned))
"""A direction after a quarter turn: the way the ports count for +1, against it for -1."""


def is_turn(turn: Term) -> Term:
    return some(turn == 1, turn == -1)


def is_level(way: Term) -> Term:
    return some(way == WEST, way == EAST)


def shifted(node: Node, way: Term, hops: Operand) -> Node:
    return node[0] + by_way(way, 0 - hops, 0, hops, 0), node[1] + by_way(way, 0, hops, 0, 0 - hops)


# As r faces away from its entry port: the nodes along and across its way, and the hops to the side
# behind, ahead and on either flank.
LENGTH, BREADTH = either(is_level(me.back), (WIDTH, HEIGHT), (HEIGHT, WIDTH))
GONE, _aside = reach(*me.node, me.back), choice(is_level(me.back), me.y, me.x)
AHEAD, FLANKS = LENGTH - 1 - GONE, (_aside, BREADTH - 1 - _aside)


def skirts(turn: Operand) -> Term:
    """Robot r has come along the boundary, and this turn takes it on along it."""
    return ~run.leads(*me.node, veer(me.back, turn))


def runs_level(corner: Node) -> Term:
    """Whether the side ahead of a corner runs east or west."""
    return ((corner[0] == 0) == (corner[1] == 0)) != (SENSE == 1)


FORWARD = choice(is_level(me.heading(1)) == runs_level(me.node), 1, 2)
BEARINGS = make(Bearings, FORWARD, *either(runs_level(me.node), (WIDTH, HEIGHT), (HEIGHT, WIDTH)))
HAS_SENSE = lemma("the ports turn one way or the other", (), is_turn(SENSE), run.TURNING(0, 0, 0))
CORNER_PORTS = HAS_SENSE, port_of(1), port_of(2)

_sum, _in_code = me.entry + k, code.term(rotate, me.entry, k, me.degree)
_port = choice(_sum < 1, _sum + me.degree, choice(_sum > me.degree, _sum - me.degree, _sum))
with Lemma("ports count round a node") as _WRAPS:
    given(t >= 0, me.entry != 0, some(is_turn(k), every(k == 2, me.degree == 4)))
    shows(_in_code == _port)
    by(PLACED, UNITS(me.degree), ONE_MORE(me.degree, -1))
    by(QUOTIENT_IS(me.entry - 1 + k, me.degree, whole) for whole in (-1, 0, 1))

_onward = choice(run.leads(*me.node, opposite(me.back)), opposite(me.back), veer(me.back, 0 - k))
_first_open = choice(skirts(k), _onward, veer(me.back, k))
with Lemma("where a turn by k from the entry port leads") as TURNS:
    given(_WRAPS.given)
    shows(is_turn(SENSE), _in_code == _port, me.has_port(_port))
    shows(me.heading(_port) == choice(k == 2, opposite(me.back), _first_open))
    by(_WRAPS, PLACED, port_of(_port))
    by(run.TURNING(*me.node, port) for port in (me.entry, _port, me.entry % 4 + 1))

with Lemma("a product is odd just if both factors are", induction=b) as _parity:
    shows(implies(b >= 0, (times(a, b) % 2 == 1) == every(a % 2 == 1, b % 2 == 1)))
    by(UNITS(a), ONE_MORE(a, b - 1))
PARITY = _parity(a=run.SHORT, b=run.LONG)

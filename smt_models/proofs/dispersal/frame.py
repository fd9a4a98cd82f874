"""The roles of Stage 3, and coordinates from its base corner: `across` to a column, and `down` it.

They are read off the run, by who begins Stage 3 and when, so both algorithms share the lemmas.
"""

from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.unoriented.column import Base, Homebound, InColumn, Outbound, Reporter
from reference.unoriented.corners import Crossing, Retracer, Surveying, ToCorner, Waiting
from reference.unoriented.dispersal import Filling, Host, Measuring
from reference.unoriented.gathering import Marching, Seeking, Stayer
from reference.unoriented.survey import Scout
from reference.variants import UNORIENTED, UNORIENTED_FAULTY
from smt_models.proofs.motion import SIZES, port_of
from smt_models.proofs.survey.looking import LOOKING, SCOUTS, SURVEYS
from smt_models.proofs.walking import WIDE, along
from smt_models.tactics.arithmetic import COMMUTES, ONE_MORE, algebra, multiples
from smt_models.tactics.instances import Definition, at, before, on
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, proves, shows
from smt_models.tactics.states import Node, State, beside, c, d, either, is_at, me
from smt_models.tactics.steps import Steps
from smt_models.trusted import run
from smt_models.trusted.counting import times
from smt_models.trusted.run import HEIGHT, LOG, LONG, WIDTH, a, b, k, leads, on_grid, q, robots, t
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some, term_of, total
from smt_models.trusted.theorems import PERIMETER, SQUARE, deadlines
from smt_models.trusted.values import part

MEASURING, FILLING = me.plays(Walker, Measuring), me.plays(Walker, Filling)
KNOWS_BASE = me.plays_any(Base, Host, Reporter)
_walks = (me.plays(Walker, errand) for errand in (Outbound, InColumn, Homebound))
_probes = me.plays(Explorer, InColumn), me.plays(Anchor, InColumn)
TRAVELS = some(*_walks, me.plays(InColumn), *_probes)
LATE = some(MEASURING, FILLING, KNOWS_BASE, TRAVELS)
_kept = choice(me.plays(Host), me.part(Host, "base"), me.part(Reporter, "mission.base"))
OWN_BASE = choice(me.plays(Base), me.part(Base), _kept)
FILLERS, CROWD = robots(put(every(me.live, FILLING), r=q)), robots(run.acts(q, run.s))
"""Those that fill the boundary after round t, and all that play round s + 1."""


def gathering_end(steps: Steps) -> Term:
    return deadlines(steps.algorithm)[1]


with Lemma("the sums of the timetable") as TIMETABLE:
    _earlier = times(18 * LONG, 4 * LOG + 1)
    shows(LOG >= 2, _earlier >= 0, times(18 * LONG, 4 * LOG + 2) == _earlier + 18 * LONG)
    by(SIZES, ONE_MORE(18 * LONG, 4 * LOG + 1), multiples(18 * LONG, 4 * LOG + 1))


@proves("nobody begins Stage 3 early", induction=t)
def not_yet(steps: Steps) -> None:
    walks = (me.plays(Walker, errand) for errand in (ToCorner, Surveying, Seeking, Marching))
    probes = me.plays(Explorer, Crossing), me.plays(Anchor, Crossing)
    given(WIDE, t >= 0, t <= gathering_end(steps))
    shows(some(me.plays_any(None, Scout, Crossing, Retracer, Waiting, Stayer), *walks, *probes))
    shows(implies(run.KNOWS_SIZE, ~SCOUTS, ~SURVEYS))
    by(run.START, before(run.MOVES, steps.whole, LOOKING), TIMETABLE)


@proves("only the corner gives out errands")
def stays_late(steps: Steps) -> None:
    given(WIDE, me.acts, LATE)
    shows(some(put(LATE, t=t + 1), every(me.next.halted, me.next.plays(None))))
    shows(implies(~KNOWS_BASE, *(implies(put(role, t=t + 1), role) for role in (FILLING, TRAVELS))))
    by(steps.whole)


_sooner, _later = (deadlines(algorithm)[1] for algorithm in (UNORIENTED, UNORIENTED_FAULTY))
BEGUN_SOONER = robots(put(LATE, r=q, t=_sooner + 1))
begin = Definition("begin", (), choice(BEGUN_SOONER.anyone, _sooner, _later))
"""The end of the gathering, if there are more robots than the boundary holds."""
_pioneer = State(put(CROWD.first, s=begin()), begin())

# On a rectangle the base is the far end of the side that port 1 leads along.
_level = some(_pioneer.heading(1) == run.EAST, _pioneer.heading(1) == run.WEST)
_in_west = (_pioneer.x == 0) != every(~SQUARE, _level)
_in_north = (_pioneer.y == 0) != every(~SQUARE, ~_level)
_definitions: list[Using] = []


def _constants(name: str, values: Node) -> Node:
    _definitions.extend(pair := [Definition(name, (), value) for value in values])
    return pair[0](), pair[1]()


def _mirrored(east: Operand, south: Operand) -> Node:
    return choice(_in_west, east, WIDTH - 1 - east), choice(_in_north, south, HEIGHT - 1 - south)


def _turned(level: Term, upright: Term) -> Node:
    return either(_level, (level, upright), (upright, level))


COLUMNS, DEPTH = _constants("extent", _turned(WIDTH - 2, HEIGHT - 2))
_inward = choice(_in_west, run.EAST, run.WEST), choice(_in_north, run.SOUTH, run.NORTH)
ACROSS, DOWN = _constants("way", _turned(*_inward))
BASE = _constants("base", _mirrored(0, 0))
HOMEWARD, UP, BASE_PORT = run.opposite(ACROSS), run.opposite(DOWN), run.port_towards(*BASE, ACROSS)
across, down = (Definition("coordinate", (a, b), axis) for axis in _turned(*_mirrored(a, b)))
_head = _mirrored(*_turned(c, term_of(0)))
homeward = Definition("homeward", (c,), run.port_towards(*_head, HOMEWARD))
"""The port at the head of a column that leads towards the base."""
_unfolded = _definitions, across, down


def lies_at(node: Node, column: Operand, depth: Operand) -> Term:
    return every(on_grid(*node), across(node) == column, down(node) == depth)


def is_column(number: Term) -> Term:
    return every(number >= 1, number <= COLUMNS)


def is_true_base(base: Term) -> Term:
    return every(part(base, "port") == BASE_PORT, part(base, "columns") == COLUMNS)


with Lemma("the columns and the boundary make up the grid") as SHAPE:
    shows(*(every(side >= 0, side + 2 <= LONG) for side in (COLUMNS, DEPTH)))
    shows(2 * (COLUMNS + DEPTH) + 4 == PERIMETER, implies(WIDE, (COLUMNS == 0) == (DEPTH == 0)))
    shows(implies(SQUARE, COLUMNS == LONG - 2), DOWN != ACROSS, DOWN != HOMEWARD)
    shows(*(every(way >= 0, way < 4) for way in (ACROSS, DOWN)))
    by(_definitions)

_rim = algebra("a rim", (a, b), times(a + 2, b + 2) == times(a, b) + 2 * (a + b) + 4)
with Lemma("the nodes are those of the columns and of the boundary") as AREA:
    shows(times(DEPTH, COLUMNS) + PERIMETER == run.NODES)
    by(_definitions, _rim(DEPTH, COLUMNS), COMMUTES(WIDTH, HEIGHT))

_u, _v, _next = across(a, b), down(a, b), beside((a, b), k)
_on_edge = some(_u == 0, _u == COLUMNS + 1), some(_v == 0, _v == DEPTH + 1)
with Lemma("a node in the coordinates of the base") as SITE:
    given(on_grid(a, b))
    shows(_u >= 0, _u <= COLUMNS + 1, _v >= 0, _v <= DEPTH + 1)
    shows(run.degree(a, b) == 4 - total(choice(edge, 1, 0) for edge in _on_edge))
    shows(every(_u == 0, _v == 0) == is_at((a, b), BASE))
    shows(implies(_v == 0, homeward(_u) == run.port_towards(a, b, HOMEWARD)))
    by(_unfolded, at(homeward, c=_u))

with Lemma("coordinates name one node") as SAME_SITE:
    shows(implies(every(across(c, d) == _u, down(c, d) == _v), a == c, b == d))
    by(_unfolded, on((c, d), across, down))

_exits = {ACROSS: _u <= COLUMNS, HOMEWARD: _u > 0, DOWN: _v <= DEPTH, UP: _v > 0}
_gains = [choice(k == way, 1, choice(k == run.opposite(way), -1, 0)) for way in (ACROSS, DOWN)]
with Lemma("an edge in the coordinates of the base") as STRIDE:
    given(on_grid(a, b))
    shows(leads(a, b, k) == some(*(every(k == way, is_open) for way, is_open in _exits.items())))
    shows(implies(leads(a, b, k), lies_at(_next, _u + _gains[0], _v + _gains[1])))
    shows(implies(_v == 0, along(a, b, k) == every(leads(a, b, k), some(_on_edge[0], k != DOWN))))
    by(_unfolded, on(_next, across, down))

with Lemma("the ways out and home are ports") as HOME_PORTS:
    shows(run.is_port(*BASE, BASE_PORT), implies(is_column(c), homeward(c) >= 1, homeward(c) <= 4))
    by(_definitions, homeward, run.WAYS(*BASE, ACROSS), run.WAYS(*_head, HOMEWARD))

with Lemma("the base is where the robots gathered, or one side away") as ORIGIN:
    given(on_grid(*_pioneer.node), _pioneer.degree == 2)
    shows(lies_at(_pioneer.node, choice(SQUARE, 0, COLUMNS + 1), 0))
    shows(_pioneer.heading(1) == choice(SQUARE, ACROSS, HOMEWARD))
    by(on(_pioneer.node, _unfolded), port_of(1, _pioneer))


def stride(way: Term) -> Using:
    """The coordinates of r, and of its neighbour in this direction."""
    return [SHAPE, on(me.node, SITE, STRIDE(k=way))]

"""The grid as seen from the base, and what its crowd knows when it deals, in round s + 1."""

from reference.two_waves.roles import Base
from smt_models.proofs.motion import NODE, PLACED, SIZES
from smt_models.proofs.walking import by_way, reach
from smt_models.tactics import script
from smt_models.tactics.arithmetic import algebra
from smt_models.tactics.instances import Definition, at, invariant, on
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, fewer, given, shows
from smt_models.tactics.sets import counted_to, includes, sized
from smt_models.tactics.states import Node, State, c, me
from smt_models.trusted import run
from smt_models.trusted.counting import Series, series, times
from smt_models.trusted.run import (
    ALL_ROBOTS,
    EAST,
    HEIGHT,
    LONG,
    NODES,
    NORTH,
    SHORT,
    SOUTH,
    WEST,
    WIDTH,
    opposite,
    q,
    r,
    s,
    t,
)
from smt_models.trusted.terms import Term, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER
from smt_models.trusted.two_waves import BASE, FIRST_WAVE, SECOND_WAVE
from smt_models.trusted.values import part

from .frame import INSIDE, RESIDES, STEPS, WIDE
from .leaving import ON_BASE, ROAMS
from .trials import on_node

COLUMNS, DEPTH = SHORT - 2, LONG - 2
_roaming = run.robots(put(ROAMS, r=q, t=BASE))
_founder = State(_roaming.first, BASE)
_own = _founder.heading(_founder.part(Base, "port"))
_axes = [Definition("base", (), choice(_roaming.anyone, axis, 0)) for axis in _founder.node]
_along = Definition(
    "along", (), choice(_roaming.anyone, _own, choice(WIDTH <= HEIGHT, EAST, SOUTH))
)
CORNER, ALONG = (_axes[0](), _axes[1]()), _along()
"""If nobody is left to found a base, any corner will do."""
_level = run.east_by(ALONG) != 0
_down = Definition(
    "down",
    (),
    choice(_level, choice(CORNER[1] == 0, SOUTH, NORTH), choice(CORNER[0] == 0, EAST, WEST)),
)
DOWN, PORT = _down(), run.port_towards(*CORNER, ALONG)


def column_of(node: Node) -> Term:
    return reach(*node, opposite(ALONG))


def row_of(node: Node) -> Term:
    return reach(*node, opposite(DOWN))


def head_of(column: Term) -> Node:
    x, y = CORNER
    return by_way(ALONG, x - column, x, x + column, x), by_way(ALONG, y, y + column, y, y - column)


with Lemma("the base is a corner, and its columns begin on a short side") as FRAME:
    given(WIDE)
    shows(run.on_grid(*CORNER), ALONG >= 0, ALONG < 4, DOWN >= 0, DOWN < 4)
    shows(_level == (run.east_by(DOWN) == 0))
    shows(column_of(CORNER) == 0, row_of(CORNER) == 0)
    shows(reach(*CORNER, ALONG) == SHORT - 1, reach(*CORNER, DOWN) == LONG - 1)
    shows(PORT >= 1, PORT <= 2, run.direction(*CORNER, PORT) == ALONG)
    shows(implies(_roaming.anyone, _founder.is_on(CORNER), _founder.part(Base, "port") == PORT))
    by(_axes, _along, _down, on(CORNER, NODE), at(ON_BASE, PLACED, r=_founder.robot, t=BASE), SIZES)


def on_base(group: Series) -> Series:
    """One of the rule's questions, as it is asked on the base in round s + 1."""
    return put(on_node(group, CORNER), t=s)


CROWD = on_base(STEPS.asked("count", "is_on_base"))
KNOWERS = put(on_base(STEPS.questions("anyone", "knows")[0]), number=c)
is_cleared = Definition("cleared", (c, s), KNOWERS.anyone)
CLEARED, OPEN = (
    series(c, COLUMNS + 1, every(c >= 1, x)) for x in (is_cleared(c, s), ~is_cleared(c, s))
)
FITS = CROWD.size <= PERIMETER + times(CLEARED.size, DEPTH)


def is_listed(ticket: Term) -> Term:
    return every(
        *(every(part(ticket, x) >= 0, part(ticket, x) <= COLUMNS) for x in ("one", "other"))
    )


_column = me.part(Base, "column")
WAITS_ON_BASE = every(
    every(me.plays(Base), me.is_on(CORNER), me.part(Base, "port") == PORT),
    every(_column >= 0, _column <= COLUMNS, is_listed(me.part(Base, "ticket"))),
)
_emptied = every(INSIDE, ~is_cleared(column_of(me.node), t))
_waits = implies(me.live, ~me.halted, choice(RESIDES, _emptied, WAITS_ON_BASE))
WAITS = "each waits on the base, or in a column that is not cleared"
READY = invariant("ready to deal", (s,), {WAITS: put(_waits, t=s)})
DEALS = every(WIDE, READY.holds(s), some(s == BASE, s == FIRST_WAVE, s == SECOND_WAVE))

with Lemma("no column is cleared at first") as NONE_CLEARED:
    shows(implies(every(WIDE, s == BASE, c >= 1), ~is_cleared(c, s)))
    by(is_cleared, ON_BASE(r=KNOWERS.first, t=s), SIZES)

with Lemma("the base is ready for its first deal") as FIRST_DEAL:
    given(WIDE, s == BASE)
    script.establishes(READY, s)
    by(ON_BASE(q=_founder.robot, t=s), includes(_roaming, r), FRAME, PLACED(t=s), SIZES)
    by(NONE_CLEARED(c=column_of(me.at(s).node)))

_counted = on_base(STEPS.questions("_deal", "sum")[0])
with Lemma("each column is open or cleared", induction=c) as SPLIT:
    shows(
        implies(
            c >= 1, CLEARED.below(c) + OPEN.below(c) == c - 1, CLEARED.below(c) == _counted.below(c)
        )
    )
    by(counted_to(c, CLEARED, OPEN, _counted), at(is_cleared, c=c - 1))

_inner = algebra(
    "the nodes of the boundary and of the columns", (), PERIMETER + times(COLUMNS, DEPTH) == NODES
)
with Lemma("the crowd and the columns") as COUNTS:
    given(WIDE)
    shows(CLEARED.size + OPEN.size == COLUMNS, CLEARED.size == _counted.size, CLEARED.size >= 0)
    shows(OPEN.size >= 0)
    shows(CROWD.size <= NODES, CROWD.size >= 0, PERIMETER + times(COLUMNS, DEPTH) == NODES)
    by(SPLIT(c=COLUMNS + 1), map(sized, (CLEARED, OPEN, CROWD)), fewer([CROWD], [ALL_ROBOTS]))
    by(SIZES, _inner)

"""The robots that have not settled fit on the boundary and the nodes that nobody ever took."""

from smt_models.proofs.motion import FROZEN
from smt_models.tactics.arithmetic import ONE_MORE, UNITS
from smt_models.tactics.instances import Definition, at, of
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, fewer, shows, within
from smt_models.tactics.sets import counted_to, includes, sized
from smt_models.tactics.states import c, d, me, you
from smt_models.trusted.counting import series, times
from smt_models.trusted.run import ALL_ROBOTS, NODES, ROOM, a, b, is_robot, q, r, robots, s, t
from smt_models.trusted.terms import choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER

from .frame import AREA, COLUMNS, CROWD, DEPTH, SHAPE, across, down

_column, _depth, _settled = across(you.node), down(you.node), every(is_robot(q), you.halted)
_owners = robots(every(_settled, _column == c, _depth == d))
taken = Definition("taken", (c, d, t), _owners.anyone)
_owner = Definition("owner", (c, d, t), _owners.first)
OWNER = _owner(c, d, t)
"""The robot that has settled on node d of column c, if it is `taken`. It may have crashed since."""
VACANT = series(a, DEPTH + 1, every(a >= 1, ~taken(c, a, t)))
VACANCIES = series(b, COLUMNS + 1, choice(b >= 1, put(VACANT.size, c=b), 0))
"""The vacant nodes of column c, and how many each column has."""

_owns = every(is_robot(r), me.halted, across(me.node) == c, down(me.node) == d)
with Lemma("a node is taken just if it has an owner") as TAKEN:
    shows(implies(_owns, taken(c, d, t)), taken(c, d, t) == put(_owns, r=OWNER))
    by(taken, _owner, includes(_owners, r))

with Lemma("a node stays taken") as STAYS_TAKEN:
    shows(implies(every(s >= 0, s <= t, taken(c, d, s)), taken(c, d, t)))
    by(of(_owner(c, d, s), TAKEN, TAKEN(t=s), FROZEN))

_earlier = robots(every(_settled, some(_column < c, every(_column == c, _depth < d))))
_previous, _left = put(_earlier, d=d - 1), put(_earlier, d=1)
with Lemma("each node of a column is vacant or has its own robot", induction=d) as _IN_COLUMN:
    shows(implies(d >= 1, _left.size + d - 1 <= _earlier.size + VACANT.below(d)))
    by(within(_previous, _earlier, put(OWNER, d=d - 1)), at(TAKEN(r=OWNER), d=d - 1))
    by(counted_to(d, VACANT))

with Lemma("each interior node is vacant or has its own robot", induction=c) as _IN_COLUMNS:
    shows(implies(c >= 1, times(DEPTH, c - 1) <= _left.size + VACANCIES.below(c)))
    by(_IN_COLUMN(c=c - 1, d=DEPTH + 1), fewer([put(_earlier, c=c - 1, d=DEPTH + 1)], [_left]))
    by(sized(_left), counted_to(c, VACANCIES), ONE_MORE(DEPTH, c - 2), UNITS(DEPTH), SHAPE)

_inside = put(_left, c=COLUMNS + 1, t=s)
with Lemma("the robots that act fit on the boundary and the vacant nodes") as THE_REST_FIT:
    shows(CROWD.size <= PERIMETER + put(VACANCIES.size, t=s), CROWD.size <= NODES)
    shows(implies(CROWD.size > PERIMETER, COLUMNS >= 1))
    by(_IN_COLUMNS(c=COLUMNS + 1, t=s), fewer([_inside, CROWD], [ALL_ROBOTS]), sized(_inside))
    by(AREA, SHAPE, ROOM, UNITS(DEPTH))

"""The robots that have not settled fit on the boundary and the nodes that nobody ever took."""

from smt_models.proofs.dispersal.frame import (
    AREA,
    COLUMNS,
    DEPTH,
    SHAPE,
    across,
    c,
    d,
    down,
    node_of,
)
from smt_models.proofs.dispersal.roles import crowd
from smt_models.proofs.motion import FROZEN
from smt_models.tactics.arithmetic import ONE_MORE, UNITS
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.rewriting import moved
from smt_models.tactics.sets import at_most, includes, sized, unfold
from smt_models.tactics.subsets import subset
from smt_models.trusted.counting import ID_LIMIT, Series, series, times
from smt_models.trusted.kernel import define
from smt_models.trusted.run import (
    ALL_ROBOTS,
    NODES,
    ROOM,
    a,
    b,
    halted,
    is_robot,
    p,
    q,
    r,
    robots,
    s,
    t,
)
from smt_models.trusted.terms import TRUE, Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER

_site = across(*node_of(q, t)), down(*node_of(q, t))
_has_settled = every(is_robot(q), halted(q, t))
_owners = robots(every(_has_settled, _site[0] == c, _site[1] == d))
taken, _TAKEN = define("taken", (c, d, t), _owners.anyone)
"""Some robot has settled on this node. It may have crashed since."""
owner, _OWNER = define("owner", (c, d, t), _owners.first)


def owns(robot: Term, column: Term, depth: Term, time: Term) -> Term:
    node = node_of(robot, time)
    return every(
        is_robot(robot), halted(robot, time), across(*node) == column, down(*node) == depth
    )


TAKEN = lemma(
    "a node is taken just if it has an owner",
    (r, c, d, t),
    every(
        implies(owns(r, c, d, t), taken(c, d, t)), taken(c, d, t) == owns(owner(c, d, t), c, d, t)
    ),
    [_TAKEN(c, d, t), _OWNER(c, d, t), includes(_owners, r)],
)
STAYS_TAKEN = lemma(
    "a node stays taken",
    (c, d, s, t),
    implies(every(s >= 0, s <= t, taken(c, d, s)), taken(c, d, t)),
    [[TAKEN(owner(c, d, s), c, d, time) for time in (s, t)], FROZEN(owner(c, d, s), s, t)],
)


def vacant(column: Term, time: Term) -> Series:
    return series(a, DEPTH + 1, every(a >= 1, ~taken(column, a, time)))


def vacancies(time: Term) -> Series:
    """How many nodes of each column are vacant."""
    return series(b, COLUMNS + 1, choice(b >= 1, vacant(b, time).size, 0))


def _before(column: Operand, depth: Operand) -> Series:
    earlier = some(_site[0] < c, every(_site[0] == c, _site[1] < d))
    return moved(robots(every(_has_settled, earlier)), {c: column, d: depth})


_further = subset(
    "more have settled before a later node",
    (c, d, a, b, t),
    some(c < a, every(c == a, d <= b)),
    p,
    _before(c, d),
    _before(a, b),
)
_in_column = lemma(
    "each node of a column is vacant or has its own robot",
    (c, d, t),
    implies(d >= 1, _before(c, 1).size + d - 1 <= _before(c, d).size + vacant(c, t).below(d)),
    [_further(c, d - 1, c, d, t, owner(c, d - 1, t)), TAKEN(owner(c, d - 1, t), c, d - 1, t)],
    [unfold(vacant(c, t), d), unfold(vacant(c, t), 0)],
    measure=d,
    smaller=[(c, d - 1, t)],
)
_in_columns = lemma(
    "each interior node is vacant or has its own robot",
    (c, t),
    implies(c >= 1, times(DEPTH, c - 1) <= _before(c, 1).size + vacancies(t).below(c)),
    [_in_column(c - 1, DEPTH + 1, t), _further(c - 1, DEPTH + 1, c, 1, t, ID_LIMIT)],
    [sized(_before(c, 1)), unfold(vacancies(t), c), unfold(vacancies(t), 0)],
    [ONE_MORE(DEPTH, c - 2), UNITS(DEPTH), SHAPE()],
    measure=c,
    smaller=[(c - 1, t)],
)
_either = at_most(
    "no robot has settled and acts",
    (t,),
    TRUE,
    p,
    [_before(COLUMNS + 1, 1), crowd(t)],
    [ALL_ROBOTS],
)
THE_REST_FIT = lemma(
    "the robots that act fit on the boundary and the vacant nodes",
    (t,),
    every(
        crowd(t).size <= PERIMETER + vacancies(t).size,
        crowd(t).size <= NODES,
        implies(crowd(t).size > PERIMETER, COLUMNS >= 1),
    ),
    [_in_columns(COLUMNS + 1, t), _either(t), sized(_before(COLUMNS + 1, 1))],
    [AREA(), SHAPE(), ROOM(), UNITS(DEPTH)],
)

"""The fill, from round s + 1: each place on the boundary has its robot, and no column overflows."""

from reference.parts.walker import Walker
from reference.two_waves.rim import Outbound, Settling
from reference.two_waves.roles import Base, Crossing, Fill
from smt_models.proofs.motion import MOVE, PLACED, SIZES
from smt_models.proofs.walking import HOPPING, WALK_BY, WALK_IN, WALK_ON, reach
from smt_models.tactics.instances import Definition, after, before, both, of
from smt_models.tactics.rewriting import boxed, make, put
from smt_models.tactics.script import Lemma, by, given, hypothesis, in_case, in_role, shows
from smt_models.tactics.sets import rises
from smt_models.tactics.states import Node, me, you
from smt_models.trusted import run
from smt_models.trusted.run import LOG, LONG, SHORT, opposite, q, r, s, t
from smt_models.trusted.terms import Term, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER
from smt_models.trusted.two_waves import FILLING
from smt_models.trusted.values import NONE

from .approach import DONE_AT, GOAL, HEADING, WALKING, WALKS
from .base import ALONG, CROWD, DOWN, FRAME, PORT, READY, WAITS, column_of, is_cleared, row_of
from .dealing import BERTH, BERTHED, RANK, TOLD_TO_FILL, TURN, fills
from .frame import ERRAND, IN_TRANSIT, INSIDE, NO_TICKET, RESIDES, STEPS, TICKET
from .gathering import IS_QUIET, RESIDES_ON
from .sweeps import turns_in, walks_out
from .teams import KNOWN
from .transit import (
    CARRIES_ON,
    DROPS_LEAST,
    GUIDE,
    GUIDED,
    ON_TIME,
    STANDS,
    due,
    follows,
    post_of,
    way,
)
from .trials import CROSSERS, PROBERS


def _on_side(node: Node, *choices: Term) -> Term:
    """By the side along which a robot from the base comes to this boundary node."""
    column, row = column_of(node), row_of(node)
    last = choice(row == LONG - 1, choices[2], choices[3])
    return choice(row == 0, choices[0], choice(column == SHORT - 1, choices[1], last))


def _lies_at(node: Node, hops: Term) -> Term:
    column, row = column_of(node), row_of(node)
    far = _on_side(node, column, column + row, 2 * SHORT - 2 - column + row, PERIMETER - row)
    return every(run.degree(*node) < 4, far == hops)


_fill, _post, _to_go = (
    boxed(make(Fill)),
    post_of(me),
    me.part(Walker, "errand", Settling, "hops_left"),
)
_settling = every(
    every(
        me.plays(Walker, Settling), WALKS, _to_go >= 0, _to_go < RANK, _lies_at(GOAL, RANK - _to_go)
    ),
    _on_side(GOAL, ALONG, DOWN, opposite(ALONG), opposite(DOWN)) == HEADING,
    DONE_AT + 3 * _to_go == s + 3 * RANK,
)
_descends = every(
    every(IN_TRANSIT, _fill == ERRAND, TICKET == NO_TICKET, way(me) == DOWN),
    due(me) + 36 * reach(*_post, DOWN) <= s + 39 * LONG + 9 * LOG,
)
_in_column = every(
    column_of(_post) == BERTH, row_of(_post) <= TURN + 1, some(_descends, every(RESIDES, INSIDE))
)
_to_column = some(walks_out(BERTH, _fill, NO_TICKET), turns_in(BERTH, _fill, NO_TICKET), _in_column)
_dealt = choice(
    BERTH == 0, choice(me.halted, _lies_at(me.node, RANK), _settling), every(~me.halted, _to_column)
)
_stays = every(~me.halted, RESIDES, INSIDE, ~is_cleared(column_of(me.node), s))
TO_ITS_PLACE = choice(CROWD.has(r), _dealt, _stays)
to_place = Definition("on the way to its place", (r, s, t), implies(me.live, TO_ITS_PLACE))

TIMELY = fills, SIZES, IS_QUIET, FRAME
_placed = to_place, BERTHED, STANDS, PLACED
with Lemma("the fill sets out") as SETS_OUT:
    given(fills(s), t == s, me.acts)
    shows(to_place(r, s, t + 1), me.lawful)
    by(TIMELY, after(to_place), READY[WAITS], MOVE)
    in_case("on the base", me.plays(Base), TOLD_TO_FILL, BERTHED, WALK_BY(k=PORT), after(HOPPING))
    in_case("a resident", RESIDES, RESIDES_ON, GUIDED, of(GUIDE.robot, READY[WAITS]))

_company = r, GUIDE.robot, PROBERS.first
with Lemma("a robot stays on the way to its place") as GOES_ON:
    given(fills(s), t > s, t + 1 < FILLING, me.acts, *(to_place(one, s, t) for one in _company))
    shows(to_place(r, s, t + 1), ~me.faults, implies(~follows(me), me.note == NONE))
    by(TIMELY, _placed, after(to_place), MOVE, GUIDED)
    _lower = DROPS_LEAST, rises(CROWD, PROBERS.first, r)
    in_case("in transit", follows(me), CARRIES_ON, of(_company[1:], _placed), _lower, after(STANDS))
    in_case("a resident", every(RESIDES, ~follows(me)), RESIDES_ON, after(STANDS))
    _walks = WALKING, WALK_ON(k=me.entry)
    in_role(STEPS(Walker, Outbound), _walks, WALK_IN(k=me.entry))
    in_role(STEPS(Walker, Crossing), WALKING, KNOWN, after(STANDS))
    in_role(STEPS(Walker, Settling), _walks)

with Lemma("all are on the way to their places", induction=t) as TO_PLACES:
    shows(implies(every(fills(s), t > s, t < FILLING), to_place(r, s, t)))
    by(TIMELY, before(SETS_OUT, GOES_ON, to_place, MOVE), to_place, READY[WAITS])
    by(hypothesis(r=put(one, t=t - 1), t=t - 1) for one in _company)

with Lemma("the boundary's robots settle apart") as APART:
    given(fills(s), t > s, t < FILLING, me.resident)
    shows(~INSIDE, implies(every(you.resident, me.is_on(you.node)), r == q))
    by(both(TO_PLACES, to_place, rises(CROWD, r, q)))

with Lemma("before the last round, all have settled or reside") as _ARRIVED:
    given(fills(s), t + 1 == FILLING, me.active)
    shows(RESIDES, INSIDE)
    by(TIMELY, TO_PLACES, _placed, ON_TIME, HOPPING)

with Lemma("the residents halt in the last round") as HALTS:
    given(fills(s), t + 1 == FILLING, me.acts)
    shows(RESIDES, INSIDE, me.next.halted, me.next.is_on(me.node), me.lawful)
    by(TIMELY, of([r, GUIDE.robot, CROSSERS.first], _ARRIVED), KNOWN, of(CROSSERS.first, KNOWN))
    by(GUIDED, RESIDES_ON)

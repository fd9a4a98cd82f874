"""A wave, from round s + 1: where each robot is, and that a team leaves nobody behind."""

from collections.abc import Sequence

from reference.parts.walker import Walker
from reference.two_waves.crossing import Prober
from reference.two_waves.rim import Homebound, Outbound
from reference.two_waves.roles import Base, Crossing, Fill, Sweep
from smt_models.proofs.motion import MOVE, PLACED, SIZES, port_of
from smt_models.proofs.walking import HOPPING, WALK_BY, WALK_IN, WALK_ON, reach
from smt_models.tactics import script
from smt_models.tactics.instances import Definition, after, at, before, both, invariant, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import boxed, make, put
from smt_models.tactics.script import Lemma, by, given, in_case, in_role, shows
from smt_models.tactics.states import is_at, me, you
from smt_models.trusted import run
from smt_models.trusted.run import LOG, LONG, MOVES, opposite, q, r, s, t
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.values import NONE, is_a, part

from .approach import DONE_AT, GOAL, HEADING, WALKING, WALKS
from .base import (
    ALONG,
    CORNER,
    DEPTH,
    DOWN,
    FRAME,
    OPEN,
    PORT,
    READY,
    WAITS,
    column_of,
    head_of,
    row_of,
)
from .dealing import LANE, SEATED, TOLD_TO_SWEEP, is_sent, lane, sweeps, then, ticket
from .frame import (
    CROSSES,
    ERRAND,
    IN_TRANSIT,
    INSIDE,
    PROBES,
    RESIDES,
    STEPS,
    TICKET,
)
from .gathering import IS_QUIET, RESIDES_ON
from .teams import KNOWN
from .transit import (
    CARRIES_ON,
    GUIDE,
    GUIDED,
    IN_STEP,
    ON_TIME,
    STANDS,
    TAKES,
    as_for,
    due,
    follows,
    post_of,
    way,
)

WAVE = 78 * LONG + 18 * LOG
_post, _sent, _head = post_of(me), is_sent(r, s), head_of(LANE)
_homeward = run.port_towards(*_head, opposite(ALONG))
_returning, _entered = part(ERRAND, Sweep, "returning"), s + 3 * LANE + 4
_ends = s + choice(_returning, 75 * LONG + 18 * LOG - 93, 39 * LONG + 9 * LOG - 48)
_way = choice(_returning, opposite(DOWN), DOWN)


def _sweep(homeward: Operand, returning: Term | bool) -> Term:
    return boxed(make(Sweep, PORT, LANE, homeward, returning))


def walks_out(column: Term, errand: Term, held: Term) -> Term:
    """Robot r is on its way to a column, having left the base in round s + 1."""
    ahead = column - column_of(GOAL)
    return every(
        every(me.plays(Walker), me.errand() == boxed(make(Outbound, errand, held, ahead)), WALKS),
        every(HEADING == ALONG, row_of(GOAL) == 0, column_of(GOAL) >= 1, ahead >= 0),
        s + 3 * column_of(GOAL) == DONE_AT,
    )


def turns_in(column: Term, errand: Term, held: Term) -> Term:
    entering = part(me.errand(), Crossing)
    return every(
        every(me.plays(Walker, Crossing), WALKS, HEADING == DOWN, s + 3 * column + 3 == DONE_AT),
        every(column_of(GOAL) == column, row_of(GOAL) == 1),
        every(part(entering, "course.errand") == errand, part(entering, "ticket") == held),
    )


_held = ticket(r, s)
_home = make(Base, PORT, LANE, _held)
_aboard = every(_sweep(_homeward, _returning) == ERRAND, _held == TICKET, column_of(_post) == LANE)
_arrives = implies(t == _entered, CROSSES, row_of(_post) == 1, ~_returning)
_crosses = every(IN_TRANSIT, way(me) == _way, due(me) + 36 * reach(*_post, _way) <= _ends + 36)
_across = every(
    CROSSES, me.back == opposite(_way), row_of(_post) == choice(_returning, 0, LONG - 1), t <= _ends
)
_walks_home = every(
    every(me.plays(Walker), me.errand() == boxed(make(Homebound, _home, column_of(GOAL))), WALKS),
    every(opposite(ALONG) == HEADING, row_of(GOAL) == 0, column_of(GOAL) < LANE),
    DONE_AT + 3 * column_of(GOAL) < s + WAVE,
)
_is_back = every(me.memory == boxed(_home), me.is_on(CORNER))
_going = some(
    walks_out(LANE, _sweep(0, False), _held), turns_in(LANE, _sweep(_homeward, False), _held)
)
_inland = some(
    every(_aboard, _arrives, some(_crosses, _across)),
    every(t > _entered, some(_walks_home, _is_back)),
)
_spare = every(LANE == 0, then.plays(Base), me.memory == then.memory, me.is_on(CORNER))
ON_ITS_LEG = every(
    ~me.halted,
    some(
        every(RESIDES, INSIDE, column_of(me.node) == LANE),
        every(OPEN.has(LANE), choice(t < _entered, every(_sent, _going), _inland)),
        _spare,
    ),
)
on_leg = Definition("on its leg", (r, s, t), implies(me.live, ON_ITS_LEG))

# Two robots of one lane.
_in_lane = every(me.live, you.live, lane(q, s) == LANE, LANE >= 1)
ABOARD = some(PROBES, CROSSES)
row, turned = Definition("row", (r, t), row_of(_post)), Definition("has turned", (r, t), _returning)
_as_one = as_for(you, ABOARD), row(me) == row(you), turned(me) == turned(you)
_same_step = as_for(you, PROBES) == PROBES
_unpassed = every(ABOARD, ~turned(me), row(you) >= row(me))
_yours = as_for(you, RESIDES)
EACH, TOGETHER, AHEAD, STRANDED = (
    "each is on its leg",
    "a team stays together",
    "residents lie ahead of the team",
    "a robot that is sent is left only as the last",
)
LEG = invariant(
    "a wave",
    (s, t),
    {
        EACH: on_leg(r, s, t),
        TOGETHER: implies(every(_in_lane, ABOARD, ~_yours), *_as_one, _same_step),
        AHEAD: implies(every(_in_lane, ~RESIDES, _yours, t >= _entered), _unpassed),
        STRANDED: implies(every(_in_lane, _yours, is_sent(q, s), r != q), RESIDES, ~_sent),
    },
)
_timely = sweeps, SIZES, IS_QUIET, FRAME
_placed = LEG[EACH], on_leg, STANDS, PLACED

with Lemma("a wave sets out") as SETS_OUT:
    given(sweeps(s), t == s, me.acts)
    shows(on_leg(r, s, t + 1), me.lawful, ~me.next.plays_any(Crossing, Prober))
    shows(as_for(me.next, RESIDES) == RESIDES, implies(RESIDES, ~_sent))
    by(_timely, after(on_leg), READY[WAITS], MOVE, lane, is_sent)
    in_case("on the base", me.plays(Base), TOLD_TO_SWEEP, SEATED, WALK_BY(k=PORT), after(HOPPING))
    in_case("a resident", RESIDES, RESIDES_ON, GUIDED, of(GUIDE.robot, READY[WAITS]))

_so_far = every(sweeps(s), t > s, t < s + WAVE, LEG.holds(s, t))
_head_ports = run.WAYS(*_head, opposite(ALONG))
with Lemma("a robot stays on its leg") as GOES_ON:
    given(_so_far, me.acts)
    shows(on_leg(r, s, t + 1), ~me.faults, implies(~follows(me), me.note == NONE))
    shows(implies(~follows(me), as_for(me.next, RESIDES) == RESIDES))
    shows(implies(every(~follows(me), RESIDES), me.next.is_on(me.node)))
    by(_timely, _placed, after(on_leg), MOVE, GUIDED)
    _guided = of(GUIDE.robot, _placed, ON_TIME), at(LEG[STRANDED], r=GUIDE.robot, q=r)
    in_case("in transit", follows(me), CARRIES_ON, _guided, after(STANDS), ticket)
    in_case("a resident", every(RESIDES, ~follows(me)), RESIDES_ON)
    _turns = KNOWN, WALK_BY(k=_homeward), _head_ports, port_of(me.entry), after(STANDS, HOPPING)
    in_role(STEPS(Crossing), _turns, when=~follows(me))
    in_role(STEPS(Base))
    _walks = WALKING, WALK_ON(k=me.entry)
    in_role(STEPS(Walker, Outbound), _walks, WALK_IN(k=me.entry), port_of(me.entry))
    in_role(STEPS(Walker, Crossing), WALKING, KNOWN, after(STANDS))
    in_role(STEPS(Walker, Homebound), _walks)

# The rest needs no geometry but the rows.
_now, _then = every(sweeps(s), me.live, on_leg(r, s, t)), me.next
with Lemma("the row of a robot in a wave") as _IN_ROW:
    given(_now, t >= 0)
    _inner = every(row(me) >= 1, row(me) <= DEPTH)
    shows(~me.halted, implies(RESIDES, _inner, INSIDE), implies(some(ABOARD, RESIDES), LANE >= 1))
    shows(implies(ABOARD, t >= _entered, _inner == IN_TRANSIT, ~is_a(ERRAND, Fill)))
    shows(implies(every(ABOARD, ~IN_TRANSIT), row(me) == choice(turned(me), 0, DEPTH + 1)))
    by(_timely, on_leg, STANDS, PLACED, row, turned)

with Lemma("a lane has one node in each row") as _ONE_NODE:
    given(_now, t >= 0, _in_lane, on_leg(q, s, t))
    given(*(as_for(x, some(ABOARD, RESIDES)) for x in (me, you)))
    shows((row(me) == row(you)) == is_at(_post, post_of(you)))
    by(_timely, both(on_leg, STANDS, PLACED, row))

_aboard_next, _crosses_next = as_for(_then, ABOARD), _then.plays(Crossing)
with Lemma("a robot that follows a guide keeps to its lane") as _FOLLOWS:
    given(_so_far, follows(me))
    shows(GUIDE.acts, as_for(GUIDE, ABOARD), lane(GUIDE.robot, s) == LANE, row(GUIDE) == row(me))
    _onward = every(PROBES, row(_then) == row(me) + choice(turned(me), -1, 1))
    _goes = every(
        _aboard_next, turned(_then) == turned(GUIDE), some(row(_then) == row(me), _onward)
    )
    shows(some(_goes, every(CROSSES, as_for(_then, RESIDES), row(_then) == row(me))))
    by(_timely, GUIDED, CARRIES_ON, of([r, GUIDE.robot], _placed, row, turned))
    by(after(STANDS, row, turned))

with Lemma("a robot without a guide enters, turns or goes home") as _ALONE:
    given(_so_far, me.acts, ~follows(me), LANE >= 1)
    _enters = every(
        _crosses_next, row(_then) == choice(CROSSES, DEPTH, 1), turned(_then) == CROSSES
    )
    shows(as_for(_then, RESIDES) == RESIDES, implies(RESIDES, row(_then) == row(me)))
    shows(_aboard_next == choice(CROSSES, ~turned(me), every(~RESIDES, t + 1 == _entered)))
    shows(implies(_aboard_next, _enters))
    by(_timely, _placed, GOES_ON, GUIDED, MOVE, row, turned, after(on_leg, STANDS, row, turned))
    in_role(STEPS(Crossing), KNOWN)
    in_role(STEPS(Walker))
    in_role(STEPS(Base))

with Lemma("two that follow on one node go on as one") as _AS_ONE:
    given(_so_far, _in_lane, follows(me), follows(you), r != q, row(me) == row(you), _same_step)
    shows(_aboard_next, row(_then) == row(you.next), put(_same_step, t=t + 1))
    by(both(IN_STEP), sweeps, both(LEG[EACH], GUIDED, GOES_ON, _FOLLOWS, _IN_ROW), _ONE_NODE)
    by(after(_ONE_NODE))

_guides = GUIDE.robot, put(GUIDE.robot, r=q)
_moving = (
    sweeps,
    SIZES,
    both(_FOLLOWS, _ALONE, GUIDED, MOVES),
    of([r, q, *_guides], LEG[EACH], _IN_ROW),
)


def _pairs(label: str, ones: Sequence[Term], others: Sequence[Term]) -> Using:
    return [both(at(LEG[label], r=one, q=other)) for one in ones for other in others]


with Lemma("a team of a wave stays together") as _KEEPS_TOGETHER:
    given(_so_far)
    shows(LEG.clause(TOGETHER, s, t + 1))
    by(_moving, both(_AS_ONE), _pairs(TOGETHER, [r, _guides[0]], [q, _guides[1]]))

with Lemma("the last of a team is left alone") as _LAST:
    given(_so_far, _in_lane, you.acts, me.acts, r != q, ~_yours, as_for(you.next, RESIDES))
    shows(RESIDES, ~follows(me))
    by(_moving, both(_AS_ONE), _pairs(TOGETHER, [r, _guides[0]], [q]))

with Lemma("a team passes no resident") as _PASSES_NONE:
    given(_so_far)
    shows(LEG.clause(AHEAD, s, t + 1))
    by(_moving, _LAST, LEG[AHEAD], at(LEG[AHEAD], r=_guides[0]), IS_QUIET, TAKES, _ONE_NODE)
    by(STANDS(r=q))

with Lemma("only the last of those sent is left") as _STRANDS_ONE:
    given(_so_far)
    shows(LEG.clause(STRANDED, s, t + 1))
    by(_moving, _LAST, both(LEG[STRANDED]), at(LEG[STRANDED], r=_guides[0]))

with Lemma("a wave begins and goes on") as _step:
    given(sweeps(s), t > s, t <= s + WAVE, implies(t > s + 1, LEG.holds(s, t - 1)))
    script.establishes(LEG, s, t)
    by(_timely, both(before(SETS_OUT), READY[WAITS]))
    script.clause(EACH, before(GOES_ON, LEG[EACH], on_leg), on_leg)
    script.clause(TOGETHER, before(_KEEPS_TOGETHER))
    script.clause(AHEAD, before(_PASSES_NONE))
    script.clause(STRANDED, before(_STRANDS_ONE))

with Lemma("a wave keeps its invariant", induction=t) as ON_LEG:
    shows(implies(every(sweeps(s), t > s, t <= s + WAVE), LEG.holds(s, t)))
    by(_step, sweeps, SIZES)

END = s + WAVE
_ended = me.at(END)
with Lemma("how a robot ends a wave") as ENDS:
    given(sweeps(s), _ended.live)
    _resides = every(RESIDES, INSIDE, column_of(me.node) == LANE)
    shows(~_ended.halted, put(some(_resides, every(OPEN.has(LANE), _is_back), _spare), t=END))
    by(_timely, at(ON_LEG, _placed, ON_TIME, HOPPING, t=END))

with Lemma("a column is empty once a robot is back from it") as EMPTIED:
    given(sweeps(s), t == END, _in_lane, _yours)
    shows(RESIDES, implies(every(_sent, is_sent(q, s)), r == q))
    by(_timely, ON_LEG, ENDS, LEG[AHEAD], LEG[STRANDED])

"""A slot, round by round: who probes, where each prober is, and when the two halves meet."""

from reference.parts.team import Inference
from reference.parts.walker import Walker
from reference.two_waves.bearing import Bearing
from reference.two_waves.crossing import Prober
from reference.two_waves.roles import Base, Central, Course, Crossing, Fill, Resident, ToCentre
from smt_models.proofs.motion import MOVE, port_of
from smt_models.tactics import script
from smt_models.tactics.instances import Definition, after, at, before, both, invariant, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import boxed, make, moved, put
from smt_models.tactics.script import Lemma, by, given, in_case, in_role, shows
from smt_models.tactics.sets import includes, members
from smt_models.tactics.states import Node, State, beside, me, you
from smt_models.trusted import run
from smt_models.trusted.counting import Series
from smt_models.trusted.run import MOVES, START, a, b, opposite, q, r, t
from smt_models.trusted.terms import Term, choice, every, implies, some, term_of
from smt_models.trusted.values import NONE, is_a, part

from . import bearings
from .bearings import COVERS, FRESH, IN_RANGE, INDEXES, NEW_BEARING, PEEKS, is_true, peek
from .frame import (
    BACK,
    BEARING,
    BEGAN,
    CAST,
    COURSE,
    CROSSES,
    ERRAND,
    INSIDE,
    OUTSIDE_TRIALS,
    PROBES,
    RESIDES,
    SETBACKS,
    STEP,
    STEPS,
    TICKET,
    WIDE,
)

MATES, CROSSERS = STEPS.asked("count", "is_mate"), STEPS.asked("anyone", "is_crossing")
"""On the node of r, in round t + 1: the crossing robots and the residents, or the former alone."""
LEADERS, OTHERS = STEPS.asked("first", "is_crossing"), STEPS.asked("is_of_other_half")
LEADER, PROBERS = LEADERS.first, STEPS.asked("_is_probing")
MUSTERS = every(me.acts, INSIDE, STEP == 0, some(CROSSES, every(RESIDES, CROSSERS.anyone)))
joins = Definition("joins a team", (r, t), MUSTERS, MATES.size >= 2)
marks = Definition("marks", (r, t), MATES.below(r) < MATES.size - MATES.size // 2)


def on_node(group: Series, node: Node = (a, b)) -> Series:
    return moved(group, {me.x: node[0], me.y: node[1]})


_rest = (part(BEARING, name) for name in ("guess", "matched", "tried"))
_own = make(Course, ERRAND, make(Bearing, part(BEARING, "behind"), BACK, *_rest), SETBACKS)
label_on = Definition("label", (a, b, t), on_node(MATES).first)
course_on = Definition("course", (a, b, t), put(_own, r=on_node(LEADERS).first))
CHOSEN = at(label_on, course_on, a=me.x, b=me.y)

# A prober.
HOME, _label, MARKS = BEGAN.node, me.part(Prober, "label"), me.part(Prober, "marks")
_met, _course = me.part(Prober, "met"), me.part(Prober, "course")
TRIAL = {"a": HOME[0], "b": HOME[1], "bearing": part(_course, "bearing")}
_flank, BACKWARD, _guessed, _meets = (
    put(term, **TRIAL)
    for term in (bearings.FLANK, bearings.BACKWARD, bearings.GUESSED, bearings.MEETS)
)
_back_port = part(_course, "bearing.back")
_first = choice(MARKS, BACKWARD, _guessed)
_neighbour, _up = beside(HOME, _first), put(bearings.UP, way=_first, **TRIAL)


def _index(step: Term | int) -> Term:
    return choice(MARKS, _flank, step // 2)


_way_home = me.part(Prober, "home")
_second = peek(HOME, _first, _index(STEP - 1))
_peeks = every(me.is_on(beside(_neighbour, _second)), me.back == opposite(_second))
_placed = Definition(
    "placed",
    (r, t),
    choice(STEP == 8, me.is_on(HOME), choice(STEP % 2 == 1, me.is_on(_neighbour), _peeks)),
    choice(STEP == 1, every(me.entry == _up, _way_home == 0), _way_home == _up),
)
TEAMED = every(
    _course == course_on(HOME, BEGAN.time),
    every(_label == label_on(HOME, BEGAN.time), State(_label, BEGAN.time).is_on(HOME)),
    every(marks(BEGAN) == MARKS, put(TICKET, t=BEGAN.time) == TICKET),
    every(is_true(HOME, _back_port, TRIAL["bearing"]), SETBACKS >= 0, me.entry != 0),
)
_passed = some(*(every(2 * i + 2 < STEP, peek(HOME, _guessed, i) == BACKWARD) for i in INDEXES))
_opposed = every(
    every(me.live, you.live, PROBES, you.plays(Prober), BEGAN.is_on(you.at(BEGAN.time).node)),
    you.part(Prober, "marks") != MARKS,
)


def is_fresh(course: Term) -> Term:
    return every(part(course, "bearing") == FRESH, part(course, "setbacks") == 0)


_behind = part(BEARING, "behind")
_unused = make(Bearing, choice(every(_behind >= 0, _behind < 3), _behind, 3), 0, 0, 3, 0)
_bears = choice(INSIDE, is_true(me.node, BACK, BEARING), _unused == BEARING)
_EACH = every(
    every(STEP > 0, joins(BEGAN)) == PROBES,
    implies(PROBES, TEAMED, _placed(me), implies(_met, _meets)),
    implies(CROSSES, _bears, SETBACKS >= 0),
    implies(me.plays(Walker, Crossing), is_fresh(part(me.errand(), Crossing, "course"))),
    implies(me.plays_any(Crossing, Walker, Base), me.entry != 0),
)
EACH, MET = "each team is as it should be", "halves that have crossed have met"
SLOT = invariant(
    "slots",
    (t,),
    {EACH: implies(me.live, _EACH), MET: implies(every(_opposed, _meets, _passed), _met)},
)
_so_far, _next_is_right = every(WIDE, SLOT.holds(t), me.acts), put(_EACH, t=t + 1)
_exits = _back_port, put(bearings.PORT, **TRIAL)
TRIAL_PORTS = IN_RANGE(k=_back_port, **TRIAL), [run.PORTS(*HOME, port) for port in _exits]


def _peeking(step: Term | int) -> Using:
    return PEEKS(way=_first, index=_index(step), **TRIAL)


with Lemma("a team sets out on its leader's course") as SETS_OUT:
    given(_so_far, joins(me))
    shows(_next_is_right, me.next.plays(Prober), me.lawful, ~me.next.part(Prober, "met"))
    by(joins, marks, CHOSEN, MOVE, members(MATES, r), includes(CROSSERS, r))
    by(after(_placed, TRIAL_PORTS))
    by(of([r, LEADER, STEPS.asked("muster", "fault").first], SLOT[EACH]))
    by(after(port_of(me.entry)))
    for _role in (Crossing, Resident):
        in_role(STEPS(_role))

_keeps = (me.next.part(Prober, x) == me.part(Prober, x) for x in ("course", "ticket", "label"))
_sees = me.next.part(Prober, "met") == some(_met, OTHERS.anyone)
with Lemma("a prober takes its next step") as PEEKS_ON:
    given(_so_far, PROBES, STEP < 8)
    shows(me.next.plays(Prober), *_keeps, me.next.part(Prober, "marks") == MARKS, _sees)
    shows(_placed(me.next), me.lawful, me.next.entry != 0)
    by(STEPS(Prober), SLOT[EACH], MOVE, _placed, after(_placed, port_of(me.entry)), TRIAL_PORTS)
    for _n in range(1, 8):
        in_case(f"step {_n}", term_of(_n) == STEP, _peeking(min(_n - 1 + _n % 2, 5)))

with Lemma("the halves are on one node just when the scouts find the markers") as COINCIDE:
    given(WIDE, SLOT.holds(t), _opposed)
    _found = every(STEP % 2 == 0, _meets, peek(HOME, _guessed, (STEP - 1) // 2) == BACKWARD)
    shows(me.is_on(you.node) == some(STEP == 8, _found))
    by(both(SLOT[EACH], _placed, TRIAL_PORTS, _peeking(STEP - 1)))

with Lemma("a prober's way home is a port") as WAY_HOME:
    given(WIDE, SLOT.holds(t), me.live, PROBES)
    shows(_way_home >= 0, _way_home <= 4)
    by(SLOT[EACH], _placed, TRIAL_PORTS, _peeking(0))

with Lemma("a prober sees the other half of its own team only") as SEES:
    given(_so_far, PROBES)
    shows(implies(OTHERS.anyone, put(_opposed, q=OTHERS.first)))
    shows(implies(every(_opposed, you.next.live, me.is_on(you.node)), OTHERS.anyone))
    by(of([r, q, OTHERS.first], SLOT[EACH]), includes(OTHERS, q))

with Lemma("a prober goes on as it should") as _GOES_ON:
    given(_so_far, PROBES, STEP < 8)
    shows(_next_is_right)
    by(PEEKS_ON, SLOT[EACH], SEES, COINCIDE(q=OTHERS.first))

with Lemma("halves that both come home know whether they met") as KNOWS:
    given(_so_far, PROBES, STEP == 8, OTHERS.anyone)
    shows(_met == _meets)
    by(SLOT[EACH], SEES, at(SLOT[MET], q=OTHERS.first), TRIAL_PORTS, _peeking(STEP))
    by(PEEKS(way=BACKWARD, index=_flank, **TRIAL), COVERS(way=_guessed, aim=BACKWARD, **TRIAL))

IS_SURE, _learned, _carried = (
    put(term, **TRIAL) for term in (bearings.IS_SURE, bearings.LEARNED, bearings.CARRIED)
)
ON_COURSE = [at(x, **TRIAL) for x in (bearings.LEARNS, bearings.STRAIGHT, bearings.CARRIES)]
REUNITES = every(me.acts, PROBES, STEP == 8)
hops = Definition("its team hops", (r, t), OTHERS.anyone, IS_SURE)
_later = put(BEARING, t=t + 1), put(SETBACKS, t=t + 1)
_noted = me.note == boxed(make(Inference, _back_port, me.port))
_moved = every(me.next.is_on(beside(HOME, opposite(BACKWARD))), me.next.back == BACKWARD, _noted)
_straight = me.has_port(_back_port), me.heading(me.port) == opposite(me.heading(_back_port))
_eased = _later[0] == _carried, _later[1] == choice(SETBACKS > 0, SETBACKS - 1, 0)
_tried = choice(OTHERS.anyone, _learned, BEARING) == _later[0]
_counted = _later[1] == SETBACKS + choice(OTHERS.anyone, 0, 1)
_stays = every(me.next.is_on(HOME), me.note == NONE)

_drops = every(is_a(ERRAND, Fill), PROBERS.below(r) < 1)
_left = part(ERRAND, ToCentre, "hops_left")
ARRIVES = every(is_a(ERRAND, ToCentre), _left == 1)
ONWARD = choice(is_a(ERRAND, ToCentre), boxed(make(ToCentre, _left - 1)), ERRAND)
"""The errand after a hop."""
_same_ticket = put(TICKET, t=t + 1) == TICKET
_next_errand = put(ERRAND, t=t + 1)

with Lemma("a trial ends in a setback, a better bearing or a hop") as ENDS:
    given(_so_far, REUNITES)
    shows(me.next.plays(Resident) == every(hops(me), _drops))
    shows(me.next.plays(Central) == every(hops(me), ARRIVES))
    shows(me.next.plays_any(Crossing, Central, Resident))
    shows(implies(me.next.plays(Crossing), _same_ticket))
    shows(implies(me.next.plays(Crossing), _next_errand == choice(hops(me), ONWARD, ERRAND)))
    shows(me.is_on(HOME), ~me.faults, ~me.next.halted)
    shows(implies(~hops(me), me.next.plays(Crossing), _stays, _tried, _counted))
    shows(implies(hops(me), choice(put(RESIDES, t=t + 1), _stays, every(_moved, *_straight))))
    shows(implies(every(hops(me), me.next.plays(Crossing)), *_eased))
    by(STEPS(Prober), SLOT[EACH], MOVE, _placed, KNOWS, hops, TRIAL_PORTS, ON_COURSE)

with Lemma("a team is as it should be after a trial") as _REGROUPS:
    given(_so_far, REUNITES)
    shows(_next_is_right)
    by(ENDS, SLOT[EACH], MOVE, hops, ON_COURSE, TRIAL_PORTS, after(port_of(me.entry)))

_kept = every(CROSSES, me.next.memory == me.memory, me.next.is_on(me.node), INSIDE, STEP > 0)
with Lemma("outside a trial, a robot crosses only to wait or to begin a walk") as BEGINS_AFRESH:
    given(_so_far, ~PROBES, ~joins(me))
    shows(_next_is_right)
    shows(implies(me.next.plays(Crossing), some(_kept, is_fresh(put(COURSE, t=t + 1)))))
    by(SLOT[EACH], MOVE, CAST, joins, NEW_BEARING(a=me.next.x, b=me.next.y, k=me.next.entry))
    for _other in OUTSIDE_TRIALS:
        in_role(STEPS(_other), members(MATES, r) if _other in (Crossing, Resident) else [])

with Lemma("halves meet when they cross") as _MEET:
    given(WIDE, t >= 0, SLOT.holds(t))
    shows(SLOT.clause(MET, t + 1))
    by(both(SLOT[EACH], PEEKS_ON, ENDS, SETS_OUT, BEGINS_AFRESH, joins, CAST, MOVES))
    by(SLOT[MET], COINCIDE, SEES)

with Lemma("slots begin and go on") as _step:
    given(WIDE, t >= 0, implies(t > 0, SLOT.holds(t - 1)))
    script.establishes(SLOT, t)
    script.clause(EACH, START, before(SETS_OUT, _GOES_ON, _REGROUPS, BEGINS_AFRESH))
    script.clause(EACH, before(SLOT[EACH], MOVE, joins, CAST))
    script.clause(MET, START, before(_MEET))

with Lemma("every slot is as it should be", induction=t) as ALWAYS:
    shows(implies(every(WIDE, t >= 0), SLOT.holds(t)))
    by(_step)

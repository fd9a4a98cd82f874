"""Algorithm 3: the corner sends a wave on each beat, and waits in between.

2L waves suffice: each halves the open columns, or the robots in excess of one a column.
"""

from reference.unoriented.column import Base, Reporter
from reference.unoriented.dispersal import Filling, Host
from reference.variants import REPAIRED, UNORIENTED_FAULTY
from smt_models.proofs.motion import MOVE, SIZES, settled_forget
from smt_models.proofs.stages import Stage
from smt_models.proofs.walking import WIDE
from smt_models.tactics import arithmetic, script
from smt_models.tactics.arithmetic import GROWS, LOG_RANGE, ONE_MORE, UNITS, logs, multiples
from smt_models.tactics.instances import Definition, after, at, before, invariant, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import make, put
from smt_models.tactics.script import Lemma, by, clause, establishes, fewer, given, shows
from smt_models.tactics.sets import counted_to, includes, sized
from smt_models.tactics.states import c, d, me
from smt_models.tactics.steps import Steps
from smt_models.trusted import counting
from smt_models.trusted.counting import NO_BITS, TIMES, Series, bit_length, quotient, series, times
from smt_models.trusted.run import LOG, LONG, NODES, a, k, p, q, r, robots, s, t
from smt_models.trusted.terms import TRUE, Operand, Term, choice, every, implies, some, variable
from smt_models.trusted.theorems import PERIMETER, WAVE

from .crews import CREW, CREW_OF, leaves_one, since_sent
from .dealing import MUSTERED, ON_BASE, Deal, in_loop, musters, on_base
from .frame import BASE_PORT, COLUMNS, CROWD, DEPTH, KNOWS_BASE, SHAPE, TIMETABLE, is_column
from .legs import COLUMN, FILLS, FREE, IS_SENT, SO_FAR, lasts, leg, then
from .opening import FRESH, first_deal, opening
from .safety import is_safe, leg_is_safe, whereabouts
from .trips import RESIDENTS, on_trip, passed
from .vacancies import STAYS_TAKEN, TAKEN, THE_REST_FIT, VACANCIES, VACANT, taken

_STEPS, w = Steps(UNORIENTED_FAULTY, REPAIRED), variable("w")
_first = first_deal(_STEPS)


def _beat(wave: Operand) -> Term:
    """The last round before a wave. They count from 0, and wave 2L sends nobody."""
    return _first + TIMES(WAVE, wave)


_over = quotient(t - _first, WAVE)
with Lemma("the rounds between two waves are off the beat") as _OFF_BEAT:
    given(w >= -1, w < 2 * LOG, _beat(w) < t, t < _beat(w + 1))
    shows(t < _beat(2 * LOG), t != _beat(_over))
    by(GROWS(WAVE, w + 1, 2 * LOG), GROWS(WAVE, _over, w), GROWS(WAVE, w + 1, _over))

with Lemma("the corner waits for the beat") as _PATIENCE:
    given(WIDE, me.acts, KNOWS_BASE, _OFF_BEAT.given)
    shows(me.next.same_as(me), ~me.faults)
    by(map(_STEPS, (Base, Host, Reporter)), MOVE, TIMETABLE, _OFF_BEAT)

_known = on_base(_STEPS.asked("which"))
_closed = Definition("closed", (s,), _known.mask)
"""The columns that anyone on the base knows to be closed, as bits."""
_is_closed = counting.has_bit(_closed(s), c - 1)
_informants = on_base(in_loop(_STEPS, c - 1, "anyone", "knows_closed"))

with Lemma("a column is closed if anyone knows so") as _CLOSED:
    shows(_closed(s) >= 0, bit_length(_closed(s)) <= LONG)
    shows(implies(is_column(c), _is_closed == _informants.anyone))
    by(_closed, _known.family.mask_defined(*_known.arguments, _known.bound, c - 1), SHAPE)


def _if_open(value: Operand) -> Series:
    return series(a, COLUMNS + 1, choice(a >= 1, choice(put(_is_closed, c=a), 0, value), 0))


_open, _many = _if_open(1), CROWD.size > PERIMETER
_size = quotient(CROWD.size, _open.size)
_shares = _if_open(_size)

with Lemma("each open column counts once, and gets one crew", induction=d) as _OPEN:
    given(d >= 1)
    shows(_open.below(d) >= choice(every(c >= 1, c < d, ~_is_closed), 1, 0), _open.below(d) < d)
    shows(_shares.below(d) == times(_size, _open.below(d)))
    by(counted_to(d, _open, _shares), ONE_MORE(_size, _open.below(d - 1)), UNITS(_size))
_ALL_OPEN = _OPEN(c=0, d=COLUMNS + 1), SHAPE

with Lemma("the robots are shared out evenly") as _DIVISION:
    given(_open.size > 0)
    shows(_size >= 0, _shares.size == times(_size, _open.size))
    shows(_shares.size <= CROWD.size, CROWD.size < _shares.size + _open.size)
    by(_ALL_OPEN, sized(CROWD), arithmetic.DIVIDES(CROWD.size, _open.size))
    by(arithmetic.COMMUTES(_size, _open.size), multiples(_open.size, _size))

_on_beat = every(MUSTERED.holds(s), w >= 0, w <= 2 * LOG, s == _beat(w))
_sending = every(_on_beat, _many, _open.size > 0, w < 2 * LOG)
_base = make(Base, BASE_PORT, COLUMNS, _closed(s))
_timely = multiples(WAVE, w, 2 * LOG), arithmetic.QUOTIENT_IS(s - _first, WAVE, w), _closed
_WAVE = Deal(_STEPS, _sending, _shares, _base, Base, _timely)
_LAST_WALK = Deal(_STEPS, every(_on_beat, ~_many), None, _base, Filling, _timely)

_excess = CROWD.size - COLUMNS
_weight = bit_length(_open.size) + bit_length(_excess)
_BACK, _FULL, _ENOUGH = "all are back", "closed columns are full", "enough waves remain"
_full = implies(every(is_column(c), d >= 1, d <= DEPTH, _is_closed), taken(c, d, s))
_readiness = {_BACK: _on_beat, _FULL: _full, _ENOUGH: implies(_many, _weight <= 2 * LOG - w)}
_READY = invariant("the corner is ready for a wave", (w, s), _readiness)

with Lemma("the corner sends a wave unless the rest fit on the boundary") as _SENDS:
    given(_READY.holds(w, s))
    shows(_on_beat, WIDE, implies(_many, _sending))
    _each = at(_OPEN(d=COLUMNS + 1), at(_READY[_FULL], d=VACANT.first), sized(VACANT), c=p, t=s)
    by(fewer([put(VACANCIES, t=s)], [], _each, when=_open.size <= 0), THE_REST_FIT)
    by(_READY[_BACK], _READY[_ENOUGH], MUSTERED[FREE], LOG_RANGE(_open.size), LOG_RANGE(_excess))

_lasting = lasts("for a wave", _sending, t <= s + WAVE, _PATIENCE, SO_FAR, ONE_MORE(WAVE, w))
_in_wave, _is_over = [_WAVE.orders(), _lasting, SO_FAR, SIZES], every(_sending, t == s + WAVE)
# The same terms at the end of the wave.
_survivors, _still_open, _tellers = (put(group, s=t) for group in (CROWD, _open, _informants))
_crew, _told = put(CREW_OF, t=s), _WAVE.obeyed()

with Lemma("a robot knows the columns that were closed, and its own") as _TELLS:
    given(_is_over, is_column(c))
    shows(implies(me.acts, then.acts))
    shows(_tellers.has(r) == every(me.acts, some(_is_closed, _crew.has(r))))
    by(_in_wave, _told, whereabouts(_STEPS), settled_forget(_STEPS))
_tells = _TELLS, _CLOSED(s=t), includes(_tellers, r)

with Lemma("the nodes behind a crew that fills are taken", induction=t) as _BEHIND:
    given(leg(s, t), IS_SENT, FILLS, me.active, d >= 1, d <= passed(me))
    shows(taken(COLUMN, d, t))
    by(since_sent(_STEPS), STAYS_TAKEN(c=COLUMN, s=t - 1), before(leaves_one(_STEPS)))
    by(before(TAKEN(r=RESIDENTS.first, c=COLUMN), TAKEN(r=CREW.first, c=COLUMN, t=t + 1)))

_lost = robots(put(every(IS_SENT, c > COLUMN, ~me.acts), r=q))
"""Those sent to the columns before c that have settled or crashed."""
_lost_before, _all_lost = put(_lost, c=c - 1), put(_lost, c=COLUMNS + 1)
_stays_open = ~put(_is_closed, c=c - 1, s=t)

with Lemma("each column that stays open was open, and has cost a crew", induction=c) as _LOSSES:
    given(_is_over, _survivors.anyone, c >= 1, c <= COLUMNS + 1)
    shows(_still_open.below(c) <= _open.below(c), times(_size, _still_open.below(c)) <= _lost.size)
    _gone = [_lost_before, put(_crew, c=c - 1)]
    by(fewer(_gone, [_lost], at(_tells, r=p, c=c - 1), when=every(c > 1, _stays_open)))
    by(fewer([_lost_before], [_lost]))
    by(at(_WAVE.sizes(_DIVISION), _tells, r=_survivors.first, c=c - 1), _DIVISION)
    by(counted_to(c, _still_open, _open), sized(_lost), ONE_MORE(_size, _still_open.below(c - 1)))
    by(UNITS(_size))

# If over half of the columns stay open, their crews were about half of the robots.
with Lemma("a wave halves the open columns or the excess of robots") as _HALVES:
    given(_is_over, _survivors.size > PERIMETER)
    shows(put(_weight, s=t) < _weight)
    by(fewer([_all_lost, _survivors], [CROWD], _TELLS(c=1, r=p), when=COLUMNS >= 1))
    by(_LOSSES(c=COLUMNS + 1), _DIVISION, _ALL_OPEN, sized(_survivors), sized(_all_lost))
    by(GROWS(_size, _open.size, 2 * _still_open.size))
    by(arithmetic.DISTRIBUTES(_size, _still_open.size, _still_open.size))
    by(logs(_still_open.size, _open.size), logs(put(_excess, s=t), _excess))

with Lemma("a wave makes the corner ready for the next") as _NEXT:
    given(_READY.holds(w, s), _is_over)
    establishes(_READY, w + 1, t)
    clause(_BACK, musters(_STEPS, _is_over, _in_wave, _told), ONE_MORE(WAVE, w))
    clause(_FULL, _READY[_FULL], STAYS_TAKEN, _in_wave)
    clause(_FULL, of(_tellers.first, _tells, _told, _BEHIND, on_trip(_STEPS)))
    clause(_ENOUGH, _HALVES, _READY[_ENOUGH])

_round: list[Using] = [leg_is_safe(_STEPS), after(whereabouts(_STEPS), SO_FAR), _CLOSED(c=0)]
_round += [GROWS(WAVE, *pair) for pair in ((w + 1, 2 * LOG), (w, 2 * LOG), (k, w), (w + 1, k))]
with Lemma("all is safe during a wave") as _WAVE_IS_SAFE:
    shows(implies(every(_sending, s <= t, t < s + WAVE), is_safe(_STEPS)))
    by(after(_in_wave), _told, _round, ONE_MORE(WAVE, w))

_walking = _LAST_WALK.obeyed(), whereabouts(_STEPS)
_closing = lasts("during the last walk", _LAST_WALK.premise, TRUE, _walking)
with Lemma("all is safe during the last walk") as _LAST_IS_SAFE:
    shows(implies(every(_LAST_WALK.premise, s <= t), is_safe(_STEPS)))
    by(_LAST_WALK.orders(), after(_closing), _LAST_WALK.obeyed(), _round)

with Lemma("all is safe once the corner is ready", induction=2 * LOG - w) as _FROM_NOW_ON:
    shows(implies(every(_READY.holds(w, s), s <= t), is_safe(_STEPS)))
    by(_SENDS, _WAVE_IS_SAFE, _LAST_IS_SAFE, _NEXT(t=s + WAVE))
    by(script.hypothesis(w=w + 1, s=s + WAVE))

with Lemma("the corner is ready for the first wave") as _FIRST:
    given(MUSTERED.holds(s), FRESH.holds(s), s == _first)
    establishes(_READY, 0, s)
    clause(_BACK, SIZES, UNITS(WAVE))
    clause(_FULL, _CLOSED, of(_informants.first, ON_BASE, FRESH["all are new"]), NO_BITS(c - 1))
    clause(_ENOUGH, _ALL_OPEN, THE_REST_FIT)
    clause(_ENOUGH, [arithmetic.LOG_GROWS(n, NODES - 1) for n in (_open.size, _excess)])


def wave_by_wave(gathered: Stage) -> Using:
    """All rounds after the gathering are safe."""
    patience = _PATIENCE(w=-1), SIZES, UNITS(WAVE), ONE_MORE(WAVE, -1)
    return [opening(_STEPS, gathered, patience), at(_FIRST, _FROM_NOW_ON, w=0, s=_first)]

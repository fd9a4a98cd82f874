"""Who comes back from a wave, and why the crowd fits its room after two waves at most."""

from reference.two_waves.roles import Base, Resident
from smt_models.proofs.motion import PLACED, SIZES
from smt_models.tactics import script
from smt_models.tactics.arithmetic import COMMUTES, DIVIDES, GROWS, multiples
from smt_models.tactics.instances import at, of
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, fewer, given, ranked, shows
from smt_models.tactics.sets import at_most, counted_to, includes, rises, sized
from smt_models.tactics.states import c, me, you
from smt_models.tactics.tallies import bounded, distinct, j, tally
from smt_models.trusted.counting import series, times
from smt_models.trusted.run import ALL_ROBOTS, a, p, q, r, robots, s
from smt_models.trusted.terms import TRUE, Term, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER
from smt_models.trusted.two_waves import BASE, FIRST_WAVE, SECOND_WAVE
from smt_models.trusted.values import part

from .base import (
    CLEARED,
    COLUMNS,
    COUNTS,
    CROWD,
    DEPTH,
    FIRST_DEAL,
    FITS,
    FRAME,
    KNOWERS,
    NONE_CLEARED,
    OPEN,
    READY,
    WAITS,
    column_of,
    is_cleared,
    row_of,
)
from .dealing import (
    LANE,
    PLACED_AT,
    SEATED,
    SENT_OUT,
    SIZE,
    TRUE_TICKET,
    WAVE_SIZES,
    fills,
    is_sent,
    lane,
    place_of,
    seat,
    sweeps,
    then,
    ticket,
)
from .frame import WIDE
from .gathering import IS_QUIET
from .sweeps import EMPTIED, END, ENDS
from .teams import ALONE, ALWAYS_APART, RESIDENTS
from .tickets import FEW_GOOD, GOOD, KEPT, is_good
from .two_suffice import SUFFICE

_wave, _ended = sweeps(s), me.at(END)
_timely = sweeps, SIZES, FRAME
with Lemma("a robot's lane was open") as _WAS_OPEN:
    given(_wave, _ended.live)
    shows(choice(is_sent(r, s), then.plays(Base), then.plays(Base) == (LANE == 0)))
    shows(then.plays(Base) == CROWD.has(r))
    shows(some(LANE == 0, OPEN.has(LANE)), is_sent(r, s) == every(then.plays(Base), LANE != 0))
    shows(
        implies(
            ~then.plays(Base), then.plays(Resident), then.degree == 4, column_of(then.node) == LANE
        )
    )
    by(_timely, READY[WAITS], SEATED, lane, is_sent, PLACED(t=s))

_column = column_of(_ended.node)
with Lemma("the base is ready to deal after a wave") as NEXT_DEAL:
    given(_wave)
    script.establishes(READY, END)
    _knower = put(KNOWERS.first, c=_column, s=END)
    by(_timely, of([r, _knower], ENDS, _WAS_OPEN, TRUE_TICKET, READY[WAITS]), PLACED(t=END))
    by(at(is_cleared, c=_column, s=END), at(is_cleared, includes(KNOWERS, _knower), c=_column))
    by(EMPTIED(r=_knower, q=r, t=END))

_crowd, _cleared, _open = (put(group, s=END) for group in (CROWD, CLEARED, OPEN))
WON = series(c, COLUMNS + 1, every(OPEN.at(c), is_cleared(c, END)))
_sent, _lane = is_sent(q, s), lane(q, s)
_returned, _collected = (every(_crowd.has(q), who) for who in (_sent, you.at(s).plays(Resident)))
_stranded = every(_sent, you.at(END + 1).live, you.at(END).plays(Resident))
RETURNED, _spare = robots(_returned), robots(every(CROWD.has(q), ~_sent))
_place = place_of(seat(r, s))

with Lemma("a robot that is back tells of its column and its ticket") as _TELLS:
    given(_wave, _crowd.has(r), LANE != 0)
    shows(WON.has(LANE), implies(is_sent(r, s), GOOD.has(seat(r, s))))
    _named = LANE, *(part(ticket(r, s), name) for name in ("one", "other"))
    by(_timely, ENDS, _WAS_OPEN, SEATED, ticket, at(is_good, a=seat(r, s)))
    by([PLACED_AT(k=_place + n) for n in (0, 1)])
    by(at(is_cleared, includes(KNOWERS, r), c=column, s=END) for column in _named)
    by(DIVIDES(times(seat(r, s), CLEARED.size), SIZE), multiples(SIZE, _place, CLEARED.size))
    by(COMMUTES(seat(r, s), CLEARED.size), COMMUTES(SIZE, CLEARED.size))
    by(multiples(CLEARED.size, seat(r, s), SIZE))

_facts = of([p, q], _TELLS, _WAS_OPEN, ENDS), _timely
_seats = of([p, q], SEATED, is_sent), rises(CROWD, p, q), rises(CROWD, q, p)
_team = distinct(_wave, every(_returned, _lane == c), seat(q, s), GOOD, _facts, _seats)
_RETURN = tally(_wave, _returned, _lane, WON, GOOD.size, _facts, _team(c=j), WAVE_SIZES)

_rows = series(a, DEPTH + 1, a >= 1)
_apart = IS_QUIET, at(ALWAYS_APART, RESIDENTS[ALONE], r=p, t=s), of([p, q], PLACED(t=s))
_residents = distinct(
    _wave, every(_collected, _lane == c), row_of(you.at(s).node), _rows, _facts, _apart
)
with Lemma("the rows of a column", induction=a) as _ROWS:
    shows(implies(a >= 1, _rows.below(a) == a - 1))
    by(counted_to(a, _rows))
_COLLECT = tally(_wave, _collected, _lane, WON, DEPTH, _facts, _residents(c=j), _ROWS(a=DEPTH + 1))

with Lemma("a robot that is left keeps its column open") as _LEFT:
    given(_wave, put(_stranded, q=r))
    shows(_open.has(LANE))
    by(_timely, ENDS, _WAS_OPEN, NEXT_DEAL, at(READY[WAITS], s=END))
_STRAND = distinct(_wave, _stranded, _lane, _open, _facts, _LEFT(r=p), EMPTIED(r=p, t=END))

_crashed = robots(every(CROWD.has(q), ~you.at(END + 1).live))
_missing = robots(every(CROWD.has(q), ~_crowd.has(q)))
_columns = [
    at_most(f"{name} columns", (s,), TRUE, c, parts, [whole], exact=exact)
    for name, parts, whole, exact in (
        ("the known", [KEPT, WON], _cleared, True),
        ("the kept", [KEPT], CLEARED, False),
        ("the won", [WON], OPEN, False),
    )
]
with Lemma("the counts of a wave") as _COUNTED:
    given(_wave)
    _rest = CROWD.size - SENT_OUT
    shows(_crowd.size <= _rest + RETURNED.size + times(DEPTH, WON.size))
    shows(_missing.size + RETURNED.size >= SENT_OUT)
    shows(_crashed.size + RETURNED.size + _open.size >= SENT_OUT)
    shows(RETURNED.size <= times(GOOD.size, WON.size), GOOD.size >= 0, GOOD.size <= SIZE)
    shows(KEPT.size + WON.size == _cleared.size, KEPT.size >= 0, KEPT.size <= CLEARED.size)
    shows(WON.size >= 0, WON.size <= OPEN.size)
    _high = robots(every(CROWD.has(q), CROWD.below(q) >= SENT_OUT))
    _each = of(p, _WAS_OPEN, ENDS), _timely
    by(fewer([_spare], [_high], SEATED(r=p)), ranked(_high, CROWD, SENT_OUT, CROWD.size))
    by(fewer([_crowd], [_spare, RETURNED, robots(_collected)], _each))
    by(fewer([CROWD], [_missing, _spare, RETURNED]))
    by(fewer([CROWD], [_crashed, _spare, RETURNED, robots(_stranded)], _each))
    by(_RETURN, _COLLECT, _STRAND, WAVE_SIZES, sweeps, _columns, map(sized, (GOOD, KEPT, WON)))
    by(bounded(GOOD))
    by(multiples(SIZE, OPEN.size))


def _first(term: Term) -> Term:
    return put(term, s=BASE)


def _second(term: Term) -> Term:
    return put(term, s=FIRST_WAVE)


with Lemma("no column is cleared before the first wave") as _FRESH:
    shows(implies(WIDE, _first(CLEARED.size) == 0))
    by(at(sized(CLEARED), NONE_CLEARED(c=CLEARED.first), s=BASE))

with Lemma("a team of the second wave has more seats than the list has columns") as _SEATS:
    given(_wave)
    shows(CLEARED.size <= SIZE)
    by(sweeps, WAVE_SIZES, COUNTS, SIZES, GROWS(CLEARED.size, OPEN.size, DEPTH))
    by(GROWS(OPEN.size, SIZE, CLEARED.size), COMMUTES(OPEN.size, SIZE))
    by(COMMUTES(OPEN.size, CLEARED.size))

with Lemma("the crowd fits after the second wave") as _FITS:
    given(sweeps(BASE), sweeps(FIRST_WAVE))
    shows(put(FITS, s=SECOND_WAVE))
    _lost, _last = put(_crashed, s=BASE), put(CROWD, s=SECOND_WAVE)
    by(at(_COUNTED, WAVE_SIZES, COUNTS, sweeps, s=time) for time in (BASE, FIRST_WAVE))
    by(at(FEW_GOOD, _SEATS, s=FIRST_WAVE), _FRESH, SIZES)
    by(fewer([_last, _lost, put(_missing, s=FIRST_WAVE)], [ALL_ROBOTS], SIZES))
    by(
        at(
            GROWS(WON.size, GOOD.size, SIZE),
            COMMUTES(WON.size, GOOD.size),
            COMMUTES(WON.size, SIZE),
            s=BASE,
        )
    )
    _counts = {
        "cleared": CLEARED,
        "left": OPEN,
        "kept": KEPT,
        "won": WON,
        "good": GOOD,
        "between": CROWD,
        "returned": RETURNED,
    }
    _known = {name: _second(group.size) for name, group in _counts.items()}
    _known |= {"first": _first(SIZE), "second": _second(SIZE), "before": _first(CROWD.size)}
    by(at(SUFFICE, **_known, after=_last.size, lost=_lost.size, depth=DEPTH, boundary=PERIMETER))

LAST_DEAL = choice(~sweeps(BASE), BASE, choice(~sweeps(FIRST_WAVE), FIRST_WAVE, SECOND_WAVE))
with Lemma("the fill begins after two waves at most") as FILLS:
    shows(implies(WIDE, fills(LAST_DEAL)))
    by(at(sweeps, fills, NEXT_DEAL, s=time) for time in (BASE, FIRST_WAVE, SECOND_WAVE))
    by(FIRST_DEAL(s=BASE), _FITS, SIZES)

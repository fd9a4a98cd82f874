"""What the base tells each robot: a column and a seat in its team, and in a wave a ticket."""

from reference.two_waves.rim import Outbound, Settling
from reference.two_waves.roles import Base, Fill, Sweep, Ticket
from smt_models.proofs.motion import SIZES
from smt_models.proofs.walking import walks_by
from smt_models.tactics.arithmetic import COMMUTES, DIVIDES, ONE_MORE, QUOTIENT_IS, UNITS, multiples
from smt_models.tactics.instances import Definition, at
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import boxed, make, put
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.sets import counted_to, includes, members, unfold
from smt_models.tactics.states import c, me
from smt_models.trusted.counting import Series, quotient, series, times
from smt_models.trusted.run import k, r, s
from smt_models.trusted.terms import Term, choice, every, implies, some, variable
from smt_models.trusted.theorems import PERIMETER
from smt_models.trusted.two_waves import SECOND_WAVE
from smt_models.trusted.values import part

from .base import (
    CLEARED,
    COLUMNS,
    COUNTS,
    CROWD,
    DEALS,
    DEPTH,
    FITS,
    FRAME,
    OPEN,
    PORT,
    READY,
    SPLIT,
    WAITS,
    column_of,
    is_cleared,
    on_base,
)
from .frame import NO_TICKET, STEPS, WIDE

then, RANK = me.at(s), CROWD.below(r)
sweeps = Definition("sweeps", (s,), DEALS, ~FITS, s < SECOND_WAVE)
fills = Definition("fills", (s,), DEALS, FITS)
SIZE = quotient(CROWD.size, OPEN.size)


def _covering(shares: Series, first: int, place: Term) -> tuple[Series, Using]:
    """The shares that reach past a place, as `share_at` asks for them, and what the least does."""
    n = variable("share")
    past = series(n, shares.bound, every(n >= first, place < shares.below(n + 1)))
    least = includes(past, shares.bound - 1), includes(past, past.first - 1)
    return past, [least, unfold(shares, past.first + 1), counted_to(first, shares)]


# A wave.
_teams = on_base(STEPS.questions("_deal", "sum")[2])
with Lemma("each open column gets a team", induction=c) as _TEAMS:
    shows(implies(every(WIDE, c >= 1), _teams.below(c) == times(SIZE, OPEN.below(c))))
    by(counted_to(c, _teams, OPEN), at(is_cleared, c=c - 1), COUNTS, UNITS(SIZE))
    by(ONE_MORE(SIZE, OPEN.below(c - 1)))

SENT_OUT = times(SIZE, OPEN.size)
_room = times(CLEARED.size, DEPTH)
with Lemma("a wave's teams are not empty, and leave few behind") as WAVE_SIZES:
    given(sweeps(s))
    shows(OPEN.size >= 1, SIZE >= 1, CROWD.size >= SENT_OUT, CROWD.size < SENT_OUT + OPEN.size)
    shows(_room >= 0)
    by(sweeps, COUNTS, DIVIDES(CROWD.size, OPEN.size), COMMUTES(SIZE, OPEN.size))
    by(multiples(OPEN.size, SIZE))
    by(multiples(CLEARED.size, DEPTH))

_mine, _dealt = _covering(_teams, 1, RANK)
is_sent = Definition("is sent", (r, s), CROWD.has(r), _mine.anyone)
lane = Definition(
    "lane",
    (r, s),
    choice(then.plays(Base), choice(_mine.anyone, _mine.first, 0), column_of(then.node)),
)
"""The column that a robot is sent to or resides in as a wave begins, or 0."""
LANE, _seat = lane(r, s), RANK - times(SIZE, quotient(RANK, SIZE))
seat = Definition("seat", (r, s), _seat)

with Lemma("a robot's place in a wave") as SEATED:
    given(sweeps(s), CROWD.has(r))
    _start = times(SIZE, OPEN.below(LANE))
    _seated = OPEN.has(LANE), seat(r, s) == RANK - _start, seat(r, s) >= 0, seat(r, s) < SIZE
    shows(choice(is_sent(r, s), every(*_seated), every(LANE == 0, RANK >= SENT_OUT)))
    by(sweeps, is_sent, lane, seat, _dealt, members(CROWD, r), WAVE_SIZES, at(is_cleared, c=LANE))
    by(COUNTS)
    by(_TEAMS(c=LANE), _TEAMS(c=COLUMNS + 1), QUOTIENT_IS(RANK, SIZE, OPEN.below(LANE)))

# Tickets. The cleared columns have places, from 0.
_places = on_base(STEPS.asked("_cleared_at", "sum"))
_holder, _held = _covering(_places, 1, k)
column_at = Definition("cleared column", (k, s), choice(_holder.anyone, _holder.first, 0))
with Lemma("each place has its cleared column") as PLACED_AT:
    given(WIDE, k >= 0)
    _found = column_at(k, s)
    shows(implies(k < CLEARED.size, _found != 0))
    shows(implies(_found != 0, CLEARED.has(_found), CLEARED.below(_found) == k))
    by(column_at, _held, [SPLIT(c=n) for n in (_found, COLUMNS + 1)], at(is_cleared, c=_found))


def place_of(seat: Term) -> Term:
    return quotient(times(seat, CLEARED.size), SIZE)


_place = place_of(seat(r, s))
_printed = make(Ticket, column_at(_place, s), column_at(_place + 1, s))
ticket = Definition(
    "ticket", (r, s), choice(every(is_sent(r, s), CLEARED.size > 0), _printed, NO_TICKET)
)

with Lemma("a ticket names cleared columns") as TRUE_TICKET:
    given(sweeps(s))
    for _name in ("one", "other"):
        _named = part(ticket(r, s), _name)
        shows(some(_named == 0, CLEARED.has(_named)))
    by(sweeps, ticket, is_sent, SEATED, WAVE_SIZES, [PLACED_AT(k=_place + n) for n in (0, 1)])
    by(COUNTS)
    by(multiples(seat(r, s), CLEARED.size), DIVIDES(times(seat(r, s), CLEARED.size), SIZE))
    by(multiples(SIZE, _place))


def _goes(errand: Term, held: Term, column: Term) -> Term:
    return every(
        walks_by(PORT), me.next.errand() == boxed(make(Outbound, errand, held, column - 1))
    )


_stays = every(me.next.memory == me.memory, me.port == 0, ~me.next.halted)
_asked = at(STEPS(Base), t=s), READY[WAITS], FRAME, COUNTS, SIZES, members(CROWD, r)
with Lemma("what a wave's deal tells a robot") as TOLD_TO_SWEEP:
    given(sweeps(s), then.acts, then.plays(Base))
    _sent = _goes(make(Sweep, PORT, LANE, 0, False), ticket(r, s), LANE)
    shows(CROWD.has(r), then.lawful, put(choice(is_sent(r, s), _sent, _stays), t=s))
    by(_asked, sweeps, WAVE_SIZES, is_sent, lane, seat, ticket)
    by([at(column_at, k=_place + n) for n in (0, 1)])

# The fill.
_rooms = on_base(STEPS.asked("_fill", "sum"))
with Lemma("the boundary and each cleared column have room", induction=c) as _ROOMS:
    shows(implies(c >= 1, _rooms.below(c) == PERIMETER + times(DEPTH, CLEARED.below(c))))
    by(counted_to(c, _rooms, CLEARED), at(is_cleared, c=c - 1), UNITS(DEPTH))
    by(ONE_MORE(DEPTH, CLEARED.below(c - 1)))

_bed, _bedded = _covering(_rooms, 0, RANK)
berth = Definition("berth", (r, s), _bed.first)
"""The column that a robot is to fill, or 0 for the boundary."""
BERTH = berth(r, s)
TURN = RANK - _rooms.below(BERTH)
"""How many with lower IDs are sent there."""

with Lemma("a robot's place in the fill") as BERTHED:
    given(fills(s), CROWD.has(r))
    shows(_bed.anyone, TURN >= 0)
    shows(
        choice(
            BERTH == 0,
            every(RANK == TURN, RANK < PERIMETER),
            every(CLEARED.has(BERTH), TURN < DEPTH),
        )
    )
    by(fills, berth, _bedded, members(CROWD, r), _ROOMS(c=COLUMNS + 1))
    by(COMMUTES(DEPTH, CLEARED.size), at(is_cleared, c=BERTH))

with Lemma("what the last deal tells a robot") as TOLD_TO_FILL:
    given(fills(s), then.acts, then.plays(Base))
    _walks = every(walks_by(PORT), me.next.errand() == boxed(make(Settling, RANK - 1)))
    _settles = choice(RANK == 0, every(me.next.halted, me.port == 0), _walks)
    shows(CROWD.has(r), then.lawful)
    shows(put(choice(BERTH == 0, _settles, _goes(make(Fill), NO_TICKET, BERTH)), t=s))
    by(_asked, fills, berth, BERTHED)

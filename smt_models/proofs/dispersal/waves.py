"""Algorithm 3: the corner sends a wave on each beat, and waits in between."""

from reference.unoriented.column import Base, Reporter
from reference.unoriented.dispersal import Filling, Host
from reference.variants import REPAIRED, UNORIENTED_FAULTY
from smt_models.proofs.dispersal.dealing import MUSTERED, Deal, asked_of, on_base
from smt_models.proofs.dispersal.frame import BASE_PORT, COLUMNS, SHAPE, c, d, is_column
from smt_models.proofs.dispersal.opening import first_deal
from smt_models.proofs.dispersal.roles import TIMETABLE, crowd, knows_base
from smt_models.proofs.motion import MOVE, SIZES, same_state
from smt_models.proofs.walking import WIDE
from smt_models.tactics.arithmetic import COMMUTES, DIVIDES, GROWS, ONE_MORE, QUOTIENT_IS, UNITS
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.rewriting import make, moved
from smt_models.tactics.sets import sized, unfold
from smt_models.tactics.steps import Steps
from smt_models.trusted.counting import TIMES, Series, bit_length, has_bit, quotient, series, times
from smt_models.trusted.kernel import define
from smt_models.trusted.run import LOG, LONG, a, acts, faults, r, s, t
from smt_models.trusted.terms import Operand, Term, choice, every, implies, variable
from smt_models.trusted.theorems import PERIMETER, WAVE

FAULTY = Steps(UNORIENTED_FAULTY, REPAIRED)
w = variable("w")


def beat(wave: Operand) -> Term:
    """The last round before a wave. They count from 0, and wave 2L sends nobody."""
    return first_deal(FAULTY) + TIMES(WAVE, wave)


def in_order(*pairs: tuple[Operand, Operand]) -> Using:
    return [SIZES(), UNITS(WAVE), [GROWS(WAVE, *pair) for pair in pairs]]


_over = quotient(t - first_deal(FAULTY), WAVE)
_OFF_BEAT = lemma(
    "the rounds between two waves are off the beat",
    (w, t),
    implies(
        every(w >= -1, w < 2 * LOG, beat(w) < t, t < beat(w + 1)),
        t < beat(2 * LOG),
        t != beat(_over),
    ),
    [in_order((w + 1, 2 * LOG), (_over, w), (w + 1, _over))],
)

PATIENCE = lemma(
    "the corner waits for the beat",
    (r, w, t),
    implies(
        every(
            WIDE, acts(r, t), knows_base(r, t), w >= -1, w < 2 * LOG, beat(w) < t, t < beat(w + 1)
        ),
        same_state(r, t + 1, r, t),
        ~faults(r, t),
    ),
    [[FAULTY(r, t, role) for role in (Base, Host, Reporter)], MOVE(r, t), TIMETABLE()],
    _OFF_BEAT(w, t),
)

_known = on_base(FAULTY.asked(r, t, "which"))
closed, _CLOSED = define("closed", (s,), _known.mask)
"""The columns that anyone on the base knows to be closed, as bits."""


def is_closed(column: Term, time: Term) -> Term:
    return has_bit(closed(time), column - 1)


def informants(column: Term, time: Term) -> Series:
    return moved(on_base(asked_of(FAULTY, c - 1, "anyone", "knows_closed")), {c: column, s: time})


CLOSED = lemma(
    "a column is closed if anyone knows so",
    (c, s),
    every(
        closed(s) >= 0,
        bit_length(closed(s)) <= LONG,
        implies(is_column(c), is_closed(c, s) == informants(c, s).anyone),
    ),
    [_CLOSED(s), _known.family.mask_defined(*_known.arguments, _known.bound, c - 1), SHAPE()],
)


def open_columns(time: Term) -> Series:
    return series(a, COLUMNS + 1, choice(a >= 1, choice(is_closed(a, time), 0, 1), 0))


_open, _robots = open_columns(s), crowd(s).size
CREW_SIZE = quotient(_robots, _open.size)
SHARES = series(a, COLUMNS + 1, choice(a >= 1, choice(is_closed(a, s), 0, CREW_SIZE), 0))
OPEN = lemma(
    "each open column counts once, and gets one crew",
    (c, d, s),
    implies(
        d >= 1,
        _open.below(d) >= choice(every(c >= 1, c < d, ~is_closed(c, s)), 1, 0),
        _open.below(d) < d,
        SHARES.below(d) == times(CREW_SIZE, _open.below(d)),
    ),
    [[unfold(group, d), unfold(group, 0)] for group in (_open, SHARES)],
    [ONE_MORE(CREW_SIZE, _open.below(d - 1)), UNITS(CREW_SIZE)],
    measure=d,
    smaller=[(c, d - 1, s)],
)
SENDS = every(_robots > PERIMETER, _open.size > 0, w < 2 * LOG)
DIVISION = lemma(
    "the robots are shared out evenly",
    (s,),
    implies(
        _open.size > 0,
        CREW_SIZE >= 0,
        SHARES.size == times(CREW_SIZE, _open.size),
        SHARES.size <= _robots,
        _robots < SHARES.size + _open.size,
    ),
    [OPEN(0, COLUMNS + 1, s), SHAPE(), sized(crowd(s)), DIVIDES(_robots, _open.size)],
    [COMMUTES(CREW_SIZE, _open.size), GROWS(_open.size, CREW_SIZE, 0), UNITS(_open.size)],
)

ON_BEAT = every(MUSTERED.holds(s), w >= 0, w <= 2 * LOG, s == beat(w))
_base = make(Base, BASE_PORT, COLUMNS, closed(s))
_timely = [in_order((0, w), (w, 2 * LOG)), QUOTIENT_IS(s - first_deal(FAULTY), WAVE, w), _CLOSED(s)]
SENDING = Deal(FAULTY, "a wave", (w, s), every(ON_BEAT, SENDS), SHARES, _base, True, Base, _timely)
CLOSING = Deal(
    FAULTY,
    "the last walk",
    (w, s),
    every(ON_BEAT, _robots <= PERIMETER),
    None,
    _base,
    True,
    Filling,
    _timely,
)

"""2L waves suffice: each halves the open columns, or the robots in excess of one a column."""

from smt_models.proofs.dispersal.crews import crew, leaves_one, one_round, trip_at
from smt_models.proofs.dispersal.dealing import MUSTERED, mustered, musters
from smt_models.proofs.dispersal.frame import COLUMNS, DEPTH, SHAPE, c, d, is_column
from smt_models.proofs.dispersal.legs import LEG, column_of, is_sent, lasts, leg
from smt_models.proofs.dispersal.opening import FRESH, first_deal, opening
from smt_models.proofs.dispersal.roles import crowd, gathering_end
from smt_models.proofs.dispersal.safety import leg_is_safe, safety, whereabouts
from smt_models.proofs.dispersal.trips import FILLS, SENT, passed, residents
from smt_models.proofs.dispersal.vacancies import (
    STAYS_TAKEN,
    TAKEN,
    THE_REST_FIT,
    taken,
    vacancies,
    vacant,
)
from smt_models.proofs.dispersal.waves import (
    CLOSED,
    CLOSING,
    CREW_SIZE,
    DIVISION,
    FAULTY,
    ON_BEAT,
    OPEN,
    PATIENCE,
    SENDING,
    SENDS,
    in_order,
    informants,
    is_closed,
    open_columns,
    w,
)
from smt_models.proofs.handover import Stage
from smt_models.proofs.motion import SIZES, settled_forget
from smt_models.proofs.walking import WIDE
from smt_models.tactics.arithmetic import (
    DISTRIBUTES,
    GROWS,
    LOG_GROWS,
    LOG_HALVES,
    LOG_RANGE,
    ONE_MORE,
    UNITS,
)
from smt_models.tactics.clauses import establish
from smt_models.tactics.lemmas import Invariant, Using, lemma
from smt_models.tactics.sets import at_most, includes, sized, unfold
from smt_models.tactics.subsets import subset
from smt_models.trusted.counting import ID_LIMIT, NO_BITS, Series, bit_length, times
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import LOG, MOVES, NODES, acts, k, p, q, r, robots, s, t
from smt_models.trusted.terms import TRUE, Term, every, implies, some
from smt_models.trusted.theorems import PERIMETER, WAVE, is_active


def _weight(time: Term) -> Term:
    return bit_length(open_columns(time).size) + bit_length(crowd(time).size - COLUMNS)


_inner = every(is_column(c), d >= 1, d <= DEPTH)
READY = Invariant(
    "the corner is ready for a wave",
    (w, s),
    {
        "all are back": ((), ON_BEAT),
        "closed columns are full": (
            (c, d),
            implies(every(_inner, is_closed(c, s)), taken(c, d, s)),
        ),
        "enough waves remain": ((), implies(crowd(s).size > PERIMETER, _weight(s) <= 2 * LOG - w)),
    },
)
_ready, _many = READY.holds(w, s), crowd(s).size > PERIMETER
_back, _enough = READY.use("all are back", w, s), READY.use("enough waves remain", w, s)
_full = at_most(
    "if all columns are closed no node is vacant",
    (w, s),
    every(_ready, open_columns(s).size <= 0),
    c,
    [vacancies(s)],
    [],
    [OPEN(c, COLUMNS + 1, s), READY.use("closed columns are full", w, s, c, vacant(c, s).first)],
    sized(vacant(c, s)),
)
_SENDS = lemma(
    "the corner sends a wave unless the rest fit on the boundary",
    (w, s),
    implies(_ready, ON_BEAT, WIDE, implies(_many, SENDS)),
    [_back, _enough, _full(w, s), THE_REST_FIT(s), SHAPE()],
    [MUSTERED.use("the boundary is free", s, 0, 0), LOG_RANGE(open_columns(s).size)],
    LOG_RANGE(crowd(s).size - COLUMNS),
)

_sending = SENDING.given
_lasting = lasts(
    "until the next wave",
    (w, s),
    _sending,
    s,
    t <= s + WAVE,
    [PATIENCE(r, w, t), LEG(s, t, t), ONE_MORE(WAVE, w)],
)
_IN_WAVE = lemma(
    "a wave goes out",
    (w, s, t),
    implies(every(_sending, s < t, t <= s + WAVE), leg(s, t)),
    [SENDING.orders()(w, s), _lasting(w, s, t)],
)
_over, _wave = every(_sending, t == s + WAVE), (w, s, t)
_mustered = musters(FAULTY, _wave, _over, s, t, _IN_WAVE(*_wave), SENDING.obeyed(w, s, r), SIZES())
_TELLS = lemma(
    "a robot knows the columns that were closed, and its own",
    (*_wave, c, r),
    implies(
        every(_over, is_column(c)),
        implies(acts(r, t), acts(r, s)),
        informants(c, t).has(r) == every(acts(r, t), some(is_closed(c, s), crew(c, s).has(r))),
    ),
    [_IN_WAVE(*_wave), LEG(s, t, t), SENDING.obeyed(w, s, r), whereabouts(FAULTY)(r, s, t)],
    [settled_forget(FAULTY)(r, t), SIZES()],
)


def _told(column: Term, robot: Term) -> Using:
    return [
        _TELLS(*_wave, column, robot),
        CLOSED(column, t),
        includes(informants(column, t), robot),
    ]


_column, _here = column_of(r, s), (column_of(r, s), d)
_BEHIND = lemma(
    "the nodes behind a crew that fills are taken",
    (r, d, s, t),
    implies(
        every(leg(s, t), is_sent(r, s), FILLS, is_active(r, t), d >= 1, d <= passed(r, t)),
        taken(*_here, t),
    ),
    [LEG(s, t, t - 1), SENT(r, s), one_round(FAULTY, r, t - 1), leaves_one(FAULTY)(r, s, t - 1)],
    [MOVES(r, t - 1), TAKEN(residents(r, t - 1).first, *_here, t - 1)],
    [TAKEN(crew(_column, t - 1).first, *_here, t), STAYS_TAKEN(*_here, t - 1, t)],
    measure=t,
    smaller=[(r, d, s, t - 1)],
)


def _lost(column: Term) -> Series:
    return robots(every(is_sent(q, s), column_of(q, s) < column, ~acts(q, t)))


_size, _still_open = CREW_SIZE, open_columns(t)
_gone = at_most(
    "a column stays open only if its crew is lost",
    (*_wave, c),
    every(_over, is_column(c), ~is_closed(c, t)),
    p,
    [_lost(c), crew(c, s)],
    [_lost(c + 1)],
    _told(c, p),
)
_more = subset("the losses add up", (s, t, c), TRUE, p, _lost(c), _lost(c + 1))
_survives = every(_over, crowd(t).anyone)
_shares = SENDING.sizes(DIVISION(s))
_LOSSES = lemma(
    "each column that stays open was open, and has cost a crew",
    (*_wave, c),
    implies(
        every(_survives, c >= 1, c <= COLUMNS + 1),
        _still_open.below(c) <= open_columns(s).below(c),
        times(_size, _still_open.below(c)) <= _lost(c).size,
    ),
    [_gone(*_wave, c - 1), _more(s, t, c - 1, ID_LIMIT), _shares(w, s, c - 1), DIVISION(s)],
    _told(c - 1, crowd(t).first),
    [[unfold(group, c), unfold(group, 0)] for group in (_still_open, open_columns(s))],
    [ONE_MORE(_size, _still_open.below(c - 1)), UNITS(_size), sized(_lost(c))],
    measure=c,
    smaller=[(*_wave, c - 1)],
)
_left = at_most(
    "the lost do not come back",
    _wave,
    every(_over, COLUMNS >= 1),
    p,
    [_lost(COLUMNS + 1), crowd(t)],
    [crowd(s)],
    _TELLS(*_wave, 1, p),
)
# If over half of the columns stay open, their crews were about half of the robots.
_opens = _still_open.size, open_columns(s).size
_excess = crowd(t).size - COLUMNS, crowd(s).size - COLUMNS
_HALVES = lemma(
    "a wave halves the open columns or the excess of robots",
    _wave,
    implies(every(_over, crowd(t).size > PERIMETER), _weight(t) < _weight(s)),
    [_LOSSES(*_wave, COLUMNS + 1), _left(*_wave), DIVISION(s), OPEN(0, COLUMNS + 1, s), SHAPE()],
    [sized(crowd(t)), GROWS(_size, _opens[1], 2 * _opens[0])],
    [DISTRIBUTES(_size, _opens[0], _opens[0]), sized(_lost(COLUMNS + 1))],
    [[LOG_HALVES(*pair), LOG_GROWS(*pair)] for pair in (_opens, _excess)],
)
_informant = informants(c, t).first
_NEXT = establish(
    "a wave makes the corner ready for the next",
    _wave,
    every(_ready, _over),
    READY,
    (w + 1, t),
    {
        "all are back": [_mustered(*_wave), ONE_MORE(WAVE, w)],
        "closed columns are full": [
            [
                _told(c, _informant),
                READY.use("closed columns are full", w, s, c, d),
                STAYS_TAKEN(c, d, s, t),
            ],
            [
                _IN_WAVE(*_wave),
                LEG(s, t, t),
                SENDING.obeyed(w, s, _informant),
                _BEHIND(_informant, d, s, t),
            ],
            [trip_at(FAULTY, _informant, t), SIZES()],
        ],
        "enough waves remain": [_HALVES(*_wave), _enough],
    },
)

_safe = safety(FAULTY)[0]
_round = [
    leg_is_safe(FAULTY)(r, q, k, s, t),
    whereabouts(FAULTY)(r, s, t + 1),
    LEG(s, t + 1, t),
    CLOSED(0, s),
]
_times = in_order((w + 1, 2 * LOG), (w, 2 * LOG), (k, w), (w + 1, k))
_WAVE_IS_SAFE = lemma(
    "all is safe during a wave",
    (r, q, k, *_wave),
    implies(every(_sending, s <= t, t < s + WAVE), _safe),
    [_IN_WAVE(w, s, t + 1), SENDING.obeyed(w, s, r), _round, _times, ONE_MORE(WAVE, w)],
)
_closing = lasts(
    "during the last walk",
    (w, s),
    CLOSING.given,
    s,
    TRUE,
    CLOSING.obeyed(w, s, r),
    whereabouts(FAULTY)(r, s, t),
)
_LAST_IS_SAFE = lemma(
    "all is safe during the last walk",
    (r, q, k, *_wave),
    implies(every(CLOSING.given, s <= t), _safe),
    [CLOSING.orders()(w, s), _closing(w, s, t + 1), CLOSING.obeyed(w, s, r), _round, _times],
)
_FROM_NOW_ON = lemma(
    "all is safe once the corner is ready",
    (r, q, k, *_wave),
    implies(every(_ready, s <= t), _safe),
    [_SENDS(w, s), _WAVE_IS_SAFE(r, q, k, *_wave), _LAST_IS_SAFE(r, q, k, *_wave)],
    _NEXT(w, s, s + WAVE),
    measure=2 * LOG - w,
    smaller=[(r, q, k, w + 1, s + WAVE, t)],
)
_first = informants(c, s).first
_FIRST = establish(
    "the corner is ready for the first wave",
    (s,),
    every(MUSTERED.holds(s), FRESH.holds(s), s == first_deal(FAULTY)),
    READY,
    (0, s),
    {
        "all are back": in_order(),
        "closed columns are full": [
            CLOSED(c, s),
            mustered(_first, s),
            FRESH.use("all are new", s, _first),
            NO_BITS(c - 1),
        ],
        "enough waves remain": [
            [OPEN(0, COLUMNS + 1, s), THE_REST_FIT(s), SHAPE(), SIZES()],
            [LOG_GROWS(many, NODES - 1) for many in (_opens[1], _excess[1])],
        ],
    },
)


def wave_by_wave(gathered: Stage) -> Fact:
    """For r, q, k and t: all rounds after the gathering are safe."""
    (safe, ready), first = (
        opening(FAULTY, gathered, [PATIENCE(r, -1, t), in_order(), ONE_MORE(WAVE, -1)]),
        first_deal(FAULTY),
    )
    return lemma(
        "Stage 3 of Algorithm 3 is safe",
        (r, q, k, t),
        implies(every(WIDE, t >= gathering_end(FAULTY)), _safe),
        [safe(r, q, k, t), ready(), _FIRST(first), _FROM_NOW_ON(r, q, k, 0, first, t)],
    )

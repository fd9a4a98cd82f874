"""Algorithm 2, last leg: a robot goes to each vacant node, and the rest fill the boundary."""

from reference.unoriented.dispersal import Filling
from smt_models.proofs.dispersal.crews import (
    SHRINKS,
    UNDER_WAY,
    abreast,
    crew,
    leaves_one,
    one_round,
    settles_inside,
    trip_at,
)
from smt_models.proofs.dispersal.dealing import Deal, mustered, over_columns, senior
from smt_models.proofs.dispersal.frame import DEPTH, SHAPE, SITE, c, d, is_column, node_of
from smt_models.proofs.dispersal.legs import LEG, column_of, is_sent, lasts, leg, order
from smt_models.proofs.dispersal.opening import first_deal, opening
from smt_models.proofs.dispersal.pairs import (
    FRESH_RECORD,
    PAIRS_ARE_SAFE,
    RELIABLE,
    REPORTED,
    REPORTS,
    SEES_OWNER,
    UNREPORTED,
    reporters,
    second_deal,
)
from smt_models.proofs.dispersal.roles import gathering_end, knows_base
from smt_models.proofs.dispersal.safety import leg_is_safe, safety, whereabouts
from smt_models.proofs.dispersal.timing import in_time
from smt_models.proofs.dispersal.trips import SENT, passed
from smt_models.proofs.dispersal.vacancies import (
    TAKEN,
    THE_REST_FIT,
    owner,
    taken,
    vacancies,
    vacant,
)
from smt_models.proofs.handover import Stage
from smt_models.proofs.motion import MOVE
from smt_models.proofs.walking import WIDE
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.rewriting import substitute
from smt_models.tactics.sets import at_most, includes, members, sized, unfold
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import GRID, LONG, MOVES, NO_CRASHES, halted, k, q, r, s, t
from smt_models.trusted.terms import TRUE, Term, every, implies
from smt_models.trusted.theorems import is_active

_given, _shares = REPORTED.holds(s), over_columns(RELIABLE, "_count_then_fill", "sum")
_back = REPORTED.use("all are back", s)


def _report(column: Term) -> Using:
    chosen = reporters(column, s, "one_of")
    return [
        [
            _back,
            REPORTED.use("each column has a report", s, column),
            includes(chosen, reporters(column, s).first),
        ],
        [mustered(chosen.first, s), REPORTED.use("each report is true", s, chosen.first)],
    ]


_SHARE = lemma(
    "a share is the count of its column",
    (s, c),
    implies(every(_given, is_column(c)), _shares.at(c) == vacant(c, s).size),
    _report(c),
)
_total = at_most(
    "the shares are the vacancies", (s,), _given, c, [vacancies(s)], [_shares], _SHARE(s, c)
)
_FILL = Deal(
    RELIABLE,
    "the filling",
    (s,),
    _given,
    _shares,
    FRESH_RECORD,
    True,
    Filling,
    [
        [REPORTED.use("each report is true", s, one) for one in (r, senior(RELIABLE))],
        REPORTED.use("each column has a report", s, UNREPORTED.first),
        [
            _report(over_columns(RELIABLE, "_count_then_fill", "fault").first),
            _total(s),
            THE_REST_FIT(s),
        ],
    ],
)

_column, _ahead = column_of(r, s), passed(r, t) + 1
_vacant, _crew = vacant(_column, s), crew(_column, t)
_is_out = every(_given, leg(s, t), is_sent(r, s), is_active(r, t))
_settler = owner(_column, d, t + 1)
_untouched = lemma(
    "a crew settles only where it has been",
    (r, d, s, t),
    implies(
        every(
            UNDER_WAY, ~halted(r, t + 1), d > passed(r, t + 1), d <= DEPTH, taken(_column, d, t + 1)
        ),
        d > passed(r, t),
        taken(_column, d, t),
    ),
    [[TAKEN(_settler, _column, d, time) for time in (t, t + 1)], MOVE(_settler, t)],
    [SITE(*node_of(_settler, t + 1)), settles_inside(RELIABLE)(_settler, s, t)],
    [one_round(RELIABLE, _settler, t), one_round(RELIABLE, r, t)],
    [abreast(RELIABLE)(r, _settler, s, t), members(_crew, r, _settler)],
)
_AHEAD = lemma(
    "the nodes ahead of a crew are as they were counted",
    (r, d, s, t),
    implies(every(_is_out, d >= _ahead, d <= DEPTH, taken(_column, d, t)), taken(_column, d, s)),
    [LEG(s, t, t - 1), _untouched(r, d, s, t - 1), MOVES(r, t - 1), trip_at(RELIABLE, r, t)],
    [TAKEN(owner(_column, d, t), _column, d, time) for time in (s, t)],
    [order(owner(_column, d, t), s), SITE(*node_of(owner(_column, d, t), t))],
    measure=t,
    smaller=[(r, d, s, t - 1)],
)
_earlier = crew(_column, t - 1)
_ROOM_AHEAD = lemma(
    "a crew is no larger than the vacancies ahead of it",
    (r, s, t),
    implies(_is_out, _crew.size + _vacant.below(_ahead) <= _vacant.size),
    [LEG(s, t, t - 1), SENT(r, s), _FILL.obeyed(s, r)],
    [_FILL.sizes(_SHARE(s, c), sized(vacant(c, s)))(s, _column), _SHARE(s, _column)],
    [SHRINKS(_column, s, t - 1, _earlier.first), unfold(_vacant, _ahead), unfold(_vacant, 0)],
    [one_round(RELIABLE, r, t - 1), leaves_one(RELIABLE)(r, s, t - 1), SEES_OWNER(r, t - 1)],
    [MOVES(r, t - 1), _AHEAD(r, passed(r, t), s, t - 1), trip_at(RELIABLE, r, t)],
    measure=t,
    smaller=[(r, s, t - 1)],
)
_NOBODY_RETURNS = lemma(
    "nobody comes back to the corner",
    (r, s, t),
    implies(every(_given, leg(s, t), is_active(r, t)), ~knows_base(r, t), t < s + 84 * LONG),
    [whereabouts(RELIABLE)(r, s, t), _FILL.obeyed(s, r), _ROOM_AHEAD(r, s, t)],
    [trip_at(RELIABLE, r, t), in_time(RELIABLE)(r, s, t), members(_crew, r), NO_CRASHES(r)],
    [LEG(s, t, t), GRID()],
)
_lasting = lasts("once the columns are dealt", (s,), _given, s, TRUE, _NOBODY_RETURNS(r, s, t))
_SAFE = lemma(
    "all is safe while the columns are filled",
    (r, q, k, s, t),
    implies(every(_given, s <= t, s <= gathering_end(RELIABLE) + 171 * LONG), safety(RELIABLE)[0]),
    [_FILL.orders(_back)(s), _lasting(s, t + 1), leg_is_safe(RELIABLE)(r, q, k, s, t)],
    [_FILL.obeyed(s, r), _NOBODY_RETURNS(r, s, t + 1), LEG(s, t + 1, t)],
)


def count_then_fill(gathered: Stage) -> Fact:
    """For r, q, k and t: all rounds after the gathering are safe."""
    (safe, ready), first = opening(RELIABLE, gathered), first_deal(RELIABLE)
    second = substitute(second_deal, {s: first})
    return lemma(
        "Stage 3 of Algorithm 2 is safe",
        (r, q, k, t),
        implies(every(WIDE, t >= gathering_end(RELIABLE)), safety(RELIABLE)[0]),
        [safe(r, q, k, t), ready(), PAIRS_ARE_SAFE(r, q, k, first, t), REPORTS(first, second)],
        [_SAFE(r, q, k, second, t), SHAPE()],
    )

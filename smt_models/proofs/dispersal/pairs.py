"""Algorithm 2, first leg: a pair counts the vacant nodes of each column, and reports them."""

from reference.unoriented.column import Base, Mission, Reporter
from reference.unoriented.dispersal import Host
from reference.variants import REPAIRED, UNORIENTED
from smt_models.proofs.dispersal.crews import abreast, crew, one_round, trip_at
from smt_models.proofs.dispersal.dealing import (
    MUSTERED,
    Deal,
    asked_of,
    mustered,
    musters,
    on_base,
    over_columns,
    senior,
)
from smt_models.proofs.dispersal.frame import (
    COLUMNS,
    SAME_SITE,
    SHAPE,
    across,
    c,
    d,
    down,
    is_column,
    node_of,
)
from smt_models.proofs.dispersal.legs import CALM, END, LEG, STAYS, column_of, end, is_sent, leg
from smt_models.proofs.dispersal.measuring import FRESH_BASE
from smt_models.proofs.dispersal.opening import FRESH
from smt_models.proofs.dispersal.roles import crowd, gathering_end
from smt_models.proofs.dispersal.safety import leg_is_safe, safety, whereabouts
from smt_models.proofs.dispersal.trips import SENT, counted, residents, seen
from smt_models.proofs.dispersal.vacancies import (
    STAYS_TAKEN,
    TAKEN,
    THE_REST_FIT,
    owner,
    taken,
    vacant,
)
from smt_models.proofs.motion import FROZEN, MOVE, settled_forget
from smt_models.tactics.clauses import establish
from smt_models.tactics.lemmas import Invariant, lemma
from smt_models.tactics.rewriting import boxed, make, moved, substitute
from smt_models.tactics.sets import includes, members, nth, same_set, unfold
from smt_models.tactics.steps import Steps
from smt_models.trusted.counting import Series, series
from smt_models.trusted.kernel import Instance
from smt_models.trusted.run import GRID, LONG, NO_CRASHES, a, acts, halted, k, memory, q, r, s, t
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER
from smt_models.trusted.values import part

RELIABLE = Steps(UNORIENTED, REPAIRED)
FRESH_RECORD = part(FRESH_BASE, Base)
_all_back = every(MUSTERED.holds(s), s >= gathering_end(RELIABLE))
COUNTS = every(_all_back, FRESH.holds(s), crowd(s).size > PERIMETER)


def reporters(column: Operand, time: Term, kind: str = "anyone") -> Series:
    return moved(on_base(asked_of(RELIABLE, c, kind, "reports")), {c: column, s: time})


def _reported(time: Term) -> Term:
    """Robot r has the true count of its column, or has stayed at home."""
    column = part(memory(r, time), Reporter, "mission.column")
    mission = make(Mission, FRESH_RECORD, column, False, vacant(column, time).size)
    reports = every(is_column(column), memory(r, time) == boxed(make(Reporter, mission)))
    return some(reports, memory(r, time) == boxed(make(Host, FRESH_RECORD)))


REPORTED = Invariant(
    "all columns are reported",
    (s,),
    {
        "all are back": ((), _all_back),
        "each report is true": ((r,), implies(acts(r, s), _reported(s))),
        "each column has a report": ((c,), implies(is_column(c), reporters(c, s).anyone)),
    },
)
UNREPORTED = over_columns(RELIABLE, "which")
"""The columns for which the rule finds no reporter."""
_host = RELIABLE.asked(r, t, "_count_then_fill", "anyone", "lambda")
_twos = series(a, COLUMNS + 1, choice(a >= 1, 2, 0))
_TWOS = lemma(
    "pairs add up",
    (c,),
    implies(c >= 1, _twos.below(c) == 2 * c - 2),
    unfold(_twos, c),
    unfold(_twos, 0),
    measure=c,
    smaller=[(c - 1,)],
)
_newcomers = senior(RELIABLE), on_base(_host).first, reporters(1, s).first
PAIRS = Deal(
    RELIABLE,
    "the pairs",
    (s,),
    COUNTS,
    _twos,
    FRESH_RECORD,
    False,
    Host,
    [
        [[FRESH.use("all are new", s, one), mustered(one, s)] for one in _newcomers],
        [includes(UNREPORTED, 1), THE_REST_FIT(s)],
    ],
)
_column, _before = column_of(r, s), t - 1
_counting = every(COUNTS, leg(s, t))


def _pair(column: Term) -> list[tuple[Term, Instance]]:
    return [nth(crew(column, s), rank) for rank in (0, 1)]


_TWO = lemma(
    "each column gets a pair",
    (s, c),
    implies(every(COUNTS, is_column(c)), crew(c, s).size == 2),
    [PAIRS.sizes()(s, c), _TWOS(COLUMNS + 1), SHAPE()],
)
_partners = [partner for partner, _ in _pair(_column)]
_NOBODY_SETTLES = lemma(
    "nobody settles while the pairs count",
    (r, s, t),
    implies(every(_counting, acts(r, s)), ~halted(r, t)),
    [LEG(s, t, _before), PAIRS.obeyed(s, r), STAYS(r, s, t), one_round(RELIABLE, r, _before)],
    [_TWO(s, _column), [[exists, NO_CRASHES(partner)] for partner, exists in _pair(_column)]],
    [NO_CRASHES(r), members(crew(_column, _before), *_partners)],
    measure=t,
    smaller=[(one, s, _before) for one in (r, *_partners)],
)
_owner = owner(c, d, t)
_UNCHANGED = lemma(
    "no node is taken while the pairs count",
    (c, d, s, t),
    implies(_counting, taken(c, d, t) == taken(c, d, s)),
    [LEG(s, t, t), STAYS_TAKEN(c, d, s, t), [TAKEN(_owner, c, d, time) for time in (s, t)]],
    [_NOBODY_SETTLES(_owner, s, t), FROZEN(_owner, s, t), NO_CRASHES(_owner)],
)
_site = across(*node_of(r, t)), down(*node_of(r, t))
_holder = owner(*_site, t)
SEES_OWNER = lemma(
    "without crashes a node is taken just if it has a resident",
    (r, t),
    residents(r, t).anyone == taken(*_site, t),
    [TAKEN(residents(r, t).first, *_site, t), includes(residents(r, t), _holder)],
    [NO_CRASHES(_holder), SAME_SITE(*node_of(r, t), *node_of(_holder, t))],
)
_vacant = vacant(_column, s)
_COUNTED = lemma(
    "a pair has counted the vacant nodes that it has seen",
    (r, s, t),
    implies(every(_counting, is_sent(r, s)), counted(r, t) == _vacant.below(seen(r, t) + 1)),
    [LEG(s, t, _before), SENT(r, s), PAIRS.obeyed(s, r), one_round(RELIABLE, r, _before)],
    [NO_CRASHES(r), _NOBODY_SETTLES(r, s, t), _NOBODY_SETTLES(r, s, _before)],
    [SEES_OWNER(r, _before), _UNCHANGED(_column, seen(r, t), s, _before)],
    [unfold(_vacant, seen(r, t) + 1), unfold(_vacant, 0)],
    measure=t,
    smaller=[(r, s, _before)],
)

_CALM = establish(
    "the corner waits for all reports",
    (c, s, t),
    every(_counting, s >= gathering_end(RELIABLE), is_column(c), ~reporters(c, t).anyone),
    CALM,
    (t,),
    {},
    [[RELIABLE(r, t, role) for role in (Host, Reporter)], MOVE(r, t), LEG(s, t, t)],
    includes(moved(UNREPORTED, {s: t}), c),
    [
        [whereabouts(RELIABLE)(one, s, t), PAIRS.obeyed(s, one), settled_forget(RELIABLE)(one, t)]
        for one in (r, substitute(senior(RELIABLE), {s: t}))
    ],
)
second_deal = end(s, s + 168 * LONG)
_ended = every(COUNTS, t == second_deal)
_ENDED = lemma(
    "the pairs set out",
    (s, t),
    implies(_ended, leg(s, t), t <= s + 168 * LONG, implies(t < s + 168 * LONG, ~CALM.holds(t))),
    [PAIRS.orders()(s), END(s, s + 168 * LONG), GRID()],
)
(_scout, _exists), _ = _pair(c)
_ALL_REPORT = lemma(
    "the corner stirs once each column is reported",
    (c, s, t),
    implies(every(_ended, is_column(c)), reporters(c, t).anyone),
    [_ENDED(s, t), _CALM(c, s, t), _TWO(s, c), _exists, NO_CRASHES(_scout)],
    [_NOBODY_SETTLES(_scout, s, t), whereabouts(RELIABLE)(_scout, s, t)],
    includes(reporters(c, t), _scout),
)
_same = same_set(
    "the vacant nodes are still the same",
    (c, s, t),
    _counting,
    d,
    vacant(c, s),
    vacant(c, t),
    _UNCHANGED(c, d, s, t),
)
_reporter = reporters(_column, t).first
_BACK = lemma(
    "each pair is back with the true count",
    (s, t, r),
    implies(_ended, leg(s, t), implies(acts(r, t), _reported(t))),
    [_ENDED(s, t), _ALL_REPORT(_column, s, t), abreast(RELIABLE)(r, _reporter, s, t)],
    settled_forget(RELIABLE)(_reporter, t),
    [[whereabouts(RELIABLE)(one, s, t), PAIRS.obeyed(s, one)] for one in (r, _reporter)],
    [trip_at(RELIABLE, r, t), _COUNTED(r, s, t), _same(_column, s, t, 0), LEG(s, t, t)],
)
_mustered = musters(RELIABLE, (s, t), _ended, s, t, _BACK(s, t, r), PAIRS.obeyed(s, r))
REPORTS = establish(
    "the pairs report",
    (s, t),
    _ended,
    REPORTED,
    (t,),
    {
        "all are back": [_mustered(s, t), _ENDED(s, t), LEG(s, t, t)],
        "each report is true": _BACK(s, t, r),
        "each column has a report": _ALL_REPORT(c, s, t),
    },
)
PAIRS_ARE_SAFE = lemma(
    "all is safe while the pairs count",
    (r, q, k, s, t),
    implies(
        every(COUNTS, s <= gathering_end(RELIABLE) + 3 * LONG),
        second_deal <= s + 168 * LONG,
        implies(every(s <= t, t < second_deal), safety(RELIABLE)[0]),
    ),
    [_ENDED(s, second_deal), LEG(s, second_deal, t + 1), leg_is_safe(RELIABLE)(r, q, k, s, t)],
    [PAIRS.obeyed(s, r), GRID()],
)

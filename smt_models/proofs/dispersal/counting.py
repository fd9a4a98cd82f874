"""Algorithm 2: pairs count the vacant nodes, a robot goes to each, the rest fill the boundary."""

from reference.unoriented.column import Mission, Reporter
from reference.unoriented.dispersal import Filling, Host
from reference.variants import REPAIRED, UNORIENTED
from smt_models.proofs.motion import FROZEN, MOVE, settled_forget
from smt_models.proofs.stages import Stage
from smt_models.tactics.instances import after, at, before, invariant, of, on
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import boxed, make, put
from smt_models.tactics.script import Lemma, by, clause, establishes, given, hypothesis, same, shows
from smt_models.tactics.sets import at_most, counted_to, includes, members, nth, sized
from smt_models.tactics.states import State, c, d, me
from smt_models.tactics.steps import Steps
from smt_models.trusted.counting import series
from smt_models.trusted.run import LONG, MOVES, NO_CRASHES, a, p, r, s, t
from smt_models.trusted.terms import TRUE, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER

from . import crews, frame
from .boundary import FRESH_BASE
from .crews import CREW, CREW_OF, SHRINKS, UNDER_WAY, abreast, in_time, one_round, since_sent
from .dealing import MUSTERED, ON_BASE, Deal, in_loop, musters, on_base, over_columns, senior
from .frame import COLUMNS, CROWD, DEPTH, SAME_SITE, SHAPE, SITE, across, down, is_column
from .legs import CALM, COLUMN, END, IS_SENT, LEG, ORDER, SO_FAR, STAYS, end, lasts, leg, then
from .opening import FRESH, first_deal, opening
from .safety import is_safe, leg_is_safe, whereabouts
from .trips import RESIDENTS, counted, on_trip, passed, seen
from .vacancies import OWNER, STAYS_TAKEN, TAKEN, THE_REST_FIT, VACANCIES, VACANT, taken

_STEPS = Steps(UNORIENTED, REPAIRED)
_start, _senior, _vacant = frame.gathering_end(_STEPS), senior(_STEPS), put(VACANT, c=COLUMN, t=s)
_all_back = every(MUSTERED.holds(s), s >= _start)
_COUNTS = every(_all_back, FRESH.holds(s), CROWD.size > PERIMETER)
_reporters, _chosen = (on_base(in_loop(_STEPS, c, x, "reports")) for x in ("anyone", "one_of"))
_unreported, _now_reporting = over_columns(_STEPS, "which"), put(_reporters, s=t)

# Robot r has the true count of its column, or has stayed at home.
_own = me.part(Reporter, "mission.column")
_report = make(Reporter, make(Mission, FRESH_BASE, _own, False, put(VACANT.size, c=_own)))
_is_host = me.memory == boxed(make(Host, FRESH_BASE))
_truthful = some(every(is_column(_own), me.memory == boxed(_report)), _is_host)
_reports = {
    "all are back": _all_back,
    "each report is true": put(implies(me.acts, _truthful), t=s),
    "each column has one": implies(is_column(c), _reporters.anyone),
}
_REPORTED = invariant("all columns are reported", (s,), _reports)

_twos = series(a, COLUMNS + 1, choice(a >= 1, 2, 0))
with Lemma("pairs add up", induction=c) as _TWOS:
    shows(implies(c >= 1, _twos.below(c) == 2 * c - 2))
    by(counted_to(c, _twos))

_host = on_base(_STEPS.asked("_count_then_fill", "anyone", "lambda")).first
_newcomers = of([_senior, _host, put(_reporters.first, c=1)], FRESH["all are new"], ON_BASE)
_pairing = _newcomers, includes(_unreported, 1), THE_REST_FIT
_PAIRS = Deal(_STEPS, _COUNTS, _twos, FRESH_BASE, Host, _pairing)
_counting, _told = every(_COUNTS, leg(s, t)), _PAIRS.obeyed()
_pair = [nth(put(CREW_OF, t=s), rank) for rank in (0, 1)]
_partners = [put(partner, c=COLUMN) for partner, _ in _pair]

with Lemma("each column gets a pair") as _TWO:
    shows(implies(every(_COUNTS, is_column(c)), put(CREW_OF.size, t=s) == 2))
    by(_PAIRS.sizes(), _TWOS(c=COLUMNS + 1), SHAPE)

with Lemma("nobody settles while the pairs count", induction=t) as _NOBODY_SETTLES:
    shows(implies(every(_counting, then.acts), ~me.halted))
    by(_told, STAYS, before(one_round(_STEPS), members(CREW, *_partners)))
    by(at(_TWO, [exists for _, exists in _pair], c=COLUMN), of([r, *_partners], NO_CRASHES))
    by(hypothesis(r=one, t=t - 1) for one in (r, *_partners))

with Lemma("no node is taken while the pairs count") as _UNCHANGED:
    shows(implies(_counting, taken(c, d, t) == taken(c, d, s)))
    by(SO_FAR, STAYS_TAKEN, of(OWNER, TAKEN, TAKEN(t=s), _NOBODY_SETTLES, FROZEN))

_site, _holder = {"c": across(me.node), "d": down(me.node)}, State(OWNER, t)
with Lemma("without crashes a node is taken just if it has a resident") as _SEES_OWNER:
    shows(RESIDENTS.anyone == taken(*_site.values(), t))
    by(at(TAKEN(r=RESIDENTS.first), includes(RESIDENTS, OWNER), NO_CRASHES(OWNER), **_site))
    by(at(SAME_SITE(a=me.x, b=me.y, c=_holder.x, d=_holder.y), **_site))

with Lemma("a pair has counted the vacant nodes that it has seen", induction=t) as _COUNTED:
    shows(implies(every(_counting, IS_SENT), counted(me) == _vacant.below(seen(me) + 1)))
    by(since_sent(_STEPS), _told, NO_CRASHES, _NOBODY_SETTLES, before(_SEES_OWNER))
    by(_UNCHANGED(c=COLUMN, d=seen(me), t=t - 1), counted_to(seen(me) + 1, _vacant))

_where = whereabouts(_STEPS), _told, settled_forget(_STEPS)
with Lemma("the corner waits for all reports") as _CALM:
    given(_counting, is_column(c), ~_now_reporting.anyone)
    establishes(CALM, t)
    by(_STEPS(Host), _STEPS(Reporter), MOVE, SO_FAR, includes(put(_unreported, s=t), c))
    by(of([r, put(_senior, s=t)], _where))

_limit = s + 168 * LONG
_second_deal, _scout = end(s, _limit), _pair[0][0]
_ended, _lasted = every(_COUNTS, t == _second_deal), [_PAIRS.orders(), END(t=_limit)]
with Lemma("the corner stirs once each column is reported") as _ALL_REPORT:
    shows(implies(every(_ended, is_column(c)), _now_reporting.anyone))
    by(_lasted, _CALM, _TWO, _pair[0][1], includes(_now_reporting, _scout))
    by(of(_scout, NO_CRASHES, _NOBODY_SETTLES, whereabouts(_STEPS)))

_reporter = put(_now_reporting.first, c=COLUMN)
with Lemma("each pair is back with the true count") as _BACK:
    given(_ended)
    shows(leg(s, t), implies(me.acts, _truthful))
    by(_lasted, _ALL_REPORT(c=COLUMN), abreast(_STEPS)(q=_reporter), of([r, _reporter], _where))
    by(on_trip(_STEPS), _COUNTED)
    by(at(same(put(VACANT, t=s), VACANT, _lasted, _UNCHANGED(d=p)), c=COLUMN))

with Lemma("the pairs report") as _REPORTS:
    given(_ended)
    establishes(_REPORTED, t)
    clause("all are back", musters(_STEPS, _ended, _BACK, _told), _lasted)
    clause("each report is true", _BACK)
    clause("each column has one", _ALL_REPORT)

with Lemma("all is safe while the pairs count") as _PAIRS_ARE_SAFE:
    given(_COUNTS, s <= _start + 3 * LONG)
    shows(_second_deal <= _limit, implies(every(s <= t, t < _second_deal), is_safe(_STEPS)))
    by(_lasted, LEG(t=_second_deal, k=t + 1), leg_is_safe(_STEPS), _told)

# The last leg.
_reported, _shares = _REPORTED.holds(s), over_columns(_STEPS, "_count_then_fill", "sum")
_true, _has_one = _REPORTED["each report is true"], _REPORTED["each column has one"]
_has_report: list[Using] = [_REPORTED["all are back"], _has_one]
_has_report += [includes(_chosen, _reporters.first), of(_chosen.first, ON_BASE, _true)]

with Lemma("a share is the count of its column") as _SHARE:
    given(_reported, is_column(c))
    shows(_shares.at(c) == put(VACANT.size, t=s), _shares.at(c) >= 0)
    by(_has_report, sized(put(VACANT, t=s)))

_vacancies = put(VACANCIES, t=s)
_enough = at_most("each vacancy is dealt", (s,), _reported, c, [_vacancies], [_shares], _SHARE)
_faulty = over_columns(_STEPS, "_count_then_fill", "fault").first
_dealing: list[Using] = [of([r, _senior], _true), at(_has_one, c=_unreported.first)]
_dealing += [at(_has_report, c=_faulty), _enough, THE_REST_FIT]
_FILL = Deal(_STEPS, _reported, _shares, FRESH_BASE, Filling, _dealing)
_is_out, _settler = every(_reported, leg(s, t), IS_SENT, me.active), put(OWNER, c=COLUMN, t=t + 1)

with Lemma("a crew settles only where it has been") as _UNTOUCHED:
    given(UNDER_WAY, ~me.next.halted, d > passed(me.next), d <= DEPTH, taken(COLUMN, d, t + 1))
    shows(d > passed(me), taken(COLUMN, d, t))
    by(at(TAKEN, after(TAKEN), r=_settler, c=COLUMN), of([r, _settler], one_round(_STEPS)))
    by(of(_settler, MOVE, on(me.next.node, SITE), crews.settles_inside(_STEPS)))
    by(abreast(_STEPS)(q=_settler), members(CREW, r, _settler))

with Lemma("the nodes ahead of a crew are as they were counted", induction=t) as _AHEAD:
    given(_is_out, d > passed(me), d <= DEPTH, taken(COLUMN, d, t))
    shows(taken(COLUMN, d, s))
    by(SO_FAR, before(_UNTOUCHED, MOVES), on_trip(_STEPS))
    by(at(of(OWNER, TAKEN, TAKEN(t=s), ORDER, on(me.node, SITE)), c=COLUMN))

with Lemma("a crew is no larger than the vacancies ahead of it", induction=t) as _ROOM_AHEAD:
    shows(implies(_is_out, CREW.size + _vacant.below(passed(me) + 1) <= _vacant.size))
    by(since_sent(_STEPS), _FILL.obeyed(), at(_FILL.sizes(_SHARE), _SHARE, c=COLUMN))
    by(before(SHRINKS(q=CREW.first), crews.leaves_one(_STEPS), _SEES_OWNER))
    by(_AHEAD(d=passed(me), t=t - 1), counted_to(passed(me) + 1, _vacant))

with Lemma("nobody comes back to the corner") as _NOBODY_RETURNS:
    shows(implies(every(_reported, leg(s, t), me.active), ~frame.KNOWS_BASE, t < s + 84 * LONG))
    by(whereabouts(_STEPS), _FILL.obeyed(), _ROOM_AHEAD, on_trip(_STEPS), in_time(_STEPS))
    by(members(CREW, r), NO_CRASHES, SO_FAR)

_lasting = lasts("once the columns are dealt", _reported, TRUE, _NOBODY_RETURNS)
with Lemma("all is safe while the columns are filled") as _SAFE:
    shows(implies(every(_reported, s <= t, s <= _start + 171 * LONG), is_safe(_STEPS)))
    by(_FILL.orders(_REPORTED["all are back"]), leg_is_safe(_STEPS), _FILL.obeyed())
    by(after(_lasting, _NOBODY_RETURNS, SO_FAR))


def count_then_fill(gathered: Stage) -> Using:
    """All rounds after the gathering are safe."""
    legs = _PAIRS_ARE_SAFE, _REPORTS(t=_second_deal), _SAFE(s=_second_deal)
    return [opening(_STEPS, gathered), at(legs, s=first_deal(_STEPS)), SHAPE]

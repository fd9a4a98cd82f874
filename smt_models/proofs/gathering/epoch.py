"""One epoch, as both algorithms play it: the corners split, seekers tour, and the corners march.

`EPOCH` restates the rule in terms of corners and walks, for the epoch after round `start`. It says
nothing of how many robots seek, so what follows from it holds of both algorithms.
"""

from reference.parts.walker import Walker
from reference.unoriented import gathering
from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Gathering, Lead, Marching, Seeking, Stayer, is_stayer
from smt_models.proofs.motion import MOVE, SIZES, settled_forget
from smt_models.proofs.stages import AT_REST
from smt_models.proofs.walking import DONE, KEEPS_ERRAND, WIDE, hopping, keeps_walking
from smt_models.tactics.arithmetic import ONE_MORE, QUOTIENT_IS, multiples
from smt_models.tactics.instances import Definition, at, before, both, invariant, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import make, put
from smt_models.tactics.script import Lemma, by, clause, establishes, given, in_role, proves, shows
from smt_models.tactics.sets import includes
from smt_models.tactics.states import State, me, you
from smt_models.tactics.steps import Steps, code
from smt_models.trusted import terms
from smt_models.trusted.counting import quotient, times
from smt_models.trusted.run import LOG, LONG, MOVES, q, r, t
from smt_models.trusted.symbolic import Record
from smt_models.trusted.terms import FALSE, TRUE, Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import deadlines, two_wide
from smt_models.trusted.values import part

from .routes import CORNER, HERE, REACHED, corner, follows, hops_on, leaves, start

LENGTH = 18 * LONG
MIDDLE, END = start + 12 * LONG, start + LENGTH
"""The last rounds of the tour and of the march."""
HELD, SIDES_LEFT = me.part(Stayer, "lead"), part(me.errand(), Marching, "sides_left")
CARRIED, SIDES = (part(me.errand(), Seeking, field) for field in ("lead", "sides"))
SEEKS, CALM = me.plays(Walker, Seeking), every(~me.next.halted, ~me.faults)
_tours, _waiting, _staying = every(SEEKS, DONE), me.plays(Waiting), me.plays(Stayer)

# What robot r asks of its node.
COMPANY = code.those(gathering.is_gathering)
_touring, _stayers = code.those(gathering.is_touring), code.those(is_stayer)
_options = {"collects_lone": TRUE, "by_agreement": FALSE, "readings": frozenset()}
_back = State(choice(SEEKS, r, _touring.first), t).entry
_listens = code.last_asked(Gathering._listen, Record(Gathering, _options), HELD, _back, code.here)
_by_lead = code.last_asked(Gathering._set_off, Record(Gathering, _options), code.here)

met = Definition("met", (r, t), _touring.anyone)
_guide = Definition("guide", (r, t), _touring.first)
GUIDE = _guide(me)
"""The first seeker on the node, if r `met` any."""
_reached = put(REACHED, sides=SIDES)
_homecoming = put(_reached, r=GUIDE) == 4
_source = choice(every(met(me), ~_homecoming), _listens.first, _by_lead.first)
hears = Definition("hears", (r, t), _stayers.anyone)
_informant = Definition("informant", (r, t), _source)
INFORMANT = _informant(me)
"""The stayer whose lead counts, if r `hears` any."""
_asking, _told = [met, _guide, hears, _informant], put(HELD, r=INFORMANT)
AIM = choice(hears(me), part(_told, "corner"), 0)
"""When it is time to march: the offset of the corner to march to."""
MARCH_SIDES, MARCH_PORT = choice(AIM == 3, 1, AIM), choice(AIM == 3, 2, 1)


def _learns(seeker: Term) -> Term:
    """The better of what r is told and what this seeker has brought."""
    (mine, here), (other, there) = ((part(x, "robot"), part(x, "corner")) for x in (CARRIED, _told))
    mine, here = (put(term, r=seeker) for term in (mine, choice(HERE >= 0, (here - 1) % 4, here)))
    wins = every(hears(me), some(other < mine, every(other == mine, there < here)))
    return choice(wins, _told, make(Lead, mine, here))


def _seeks_with(lead: Term, behind: Operand, known: Term = TRUE) -> Term:
    seeks, carried, counted = (put(term, t=t + 1) for term in (SEEKS, CARRIED, SIDES))
    return every(seeks, counted == behind, implies(known, carried == lead))


def _tours_with(seeker: Term) -> Term:
    # A stayer's own corner is the same whichever way one counts.
    plain = implies(hears(me), HERE >= 0, part(_told, "corner") == 0)
    seeks = _seeks_with(_learns(seeker), put(_reached, r=seeker), plain)
    return every(follows(r, seeker, t), seeks)


def _marches(left: Term, hop: Term) -> Term:
    walks_off = every(me.next.plays(Walker, Marching), put(SIDES_LEFT, t=t + 1) == left, hop)
    return choice(left == 0, every(_stays, me.next.plays(Waiting)), walks_off)


def _stays_with(lead: Term) -> Term:
    return every(_stays, me.next.plays(Stayer), put(HELD, t=t + 1) == lead)


_stays, _own = corner(me.next.node) == HERE, make(Lead, COMPANY.first, 0)
_keeps = every(_stays, me.next.memory == me.memory)
_splits = some(_stays_with(_own), every(leaves(me, 1), _seeks_with(_own, 0)))
_passing = choice(_staying, _keeps, choice(SEEKS, _tours_with(r), _tours_with(GUIDE)))
_alone = every(some(_waiting, _staying), ~met(me), HERE >= 0)
_moved = every(State(GUIDE, t).entry != 0, implies(SEEKS, me.entry != 0))
_meeting = every(some(_waiting, _staying, _tours), met(me), _moved)
_marched = every(me.plays(Walker, Marching), DONE, me.entry != 0)
SPLITTING = every(_alone, t == start, _waiting, ~hears(me))
_setting_off = _marches(MARCH_SIDES, leaves(me, MARCH_PORT))
_CASES = {
    "splits": (SPLITTING, choice(COMPANY.size == 1, _keeps, _splits)),
    "meets": (_meeting, choice(_homecoming, _stays_with(_learns(GUIDE)), _passing)),
    "waits": (every(_alone, t != start), choice(t == MIDDLE, _setting_off, _keeps)),
    "marches": (_marched, _marches(SIDES_LEFT - choice(HERE >= 0, 1, 0), follows(r, r, t))),
    "hops": (every(hopping(me), me.rounds < 3), every(hops_on(me), KEEPS_ERRAND)),
}
_playing = every(me.acts, t >= start, t < END)
_clauses = {x: implies(every(_playing, case), CALM, then) for x, (case, then) in _CASES.items()}
_clauses |= {"fits": every(WIDE, start >= 0), "rests": put(AT_REST, t=start)}
_clauses["forgets"] = implies(every(t >= 0, me.halted), me.plays(None))
EPOCH = invariant("epoch", (start,), _clauses)
RESTED = invariant("rested", (t,), {"all rest": AT_REST})
IN_EPOCH, FITS = EPOCH.holds(start), EPOCH["fits"]


def doing(*situations: str) -> Using:
    return [EPOCH[name] for name in situations]


with Lemma("an active robot has acted") as ACTED:
    shows(implies(every(t >= 1, me.active), me.last.acts))
    by(before(MOVES))

_beside = every(you.acts, corner(you.node) == HERE)
with Lemma("a guide and an informant are on the node") as NEIGHBOURS:
    given(IN_EPOCH, t >= 0)
    shows(implies(met(me), put(_beside, q=GUIDE), put(_tours, r=GUIDE)))
    shows(implies(hears(me), put(_beside, q=INFORMANT), put(_staying, r=INFORMANT)))
    shows(implies(me.acts, implies(_tours, met(me)), implies(_staying, hears(me))))
    by(_asking, of([GUIDE, INFORMANT], doing("forgets")))
    by(includes(_touring, r), includes(_stayers, r))
    by(includes(group, _stayers.first) for group in (_by_lead, _listens))

with Lemma("robots on one corner notice each other") as NOTICES:
    given(_beside, HERE >= 0)
    shows(implies(put(_tours, r=q), met(me)), implies(you.plays(Stayer), hears(me)))
    shows(implies(~met(me), hears(me) == hears(you), _informant(you) == INFORMANT))
    by(both(_asking), CORNER, includes(_touring, q), includes(_stayers, q))

number = terms.variable("number")
"""How many epochs are over."""


def epochs(steps: Steps) -> Term:
    return 4 * LOG + 2 if steps.faulty else terms.term_of(1)


def end_of(steps: Steps, over: Term) -> Term:
    """The last round of so many epochs."""
    return deadlines(steps.algorithm)[0] + times(LENGTH, over)


def scheduled(steps: Steps) -> Term:
    """Epoch `number` follows round `start`."""
    in_range = every(number >= 0, number < epochs(steps))
    return every(~two_wide(steps.algorithm), in_range, start == end_of(steps, number))


@proves("the products and quotients that the beats of an epoch are made of")
def _clock(steps: Steps) -> None:
    first, last = deadlines(steps.algorithm)[0], epochs(steps) - 1
    toured, marched = t - first, t - first - 12 * LONG
    given(scheduled(steps), t >= start, t < END)
    shows(LOG >= 2, start >= first, start <= end_of(steps, last))
    shows(end_of(steps, quotient(toured, LENGTH)) == start)
    shows(end_of(steps, quotient(marched, LENGTH)) == choice(t < MIDDLE, start - LENGTH, start))
    by(SIZES, multiples(LENGTH, number, last), ONE_MORE(LENGTH, number - 1))
    by(QUOTIENT_IS(toured, LENGTH, number))
    by([QUOTIENT_IS(marched, LENGTH, number - i) for i in (0, 1)])


def setting(steps: Steps) -> Using:
    agreed = code.those(gathering.has_agreed).first
    return [_clock(steps), MOVE, CORNER(q=r), _asking, includes(_stayers, agreed)]


@proves("the code plays an epoch as it should")
def plays_epoch(steps: Steps) -> None:
    given(scheduled(steps), RESTED.holds(start))
    establishes(EPOCH, start)
    clause("fits", _clock(steps)(t=start))
    clause("rests", at(RESTED["all rest"], t=start))
    clause("forgets", settled_forget(steps))
    clause("hops", keeps_walking(steps), hops_on)
    waiting, stayer, seeker = steps(Waiting), steps(Stayer), steps(Walker, Seeking)
    table = {
        "splits": ([waiting], at(leaves, port=1)),
        "meets": ([waiting, stayer, seeker], [at(follows, q=x) for x in (r, GUIDE)]),
        "waits": ([waiting, stayer], at(leaves, port=MARCH_PORT)),
        "marches": ([steps(Walker, Marching)], at(follows, q=r)),
    }
    for name, (rules, walk) in table.items():
        with Lemma(f"a robot {name}") as played:
            shows(implies(scheduled(steps), EPOCH.clause(name, start)))
            for rule in rules:
                in_role(rule, setting(steps), walk)
        clause(name, played)

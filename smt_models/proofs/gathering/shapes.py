"""Where each robot is in each round of an epoch, and in which role, whoever crashes."""

from reference.parts.walker import Walker
from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Lead, Marching, Stayer
from smt_models.proofs.motion import FROZEN
from smt_models.proofs.stages import AT_REST
from smt_models.tactics.instances import at, before, both, of
from smt_models.tactics.rewriting import make, put
from smt_models.tactics.script import Lemma, by, given, hypothesis, same, shows
from smt_models.tactics.sets import members
from smt_models.tactics.states import APART, c, me
from smt_models.trusted.counting import Series
from smt_models.trusted.run import p, q, r, robots, t
from smt_models.trusted.terms import Operand, Term, every, implies, some, term_of
from smt_models.trusted.values import part

from . import epoch, routes
from .epoch import ACTED, CALM, END, FITS, GUIDE, HELD, IN_EPOCH, MIDDLE, SIDES, doing, met
from .routes import CORNER, HERE, LAP, ON_ROUTE, SETS_OUT, WALKING_ON, WALKS, is_corner, start

BACK = start + LAP
"""After this round all seekers are home, and in the next they become stayers."""
AT_START, _halfway = me.at(start), me.at(MIDDLE)
HOME, PARTY = routes.corner(AT_START.node), routes.origin(me, SIDES)
"""Where r began, and where it will come back to if it seeks. They differ if it was collected."""
ON_TOUR: dict[str, Operand] = {"sides": SIDES, "port": 1}
_GROUP = robots(put(every(AT_START.acts, c == HOME), r=q))


def group(place: Operand) -> Series:
    """The robots that begin the epoch on this corner."""
    return put(_GROUP, c=place)


def crowded(place: Operand) -> Term:
    return every(is_corner(term_of(place)), group(place).size >= 2)


with Lemma("an epoch begins with all waiting on corners") as BEGINS:
    given(IN_EPOCH, AT_START.acts)
    shows(AT_START.plays(Waiting), is_corner(HOME), BACK < MIDDLE, start < BACK)
    by(at(epoch.EPOCH["rests"], CORNER, q=r, t=start))

_company = put(epoch.COMPANY, t=start)
with Lemma("no seeker or stayer is left over, so a robot's company is its group") as SPLITS:
    given(IN_EPOCH, AT_START.acts)
    shows(*BEGINS.conclusions, ~met(AT_START), ~epoch.hears(AT_START), group(HOME).anyone)
    shows(group(HOME).size > 0, _company.size == group(HOME).size)
    shows(_company.first == group(HOME).first, _company.below(r) == group(HOME).below(r))
    by(at(epoch.NEIGHBOURS, of([r, GUIDE, epoch.INFORMANT], BEGINS), t=start))
    by(members(group(HOME), r))
    _each = of([r, p], BEGINS), CORNER(q=p), of(p, doing("forgets"))
    by(same(_company, group(HOME), at(_each, t=start)))
FIRST_ROUND = SPLITS, at(doing("splits"), SETS_OUT, t=start, port=1)


def _based_on(place: Term, lead: Term) -> Term:
    own = implies(crowded(HOME), place == HOME)
    return every(crowded(place), own, is_corner(part(lead, "corner")))


STAYED = AT_START.next.plays(Stayer)
_lone = every(me.plays(Waiting), ~STAYED, HERE == HOME, ~crowded(HERE))
_unchanged = implies(t <= BACK, STAYED, make(Lead, group(HERE).first, 0) == HELD)
_stayer = every(me.plays(Stayer), _based_on(HERE, HELD), _unchanged)
_seeker = every(epoch.SEEKS, ~STAYED, put(WALKS, **ON_TOUR), _based_on(PARTY, epoch.CARRIED))
_touring = every(AT_START.acts, put(CALM, t=t - 1), some(_lone, _stayer, _seeker))
ASKED = r, GUIDE, epoch.INFORMANT
_guided = at(ON_ROUTE(r=q), routes.FOLLOWING, q=GUIDE, sides=put(SIDES, r=GUIDE), port=1)
TOURS_ON = at(WALKING_ON, **ON_TOUR), _guided

with Lemma("a crowd splits into stayers and seekers") as _SPLIT_UP:
    shows(implies(SPLITS.given, put(_touring, t=start + 1)))
    by(FIRST_ROUND)

with Lemma("in a tour each robot is alone, a stayer or a seeker", induction=t) as TOURING:
    given(IN_EPOCH, start < t, t <= MIDDLE, me.last.acts)
    shows(_touring)
    by(_SPLIT_UP, BEGINS, FITS)
    by(before(epoch.NEIGHBOURS, of(ASKED, ACTED), doing("meets", "waits", "hops"), TOURS_ON))
    by(hypothesis(r=put(other, t=t - 1), t=t - 1) for other in ASKED)

IN_TOUR = TOURING, ACTED, ON_ROUTE(**ON_TOUR)
"""The role and place of an active robot."""
_base, _aim = put(HERE, t=MIDDLE), put(epoch.AIM, t=MIDDLE)
_sides, _port = put(epoch.MARCH_SIDES, t=MIDDLE), put(epoch.MARCH_PORT, t=MIDDLE)

with Lemma("no seeker is out when the marches begin") as HALFWAY:
    given(IN_EPOCH, _halfway.acts)
    shows(_halfway.plays_any(Waiting, Stayer), AT_START.acts, ~met(_halfway))
    shows(is_corner(_base), is_corner(_aim), implies(crowded(HOME), _base == HOME))
    by(FITS, BEGINS, at(epoch.NEIGHBOURS, of(ASKED, IN_TOUR), t=MIDDLE))

ON_MARCH = {"sides": _sides - epoch.SIDES_LEFT, "start": MIDDLE, "port": _port}
_arrived = every(me.plays(Waiting), is_corner(HERE), routes.offset(_base, HERE) == _aim)
_marches = me.plays(Walker, Marching), epoch.SIDES_LEFT >= 1, _sides >= epoch.SIDES_LEFT, t < END
_marcher = every(*_marches, put(WALKS, **ON_MARCH), put(routes.ORIGIN, **ON_MARCH) == _base)

with Lemma("in a march each robot is on its way or has arrived", induction=t) as MARCHING:
    given(IN_EPOCH, t > MIDDLE, t <= END, me.last.acts)
    shows(_halfway.acts, put(CALM, t=t - 1), some(_arrived, _marcher))
    by(FITS, HALFWAY, ON_ROUTE(**ON_MARCH), before(epoch.NEIGHBOURS, of([r, GUIDE], ACTED)))
    by(before(doing("waits", "marches", "hops"), SETS_OUT(port=_port), at(WALKING_ON, **ON_MARCH)))
    by(hypothesis(r=put(other, t=t - 1), t=t - 1) for other in (r, GUIDE))

with Lemma("no robot halts in an epoch", induction=t) as LASTS:
    shows(implies(every(IN_EPOCH, AT_START.acts, me.live, start <= t, t <= END), ~me.halted))
    by(TOURING, MARCHING)

with Lemma("the settled stay apart, and an epoch ends at rest") as RESTS:
    given(IN_EPOCH, start <= t, t <= END)
    shows(APART, implies(t == END, AT_REST))
    by(FITS, epoch.EPOCH["rests"], both(LASTS, FROZEN(s=start)), ACTED, MARCHING, CORNER(q=r))

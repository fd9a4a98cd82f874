"""If each crowd keeps a stayer and a seeker to the end of an epoch, all march to one corner.

Groups never part, so robots that are gathered stay so.
"""

from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Stayer
from smt_models.tactics.instances import Definition, at, before, both, invariant, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.recipes import least
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, establishes, given, hypothesis, shows
from smt_models.tactics.sets import members, nth, sized
from smt_models.tactics.states import State, c, me, third, you
from smt_models.trusted.counting import Series
from smt_models.trusted.run import live, p, q, r, robots, t
from smt_models.trusted.terms import Term, every, implies, some, term_of
from smt_models.trusted.values import part

from . import epoch, shapes
from .epoch import ACTED, END, FITS, GUIDE, IN_EPOCH, MIDDLE, NOTICES, SEEKS, SIDES, doing
from .routes import CORNERS, HERE, ON_ROUTE, WALKS, corner, is_corner, modulo_4, offset, start
from .shapes import AT_START, BACK, BEGINS, HOME, IN_TOUR, ON_TOUR, PARTY, STAYED, crowded, group


def half(stays: bool, until: Term = start + 1) -> Series:
    """The stayers or the seekers of crowd c, without those that have crashed by round `until`."""
    role = STAYED if stays else ~STAYED
    return robots(put(every(AT_START.acts, c == HOME, role, live(r, until)), r=q))


KEEPS_BOTH = implies(crowded(c), half(True, END).anyone, half(False, END).anyone)
intact = Definition("intact", (start,), *(put(KEEPS_BOTH, c=place) for place in CORNERS))
_first_crowd, _CHIEF = least("chief", (start,), c, term_of(4), crowded(c), [group(c).first])
_chief = _first_crowd(start)
"""The crowd with the least label."""
_led, _least = every(IN_EPOCH, intact(start), crowded(_chief)), group(_chief).first
_keeper, _finder = (State(half(stays, END).first, t) for stays in (True, False))

with Lemma("only the chief has the least label") as _LEAST_LABEL:
    shows(implies(crowded(c), crowded(_chief), implies(c != _chief, _least < group(c).first)))
    by(_CHIEF, sized(group(c)), sized(group(_chief)))

with Lemma("a crowd that is intact has a stayer at home and a seeker on tour") as _SURVIVE:
    given(IN_EPOCH, intact(start), crowded(c), start < t, t <= BACK)
    shows(_keeper.acts, _keeper.plays(Stayer), corner(_keeper.node) == c)
    shows(put(every(me.acts, SEEKS, c == PARTY, put(WALKS, **ON_TOUR)), r=_finder.robot))
    by(intact, of([_keeper.robot, _finder.robot], shapes.LASTS, IN_TOUR))

# Round t + 1 of robot r, and what it knows of those it asks.
_round: list[Using] = [FITS, BEGINS, epoch.NEIGHBOURS, of(shapes.ASKED, shapes.TOURING, ACTED)]
_round += [
    doing("meets", "waits", "hops"),
    _LEAST_LABEL(c=HERE),
    of([r, GUIDE], ON_ROUTE(**ON_TOUR)),
]
_heard, _ahead = part(epoch.CARRIED, "robot"), offset(PARTY, _chief)
_knows = _heard >= _least, (_heard == _least) == (_ahead <= SIDES)
_knows_way = implies(_heard == _least, part(epoch.CARRIED, "corner") == modulo_4(_ahead - SIDES))

with Lemma("a seeker sets out with its own label") as _OWN_LABEL:
    given(_led, AT_START.acts)
    shows(put(implies(SEEKS, *_knows, _knows_way), t=start + 1))
    by(shapes.FIRST_ROUND, _LEAST_LABEL(c=HOME))

with Lemma("a seeker that has passed the chief knows the way there", induction=t) as _SEEKERS_KNOW:
    given(_led, start < t, t <= BACK, me.last.acts, SEEKS)
    shows(*_knows, _knows_way)
    by(_OWN_LABEL)
    by(before(_round, shapes.TOURS_ON, at(_SURVIVE, NOTICES(q=_keeper.robot), c=_chief)))
    by(hypothesis(r=put(other, t=t - 1), t=t - 1) for other in (r, GUIDE))

_scout = put(_finder.robot, c=_chief)
with Lemma("the chief's seekers leave no lone robot behind", induction=t) as _COLLECTS:
    given(_led, start < t, t <= MIDDLE, me.last.acts, me.plays(Waiting))
    shows(t <= BACK, put(SIDES, r=_scout) < offset(_chief, HOME))
    by(shapes.TOURING, intact, before(_round, NOTICES(q=_scout), _SURVIVE(c=_chief)))
    by(before(of(_scout, ON_ROUTE(**ON_TOUR), epoch.NEIGHBOURS, doing("splits", "meets", "hops"))))
    by(before(of(_scout, shapes.SPLITS, of(GUIDE, IN_TOUR))))

with Lemma("once the seekers are home, each stayer knows the way", induction=t) as _STAYERS_KNOW:
    given(_led, t > BACK, t <= MIDDLE, me.last.acts)
    shows(me.plays(Stayer), part(epoch.HELD, "corner") == offset(HERE, _chief))
    _bearer = _SURVIVE, of(_finder.robot, ON_ROUTE(**ON_TOUR)), NOTICES(q=_finder.robot)
    by(_COLLECTS, before(_round, _SEEKERS_KNOW(r=GUIDE), at(_bearer, c=HERE)))

_last, _ends_on = me.at(END), put(HERE, t=END)
_march = FITS, at(ACTED, shapes.MARCHING, t=END), shapes.HALFWAY
with Lemma("an epoch ends on the corners: on the chief's if it is intact") as ENDS:
    given(IN_EPOCH, _last.active)
    shows(AT_START.acts, is_corner(HOME), is_corner(_ends_on), implies(_led, _ends_on == _chief))
    shows(implies(~crowded(_chief), _ends_on == HOME))
    _know = of([r, epoch.INFORMANT], _STAYERS_KNOW, IN_TOUR)
    by(_march, BEGINS, at(epoch.NEIGHBOURS, _know, _LEAST_LABEL(c=HERE), t=MIDDLE))

_same_home = put(HOME, r=q) == HOME
with Lemma("a group ends an epoch on one corner, and two robots are a crowd") as KEEP_TOGETHER:
    given(IN_EPOCH, _last.active, put(_last.active, r=q), _same_home)
    shows(put(_ends_on, r=q) == _ends_on, implies(r != q, crowded(HOME)))
    by(both(_march), BEGINS, members(group(HOME), r, q), NOTICES(t=MIDDLE))

_pair = every(me.active, you.active, r != q, corner(you.node) == HERE)
_joined = implies(every(_pair, third.active), corner(third.node) == HERE)
GATHERED = invariant("gathered", (t,), {"one crowd": _joined})
"""All are on one corner, or each is alone."""

(_one, _is_one), (_other, _is_other) = (nth(group(_chief), rank) for rank in range(2))
with Lemma("an epoch ends gathered if it is intact or began so") as SUCCEEDS:
    given(IN_EPOCH, some(intact(start), GATHERED.holds(start)))
    establishes(GATHERED, END)
    by(of([r, q, p], ENDS), KEEP_TOGETHER, KEEP_TOGETHER(q=p), _LEAST_LABEL(c=HOME), _is_one)
    by(_is_other)
    by(GATHERED.use("one crowd", start, robot, _one, _other) for robot in (r, p))

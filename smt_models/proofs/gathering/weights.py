"""An epoch that is not intact lowers the total weight of the corners."""

from itertools import combinations

from smt_models.proofs.motion import SIZES
from smt_models.proofs.weighing import LIGHTER, MERGES, SCALE, weight
from smt_models.tactics.instances import at
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, fewer, given, shows
from smt_models.tactics.sets import at_most, includes, members, sized
from smt_models.tactics.states import c, d, me, third, you
from smt_models.trusted.run import ALL_ROBOTS, LOG, p, q, r, robots, t
from smt_models.trusted.terms import TRUE, choice, every, implies, total

from .epoch import END, IN_EPOCH
from .leads import ENDS, GATHERED, KEEP_TOGETHER, KEEPS_BOTH, half, intact
from .routes import CORNERS, HERE, corner, is_corner, start
from .shapes import HOME, crowded, group

_present = robots(every(you.active, corner(you.node) == c))
_flow = robots(put(every(me.active, c == HOME, d == HERE), r=q, t=END))
"""The robots that begin the epoch on corner c and end it on d."""
POTENTIAL = total(put(weight(_present.size), c=place) for place in CORNERS)
HALVED = implies(crowded(c), *(2 * half(x).size <= group(c).size + 1 for x in (True, False)))
"""Neither the stayers nor the seekers of crowd c are more than half of it, rounded up."""


def on_each(*using: Using) -> Using:
    return [at(using, c=place) for place in CORNERS]


_few = at_most("a corner holds some of the robots", (c, t), TRUE, p, [_present], [ALL_ROBOTS])
with Lemma("four groups weigh 4 log n + 4 at most") as BOUNDED:
    shows(POTENTIAL <= 4 * LOG + 4)
    by(SIZES, on_each(_few, SCALE(a=_present.size)))

with Lemma("a crowd and another group weigh 3 at least") as LIGHT:
    given(POTENTIAL < 3, is_corner(HERE), is_corner(corner(third.node)))
    shows(GATHERED.clause("one crowd", t))
    by(at(members(_present, r, q), c=HERE), at(members(_present, p), c=corner(third.node)))
    by(on_each(SCALE(a=_present.size)))

_began, _loss = put(_present, t=start), choice(KEEPS_BOTH, 0, 1)
with Lemma("a crowd that loses a half loses weight") as _THINS:
    given(IN_EPOCH, HALVED)
    shows(weight(_flow.size) + _loss <= weight(_began.size))
    by(fewer([group(c)], [_began]), fewer([_flow], [group(c)], ENDS(r=p)))
    for _stays in (True, False):
        _left = half(_stays, END)
        by(fewer([_flow], [half(not _stays)], ENDS(r=p), includes(_left, p), when=~_left.anyone))
    by(LIGHTER(a=_flow.size, b=_began.size))

_outflows = [put(_flow, d=place) for place in CORNERS]
with Lemma("the weight that leaves a corner goes one way") as _LEAVING:
    given(_THINS.given)
    shows(total(weight(flow.size) for flow in _outflows) + _loss <= weight(_began.size))
    by([_THINS(d=place) for place in CORNERS], [[sized(x), SCALE(a=x.size)] for x in _outflows])
    by(KEEP_TOGETHER(r=one.first, q=other.first) for one, other in combinations(_outflows, 2))

_inflows, _ended = [put(_flow, c=place, d=c) for place in CORNERS], put(_present, t=END)
_sizes = [flow.size for flow in _inflows]
with Lemma("the weight that comes to a corner") as _ARRIVING:
    shows(implies(IN_EPOCH, weight(_ended.size) <= total(map(weight, _sizes))))
    by(fewer([_ended], _inflows, ENDS(r=p), when=IN_EPOCH))
    by(LIGHTER(a=_ended.size, b=total(_sizes)), map(sized, _inflows))
    by([MERGES(a=total(_sizes[:n]), b=_sizes[n]) for n in CORNERS[1:]])

with Lemma("an epoch that is not intact lowers the weight") as FALLS:
    given(IN_EPOCH, ~intact(start), *(put(HALVED, c=place) for place in CORNERS))
    shows(put(POTENTIAL, t=END) < put(POTENTIAL, t=start))
    by(intact, on_each(_LEAVING, _ARRIVING))

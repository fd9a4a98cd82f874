"""A group of m robots weighs 1 + ceil(log2 m). An epoch that is not intact lowers the total."""

from itertools import combinations

from smt_models.proofs.motion import SIZES
from smt_models.tactics.arithmetic import LOG_DOUBLES, LOG_RANGE, logs
from smt_models.tactics.instances import Definition, at
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, fewer, given, shows
from smt_models.tactics.sets import at_most, includes, members, sized
from smt_models.tactics.states import c, d, me, third, you
from smt_models.trusted.counting import bit_length
from smt_models.trusted.run import ALL_ROBOTS, LOG, NODES, a, b, p, q, r, robots, t
from smt_models.trusted.terms import TRUE, choice, every, implies, total

from .epoch import END, IN_EPOCH
from .leads import ENDS, GATHERED, KEEP_TOGETHER, KEEPS_BOTH, half, intact
from .routes import CORNERS, HERE, corner, is_corner, start
from .shapes import HOME, crowded, group

_weight = Definition("weight", (a,), choice(a > 0, 1 + bit_length(a - 1), 0))
with Lemma("an empty group weighs nothing, a robot one, a crowd more") as _SCALE:
    shows(choice(a <= 0, _weight(a) == 0, _weight(a) >= choice(a == 1, 1, 2)))
    shows(implies(a <= NODES, _weight(a) <= LOG + 1))
    by(_weight, logs(a - 1, NODES - 1))

with Lemma("a part of a group is no heavier, and half of a crowd is lighter") as _LIGHTER:
    shows(implies(a <= b, _weight(a) <= _weight(b)))
    shows(implies(every(b >= 2, 2 * a <= b + 1), _weight(a) < _weight(b)))
    by(_weight, at(_weight, a=b), logs(a - 1, b - 1))

with Lemma("merging adds no weight") as _MERGES:
    shows(implies(every(a >= 0, b >= 0), _weight(a + b) <= _weight(a) + _weight(b)))
    by([at(_weight, a=n), LOG_RANGE(n - 1), LOG_DOUBLES(a + b - 1, n - 1)] for n in (a, b, a + b))

_present = robots(every(you.active, corner(you.node) == c))
_flow = robots(put(every(me.active, c == HOME, d == HERE), r=q, t=END))
"""The robots that begin the epoch on corner c and end it on d."""
POTENTIAL = total(put(_weight(_present.size), c=place) for place in CORNERS)
HALVED = implies(crowded(c), *(2 * half(x).size <= group(c).size + 1 for x in (True, False)))
"""Neither the stayers nor the seekers of crowd c are more than half of it, rounded up."""


def on_each(*using: Using) -> Using:
    return [at(using, c=place) for place in CORNERS]


_few = at_most("a corner holds some of the robots", (c, t), TRUE, p, [_present], [ALL_ROBOTS])
with Lemma("four groups weigh 4 log n + 4 at most") as BOUNDED:
    shows(POTENTIAL <= 4 * LOG + 4)
    by(SIZES, on_each(_few, _SCALE(a=_present.size)))

with Lemma("a crowd and another group weigh 3 at least") as LIGHT:
    given(POTENTIAL < 3, is_corner(HERE), is_corner(corner(third.node)))
    shows(GATHERED.clause("one crowd", t))
    by(at(members(_present, r, q), c=HERE), at(members(_present, p), c=corner(third.node)))
    by(on_each(_SCALE(a=_present.size)))

_began, _loss = put(_present, t=start), choice(KEEPS_BOTH, 0, 1)
with Lemma("a crowd that loses a half loses weight") as _THINS:
    given(IN_EPOCH, HALVED)
    shows(_weight(_flow.size) + _loss <= _weight(_began.size))
    by(fewer([group(c)], [_began]), fewer([_flow], [group(c)], ENDS(r=p)))
    for _stays in (True, False):
        _left = half(_stays, END)
        by(fewer([_flow], [half(not _stays)], ENDS(r=p), includes(_left, p), when=~_left.anyone))
    by(_LIGHTER(a=_flow.size, b=_began.size))

_outflows = [put(_flow, d=place) for place in CORNERS]
with Lemma("the weight that leaves a corner goes one way") as _LEAVING:
    given(_THINS.given)
    shows(total(_weight(flow.size) for flow in _outflows) + _loss <= _weight(_began.size))
    by([_THINS(d=place) for place in CORNERS], [[sized(x), _SCALE(a=x.size)] for x in _outflows])
    by(KEEP_TOGETHER(r=one.first, q=other.first) for one, other in combinations(_outflows, 2))

_inflows, _ended = [put(_flow, c=place, d=c) for place in CORNERS], put(_present, t=END)
_sizes = [flow.size for flow in _inflows]
with Lemma("the weight that comes to a corner") as _ARRIVING:
    shows(implies(IN_EPOCH, _weight(_ended.size) <= total(map(_weight, _sizes))))
    by(fewer([_ended], _inflows, ENDS(r=p), when=IN_EPOCH))
    by(_LIGHTER(a=_ended.size, b=total(_sizes)), map(sized, _inflows))
    by([_MERGES(a=total(_sizes[:n]), b=_sizes[n]) for n in CORNERS[1:]])

with Lemma("an epoch that is not intact lowers the weight") as FALLS:
    given(IN_EPOCH, ~intact(start), *(put(HALVED, c=place) for place in CORNERS))
    shows(put(POTENTIAL, t=END) < put(POTENTIAL, t=start))
    by(intact, on_each(_LEAVING, _ARRIVING))

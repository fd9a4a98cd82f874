"""A group of m robots weighs 1 + ceil(log2 m). An epoch that is not intact lowers the total."""

from itertools import combinations

from smt_models.proofs.gathering.epoch import END, IN_EPOCH
from smt_models.proofs.gathering.leads import INTACT, half, intact, keeps_both
from smt_models.proofs.gathering.progress import ENDS, GATHERED, KEEP_TOGETHER
from smt_models.proofs.gathering.routes import CORNERS, c, corner, d, start
from smt_models.proofs.gathering.shapes import crowded, group, home
from smt_models.proofs.motion import SIZES
from smt_models.tactics.arithmetic import LOG_DOUBLES, LOG_GROWS, LOG_HALVES, LOG_RANGE
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.rewriting import moved
from smt_models.tactics.sets import at_most, includes, members, sized
from smt_models.trusted.counting import Series, bit_length
from smt_models.trusted.kernel import define
from smt_models.trusted.run import ALL_ROBOTS, LOG, NODES, a, b, k, p, q, r, robots, t
from smt_models.trusted.terms import TRUE, Operand, Term, choice, every, implies, some, total
from smt_models.trusted.theorems import is_active

_weight, _WEIGHT = define("weight", (a,), choice(a > 0, 1 + bit_length(a - 1), 0))
_SCALE = lemma(
    "an empty group weighs nothing, a robot one, a crowd more",
    (a,),
    every(
        choice(a <= 0, _weight(a) == 0, _weight(a) >= choice(a == 1, 1, 2)),
        implies(a <= NODES, _weight(a) <= LOG + 1),
    ),
    [_WEIGHT(a), LOG_RANGE(a - 1), LOG_GROWS(a - 1, NODES - 1), SIZES()],
)
_LIGHTER = lemma(
    "a part of a group is no heavier, and half of a crowd is lighter",
    (a, b),
    every(
        implies(a <= b, _weight(a) <= _weight(b)),
        implies(every(b >= 2, 2 * a <= b + 1), _weight(a) < _weight(b)),
    ),
    [_WEIGHT(a), _WEIGHT(b), LOG_RANGE(b - 1), LOG_GROWS(a - 1, b - 1), LOG_HALVES(a - 1, b - 1)],
)
_MERGES = lemma(
    "merging adds no weight",
    (a, b),
    implies(every(a >= 0, b >= 0), _weight(a + b) <= _weight(a) + _weight(b)),
    _WEIGHT(a + b),
    [[_WEIGHT(n), LOG_RANGE(n - 1), LOG_DOUBLES(a + b - 1, n - 1)] for n in (a, b)],
)


def _present(place: Operand, time: Operand) -> Series:
    return moved(robots(every(is_active(q, t), corner(q, t) == c)), {c: place, t: time})


def _flow(source: Operand, target: Operand) -> Series:
    """The robots that begin the epoch on one corner and end it on the other."""
    moving = every(is_active(q, END), home(q) == c, corner(q, END) == d)
    return moved(robots(moving), {c: source, d: target})


def potential(time: Operand) -> Term:
    return total(_weight(_present(place, time).size) for place in CORNERS)


def halved(place: Operand) -> Term:
    """Neither the stayers nor the seekers of a crowd are more than half of it, rounded up."""
    halves = (2 * half(place, stays).size <= group(place).size + 1 for stays in (True, False))
    return implies(crowded(place), *halves)


_FEW = at_most("a corner holds some of the robots", (c, t), TRUE, q, [_present(c, t)], [ALL_ROBOTS])
BOUNDED = lemma(
    "four groups weigh 4 log n + 4 at most",
    (t,),
    potential(t) <= 4 * LOG + 4,
    [SIZES(), [[_FEW(place, t), _SCALE(_present(place, t).size)] for place in CORNERS]],
)
_places = [corner(robot, t) for robot in (r, p)]
LIGHT = lemma(
    "a crowd and another group weigh 3 at least",
    (t, r, q, p),
    implies(
        every(potential(t) < 3, *(every(place >= 0, place <= 3) for place in _places)),
        GATHERED.clause("one crowd", t),
    ),
    [members(_present(_places[0], t), r, q), members(_present(_places[1], t), p)],
    [_SCALE(_present(place, t).size) for place in CORNERS],
)

_size, _moving = _present(c, start).size, _flow(c, d)
_GROUP = at_most("a group was on its corner", (start, c), TRUE, q, [group(c)], [_present(c, start)])
_FROM = at_most(
    "those who move were in the group",
    (start, c, d),
    IN_EPOCH,
    q,
    [_moving],
    [group(c)],
    ENDS(start, q),
)
_FROM_HALF = [
    at_most(
        f"if no {name} is left, those who move are of the other half",
        (start, c, d),
        every(IN_EPOCH, ~half(c, stays, END).anyone),
        q,
        [_moving],
        [half(c, not stays)],
        [ENDS(start, q), includes(half(c, stays, END), q)],
    )
    for name, stays in (("stayer", True), ("seeker", False))
]
_loss = choice(keeps_both(c), 0, 1)
_THINS = lemma(
    "a crowd that loses a half loses weight",
    (start, c, d),
    implies(every(IN_EPOCH, halved(c)), _weight(_moving.size) + _loss <= _weight(_size)),
    [_GROUP(start, c), _FROM(start, c, d), [fact(start, c, d) for fact in _FROM_HALF]],
    _LIGHTER(_moving.size, _size),
)
_ONE_WAY = lemma(
    "a group goes to one corner",
    (start, c, d, k),
    implies(every(IN_EPOCH, d != k), some(*(_weight(_flow(c, to).size) == 0 for to in (d, k)))),
    KEEP_TOGETHER(start, _flow(c, d).first, _flow(c, k).first),
    [[sized(_flow(c, to)), _SCALE(_flow(c, to).size)] for to in (d, k)],
)
_LEAVING = lemma(
    "the weight that leaves a corner",
    (start, c),
    implies(
        every(IN_EPOCH, halved(c)),
        total(_weight(_flow(c, to).size) for to in CORNERS) + _loss <= _weight(_size),
    ),
    [_THINS(start, c, to) for to in CORNERS],
    [_ONE_WAY(start, c, *pair) for pair in combinations(CORNERS, 2)],
)

_coming = [_flow(source, d) for source in CORNERS]
_sizes = [flow.size for flow in _coming]
_INTO = at_most(
    "all come from some corner",
    (start, d),
    IN_EPOCH,
    q,
    [_present(d, END)],
    _coming,
    ENDS(start, q),
)
_ARRIVING = lemma(
    "the weight that comes to a corner",
    (start, d),
    implies(IN_EPOCH, _weight(_present(d, END).size) <= total(map(_weight, _sizes))),
    [_INTO(start, d), map(sized, _coming), _LIGHTER(_present(d, END).size, total(_sizes))],
    [_MERGES(total(_sizes[:n]), _sizes[n]) for n in CORNERS[1:]],
)
FALLS = lemma(
    "an epoch that is not intact lowers the weight",
    (start,),
    implies(every(IN_EPOCH, *map(halved, CORNERS), ~intact), potential(END) < potential(start)),
    [INTACT(start), [[_LEAVING(start, place), _ARRIVING(start, place)] for place in CORNERS]],
)

"""No team has more than L setbacks: one of s robots with x setbacks has a past of (s - 1) 2^x.

The past of a node is its mates, and the crashed robots of all teams that have merged into its team.
"""

from collections.abc import Callable

from reference.two_waves.roles import Crossing, Resident
from smt_models.proofs.motion import PLACED, SIZES
from smt_models.tactics.arithmetic import LOG_DOUBLES, LOG_HALVES, logs
from smt_models.tactics.instances import Definition, at, before, both, of
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, fewer, given, hypothesis, ranked, shows
from smt_models.tactics.sets import at_most, includes, rises, sized
from smt_models.tactics.states import State, beside, c, d, either, is_at, me, you
from smt_models.tactics.tallies import at_most_one
from smt_models.trusted import run
from smt_models.trusted.counting import bit_length
from smt_models.trusted.kernel import recurse
from smt_models.trusted.run import (
    ALL_ROBOTS,
    LOG,
    MOVES,
    NODES,
    START,
    a,
    b,
    k,
    p,
    q,
    r,
    robots,
    t,
)
from smt_models.trusted.terms import TRUE, Term, choice, every, implies, some, term_of
from smt_models.trusted.values import part

from . import bearings
from .frame import BEGAN, CROSSES, PROBES, SETBACKS, STEP, WIDE
from .teams import ALONE, ALWAYS_APART, AS_ONE, CALM, KNOWN, QUIET, RESIDENTS, RETIRES, TAKEN
from .trials import (
    BEGINS_AFRESH,
    CROSSERS,
    ENDS,
    LEADERS,
    MATES,
    OTHERS,
    PEEKS_ON,
    PROBERS,
    SEES,
    SETS_OUT,
    TRIAL,
    course_on,
    hops,
    joins,
    marks,
    on_node,
)

_halved, _HALVED = recurse(
    "halved", (a, k), k, lambda again: choice(k > 0, again(a, k - 1) // 2, a)
)

with Lemma("halving keeps sums and small gaps", induction=k, on_grid=False) as _ADDS:
    given(a >= 0, b >= 0)
    shows(_halved(a, k) >= 0, _halved(b, k) >= 0)
    shows(_halved(a, k) + _halved(b, k) <= _halved(a + b, k))
    shows(_halved(a + b, k) <= _halved(a, k) + b)
    by([_HALVED(n, k) for n in (a, b, a + b)])

with Lemma("more halvings leave less", induction=k, on_grid=False) as _FALLS:
    shows(implies(every(a >= 0, c <= k), _halved(a, k) <= _halved(a, c)))
    by(_HALVED(a, k), _HALVED(a, c), _ADDS(b=0, k=k - 1))

with Lemma("each halving takes a bit", induction=k, on_grid=False) as _BITS:
    given(a >= 0, k >= 0, _halved(a, k) >= 1)
    shows(k + bit_length(_halved(a, k)) <= bit_length(a))
    by(_HALVED(a, k), LOG_HALVES(_halved(a, k), _halved(a, k - 1)))

# One slot, from round t + 1 to round t + 9.
_last, _end, _starts = t + 8, t + 9, every(WIDE, t >= 0, STEP == 0)
_goes_on = every(me.at(_end).live, me.at(_end).plays(Crossing), joins(me))
_survivors = robots(put(every(_goes_on, me.is_on((c, d))), r=q))
"""Of the team that began the slot on (c, d)."""
_bound_for = [
    Definition("bound for", (c, d, t), axis)
    for axis in either(_survivors.anyone, State(_survivors.first, _end).node, (c, d))
]


def _follow(again: Callable[..., Term]) -> Term:
    x, y = (axis(again(r, t - 9, 0), again(r, t - 9, 1), t - 9) for axis in _bound_for)
    return choice(some(me.next.live, t < 9), choice(k == 0, me.x, me.y), choice(k == 0, x, y))


_trace, _TRACE = recurse("trace", (r, t, k), t, _follow)
"""Coordinate k of a live robot. After its crash, it goes wherever the team on its node goes."""
_traced = _trace(q, t, 0), _trace(q, t, 1)
_counts = some(~you.next.live, you.plays_any(Crossing, Resident))
_in_past = every(run.is_robot(q), is_at(_traced, (a, b)), _counts)
_past, _mates = robots(_in_past), on_node(MATES)
_setbacks = part(course_on(a, b, t), "setbacks")
_weighed = Definition(
    "weighed",
    (a, b, t),
    implies(
        every(bearings.IS_INTERIOR, on_node(CROSSERS).anyone),
        _mates.size - 1 <= _halved(_past.size, _setbacks),
    ),
)

with Lemma("a robot that waits for a slot has made no trial", induction=t) as UNTRIED:
    shows(implies(every(WIDE, t >= 0, me.live, CROSSES, STEP > 0), SETBACKS == 0))
    by(KNOWN, before(KNOWN, MOVES, BEGINS_AFRESH, SETS_OUT, PEEKS_ON))

_arrived, _old = me.at(_end), put(_setbacks, a=me.x, b=me.y)
_new, _hopped, _whole = put(SETBACKS, t=_end), hops(r, _last), put(OTHERS.anyone, t=_last)
_at_end = at(KNOWN, ENDS, MOVES, t=_last)

with Lemma("a course with setbacks has come from a trial") as _TRIED:
    given(_starts, _arrived.live, _arrived.plays(Crossing), _new > 0)
    shows(joins(me))
    by(_at_end, at(BEGINS_AFRESH, UNTRIED, joins, t=_last))

with Lemma("what a slot does to a course") as _CHANGES:
    given(_starts, _goes_on)
    _steps = (_arrived.is_on(beside(me.node, term_of(way))) for way in run.DIRECTIONS)
    shows(choice(_hopped, some(*_steps), _arrived.is_on(me.node)), _old >= 0)
    shows(implies(_hopped, _whole))
    shows(_new == choice(_hopped, choice(_old > 0, _old - 1, 0), _old + choice(_whole, 0, 1)))
    by(_at_end, at(hops, bearings.IN_RANGE(k=part(TRIAL["bearing"], "back"), **TRIAL), t=_last))
    by(at(run.PORTS(TRIAL["a"], TRIAL["b"], part(TRIAL["bearing"], "back")), t=_last))

_dropped = robots(
    every(joins(you), you.is_on((c, d)), you.at(_end).live, you.at(_end).plays(Resident))
)
with Lemma("a team's survivors go on together, but for one that it leaves") as _TOGETHER:
    given(_starts, _goes_on, joins(you), you.is_on(me.node), you.at(_end).live)
    _follows = every(you.at(_end).plays(Crossing), you.at(_end).is_on(_arrived.node))
    shows(choice(you.at(_end).plays(Resident), _hopped, _follows))
    shows(implies(~_whole, marks(me) == marks(you)))
    by(both(_at_end), at(AS_ONE, SEES, t=_last))


with Lemma("a team leaves one robot at most") as _LEAVES_ONE:
    given(_starts)
    shows(_dropped.size <= 1)
    _ranks = at(rises(PROBERS, r, q), rises(PROBERS, 0, r), t=_last)
    by(at_most_one(_dropped, of(p, both(_at_end, _ranks))))

_comes = every(_goes_on, _arrived.next.live, me.is_on((c, d)), _arrived.is_on((a, b)))
_comers, _source = robots(put(_comes, r=q)), on_node(MATES, (c, d))
_flow = robots(every(put(_in_past, t=_end), is_at(_traced, (c, d))))
_earlier, _traces = (
    put(_past, a=c, b=d),
    [_TRACE(p, time, axis) for time in (t, _end) for axis in (0, 1)],
)
_joined = of([r, p], joins), includes(CROSSERS, r)

with Lemma("a team brings its past along") as _BRINGS:
    given(_starts, _comes)
    shows(_comers.size + _dropped.size <= _source.size, _earlier.size <= _flow.size + _dropped.size)
    shows(implies(~_hopped, _dropped.size == 0))
    by(fewer([_comers, _dropped], [_source], _joined))
    _lead = _TOGETHER(q=_survivors.first), includes(_survivors, r), _bound_for
    by(fewer([_earlier], [_flow, _dropped], _traces, _lead, _TOGETHER(q=p), _joined, of(p, KNOWN)))
    by(sized(_dropped), _TOGETHER(q=_dropped.first))

_half = robots(every(_source.has(q), marks(you) == marks(me)))
with Lemma("a setback halves a team") as _HALVES:
    given(_starts, _comes, ~_whole)
    shows(2 * _comers.size <= _source.size + 1)
    _cut = _source.size - _source.size // 2
    _span = choice(marks(me), 0, _cut), choice(marks(me), _cut, _source.size)
    by(ranked(_half, _source, *_span, of(p, marks), sized(_source)), sized(_source))
    by(fewer([_comers], [_half], _TOGETHER(q=p), _joined))

with Lemma("those that come from one node have their past") as _PAID_FOR:
    given(_starts, _weighed(c, d, t), k >= 1)
    given(implies(_comers.anyone, k <= put(_new, r=_comers.first)))
    shows(_comers.size - choice(is_at((a, b), (c, d)), 1, 0) <= _halved(_flow.size, k))
    _n, _x, _then = _flow.size, _new, _earlier.size
    _sums = _ADDS(a=_then, b=_n - _then, k=_x), _ADDS(a=_n, b=_then - _n, k=_x), _ADDS(a=_n, b=0)
    _steps_down = _HALVED(_then, _old), _HALVED(_then, _x), _FALLS(a=_n, c=k, k=_x)
    _known = _CHANGES, _BRINGS, _HALVES, _joined, PLACED, _sums, _steps_down
    by(of(_comers.first, _known), at(_weighed, a=c, b=d), _LEAVES_ONE)
    by(map(sized, (_comers, _flow, _earlier, _dropped)))

_SOURCES = [(a, b), *(beside((a, b), term_of(way)) for way in run.DIRECTIONS)]
_residents = robots(
    every(you.at(_end).next.live, you.at(_end).plays(Resident), you.at(_end).is_on((a, b)))
)
_stayed, _calm = put(_comers, c=a, d=b), every(_starts, put(CALM, t=_end))

with Lemma("a node has one resident, unless its team has stayed") as _ONE_RESIDENT:
    given(_calm)
    shows(_residents.size + choice(_stayed.anyone, 1, 0) <= 1)
    by(at_most_one(_residents, at(ALWAYS_APART, RESIDENTS[ALONE], r=p, t=_end)))
    by(ALWAYS_APART(t=_last))
    _ends = (
        at(RESIDENTS[TAKEN], RETIRES(r=q), both(QUIET["none is"]), t=_last),
        _TOGETHER,
        _CHANGES,
        both(_at_end),
    )
    by(at(_ends, r=_stayed.first, q=_residents.first))

_leaders = put(on_node(LEADERS), t=_end)
with Lemma("a node's past is enough for the team that musters there") as _MUSTERS:
    given(_calm, *(_weighed(node, t) for node in _SOURCES))
    shows(_weighed(a, b, _end))
    _least, _all, _now = put(_setbacks, t=_end), put(_mates, t=_end), put(_past, t=_end)
    _groups, _flows = ([put(x, c=n[0], d=n[1]) for n in _SOURCES] for x in (_comers, _flow))
    _led = at(course_on, t=_end), includes(_leaders, put(on_node(CROSSERS).first, t=_end))
    _came = _led, includes(_leaders, p), of(p, _TRIED, _CHANGES)
    by(at(_weighed, t=_end), _led, _HALVED(_now.size, _least), _ONE_RESIDENT, sized(_stayed))
    by(fewer([_all], [_now], _traces), fewer(_flows, [_now]))
    by(fewer([_all], [*_groups, _residents], _came, when=_least > 0))
    _sum = term_of(0)
    for _node, _group, _part in zip(_SOURCES, _groups, _flows, strict=True):
        by(_PAID_FOR(c=_node[0], d=_node[1], k=_least), includes(_leaders, _group.first))
        by(sized(_part), _ADDS(a=_sum, b=_part.size, k=_least))
        _sum += _part.size
    by(_ADDS(a=_sum, b=_now.size - _sum, k=_least))

with Lemma("every node is weighed in every slot", induction=t) as _ALWAYS:
    given(CALM, STEP == 0)
    shows(_weighed(a, b, t))
    by(_MUSTERS(t=t - 9), [hypothesis(a=x, b=y, t=t - 9) for x, y in _SOURCES])
    by(_weighed, START(on_node(CROSSERS).first))

with Lemma("no team has more than L setbacks") as FEW_SETBACKS:
    given(CALM, me.live, PROBES)
    shows(SETBACKS <= LOG)
    _size, _home = _past.size, {"a": BEGAN.x, "b": BEGAN.y, "t": BEGAN.time}
    _few = at_most("a past is some of the robots", (a, b, t), TRUE, p, [_past], [ALL_ROBOTS])
    _bits = _BITS(a=_size, k=_setbacks), logs(_halved(_size, _setbacks), _size), logs(_size, NODES)
    by(KNOWN, at(_ALWAYS, _weighed, _few, sized(_past), _bits, **_home), SIZES)
    by(at(joins, includes(CROSSERS, r), PLACED, t=BEGAN.time), LOG_DOUBLES(NODES, NODES - 1))

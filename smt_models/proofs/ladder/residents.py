"""A rambler passes one more resident every 31 rounds, and there are fewer than n to pass.

It has passed those that have halted on the stretch behind it, and those that have halted and
crashed on its own node. It has made no more hops than that, so the stretch never laps itself.
"""

from collections.abc import Callable

from reference.parts.ladder import Rambler
from reference.parts.team import Explorer
from smt_models.proofs.ladder.perimeter import (
    ON_PERIMETER,
    REMEMBERS,
    ROUND,
    SAME_SPOT,
    goes_clockwise,
    is_next,
    spot,
)
from smt_models.proofs.ladder.rule import (
    ON_LADDER,
    back_of,
    hosts,
    is_guided,
    is_host,
    is_searching,
    lead,
)
from smt_models.proofs.motion import FROZEN, SIZES
from smt_models.proofs.probing.closures import GUARDED, SEES_MARKER
from smt_models.proofs.probing.search import PROBING
from smt_models.proofs.probing.terms import ends, started, team_of
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.sets import at_most, members, sized
from smt_models.tactics.steps import plays
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import define, recurse
from smt_models.trusted.run import (
    ALL_ROBOTS,
    LONG,
    NODES,
    ROOM,
    SHORT,
    START,
    acts,
    halted,
    is_robot,
    live,
    p,
    q,
    r,
    robots,
    s,
    t,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.values import NONE

_began = started(r, t) - 1


def _count(again: Callable[..., Term]) -> Term:
    earlier = choice(plays(r, t, Explorer), again(r, _began), 0)
    return choice(plays(r, t, Rambler), again(r, t - 1) + 1, earlier)


_hops, _HOPS = recurse("hops", (r, t), t, _count)


def _passed(time: Term) -> Series:
    step = spot(r, time) - spot(q, time)
    gap = choice(goes_clockwise(r, time), step, 0 - step)
    lag = choice(gap < 0, gap + NODES, gap)
    behind = every(lag <= _hops(r, time), some(lag > 0, ~live(q, time + 1)))
    return robots(every(is_robot(q), halted(q, time), behind))


def _only(robot: Term, if_so: Operand) -> Series:
    return robots(every(q == robot, if_so))


def _frozen(time: Term, later: Term) -> Using:
    return [FROZEN(q, time, later), SAME_SPOT(q, time, q, later)]


_sense_kept = goes_clockwise(r, t) == goes_clockwise(r, s)
_stayed = every(spot(r, t) == spot(r, s), _sense_kept, _hops(r, t) == _hops(r, s))
_hopped = every(
    is_next(r, s, t),
    _hops(r, t) == _hops(r, s) + 1,
    _hops(r, t) < NODES,
    some(_hops(r, s) == 0, _sense_kept),
)
_since = every(SHORT == 2, s >= 0, s < t, _hops(r, s) >= 0, some(_stayed, _hopped))
_is_new = every(is_host(p, r, s), some(_hopped, ~live(p, t + 1)))
_MEETS = lemma(
    "a resident that is left behind, or has crashed, is one more",
    (r, s, t, p),
    implies(_since, _passed(s).size + choice(_is_new, 1, 0) <= _passed(t).size),
    at_most(
        "the passed stay passed",
        (r, s, t, p),
        _since,
        q,
        [_passed(s), _only(p, _is_new)],
        [_passed(t)],
        [_frozen(s, t), _frozen(s + 1, t), SAME_SPOT(r, s, q, s + 1)],
        [ON_PERIMETER(robot, time) for robot in (r, q) for time in (s, t)],
    )(r, s, t, p),
    members(_only(p, _is_new), p),
)
_active = every(t >= 0, live(r, t), ~halted(r, t))
_hosted = every(p != r, is_host(p, r, t))
_FEW = lemma(
    "a robot has passed neither itself nor its host",
    (r, t, p),
    implies(_active, _passed(t).size + choice(_hosted, 2, 1) <= NODES),
    at_most(
        "a robot, its host and those passed are different robots",
        (r, t, p),
        _active,
        q,
        [_passed(t), robots(q == r), _only(p, _hosted)],
        [ALL_ROBOTS],
        [FROZEN(q, t, t + 1), SAME_SPOT(r, t, q, t)],
    )(r, t, p),
    [members(robots(q == r), r), members(_only(p, _hosted), p), ROOM()],
)

_on_time, _ON_TIME = define(
    "on_time",
    (lead, r, t),
    every(
        _hops(r, t) >= 0,
        _hops(r, t) <= _passed(t).size,
        implies(back_of(r, t) == NONE, _hops(r, t) == 0),
        t <= lead + 31 * _passed(t).size + choice(is_guided(r, t), 30, 0),
    ),
)
_host, _label = hosts(r, t - 1).first, team_of(r, t, "label")
_ready = every(ON_LADDER, _active, ~is_searching(r, t))
_after_hop = lemma(
    "a hop passes a resident",
    (lead, r, t),
    implies(
        every(_ready, plays(r, t, Rambler)),
        every(acts(r, t - 1), ~is_searching(r, t - 1)),
        implies(_on_time(lead, r, t - 1), _on_time(lead, r, t)),
    ),
    [START(r), FROZEN(r, t - 1, t), ROUND(lead, r, t - 1), _HOPS(r, t), _FEW(r, t - 1, _host)],
    [_ON_TIME(lead, r, t - 1), _ON_TIME(lead, r, t), _MEETS(r, t - 1, t, _host)],
)
_after_probe = lemma(
    "a probe takes 30 rounds, and fails only if its resident crashes",
    (lead, r, t),
    implies(
        every(ON_LADDER, _active, plays(r, t, Explorer)),
        every(acts(r, _began), ~is_searching(r, _began), ~is_guided(r, _began)),
        every(_began < t, t <= _began + 30),
        implies(every(ends(r, t), _on_time(lead, r, _began)), _on_time(lead, r, t)),
    ),
    [PROBING(r, t), ROUND(lead, r, _began), _HOPS(r, t), SAME_SPOT(r, t, r, _began)],
    [SEES_MARKER(r, t), GUARDED(r, t), FROZEN(_label, _began + 1, t)],
    [_ON_TIME(lead, r, _began), _ON_TIME(lead, r, t), _MEETS(r, _began, t, _label)],
)
_always = lemma(
    "a ready robot is on time",
    (lead, r, t),
    implies(_ready, _on_time(lead, r, t)),
    [_after_hop(lead, r, t), _after_probe(lead, r, t)],
    [REMEMBERS(lead, r, t), _HOPS(r, t), _ON_TIME(lead, r, t), sized(_passed(t))],
    measure=t,
    smaller=[(lead, r, t - 1), (lead, r, _began)],
)
SETTLES = lemma(
    "every robot settles within 62l rounds of the last start",
    (lead, r, t),
    implies(every(ON_LADDER, _active), t < lead + 62 * LONG),
    [[_always(lead, r, time), _ON_TIME(lead, r, time), _FEW(r, time, r)] for time in (t, _began)],
    [_after_probe(lead, r, t), SIZES()],
)

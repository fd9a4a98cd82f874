"""A rambler passes one more resident every 31 rounds, and there are fewer than n to pass.

It has passed those that have halted on the stretch behind it, and those that have halted and
crashed on its own node. It has made no more hops than that, so the stretch never laps itself.
"""

from collections.abc import Callable

from reference.parts.ladder import Rambler
from smt_models.proofs.motion import FROZEN, SIZES
from smt_models.proofs.probing.closures import PROBE_BITS, SEES_MARKER, guarded
from smt_models.proofs.probing.contract import ladder_roles, sound
from smt_models.proofs.probing.search import PROBING, ends, marked
from smt_models.proofs.stages import Stage
from smt_models.tactics import script
from smt_models.tactics.arithmetic import log_of_multiple
from smt_models.tactics.instances import Definition, after, at, before, both, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.recipes import recurse
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, fewer, given, hypothesis, shows, within
from smt_models.tactics.sets import includes, members, sized
from smt_models.tactics.states import APART, me, you
from smt_models.tactics.steps import Steps
from smt_models.trusted import run
from smt_models.trusted.bits import integer_bits
from smt_models.trusted.counting import ID_LIMIT, series
from smt_models.trusted.run import LOG, LONG, MOVES, NODES, ROOM, START, p, q, r, robots, s, t
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import two_wide
from smt_models.trusted.values import NONE

from . import perimeter
from .perimeter import CAME_BY, HOSTING, HOSTS, ON_LADDER, ROUND, SAME_SPOT, lead, sense, spot

_began, _then = me.started - 1, me.at(s)


def _count(again: Callable[..., Term]) -> Term:
    return choice(me.plays(Rambler), again(r, t - 1) + 1, choice(me.explores, again(r, _began), 0))


_hops, _HOPS = recurse("hops", (r, t), t, _count)
_gap = choice(sense(me), spot(me) - spot(you), spot(you) - spot(me))
_lag = choice(_gap < 0, _gap + NODES, _gap)
_behind = every(_lag <= _hops(r, t), some(_lag > 0, ~you.next.live))
_passed = robots(every(run.is_robot(q), you.halted, _behind))

_sense_kept, _new_hops = sense(me) == sense(_then), _hops(r, t) - _hops(r, s)
_stayed = every(spot(me) == spot(_then), _sense_kept, _new_hops == 0)
_hopped = every(perimeter.is_next(_then, me), _new_hops == 1, _hops(r, t) < NODES)
with Lemma("a resident that is left behind, or has crashed, is one more") as _MEETS:
    given(run.SHORT == 2, s >= 0, s < t, _hops(r, s) >= 0)
    given(some(_stayed, every(_hopped, some(_hops(r, s) == 0, _sense_kept))))
    _is_new, _earlier = every(put(HOSTING, t=s), some(_hopped, ~you.next.live)), put(_passed, t=s)
    shows(_earlier.size + choice(_is_new, 1, 0) <= _passed.size)
    _stays = [at(FROZEN, SAME_SPOT(q=r), s=since) for since in (s, s + 1)]
    _known = [of(p, _stays), of([r, p], perimeter.ON_PERIMETER, perimeter.ON_PERIMETER(t=s))]
    by(within(_earlier, _passed, q, _known), at(_known, p=q), SAME_SPOT(t=s, s=s + 1))

_active, _hosted = every(t >= 0, me.active), every(q != r, HOSTING)
_itself, _host = robots(q == r), series(p, ID_LIMIT, every(p == q, _hosted))
with Lemma("a robot has passed neither itself nor its host") as _FEW:
    given(_active)
    shows(_passed.size + choice(_hosted, 2, 1) <= NODES)
    by(fewer([_passed, _itself, _host], [run.ALL_ROBOTS], MOVES(p, t), SAME_SPOT(q=p, s=t)))
    by(members(_itself, r), members(_host, q), ROOM)

_counts = _hops(r, t) >= 0, _hops(r, t) <= _passed.size, implies(CAME_BY == NONE, _hops(r, t) == 0)
_due = lead + 31 * _passed.size + choice(perimeter.GUIDED, 30, 0)
_on_time = Definition("on time", (lead, r, t), *_counts, t <= _due)
_ready = every(me.acts, ~perimeter.SEARCHING)

with Lemma("a hop passes a resident") as _AFTER_HOP:
    given(ON_LADDER, _active, me.plays(Rambler))
    shows(put(_ready, t=t - 1), implies(_on_time(lead, me.last), _on_time(lead, me)))
    by(START, _HOPS, _on_time, before(MOVES, ROUND, _on_time))
    by(before(at(_FEW, _MEETS(s=t, t=t + 1), q=HOSTS.first)))

with Lemma("a probe takes 30 rounds, and fails only if its resident crashes") as _AFTER_PROBE:
    given(ON_LADDER, _active, me.explores)
    shows(put(every(_ready, ~perimeter.GUIDED), t=_began), _began < t, t <= _began + 30)
    shows(implies(every(ends(me), _on_time(lead, r, _began)), _on_time(lead, me)))
    by(PROBING, _HOPS, _on_time, at(ROUND, _on_time, t=_began), SAME_SPOT(q=r, s=_began))
    by(SEES_MARKER, guarded, FROZEN(r=me.label, s=_began + 1), _MEETS(s=_began, q=me.label))

with Lemma("a ready robot is on time", induction=t) as _ALWAYS:
    given(ON_LADDER, _active, ~perimeter.SEARCHING)
    shows(_on_time(lead, me))
    by(_AFTER_HOP, _AFTER_PROBE, perimeter.REMEMBERS, _HOPS, _on_time, sized(_passed))
    by(hypothesis(t=t - 1), hypothesis(t=_began))

with Lemma("every robot settles within 62l rounds of the last start") as _SETTLES:
    given(ON_LADDER, _active)
    shows(t < lead + 62 * LONG)
    by([at(_ALWAYS, _on_time, _FEW, q=r, t=time) for time in (t, _began)], _AFTER_PROBE, SIZES)

with Lemma("the round in which a probe began takes few bits") as _START_BITS:
    given(ON_LADDER, lead <= 6 * LONG, t >= 0, me.live, me.explores)
    shows(integer_bits(me.started) <= LOG + 6)
    by(_SETTLES, PROBING, log_of_multiple(6)(me.started, NODES - 1), SIZES)


def ladder_stage(steps: Steps, last: Operand, early: Using) -> Stage:
    """The statements on a grid two wide, if the robots come to the ladder by round `last`.

    `early` shows the memory bound and `STAYS_FRESH` of r, unless it takes a step on the ladder.
    """
    narrow = two_wide(steps.algorithm)
    settled, ready = (steps.asked("_move_on", who) for who in ("is_settled", "is_ready"))
    host, rule = choice(settled.anyone, settled.first, ready.first), [steps.narrow, MOVES, early]
    with Lemma("a ready robot settles, or leaves a resident behind") as climbs:
        given(narrow)
        script.establishes(perimeter.CLIMBS, last)
        by(rule, ends, marked, of(ready.first, steps.narrow), MOVES(host, t))
        by(includes(HOSTS, host), includes(ready, r), sized(ready))
    with Lemma("only the least ready robot settles, and only on a free node") as least:
        given(narrow, me.acts, me.next.halted)
        shows(~settled.anyone, ready.first == r, me.next.is_on(me.node))
        by(rule, members(ready, r))
    with Lemma("the settled are apart", induction=t) as apart:
        shows(implies(every(narrow, t >= 0), APART))
        by(START, before(both(least, MOVES, includes(settled, q))))

    stage, holds = Stage("on the ladder", steps, narrow), [climbs, sound(steps)]
    one_round = holds, ROUND(lead=last)
    explorer = after(at(perimeter.REMEMBERS, _START_BITS, lead=last), PROBE_BITS)
    marker = of([r, p], ladder_roles(steps)), PROBING, SEES_MARKER, guarded
    stage.meets("legal-moves", one_round)
    stage.meets("dispersion", after(apart))
    stage.meets("round-bound", holds, _SETTLES(lead=last))
    stage.meets("memory-bound", one_round, early, explorer, SIZES)
    stage.meets("port-inference", one_round)
    stage.meets("probe-succeeds", one_round, marker)
    return stage

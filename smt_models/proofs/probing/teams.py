"""The members of a team act as one: they search in step, and end together with one result."""

from reference.parts.probe import straight_port
from reference.parts.team import Anchor, Explorer, found_by, members_of, reported, returned
from reference.rule import alike
from smt_models.proofs.motion import NODE
from smt_models.tactics.instances import Definition, at, before, both, of, on
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.sets import includes, same_set
from smt_models.tactics.states import me, you
from smt_models.tactics.steps import code
from smt_models.trusted import run
from smt_models.trusted.run import MOVES, START, degree, direction, is_port, p, q, r, robots, t
from smt_models.trusted.terms import choice, every, implies
from smt_models.trusted.values import NONE, is_a, part

from .closures import ANCHORS, CLOSURES, HOSTED, SOUND, guarded
from .search import AT_HOME, GOES_ON, OBEYS, PROBING, SEARCHES, ends, marked

_anchored, BACK_PORT = me.part(Anchor, "team"), part(me.team("back"), int)
_returned = code.those(code.call(returned, code.here, _anchored, False))
_told = code.term(found_by, code.me, code.here), code.term(reported, code.here, _anchored, False)
_closures = choice(me.explores, *_told)
ahead = Definition("ahead", (r, t), code.term(straight_port, BACK_PORT, _closures))
"""What a probe on an interior node gives when it ends: a port, or None."""
ENDING = every(me.in_probe, ends(me))
FAILS = every(ENDING, ahead(me) == NONE)

_alike = every(~you.halted, you.entry == me.entry, you.memory == me.memory)
_is_mate = choice(me.in_probe, you.is_in(me.team()), _alike)
MATES = robots(every(you.next.live, you.is_on(me.node), _is_mate))
"""Those with whom r would begin a probe: its team's members here, or else all alike."""
FIRST_SIZE = put(MATES.size, t=me.started - 1)
"""How many began the probe that r is in."""

_asked = {~me.in_probe: code.call(alike, code.me)}
_asked |= {me.plays(x): code.call(members_of, me.part(x, "team")) for x in (Explorer, Anchor)}
_name = "the rule counts a robot's mates"
_links = [same_set(_name, (r, t), case, p, MATES, code.those(who)) for case, who in _asked.items()]
IN_CODE = ends, ahead, at(_links, p=r)
"""Ties `ends`, `ahead` and `MATES` to the terms of the rule itself."""
_mated, _theirs = every(MATES.has(q), MATES.has(r)), put(MATES, r=q)
SAME_MATES = same_set("mates have the same mates", (r, q, t), _mated, p, MATES, _theirs)(r, q, t, q)

_teamed = every(OBEYS.holds(), t >= 0, me.live, you.live, me.in_probe, you.is_in(me.team()))
with Lemma("the explorers of a team search in step", induction=t) as _IN_STEP:
    given(_teamed, me.explores, you.explores)
    shows(me.same_as(you))
    by(both(START, before(MOVES, PROBING, GOES_ON, SEARCHES, AT_HOME, marked)))

with Lemma("a team ends its probe as one") as AS_ONE:
    given(_teamed, me.next.live, you.next.live)
    shows(ends(me) == ends(you), implies(ends(me), me.is_on(you.node), ahead(me) == ahead(you)))
    by(both(PROBING, ends, ahead, includes(_returned, q), _IN_STEP(r=q, q=_returned.first)))
    by(_IN_STEP)

with Lemma("no member leaves a probe before the others", induction=t) as NOBODY_LEAVES:
    given(OBEYS.holds(), t >= 0, me.live, you.live, me.in_probe)
    given(you.at(me.started).is_in(me.team()))
    shows(you.is_in(me.team()), you.explores == you.at(me.started).explores)
    by(PROBING, before(both(PROBING, GOES_ON), AT_HOME, MOVES, AS_ONE))

_entered = every(is_a(me.team("back"), int), is_port(*me.home, BACK_PORT))
IS_INSIDE = every(degree(*me.home) == 4, _entered)
_port = part(ahead(me), int)
_opposite = direction(*me.home, _port) == run.opposite(direction(*me.home, BACK_PORT))
IS_STRAIGHT = every(is_a(ahead(me), int), is_port(*me.home, _port), _opposite)

with Lemma("an explorer infers the port straight ahead, or nothing") as _EXPLORER_INFERS:
    given(SOUND, me.acts, me.explores, ends(me), IS_INSIDE)
    shows(choice(FAILS, ~guarded(me), IS_STRAIGHT))
    by(PROBING, CLOSURES, ahead, on(me.home, NODE))

_other_half = every(you.next.live, you.is_in(me.team()), you.explores != me.explores)
with Lemma("a probe fails only if its marker or all its explorers have crashed") as INFERS:
    given(SOUND, me.acts, ENDING, IS_INSIDE)
    shows(choice(FAILS, every(~_other_half, implies(me.explores, ~HOSTED)), IS_STRAIGHT))
    by(ahead, AS_ONE, AS_ONE(q=_returned.first), both(includes(ANCHORS, q)))
    by(of([r, q, _returned.first], PROBING, _EXPLORER_INFERS, guarded))

"""All that the stages need to know of teams: they keep their way, and are on time.

A robot in transit probes, or crosses on an interior node. Each round it follows a `guide`: itself,
or as a slot begins the leader of its node.
"""

from reference.two_waves.crossing import Prober
from reference.two_waves.roles import Central, Crossing, Fill, Resident
from smt_models.proofs.motion import MOVE, SIZES
from smt_models.tactics.instances import Definition, after, at, before, both, of
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, in_case, in_role, shows
from smt_models.tactics.sets import includes, members
from smt_models.tactics.states import Node, State, beside, is_at, me, you
from smt_models.trusted import run
from smt_models.trusted.run import LOG, MOVES, opposite, q, r, t
from smt_models.trusted.terms import Term, choice, every, implies, some
from smt_models.trusted.theorems import statements
from smt_models.trusted.two_waves import CENTRE, FILLING
from smt_models.trusted.values import is_a

from . import trials
from .bearings import IN_RANGE, NEW_BEARING, trials_left
from .frame import (
    BACK,
    BEARING,
    BEGAN,
    COURSE,
    CROSSES,
    ERRAND,
    IN_TRANSIT,
    INSIDE,
    POST,
    PROBES,
    RESIDES,
    SETBACKS,
    STEP,
    STEPS,
    TICKET,
    WIDE,
)
from .setbacks import FEW_SETBACKS, UNTRIED
from .teams import ALWAYS_APART, AS_ONE, CALM, KNOWN, RESIDENTS, TAKEN
from .trials import (
    ARRIVES,
    CHOSEN,
    CROSSERS,
    ENDS,
    LEADER,
    LEADERS,
    MATES,
    MUSTERS,
    ONWARD,
    PEEKS_ON,
    PROBERS,
    SETS_OUT,
    TRIAL,
    hops,
    is_fresh,
    joins,
)

post_x, post_y = (Definition("post", (r, t), axis) for axis in POST)
way = Definition("way", (r, t), opposite(run.direction(*POST, BACK)))
_slot = choice(some(PROBES, STEP == 0), t - STEP, t - STEP + 9)
due = Definition("due", (r, t), _slot + 9 * (trials_left(BEARING) + LOG + 1 - SETBACKS))
"""The team has made its next hop by this round, unless it is down to one robot."""
follows = Definition("follows a guide", (r, t), me.acts, some(IN_TRANSIT, MUSTERS))
guide = Definition("guide", (r, t), choice(MUSTERS, LEADER, r))
GUIDE = State(guide(me), t)
_TERMS = post_x, post_y, way, due


def post_of(state: State) -> Node:
    return post_x(state), post_y(state)


def as_for(state: State, term: Term) -> Term:
    return put(term, r=state.robot, t=state.time)


_bearing = (
    IN_RANGE(a=POST[0], b=POST[1], k=BACK, bearing=BEARING),
    run.PORTS(*POST, BACK),
    trials.TRIAL_PORTS,
)
_post = post_of(me)
with Lemma("a team stands on an interior node, and faces some way") as STANDS:
    given(WIDE, t >= 0, me.live)
    shows(implies(CROSSES, is_at(_post, me.node), me.entry != 0, ~me.halted))
    _inside = run.on_grid(*_post), run.degree(*_post) == 4, way(me) >= 0, way(me) < 4
    shows(implies(IN_TRANSIT, *_inside, ~me.halted), implies(RESIDES, is_at(_post, me.node)))
    _late = t + 62 + 9 * LOG
    shows(
        implies(
            every(CROSSES, INSIDE, is_fresh(COURSE)), way(me) == opposite(me.back), due(me) <= _late
        )
    )
    by(KNOWN, _TERMS, _bearing, NEW_BEARING)

with Lemma("a team is never overdue") as ON_TIME:
    given(CALM, me.live, some(PROBES, CROSSES))
    shows(implies(IN_TRANSIT, t < due(me)), SETBACKS >= 0, SETBACKS <= LOG + 1)
    by(KNOWN, due, _bearing, FEW_SETBACKS, UNTRIED, SIZES)
    by(before(KNOWN, MOVES, FEW_SETBACKS, ENDS, trials.BEGINS_AFRESH, UNTRIED, joins))

with Lemma("a guide is in transit on the same node") as GUIDED:
    given(WIDE, t >= 0)
    _guided = GUIDE.acts, as_for(GUIDE, IN_TRANSIT), is_at(post_of(GUIDE), _post)
    shows(implies(every(me.acts, IN_TRANSIT), follows(me)))
    shows(implies(follows(me), *_guided, some(IN_TRANSIT, every(RESIDES, INSIDE)), me.acts))
    shows(implies(follows(me), choice(PROBES, GUIDE.robot == r, GUIDE.plays(Crossing))))
    by(follows, guide, of([r, LEADER], KNOWN, post_x, post_y), includes(CROSSERS, r))
    by(includes(LEADERS, CROSSERS.first))

_then = me.next
_errand = as_for(GUIDE, ERRAND)
_keeps = as_for(_then, TICKET) == TICKET, way(_then) == way(GUIDE)
STAYS = every(
    every(as_for(_then, IN_TRANSIT), is_at(post_of(_then), _post), *_keeps),
    every(as_for(_then, ERRAND) == _errand, due(_then) <= due(GUIDE)),
)
_crosses_on = every(
    every(_then.plays(Crossing), as_for(_then, ERRAND) == as_for(GUIDE, ONWARD), _keeps[0]),
    implies(_then.degree == 4, _keeps[1], due(_then) <= due(GUIDE) + 36),
)
HOPS = every(
    every(PROBES, _then.is_on(beside(_post, way(me))), _then.back == opposite(way(me))),
    choice(ARRIVES, _then.plays(Central), _crosses_on),
)
IS_LEFT = every(
    _then.plays(Resident), _then.is_on(_post), some(CROSSES, every(PROBES, is_a(ERRAND, Fill)))
)
_moving: Using = [KNOWN, MOVE, follows, guide, _TERMS, after(_TERMS), _bearing]
_in_trial: Using = [at(joins, t=BEGAN.time), [at(x, **TRIAL) for x in trials.ON_COURSE], hops]

with Lemma("a robot in transit stays with its guide, hops, or is left") as CARRIES_ON:
    given(WIDE, follows(me))
    shows(some(STAYS, HOPS, IS_LEFT), ~me.faults, ~_then.halted)
    shows(statements(STEPS.algorithm)["port-inference"])
    by(_moving)
    _joining = SETS_OUT, after(KNOWN), joins, CHOSEN, of(LEADER, KNOWN, _TERMS)
    in_case(
        "joining", joins(me), _joining, includes(CROSSERS, r), includes(LEADERS, CROSSERS.first)
    )
    in_case("peeking", every(PROBES, STEP < 8), PEEKS_ON, after(KNOWN))
    in_case("after a trial", every(PROBES, STEP == 8), ENDS, _in_trial, trials.TRIAL_PORTS)
    for _role in (Crossing, Resident):
        in_role(STEPS(_role), joins, members(MATES, r, CROSSERS.first), when=~joins(me))

_same_team = is_at(_post, post_of(you)), you.plays(Prober) == PROBES
_left = [as_for(state.next, RESIDES) for state in (me, you)]
_alike = every(
    every(is_at(post_of(_then), post_of(you.next)), _then.plays(Prober) == you.next.plays(Prober)),
    every(_then.plays(Crossing) == you.next.plays(Crossing)),
    implies(~as_for(_then, IN_TRANSIT), _then.is_on(you.next.node), _then.entry == you.next.entry),
)
with Lemma("a team goes on as one, unless it fills a column") as IN_STEP:
    given(WIDE, follows(me), follows(you), *_same_team, r != q)
    shows(implies(_left[0], PROBES, is_a(ERRAND, Fill)), implies(~some(*_left), _alike))
    shows(implies(PROBES, as_for(you, ERRAND) == ERRAND, way(me) == way(you)))
    shows(implies(every(~PROBES, some(STEP == 0, RESIDES)), guide(me) == guide(you)))
    by(both(KNOWN, trials.TRIAL_PORTS, follows, guide, post_x, post_y, after(post_x, post_y)))
    in_case("joining", every(~PROBES, STEP == 0), both(joins, SETS_OUT, after(KNOWN)))
    in_case("joining", every(~PROBES, STEP == 0), members(MATES, r, q))
    in_case("waiting", every(~PROBES, STEP > 0), both(STEPS(Crossing), MOVES))
    in_case("peeking", every(PROBES, STEP < 8), both(PEEKS_ON, way))
    _returning = both(ENDS, way, MOVE, after(run.PORTS(*me.node, me.entry)))
    in_case("after a trial", every(PROBES, STEP == 8), _returning, AS_ONE)

with Lemma("a robot that goes on in a fill leaves a lower one behind") as DROPS_LEAST:
    given(WIDE, me.acts, PROBES, is_a(ERRAND, Fill), ~as_for(_then, RESIDES))
    given(~is_at(post_of(_then), _post))
    _least = State(PROBERS.first, t)
    shows(_least.robot < r, _least.acts, _least.plays(Prober), is_at(post_of(_least), _post))
    by(of([r, _least.robot], KNOWN, ENDS, post_x, post_y, MOVES), PEEKS_ON, after(post_x, post_y))
    by(members(PROBERS, r))

CENTRALS = STEPS.asked("anyone", "is_central")
with Lemma("a resident that nobody calls on stays, and halts last") as WAITS:
    given(WIDE, me.acts, RESIDES, INSIDE, ~follows(me))
    given(some(t < CENTRE, ~CENTRALS.anyone, CROSSERS.anyone))
    shows(_then.is_on(me.node), me.lawful, some(_then.plays(Resident), _then.halted))
    shows(_then.halted == every(t + 1 >= FILLING, ~CROSSERS.anyone))
    by(STEPS(Resident), follows, MOVE, SIZES)

with Lemma("a team takes the resident of its node") as TAKES:
    given(CALM, me.live, PROBES, you.live, you.plays(Resident))
    shows(~you.is_on(_post))
    by(ALWAYS_APART, RESIDENTS[TAKEN], post_x, post_y)

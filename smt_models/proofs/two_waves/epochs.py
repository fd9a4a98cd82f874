"""Stage 3, round by round: a crowd splits, its seekers tour, and all move to a crowd they saw."""

from reference.two_waves.centre import Lead, Marching, Seeker, Stayer
from reference.two_waves.peeking import peek_port
from reference.two_waves.roles import Central, Resident
from reference.two_waves.timetable import EPOCH_ROUNDS, TOUR_ROUNDS
from smt_models.proofs.motion import MOVE, SIZES, port_of
from smt_models.tactics import script
from smt_models.tactics.instances import Definition, after, at, before, both, invariant, of
from smt_models.tactics.rewriting import make, put
from smt_models.tactics.script import Lemma, by, given, in_case, in_role, shows
from smt_models.tactics.sets import includes, members
from smt_models.tactics.states import Node, State, beside, either, is_at, me, you
from smt_models.tactics.steps import code
from smt_models.trusted import run
from smt_models.trusted.run import MOVES, a, b, direction, opposite, q, r, s, t
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some, term_of
from smt_models.trusted.two_waves import CENTRE, GATHERING
from smt_models.trusted.values import part

from . import bearings
from .approach import AT_CENTRE, CENTRED
from .bearings import PEEKS, peek
from .frame import INSIDE, RESIDES, STEPS, WIDE, is_central
from .transit import CENTRALS
from .trials import CROSSERS, on_node

tick = Definition("tick", (t,), (t - CENTRE) % EPOCH_ROUNDS)
TICK = tick(t)
"""Of round t + 1 within its epoch."""
with Lemma("the clock of the epochs") as CLOCK:
    shows(TICK >= 0, TICK < EPOCH_ROUNDS)
    shows(tick(t + 1) == choice(TICK == EPOCH_ROUNDS - 1, 0, TICK + 1))
    shows(tick(CENTRE) == 0, tick(GATHERING) == 0)
    by(at(tick, t=time) for time in (t, t + 1, CENTRE, GATHERING))

DURING, OPENED = every(WIDE, t >= CENTRE, t <= GATHERING), me.at(t - TICK)
CROWD = STEPS.asked("count", "_is_in_crowd")
STAYERS, SEEKERS = (STEPS.asked("anyone", who) for who in ("_is_stayer", "_is_seeker"))
splits = Definition("splits", (r, t), me.acts, CENTRALS.anyone, CROWD.size >= 2)
stays = Definition("stays", (r, t), CROWD.below(r) < CROWD.size // 2)
label_on = Definition("crowd's label", (a, b, t), on_node(CROWD).first)

# A seeker from (a, b), after s rounds of its tour.
_first = direction(a, b, s // 8 + 1)
_neighbour, _step = beside((a, b), _first), s % 8
_second = peek(a, b, _first, (_step - 1) // 2)
_spot = either(_step == 0, (a, b), either(_step % 2 == 1, _neighbour, beside(_neighbour, _second)))
SPOT = [Definition("spot", (a, b, s), axis) for axis in _spot]
_HOME = {"a": OPENED.x, "b": OPENED.y}


def spot(home: Node, tick: Operand) -> Node:
    return SPOT[0](home, tick), SPOT[1](home, tick)


def _two_steps(node: Node, first: Term, second: Term) -> tuple[Node, Term]:
    """Where these ports lead, and whether they exist. A port of 0 is no step."""
    middle = either(first == 0, node, beside(node, direction(*node, first)))
    exist = (
        some(port == 0, run.is_port(*at_, port)) for at_, port in ((node, first), (middle, second))
    )
    return either(second == 0, middle, beside(middle, direction(*middle, second))), every(*exist)


def _is_label(robot: Term, node: Node) -> Term:
    """Of the crowd that opened the epoch on this node."""
    began = State(robot, OPENED.time)
    return every(splits(began), began.is_on(node), robot == label_on(node, began.time))


_lead, _way_home, _by = (me.part(Seeker, name) for name in ("lead", "home", "second"))
LEAD = part(_lead, "label")
_target, _exists = _two_steps(OPENED.node, part(_lead, "first"), part(_lead, "second"))
_exit_ok = every(run.is_port(*_neighbour, _by), direction(*_neighbour, _by) == _second)
_far = every(_exit_ok, me.back == opposite(_second))
_tours = Definition(
    "touring",
    (a, b, s, r, t),
    every(
        me.is_on(spot((a, b), s)), me.entry != 0, _way_home >= 0, _way_home <= 4, _by >= 0, _by <= 4
    ),
    implies(_step > 0, choice(_step % 2 == 0, _far, _by == 0)),
    implies(_step > 0, choice(_step == 1, me.entry, _way_home) == put(bearings.UP, way=_first)),
)
_home = choice(_step == 1, me.entry, _way_home)
_exit = choice(
    _step == 0, s // 8 + 1, code.term(peek_port, _step, _step // 2, _home, me.entry, me.degree)
)
_steps_on = Definition(
    "steps on",
    (s, r, t),
    every(me.acts, me.port == _exit, me.next.plays(Seeker), ~me.next.halted),
    me.next.part(Seeker, "home") == choice(_step == 0, 0, _home),
    me.next.part(Seeker, "second") == choice(_step % 2 == 0, 0, _exit),
    implies(me.has_port(me.port), me.lawful),
)
_looks = PEEKS(way=_first, index=choice(_step == 7, 0, (_step - 1) // 2))
_geometry = SPOT, _tours, _looks, run.PORTS(a, b, s // 8 + 1)

with Lemma("a seeker's next step is the tour's") as _TOURS_ON:
    given(bearings.IS_INTERIOR, s >= 0, s < TOUR_ROUNDS, _steps_on(s, me))
    given(choice(s == 0, me.is_on((a, b)), _tours(a, b, s, me)))
    shows(_tours(a, b, s + 1, me.next), me.lawful)
    by(_steps_on, _geometry, at(_geometry, s=s + 1, t=t + 1), MOVE, after(port_of(me.entry)))
    for _n in range(8):
        in_case(f"step {_n}", _step == _n)

with Lemma("a seeker knows the way to where it is") as _KNOWS_WAY:
    given(bearings.IS_INTERIOR, s >= 0, s <= TOUR_ROUNDS, _tours(a, b, s, me))
    _here, _leads_here = _two_steps((a, b), s // 8 + 1, _by)
    shows(me.is_on(spot((a, b), s)))
    shows(choice(_step == 0, me.is_on((a, b)), every(me.is_on(_here), _leads_here)))
    shows(me.entry != 0, _way_home >= 0, _way_home <= 4, _by >= 0, _by <= 4)
    by(_geometry)

_now = {**_HOME, "s": TICK}
ON_TOUR = _KNOWS_WAY(**_now)
_knows = every(_exists, _is_label(LEAD, _target), label_on(OPENED.node, OPENED.time) >= LEAD)
leading = Definition("leading", (r, t), _knows, is_central(_target))
_stayer = every(
    me.plays(Stayer), me.is_on(OPENED.node), _is_label(me.part(Stayer, "label"), me.node)
)
_seeker = every(me.plays(Seeker), _tours(OPENED.node, TICK, me), leading(me))
BOUND_FOR, _can_march = _two_steps(me.node, me.part(Marching, "port"), term_of(0))
_marches = every(me.plays(Marching), _can_march, is_central(BOUND_FOR))
_split = choice(TICK > TOUR_ROUNDS, _marches, choice(stays(OPENED), _stayer, _seeker))
_alone = every(RESIDES, INSIDE, me.is_on(OPENED.node))
_EACH = every(
    ~me.halted,
    choice(
        every(TICK > 0, splits(OPENED)),
        every(_split, is_central(OPENED.node)),
        some(_alone, every(TICK == 0, CENTRED)),
    ),
)
_passed = every(
    every(me.live, you.live, me.plays(Seeker), you.plays(Stayer)),
    every(s >= 0, s < TICK, you.is_on(spot(OPENED.node, s))),
)
EACH, SEEN = "each plays its part", "a seeker has seen the stayers that it passed"
EPOCH = invariant(
    "epochs",
    (t,),
    {EACH: implies(me.live, _EACH), SEEN: implies(_passed, you.part(Stayer, "label") >= LEAD)},
)
_so_far = every(DURING, t < GATHERING, EPOCH.holds(t), me.acts)
_next_is_right = put(_EACH, t=t + 1)


with Lemma("an epoch opens") as OPENS:
    given(_so_far, TICK == 0)
    shows(_next_is_right, me.lawful, implies(splits(me), is_central(me.node)))
    by(of([r, CENTRALS.first, CROSSERS.first], EPOCH[EACH]), MOVE, SIZES, includes(CENTRALS, r))
    by(of([r, CROWD.first], splits), stays, at(label_on, a=me.x, b=me.y))
    by(members(CROWD, r, CENTRALS.first))
    by(of(CROWD.first, EPOCH[EACH]), after(leading), at(_TOURS_ON, _steps_on, **_now), CLOCK)
    in_role(STEPS(Central))
    in_role(STEPS(Resident))

_seen = State(STAYERS.first, t)
_sighted = make(Lead, _seen.part(Stayer, "label"), TICK // 8 + 1, _by)
_better = every(STAYERS.anyone, TICK % 8 > 0, part(_sighted, "label") < LEAD)
_hears = me.next.part(Seeker, "lead") == choice(_better, _sighted, _lead)
with Lemma("the rule of a seeker on tour") as _SEEKING:
    given(WIDE, me.acts, me.plays(Seeker), TICK < TOUR_ROUNDS, me.entry != 0)
    shows(_steps_on(TICK, me), _hears)
    by(STEPS(Seeker), tick, at(_steps_on, s=TICK), MOVE)

with Lemma("a seeker takes its next step") as SEEKS:
    given(_so_far, me.plays(Seeker), TICK < TOUR_ROUNDS)
    shows(_next_is_right, me.lawful, _hears)
    by(of([r, _seen.robot], EPOCH[EACH]), _SEEKING, _TOURS_ON(**_now), ON_TOUR, CLOCK)
    by(leading, after(leading), at(_steps_on, s=TICK))

_scout = State(SEEKERS.first, t)
with Lemma("a crowd sets off for the least label that it saw") as SETS_OFF:
    given(_so_far, TICK == TOUR_ROUNDS, splits(OPENED))
    _goal = put(BOUND_FOR[0], t=t + 1), put(BOUND_FOR[1], t=t + 1)
    _found = State(put(LEAD, r=_scout.robot), OPENED.time)
    shows(_next_is_right, me.lawful, me.is_on(OPENED.node))
    shows(is_at(_goal, either(SEEKERS.anyone, _found.node, me.node)))
    by(of([r, _scout.robot], EPOCH[EACH], ON_TOUR, leading), MOVE, tick, CLOCK)
    in_role(STEPS(Stayer))
    in_role(STEPS(Seeker))

with Lemma("the others wait, or end their march") as RESTS:
    given(_so_far, TICK > 0)
    given(some(~splits(OPENED), TICK > TOUR_ROUNDS, every(TICK < TOUR_ROUNDS, stays(OPENED))))
    shows(_next_is_right, me.lawful, me.next.is_on(either(me.plays(Marching), BOUND_FOR, me.node)))
    shows(implies(me.plays(Stayer), me.next.memory == me.memory))
    by(of([r, CENTRALS.first, CROSSERS.first], EPOCH[EACH]), MOVE, SIZES, tick, CLOCK)
    in_role(STEPS(Stayer))
    in_role(STEPS(Marching))
    in_role(STEPS(Resident))

with Lemma("a seeker sees the stayers that it passes") as _SEES:
    given(DURING, t < GATHERING, EPOCH.holds(t))
    shows(EPOCH.clause(SEEN, t + 1))
    by(both(EPOCH[EACH], OPENS, SEEKS, SETS_OFF, RESTS, MOVES), EPOCH[SEEN], ON_TOUR, leading)
    by(CLOCK)
    by(includes(STAYERS, q), of(_seen.robot, EPOCH[EACH]), at(SPOT, **_HOME), after(leading))

with Lemma("epochs begin and go on") as _goes_on:
    given(DURING, implies(t > CENTRE, EPOCH.holds(t - 1)))
    script.establishes(EPOCH, t)
    by(SIZES, before(CLOCK))
    script.clause(EACH, AT_CENTRE, before(OPENS, SEEKS, SETS_OFF, RESTS, EPOCH[EACH]))
    script.clause(SEEN, before(_SEES))

with Lemma("every epoch is as it should be", induction=t) as IN_EPOCHS:
    shows(implies(DURING, EPOCH.holds(t)))
    by(_goes_on)

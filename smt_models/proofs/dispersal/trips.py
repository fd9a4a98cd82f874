"""One robot's trip: along the side to its column, down it and up again, and home."""

from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.rule import is_settled
from reference.unoriented.column import Homebound, InColumn, Mission, Outbound, Reporter
from smt_models.proofs import walking
from smt_models.proofs.motion import MOVE, port_of
from smt_models.proofs.probing.contract import probing, result, sound
from smt_models.proofs.probing.search import BEGINS, CONTINUES, GOES_ON, ends
from smt_models.proofs.probing.teams import BACK_PORT, ENDING, FAILS, IN_CODE, MATES
from smt_models.proofs.walking import DONE, HOPPING, WALK_BY, WALK_IN, WIDE, course, goal_of
from smt_models.tactics.instances import Definition, after, at, before, on
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import make, put
from smt_models.tactics.script import Lemma, by, given, in_case, in_role, otherwise, proves, shows
from smt_models.tactics.sets import members
from smt_models.tactics.states import Node, either, me
from smt_models.tactics.steps import Steps, code
from smt_models.trusted.run import MOVES, WAYS, direction, is_port, r, s, t
from smt_models.trusted.terms import Term, choice, every, implies, some
from smt_models.trusted.values import part

from . import frame, legs
from .frame import ACROSS, BASE, DEPTH, DOWN, SITE, TRAVELS, UP, down, homeward, lies_at, stride
from .legs import CALM, COLUMN, FILLS, IS_SENT, MISSION_BASE, ORDER, ORDERS, WAITS, leg, then

_walks, _probes, _reports = me.plays(Walker), me.in_probe, me.plays(Reporter)
_outbound, _homebound = me.plays(Walker, Outbound), me.plays(Walker, Homebound)
_inside = ~some(_outbound, _homebound, _reports)
_out, _in = part(me.errand(), Outbound), part(me.errand(), Homebound)
_trip = part(choice(_walks, me.errand(), choice(_probes, me.team("errand"), me.memory)), InColumn)
_on_side = choice(_outbound, part(_out, "mission"), part(_in, "mission"))
_outside = choice(_walks, _on_side, me.part(Reporter, "mission"))
_mission = choice(_inside, part(_trip, "mission"), _outside)
TO_HEAD, TO_BASE = part(_out, "hops_left"), part(_in, "hops_left")
_returns = part(_trip, "returning")

# Within a hop a robot counts as being at its goal, and within a probe at its home.
_node = either(_walks, goal_of(me), either(_probes, me.home, me.node))
_depth, _back = down(_node), choice(_probes, BACK_PORT, me.entry)
_descends = every(_inside, ~_returns)
_clock = choice(_walks, t + 3 - me.rounds, choice(_probes, me.started - 1, t))
_passed = choice(_outbound, 0, choice(_descends, _depth - 1, DEPTH))
_ascends, _hops_back = every(_inside, _returns), 2 * COLUMN + 1 - TO_BASE
_hops = choice(_outbound, COLUMN - TO_HEAD, choice(_homebound, _hops_back, COLUMN + 1))
_straight = choice(_ascends, 2 * DEPTH - _depth, choice(_homebound, 2 * DEPTH, _passed))
_due = s + 3 * _hops + 81 * _straight + choice(some(_outbound, _descends), 0, 1)

passed = Definition("passed", (r, t), _passed)
"""How many nodes of its column a robot has left behind on the way down."""
seen = Definition("seen", (r, t), _passed + choice(every(_descends, _probes), 1, 0))
"""Those, and the one that it is probing."""
counted = Definition("counted", (r, t), part(_mission, "vacancies"))
delay = Definition("delay", (r, s, t), _clock - _due)
"""How far it is behind a timetable in which no probe fails."""

_came = every(is_port(*_node, _back), direction(*_node, _back) == choice(_returns, DOWN, UP))
_in_column = every(
    every(TRAVELS, lies_at(_node, COLUMN, _depth), part(_trip, "homeward") == homeward(COLUMN)),
    _depth >= choice(every(_returns, ~_probes), 0, 1),
    _depth <= DEPTH + choice(some(_returns, _probes), 0, 1),
    choice(_walks, every(course(me) == DOWN, _depth == 1, ~_returns), _came),
)


def _along_side(hops_left: Term, column: Term, way: Term) -> Term:
    return every(hops_left >= 0, hops_left < COLUMN, lies_at(_node, column, 0), course(me) == way)


_true_mission = _mission == make(Mission, MISSION_BASE, COLUMN, FILLS, counted(me))
_ordered = WIDE, frame.is_column(COLUMN), frame.is_true_base(MISSION_BASE), _true_mission
_counts = counted(me) >= 0, counted(me) <= choice(FILLS, 0, seen(me))
_where = [
    every(~me.halted, implies(_walks, walking.hopping(me))),
    implies(_outbound, _along_side(TO_HEAD, COLUMN - TO_HEAD, ACROSS)),
    implies(_homebound, _along_side(TO_BASE, TO_BASE, frame.HOMEWARD)),
    every(implies(_reports, me.is_on(BASE)), implies(_inside, _in_column)),
]
_on_trip = Definition("on trip", (r, s, t), *_ordered, *_counts, *_where)
TRIP_TERMS = passed, seen, counted, delay, _on_trip, HOPPING

DECIDES = some(me.plays(InColumn), every(me.plays(Walker, InColumn), DONE), ENDING)
"""It has come to a node of its column, or has ended a probe there."""
LEAVES, RESIDENTS = every(ENDING, ~FAILS), code.those(is_settled)
DROPS = every(LEAVES, FILLS, ~RESIDENTS.anyone)
"""Its crew leaves a robot on this node."""


def _is_at(depth: Term, node: Node = me.node) -> Term:
    return every(lies_at(node, COLUMN, depth), depth >= 1, depth <= DEPTH)


with Lemma("a robot sets out on its trip") as SENT:
    given(ORDERS.holds(s), WIDE, IS_SENT)
    shows(_on_trip(r, s, s + 1), ~then.faults, then.next.plays(Walker), delay(r, s, s + 1) == 0)
    shows(*(measure(then.next) == 0 for measure in (passed, seen, counted)))
    by(ORDER, at(after(TRIP_TERMS), WALK_BY(k=frame.BASE_PORT), stride(ACROSS), t=s))
    by(WAYS(*BASE, ACROSS))

with Lemma("how far a trip has come") as ON_THE_WAY:
    given(_on_trip(r, s, t))
    shows(~me.halted, frame.is_column(COLUMN), some(TRAVELS, _reports))
    shows(implies(_probes, _is_at(_depth, _node)), passed(me) >= 0, passed(me) <= seen(me))
    shows(seen(me) <= DEPTH, implies(_reports, me.is_on(BASE), passed(me) == DEPTH, _true_mission))
    by(TRIP_TERMS, frame.SHAPE)

_free, _advances = ~RESIDENTS.anyone, every(LEAVES, passed(me) < DEPTH)
_looks, _came_by = seen(me.next) == seen(me) + 1, me.entry
_settles = DECIDES, _free, r == MATES.first, some(MATES.size == 1, DROPS), _is_at(down(me.node))
_delayed = delay(r, s, t + 1) <= delay(r, s, t) + choice(FAILS, 80, 0)
_travels_on = every(
    every(_on_trip(r, s, t + 1), implies(DROPS, r != MATES.first)),
    passed(me.next) == passed(me) + choice(_advances, 1, 0),
    choice(_looks, _is_at(seen(me.next)), seen(me.next) == seen(me)),
    counted(me.next) == counted(me) + choice(every(_looks, ~FILLS, _free), 1, 0),
    implies(put(TRAVELS, t=t + 1), TRAVELS, _delayed),
    implies(me.next.in_probe, choice(DECIDES, BEGINS, _probes)),
    implies(FAILS, BEGINS, some(MATES.size >= 2, ~_free)),
)


@proves("a trip goes on")
def trip_goes_on(steps: Steps) -> None:
    """All that later proofs know of one round of a trip."""
    given(CALM.holds(t), me.acts, _on_trip(r, s, t))
    shows(~me.faults, implies(_advances, _is_at(passed(me) + 1)))
    shows(choice(me.next.halted, every(*_settles, me.next.plays(None), me.port == 0), _travels_on))
    by(TRIP_TERMS, after(TRIP_TERMS), MOVE)
    hop = stride(walking.NEXT_COURSE), port_of(_came_by), walking.WALK_ON(k=_came_by)
    choosing = IN_CODE, members(MATES, r)
    homewards = on(me.node, frame.STRIDE(k=frame.HOMEWARD))
    inward = WALK_IN(k=_came_by), homewards, on(goal_of(me.next), SITE)
    home = WALK_BY(k=homeward(COLUMN)), WAYS(*me.node, frame.HOMEWARD), homewards
    in_role(steps(Walker, Outbound), hop, inward, when=DONE)
    in_role(steps(Walker, InColumn), choosing, frame.SHAPE, on(me.node, SITE), when=DONE)
    in_role(steps(Walker, Homebound), hop, when=DONE)
    in_role(steps(InColumn), choosing, stride(UP), home)
    for role in (Explorer, Anchor):
        straight = probing(steps), result(steps), stride(me.heading(me.port))
        in_role(steps(role, InColumn), choosing, straight, when=ends(me))
    in_case("within a hop", every(_walks, me.rounds < 3), walking.keeps_walking(steps))
    in_case("within a probe", CONTINUES, sound(steps), GOES_ON)
    otherwise(WAITS)


@proves("all who are sent are on their trip", induction=t)
def travelling(steps: Steps) -> None:
    shows(implies(every(leg(s, t), IS_SENT, me.active), _on_trip(r, s, t)))
    by(legs.SO_FAR, SENT, before(trip_goes_on(steps), MOVES))


def on_trip(steps: Steps) -> Using:
    return [travelling(steps), ON_THE_WAY]

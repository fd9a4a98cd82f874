"""A rambler follows the perimeter and never turns back: its probe tells the rail from the rung.

The variable `lead` is the last round in which a robot may still be on its way to the ladder.
"""

from reference.parts.ladder import Rambler
from reference.parts.probe import first_port, rail_port
from reference.parts.team import Explorer, Inference
from smt_models.proofs.motion import MOVE, NODE, PLACED, SIZES, port_of
from smt_models.proofs.probing.closures import CLOSURES, SEES_MARKER, SOUND
from smt_models.proofs.probing.search import FOUND, GOES_ON, PROBING, ends, marked
from smt_models.proofs.walking import along, anticlockwise, place
from smt_models.tactics.instances import Definition, after, at, before, invariant, on
from smt_models.tactics.rewriting import boxed, make, put
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.states import State, either, me, you
from smt_models.tactics.steps import code
from smt_models.trusted import run
from smt_models.trusted.run import MOVES, NODES, SHORT, START, direction, is_port, q, r, s, t
from smt_models.trusted.terms import Term, choice, every, implies, some, variable
from smt_models.trusted.values import NONE, is_a, part

lead = variable("lead")
_fresh = ~me.plays_any(Rambler, Explorer)
"""It has yet to take a step on the ladder, or has settled."""
SEARCHING, GUIDED = every(me.explores, ~ends(me)), every(me.explores, marked(me))
CAME_BY = choice(me.explores, me.team("back"), choice(me.plays(Rambler), boxed(me.entry), NONE))
"""The port by which r came to the node that it is on or probes, or None."""
HOSTING = every(you.next.resident, you.next.is_on(me.node))
"""Robot q is the resident of the node that r leaves in round t + 1."""
HOSTS = run.robots(HOSTING)

# What the ladder's rule does, in terms that do not depend on the algorithm around it.
_rail = choice(GUIDED, code.term(rail_port, CAME_BY, FOUND), NONE)
_quiet, _rambles, _port = me.note == NONE, me.next.plays(Rambler), part(CAME_BY, int)
_inferred = choice(CAME_BY == NONE, _quiet, me.note == boxed(make(Inference, _port, me.port)))
_begins_probe = every(
    every(me.next.explores, me.next.started == t + 1, put(CAME_BY, t=t + 1) == CAME_BY),
    every(is_a(me.next.team("errand"), Rambler), put(HOSTING, q=me.next.label)),
)
_follows_rail = every(_rambles, boxed(me.port) == _rail, _inferred)
_tries = me.port == code.term(first_port, CAME_BY), choice(me.degree == 2, _rambles, _begins_probe)
_goes = choice(_rail != NONE, _follows_rail, every(*_tries, _quiet))
_leaves = every(HOSTS.anyone, _goes, implies(me.has_port(me.port), ~me.faults))
STAYS_FRESH = every(_fresh, put(_fresh, t=t + 1), ~me.next.halted, t < lead, me.lawful)
"""In round t + 1 robot r is still on its way to the ladder."""
_known = every(some(CAME_BY == NONE, is_a(CAME_BY, int)), implies(me.plays(Rambler), me.entry != 0))
_acts = some(STAYS_FRESH, choice(me.next.halted, every(me.next.plays(None), me.lawful), _leaves))
_moves_on = implies(every(me.acts, ~SEARCHING, _known), _acts)
CLIMBS = invariant("the rule is the ladder's", (lead,), {"the ready move on": _moves_on})
ON_LADDER = every(SHORT == 2, lead >= 0, SOUND, CLIMBS.holds(lead))

spot = Definition("spot", (r, t), place(*me.node))
"""The robot's place on the perimeter, counted clockwise."""
sense = Definition("goes clockwise", (r, t), me.heading(_port) == anticlockwise(*me.node))
"""Of a robot that has hopped, and is not searching."""
_post = either(me.explores, me.home, me.node)
_came_along = is_a(CAME_BY, int), is_port(*_post, _port), along(*_post, direction(*_post, _port))
_on_rung = implies(me.explores, run.degree(*_post) == 3, is_a(me.team("errand"), Rambler))
_facing_on = every(some(CAME_BY == NONE, every(*_came_along)), _on_rung)
_faces = Definition("faces", (r, t), _facing_on)


def is_next(earlier: State, later: State) -> Term:
    """Later the robot is one place further along the perimeter."""
    forward = choice(sense(later), spot(later) - spot(earlier), spot(earlier) - spot(later))
    return some(forward == 1, forward == 1 - NODES)


with Lemma("every node is on the perimeter") as ON_PERIMETER:
    shows(implies(every(SHORT == 2, t >= 0), spot(me) >= 0, spot(me) < NODES))
    by(spot, PLACED, SIZES)

with Lemma("a node has one place, and a port one sense") as SAME_SPOT:
    given(you.at(s).is_on(me.node))
    shows(spot(q, s) == spot(me))
    shows(implies(put(CAME_BY, r=q, t=s) == CAME_BY, sense(q, s) == sense(me)))
    by(spot, sense, at(spot, sense, r=q, t=s))

_from, _to = (part(me.note, Inference, field) for field in ("back", "port"))
_straight = me.port == _to, me.has_port(_from), me.heading(_to) == run.opposite(me.heading(_from))
_lawful = every(~me.faults, some(_quiet, every(*_straight)))
_along = every(me.has_port(me.port), along(*me.node, me.heading(me.port)))
_onward = every(_rambles, _along, boxed(me.port) != CAME_BY)
_hops = every(_rambles, is_next(me, me.next), implies(CAME_BY != NONE, sense(me.next) == sense(me)))


def _outcomes(hops: Term) -> Term:
    settles, probes = every(me.next.halted, me.next.plays(None)), every(~GUIDED, me.degree == 3)
    return some(STAYS_FRESH, settles, every(_begins_probe, probes), every(hops, HOSTS.anyone))


with Lemma("a rambler leaves along the perimeter, and probes only if it must") as _CHOOSES:
    given(ON_LADDER, me.acts, ~SEARCHING, _faces(me))
    shows(_lawful, _outcomes(_onward))
    by(CLIMBS["the ready move on"], _faces, PLACED, on(me.node, NODE), PROBING, CLOSURES)
    by(SEES_MARKER)

with Lemma("a hop along the perimeter leads to the next place") as _ARRIVES:
    given(SHORT == 2, me.acts, me.is_on(_post), _faces(me), _onward)
    shows(_hops, _faces(me.next))
    by(spot, sense, _faces, after(spot, sense, _faces), MOVE, SIZES, port_of(_port))
    by(port_of(me.port))

with Lemma("the fresh are early, and the others remember their way", induction=t) as REMEMBERS:
    given(ON_LADDER, t >= 0, me.live)
    shows(_faces(me), _facing_on, implies(every(_fresh, ~me.halted), t <= lead))
    by(START, _faces, PROBING, before(MOVES, GOES_ON, _CHOOSES, _ARRIVES, PROBING))

with Lemma("a round on the ladder") as ROUND:
    given(ON_LADDER, me.acts)
    shows(_lawful)
    shows(choice(SEARCHING, every(me.next.explores, me.next.started <= t), _outcomes(_hops)))
    by(REMEMBERS, _CHOOSES, _ARRIVES, PROBING, GOES_ON)

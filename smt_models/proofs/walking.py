"""A boundary hop takes three rounds, and leads to the next node along the boundary or inward.

`goal_of` and `course` give a walker's goal and its direction in every round of a hop, so no other
proof need look inside one.
"""

from reference.parts.boundary import Hop, begin_hop
from reference.parts.walker import Walker
from smt_models.proofs.motion import MOVE, NODE, PLACED
from smt_models.tactics.instances import Definition, after, on
from smt_models.tactics.rewriting import make
from smt_models.tactics.script import Lemma, by, given, proves, shows
from smt_models.tactics.states import Node, State, beside, either, is_at, me
from smt_models.tactics.steps import Steps, code
from smt_models.trusted import run
from smt_models.trusted.run import EAST, HEIGHT, NORTH, SOUTH, WEST, WIDTH, a, b, k, opposite, r, t
from smt_models.trusted.terms import Operand, Term, abbreviation, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER, two_wide
from smt_models.trusted.values import NONE, is_a, part

WIDE = some(run.SHORT >= 3, every(WIDTH == 2, HEIGHT == 2))


# The boundary as a ring: places count clockwise from the north-west corner.
_west, _south, _east, _north = a == 0, b == HEIGHT - 1, a == WIDTH - 1, b == 0
_homeward = choice(_south, 2 * WIDTH - 2 - a + b, PERIMETER - b)
_right = choice(every(_east, ~_south), SOUTH, choice(every(_south, ~_west), WEST, NORTH))
_left = choice(every(_south, ~_east), EAST, choice(every(_east, ~_north), NORTH, WEST))
place = abbreviation("place", (a, b), choice(_north, a, choice(_east, a + b, _homeward)))
clockwise = abbreviation("clockwise", (a, b), choice(every(_north, ~_east), EAST, _right))
anticlockwise = abbreviation("anticlockwise", (a, b), choice(every(_west, ~_south), SOUTH, _left))
along = abbreviation("along", (a, b, k), some(k == clockwise(a, b), k == anticlockwise(a, b)))


def by_way(way: Term, west: Operand, south: Operand, east: Operand, north: Operand) -> Term:
    return choice(way == WEST, west, choice(way == SOUTH, south, choice(way == EAST, east, north)))


reach = abbreviation("reach", (a, b, k), by_way(k, a, HEIGHT - 1 - b, WIDTH - 1 - a, b))
"""The hops from a node to the side that lies in a direction."""

_fallback, _inward = part(me.hop, "fallback"), part(me.hop, "inward")
_astray, _spare = every(me.rounds == 1, (me.degree == 4) != _inward), part(_fallback, int)
_retries = some(_astray, every(me.rounds == 2, is_a(_fallback, int)))
_from = either(_astray, beside(me.node, me.back), me.node)
_second = run.direction(*_from, _spare)
_goal = either(_retries, beside(_from, _second), me.node)
_short = some(_fallback == NONE, every(is_a(_fallback, int), _spare >= 1, _spare <= 4))
_walks = every(me.plays(Walker), ~me.halted, me.rounds >= 1, me.rounds <= 3, me.entry != 0, _short)
_can_retry = implies(_retries, is_a(_fallback, int), run.is_port(*_from, _spare))
_tidy = implies(me.rounds > 1, ~_inward), implies(me.rounds == 3, _fallback == NONE)

course = Definition("course", (r, t), choice(_retries, _second, opposite(me.back)))
_goal_x, _goal_y = (Definition("goal", (r, t), axis) for axis in _goal)
hopping = Definition("hopping", (r, t), t >= 0, _walks, _can_retry, *_tidy)
_HOP = course, _goal_x, _goal_y, hopping


def goal_of(state: State) -> Node:
    return _goal_x(state), _goal_y(state)


DONE, NEXT_COURSE = me.rounds == 3, course(me.next)
with Lemma("a walker that is done is where it was bound") as HOPPING:
    given(hopping(me))
    shows(_walks, implies(DONE, me.is_on(goal_of(me)), me.back == opposite(course(me))))
    shows(implies(DONE, me.hop == make(Hop, 3, NONE, False)))
    by(_HOP, PLACED)


def _begins(hop: Term, port: Operand) -> Term:
    walker = every(~me.next.halted, me.next.plays(Walker), me.next.hop == hop)
    return every(WIDE, me.acts, walker, me.port == port)


def walks_by(port: Operand) -> Term:
    """In round t + 1 robot r does `walk_by`."""
    return _begins(make(Hop, 1, NONE, False), port)


def walks_on(back: Term | None, inward: bool = False) -> Term:
    """In round t + 1 robot r does `walk_on`."""
    hop, port = code.call(begin_hop, back, inward)
    return _begins(make(Hop, *hop.fields.values()), port)


_bound = is_at(goal_of(me.next), beside(me.node, NEXT_COURSE))
SETS_OFF = every(hopping(me.next), run.leads(*me.node, NEXT_COURSE), _bound)
"""In round t + 1 robot r has begun a hop to the neighbour in its `course`."""
_geometry = after(_HOP), MOVE, on(me.node, NODE)
_on_boundary = every(me.has_port(k), along(*me.node, me.heading(k)), me.degree < 4)

with Lemma("a hop through port k along the boundary") as WALK_BY:
    given(walks_by(k), _on_boundary)
    shows(SETS_OFF, me.heading(k) == NEXT_COURSE)
    by(_geometry)

with Lemma("a hop with no way to avoid") as WALK_ANY_WAY:
    given(walks_on(None), me.degree < 4)
    shows(SETS_OFF, along(*me.node, NEXT_COURSE))
    shows(implies(me.degree == 2, me.heading(1) == NEXT_COURSE))
    by(_geometry)

with Lemma("a hop away from port k") as WALK_ON:
    given(walks_on(k), me.has_port(k), me.degree < 4)
    shows(SETS_OFF, along(*me.node, NEXT_COURSE), me.heading(k) != NEXT_COURSE)
    by(_geometry)

with Lemma("a hop into the interior") as WALK_IN:
    given(walks_on(k, inward=True), _on_boundary, me.degree == 3)
    shows(SETS_OFF, run.degree(*goal_of(me.next)) == 4)
    by(_geometry)

KEEPS_ERRAND = every(me.next.plays(Walker), me.next.errand() == me.errand())
_same_goal = every(course(me) == NEXT_COURSE, is_at(goal_of(me.next), goal_of(me)))
HOPS_ON = every(hopping(me.next), me.next.rounds == me.rounds + 1, _same_goal)


@proves("a hop goes on, to the same goal")
def keeps_walking(steps: Steps) -> None:
    given(~two_wide(steps.algorithm), me.acts, hopping(me), me.rounds < 3)
    shows(HOPS_ON, KEEPS_ERRAND, ~me.next.halted, me.lawful)
    by(_HOP, after(_HOP), MOVE, steps(Walker))

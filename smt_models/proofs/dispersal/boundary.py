"""Two errands along the boundary: measuring a side, and leaving a robot on each node."""

from reference.parts.walker import Walker
from reference.rule import alike
from reference.unoriented.column import Base
from reference.unoriented.dispersal import Filling, Measuring
from smt_models.proofs import walking
from smt_models.proofs.motion import FROZEN, MOVE, port_of
from smt_models.proofs.walking import DONE, HOPPING, NEXT_COURSE, WIDE, along, goal_of, place
from smt_models.tactics import script
from smt_models.tactics.instances import Definition, after, at, before, both, of, on
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import boxed, make, put
from smt_models.tactics.script import Lemma, by, given, in_case, in_role, otherwise, proves, shows
from smt_models.tactics.sets import includes, members, rises
from smt_models.tactics.states import APART, Node, State, beside, me
from smt_models.tactics.steps import Steps, code
from smt_models.trusted import run
from smt_models.trusted.counting import ID_LIMIT
from smt_models.trusted.run import MOVES, a, acts, b, degree, direction, k, on_grid, p, q, r, s, t
from smt_models.trusted.terms import Term, choice, every, implies
from smt_models.trusted.theorems import PERIMETER
from smt_models.trusted.values import part

from . import frame, legs
from .frame import BASE, BASE_PORT, COLUMNS, CROWD, FILLERS, FILLING, HOMEWARD, lies_at, stride
from .legs import AGREE, CALM, FREE, ORDER, ORDERS, SO_FAR, TO_FILL, TO_MEASURE, WAITS, leg, then

# On a rectangle the robots walk one side, and so learn the columns and reach the base.
FRESH_BASE, COUNT = make(Base, BASE_PORT, COLUMNS, 0), part(me.errand(), Measuring, "columns")
_counts = frame.MEASURING, COUNT >= 0, COUNT <= COLUMNS, t == s + 3 * COUNT + me.rounds
_on_side = lies_at(goal_of(me), COLUMNS - COUNT, 0), walking.course(me) == HOMEWARD
MEASURED, _has_base = t > s + 3 * COLUMNS + 3, every(me.memory == boxed(FRESH_BASE), me.is_on(BASE))
_progress = choice(MEASURED, _has_base, every(*_counts, walking.hopping(me), *_on_side))
_measures = Definition("measures", (r, s, t), ~me.halted, _progress)

with Lemma("a robot sets out to measure") as _SETS_OUT:
    given(ORDERS.holds(s), WIDE, then.acts, TO_MEASURE)
    shows(_measures(r, s, s + 1), ~then.faults)
    by(ORDER, at(after(_measures), walking.WALK_BY(k=1), stride(HOMEWARD), t=s))


@proves("a robot goes on measuring")
def _measures_on(steps: Steps) -> None:
    given(WIDE, CALM.holds(t), me.acts, _measures(r, s, t))
    shows(_measures(r, s, t + 1), ~me.faults)
    by(_measures, after(_measures), HOPPING)
    hop = walking.WALK_ON(k=me.entry), MOVE, stride(NEXT_COURSE), port_of(me.entry)
    in_role(steps(Walker, Measuring), hop, when=DONE)
    otherwise(walking.keeps_walking(steps), WAITS)


@proves("the columns are counted rightly", induction=t)
def _measuring(steps: Steps) -> None:
    given(leg(s, t), me.live, then.acts, TO_MEASURE)
    shows(_measures(r, s, t), ~me.last.faults)
    by(SO_FAR, _SETS_OUT, before(_measures_on(steps), _measures))


def measuring(steps: Steps) -> Using:
    return [_measuring(steps), _measures]


_corner = State(CROWD.first, s).node
_turns_right = direction(*_corner, 1) == walking.clockwise(*_corner)
_gone = choice(_turns_right, place(a, b) - place(*_corner), place(*_corner) - place(a, b))
_lap = Definition("lap", (s, a, b), choice(_gone < 0, _gone + PERIMETER, _gone))
"""How far a boundary node is from the corner that gave orders in round s + 1."""
_way = choice(_turns_right, walking.clockwise(a, b), walking.anticlockwise(a, b))
_onward = Definition("onward", (s, a, b), _way)
_next, _on_corner = beside((a, b), k), every(WIDE, on_grid(*_corner), degree(*_corner) == 2)


def _comes_round(node: Node, way: Term) -> Term:
    back = run.opposite(way)
    return every(on_grid(*node), degree(*node) < 4, along(*node, back), back != _onward(s, node))


with Lemma("each hop round the boundary is one node further") as _ROUND:
    given(_on_corner, on_grid(a, b), degree(a, b) < 4, k == _onward(s, a, b))
    shows(along(a, b, k), _comes_round(_next, k))
    shows(implies(_lap(s, a, b) + 1 < PERIMETER, _lap(s, _next) == _lap(s, a, b) + 1))
    by(_lap, _onward, on(_next, _lap, _onward))

with Lemma("the lap begins by port 1") as _FROM_CORNER:
    shows(implies(_on_corner, _lap(s, _corner) == 0, _onward(s, _corner) == direction(*_corner, 1)))
    by(on(_corner, _lap, _onward), run.PORTS(*_corner, 1))

# Each hop leaves one robot behind, so the lap and the group together never outgrow the boundary.
_goal, _here = _lap(s, goal_of(me)), _lap(s, me.node)
_walker = walking.hopping(me), FILLING, _on_corner, _comes_round(goal_of(me), walking.course(me))
_paced = _goal >= 1, t + 3 == s + 3 * _goal + me.rounds, _goal + FILLERS.size <= PERIMETER
_goes_round = Definition("goes round", (r, s, t), *_walker, *_paced)
_has_settled = every(me.plays(None), me.degree < 4, _here >= 1, s + 3 * _here < t)
_state = choice(me.halted, _has_settled, _goes_round(r, s, t))

_first, _group = put(FILLERS, t=s + 1), code.those(code.call(alike, code.me))
_lowest = _first.first
_higher = run.robots(every(acts(q, s), q >= _lowest))
with Lemma("only the higher ranks fill") as _RANKED:
    given(ORDERS.holds(s), _first.anyone)
    shows(_first.size <= CROWD.size - CROWD.below(_lowest))
    _each = includes(_first, p), at(ORDERS[FREE], r=p, q=p), MOVES(p, s)
    by(script.fewer([_first], [_higher], _each))
    _ranks = rises(CROWD, p, _lowest), rises(CROWD, _lowest, p)
    by(script.ranked(_higher, CROWD, CROWD.below(_lowest), CROWD.size, _ranks))
    by(rises(CROWD, 0, _lowest), rises(CROWD, _lowest, ID_LIMIT))

with Lemma("a group sets out round the boundary") as _SETS_OFF:
    given(ORDERS.holds(s), WIDE, then.acts, TO_FILL)
    shows(_goes_round(r, s, s + 1), ~then.next.halted, ~then.faults, _lap(s, then.node) == 0)
    by(of([r, _lowest], ORDER, ORDERS[FREE]), includes(_first, r), _RANKED, includes(CROWD, r))
    by(at(ORDERS[AGREE], q=CROWD.first), _FROM_CORNER)
    by(at(after(_goes_round), walking.WALK_ANY_WAY, on(_corner, _ROUND(k=NEXT_COURSE)), t=s))


@proves("the least robot of a group settles, and the others walk on")
def _hop(steps: Steps) -> None:
    onward = _onward(s, me.node) == NEXT_COURSE
    walks_off = every(put(FILLING, t=t + 1), walking.SETS_OFF, me.next.rounds == 1, onward)
    given(WIDE, me.acts, _goes_round(r, s, t), DONE)
    shows(~me.faults, me.next.halted == (r == _group.first), _group.has(_group.first))
    shows(choice(me.next.halted, every(me.next.plays(None), me.port == 0), walks_off))
    shows(put(every(FILLING, ~put(FILLING, t=t + 1)), r=_group.first))
    by(of([r, _group.first], steps(Walker, Filling)), members(_group, r), _goes_round, HOPPING)
    by(walking.WALK_ON(k=me.entry), MOVE, on(me.node, _onward))


@proves("a group goes on round the boundary")
def _fills_on(steps: Steps) -> None:
    later, lasted = put(FILLERS, t=t + 1), after(SO_FAR)
    given(leg(s, t + 1), s < t, me.acts, _goes_round(r, s, t))
    shows(put(_state, t=t + 1), ~me.faults)
    nobody_joins = of(p, legs.errands(steps), frame.stays_late(steps), WAITS, MOVES)
    by(_goes_round, after(_goes_round), HOPPING)
    by(script.within(later, FILLERS, _group.first, lasted, nobody_joins))
    ranks = rises(later, r, ID_LIMIT), rises(later, 0, r)
    in_case("after a hop", DONE, _hop(steps), on(me.node, _ROUND(k=NEXT_COURSE)), MOVE, ranks)
    otherwise(walking.keeps_walking(steps))


@proves("the boundary has room for those who fill it", induction=t)
def _filling(steps: Steps) -> None:
    given(leg(s, t), me.live, then.acts, TO_FILL)
    shows(_state, implies(me.last.acts, ~me.last.faults))
    by(SO_FAR, _SETS_OFF, before(_fills_on(steps), MOVE))


def filling(steps: Steps) -> Using:
    return [_filling(steps), _goes_round]


@proves("robots settle apart on the boundary")
def boundary_apart(steps: Steps) -> None:
    with Lemma("one robot settles on each node of the lap", induction=t) as on_lap:
        given(leg(s, t), then.acts, TO_FILL, acts(q, s), put(TO_FILL, r=q))
        shows(APART)
        by(SO_FAR, _SETS_OFF, before(both(filling(steps), HOPPING, MOVE, port_of(me.entry))))
        by(before(both(_hop(steps), walking.keeps_walking(steps), on(me.node, _onward))))
    given(leg(s, t), legs.TAKES_BOUNDARY, me.resident)
    shows(me.degree < 4, implies(put(legs.TAKES_BOUNDARY, r=q), APART))
    by(SO_FAR, on_lap, both(ORDER, FROZEN(s=s + 1), _filling(steps), _SETS_OFF, ORDERS[AGREE]))

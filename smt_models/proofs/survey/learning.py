"""Of the memories as they are stored: a robot holds the true sides, or is in a role that uses none.

This is about one robot at a time, and needs nothing of the stages.
"""

from reference.grid import Sides
from reference.parts.informed import Informed
from reference.parts.ladder import Rambler
from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.unoriented.column import InColumn
from reference.unoriented.corners import Crossing, Retracer, Single, Surveying, ToCorner
from reference.unoriented.survey import Scout, TwoWide
from reference.unoriented.unknown_size import sides_for
from smt_models.proofs import walking
from smt_models.proofs.motion import MOVE, NODE, PLACED, port_of
from smt_models.proofs.walking import DONE, HOPPING, WIDE, course, goal_of, hopping, reach
from smt_models.tactics.arithmetic import algebra
from smt_models.tactics.instances import Definition, after, before, on
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import make, substitute
from smt_models.tactics.script import by, given, in_case, in_role, proves, shows
from smt_models.tactics.states import Role, beside, me, name_of
from smt_models.tactics.steps import RoleRule, Steps, code
from smt_models.trusted import run
from smt_models.trusted.counting import times
from smt_models.trusted.run import HEIGHT, KNOWS_SIZE, LONG, SHORT, WIDTH, opposite, r, t
from smt_models.trusted.terms import FALSE, Operand, choice, every, implies, some
from smt_models.trusted.values import is_a, part

from . import looking
from .looking import AWAY, BEGAN, FIRST_SIDE, NODES_SO_FAR, PORT, SCOUTS, SURVEYS

# A scout has the extremes of the neighbours that it has come back from.
_least: Operand = 4
_most: Operand = 2
for _port in (1, 2, 3):
    _seen = _port <= PORT - choice(AWAY, 1, 0)
    _degree = run.degree(*beside(BEGAN.node, BEGAN.heading(_port)))
    _least = choice(every(_seen, _degree < _least), _degree, _least)
    _most = choice(every(_seen, _degree > _most), _degree, _most)
_out = BEGAN.heading(PORT)
_visits = implies(AWAY, me.is_on(beside(BEGAN.node, _out)), me.back == opposite(_out))
_scouting = every(SCOUTS, looking.SCOUTING, _visits, _least == looking.LEAST, _most == looking.MOST)

# A surveyor has counted the nodes behind its goal, and its first side lies across this one.
(_x, _y), _course = goal_of(me), course(me)
_level = some(_course == run.EAST, _course == run.WEST)
_on_side = choice(_level, some(_y == 0, _y == HEIGHT - 1), some(_x == 0, _x == WIDTH - 1))
_surveying = every(
    every(SURVEYS, hopping(me), run.on_grid(_x, _y), _course >= 0, _course <= 3, _on_side),
    every(NODES_SO_FAR >= 2, reach(_x, _y, opposite(_course)) + 1 == NODES_SO_FAR),
    some(FIRST_SIDE == 0, choice(_level, HEIGHT, WIDTH) == FIRST_SIDE),
)

INFORMED = me.plays(Informed)
_walks = me.plays(Walker, ToCorner), SURVEYS
_early = some(me.plays_any(None, Scout, Crossing, Single), *_walks)
_late = every(~_early, implies(me.in_probe, is_a(me.team("errand"), InColumn)))
_knows = me.part(Informed, "sides") == make(Sides, SHORT, LONG)
_informed = every(INFORMED, _knows, substitute(_late, {me.memory: me.part(Informed, "role")}))
_probes = me.plays(Explorer, Crossing), me.plays(Anchor, Crossing)
_wide = some(me.plays_any(Crossing, Retracer), *_probes, _walks[0], _surveying, _informed)
_ladder = some(me.plays_any(TwoWide, Rambler), me.plays(Explorer, Rambler))
_active = some(every(me.plays(None), t == 0), _scouting, choice(WIDE, _wide, _ladder))
_learns = Definition("learns", (r, t), choice(me.halted, me.plays(None), _active))

_supposed = [part(code.term(sides_for, me.memory), side) for side in ("short", "long")]
AS_INFORMED = {KNOWS_SIZE: FALSE, **dict(zip(_supposed, (SHORT, LONG), strict=True))}
_HAS_NODES = algebra("any sides give some nodes", (r, t), implies(~INFORMED, times(*_supposed) > 0))
"""Or else the timetable, though never read, could not be worked out."""


class Stored(Steps):
    """The real rule, about memories as they are stored. Little of it could be cut by role."""

    @property
    def by_role(self) -> bool:
        return False

    def __call__(self, role: Role, errand: type | None = None) -> RoleRule:
        return RoleRule(name_of(role, errand), me.plays(role, errand), _rule(self).fact, [])


@proves("the rule, with the sides that it supposes")
def _rule(steps: Stored) -> None:
    shows(*(fact.statement(r, t) for fact in (steps.whole, _HAS_NODES)))
    by(steps.whole, _HAS_NODES)


@proves("a robot goes on learning")
def _goes_on(steps: Stored) -> None:
    given(~KNOWS_SIZE, me.acts, _learns(me))
    shows(_learns(me.next), implies(SURVEYS, ~me.faults))
    by(_learns, after(_learns), MOVE)
    begins = walking.WALK_BY(k=1), port_of(1)
    in_role(steps(None), port_of(1))
    in_case("away", every(SCOUTS, AWAY), steps(Scout), PLACED(t=0), on(BEGAN.node, NODE))
    in_case("at home", every(SCOUTS, ~AWAY), steps(Scout), begins, port_of(PORT + 1))
    in_role(steps(Walker, Surveying), HOPPING, walking.WALK_ON(k=me.entry), when=DONE)
    in_case("within a hop", every(SURVEYS, ~DONE), HOPPING, walking.keeps_walking(steps))
    in_case("informed", INFORMED, steps.whole)
    in_case("any other", ~some(me.plays(None), SCOUTS, SURVEYS, INFORMED), steps.whole, begins)


@proves("a robot holds the true sides, or uses none", induction=t)
def _has_learned(steps: Stored) -> None:
    shows(implies(every(~KNOWS_SIZE, t >= 0, me.live), _learns(me)))
    by(run.START, _learns, before(_goes_on(steps), _learns, MOVE))


def looks(steps: Stored) -> Using:
    """All that is known of r if it scouts or surveys."""
    return [_has_learned(steps), _learns, _goes_on(steps), HOPPING]


@proves("the roles of a robot that was not told the size")
def learned(steps: Stored) -> None:
    roles = substitute(_active, {_scouting: SCOUTS, _surveying: SURVEYS})
    given(~KNOWS_SIZE, t >= 0, me.live)
    shows(choice(me.halted, me.plays(None), roles), _HAS_NODES.statement(r, t))
    by(_has_learned(steps), _learns, _HAS_NODES)

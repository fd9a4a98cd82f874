"""What the stages suppose of a scout and of a surveyor. `learning` proves it."""

from reference.parts.walker import Walker
from reference.unoriented.corners import Surveying
from reference.unoriented.survey import Scout
from smt_models.proofs.walking import HOPPING
from smt_models.tactics.states import me
from smt_models.tactics.steps import code
from smt_models.trusted.kernel import assume
from smt_models.trusted.run import HEIGHT, KNOWS_SIZE, LONG, SHORT, WIDTH, r, t
from smt_models.trusted.terms import choice, every, implies
from smt_models.trusted.values import part

SCOUTS, SURVEYS, BEGAN = me.plays(Scout), me.plays(Walker, Surveying), me.at(0)
PORT, AWAY, LEAST, MOST = (me.part(Scout, field) for field in ("port", "away", "least", "most"))
NODES_SO_FAR, FIRST_SIDE = (part(me.errand(), Surveying, field) for field in ("nodes", "first"))
HOPS_LEFT = WIDTH + HEIGHT - NODES_SO_FAR - choice(FIRST_SIDE == 0, 1, FIRST_SIDE)
"""Of a surveyor, after the hop that it is on."""

_narrow = code.term(vars(Scout)["finds_two_wide"].fget, me.part(Scout))
_home = me.is_on(BEGAN.node), implies(me.degree == PORT, _narrow == every(SHORT == 2, LONG > 2))
SCOUTING = every(
    every(BEGAN.degree < 4, BEGAN.has_port(PORT), t == 2 * PORT - choice(AWAY, 1, 0)),
    every(*(every(degree >= 2, degree <= 4) for degree in (LEAST, MOST))),
    choice(AWAY, me.entry != 0, every(*_home)),
)
_counts = (every(count >= 0, count <= LONG) for count in (NODES_SO_FAR, FIRST_SIDE))
_is_walker, _lawful = HOPPING.conclusions[0], implies(me.acts, ~me.faults)
_surveying = _is_walker, _lawful, *_counts, NODES_SO_FAR >= 2, HOPS_LEFT >= 0
_looks = implies(SCOUTS, SCOUTING), implies(SURVEYS, *_surveying)
LOOKING = assume(
    "scouts and surveyors are right", (r, t), implies(every(~KNOWS_SIZE, t >= 0, me.live), *_looks)
)

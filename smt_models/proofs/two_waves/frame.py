"""The terms that all parts of this proof share, and the roles that occur on a wide grid."""

from reference.parts.walker import Walker
from reference.two_waves.centre import Marching, Seeker, Stayer
from reference.two_waves.crossing import Prober
from reference.two_waves.roles import Base, Central, Crossing, Resident, Ticket
from reference.two_waves.timetable import SLOT_ROUNDS
from reference.variants import REPAIRED, TWO_WAVES
from smt_models.proofs.motion import all_along
from smt_models.tactics.rewriting import make
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.states import Node, either, me
from smt_models.tactics.steps import Steps
from smt_models.trusted.run import HEIGHT, SHORT, WIDTH, t
from smt_models.trusted.terms import Term, choice, every, implies, some
from smt_models.trusted.values import part

STEPS, WIDE = Steps(TWO_WAVES, REPAIRED), SHORT >= 3
ROLES = Prober, Crossing, Resident, Walker, Base, Central, Stayer, Seeker, Marching
OUTSIDE_TRIALS = [role for role in (None, *ROLES) if role is not Prober]
PROBES, CROSSES, RESIDES = map(me.plays, (Prober, Crossing, Resident))
INSIDE = me.degree == 4
IN_TRANSIT = some(PROBES, every(CROSSES, INSIDE))

STEP = t % SLOT_ROUNDS
"""Of round t + 1 within its slot."""
BEGAN = me.at(t - STEP)
POST = either(PROBES, BEGAN.node, me.node)
"""Where the team of r stands."""

COURSE = choice(PROBES, me.part(Prober, "course"), me.part(Crossing, "course"))
ERRAND, BEARING, SETBACKS = (part(COURSE, name) for name in ("errand", "bearing", "setbacks"))
BACK = choice(part(BEARING, "back") == 0, me.entry, part(BEARING, "back"))
NO_TICKET = make(Ticket, 0, 0)
TICKET = choice(
    PROBES, me.part(Prober, "ticket"), choice(CROSSES, me.part(Crossing, "ticket"), NO_TICKET)
)
"""Of a prober, a crossing robot or a resident."""


def is_central(node: Node) -> Term:
    offsets = 2 * node[0] + 1 - WIDTH, 2 * node[1] + 1 - HEIGHT
    return every(*(every(offset >= -1, offset <= 1) for offset in offsets))


with Lemma("only the settled and the beginners have no role", induction=t) as CAST:
    given(WIDE, t >= 0)
    shows(choice(some(me.halted, t == 0), me.plays(None), implies(me.live, me.plays_any(*ROLES))))
    shows(implies(t == 0, ~me.halted))
    by(all_along(STEPS))

"""Stage 3 is a row of legs. Each begins with round s + 1, in which the corner gives orders to all.

It lasts for as long as those who are on the corner merely wait. What the others do meanwhile
is the same in both algorithms, and depends on nothing but the orders.
"""

from reference.parts.boundary import Hop
from reference.parts.walker import Walker
from reference.unoriented.column import Base, Outbound
from reference.unoriented.dispersal import Filling, Host, Measuring
from smt_models.proofs.motion import MOVE
from smt_models.proofs.walking import WIDE
from smt_models.tactics.instances import Definition, at, before, invariant
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import boxed, make, put
from smt_models.tactics.script import Lemma, by, establishes, given, proves, shows
from smt_models.tactics.sets import includes
from smt_models.tactics.states import APART, me
from smt_models.tactics.steps import Steps
from smt_models.trusted.counting import series
from smt_models.trusted.run import MOVES, a, acts, halted, k, q, r, s, t, together
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER
from smt_models.trusted.values import NONE, part

from . import frame
from .frame import BASE, COLUMNS, CROWD, FILLING, KNOWS_BASE, LATE, TRAVELS, is_true_base, lies_at

then = me.at(s)
"""Robot r as the leg begins."""
IS_SENT = every(then.acts, then.next.plays(Walker, Outbound))
MISSION = part(then.next.errand(), Outbound, "mission")
COLUMN, MISSION_BASE, FILLS = (part(MISSION, field) for field in ("column", "base", "fills"))
CREWMATES = every(IS_SENT, put(IS_SENT, r=q), put(COLUMN, r=q) == COLUMN)
TO_MEASURE, TO_FILL = put(frame.MEASURING, t=s + 1), put(FILLING, t=s + 1)
TO_STAY, NEW_BASE = put(KNOWS_BASE, t=s + 1), put(frame.OWN_BASE, t=s + 1)
TAKES_BOUNDARY = every(then.acts, some(then.next.halted, TO_FILL))


def _walks(errand: Term, fallback: Operand, port: Operand) -> Term:
    walker = boxed(make(Walker, errand, make(Hop, 1, fallback, False)))
    return every(then.next.memory == walker, then.port == port)


# The orders that a robot may get.
AT_FAR_END = every(lies_at(then.node, COLUMNS + 1, 0), then.heading(1) == frame.HOMEWARD)
_sound = frame.is_column(COLUMN), is_true_base(MISSION_BASE), part(MISSION, "vacancies") == 0
_home = then.is_on(BASE)
_errands = some(
    every(_walks(make(Measuring, 0), NONE, 1), AT_FAR_END),
    every(_walks(make(Filling), 2, 1), CROWD.size - CROWD.below(r) < PERIMETER),
    every(_walks(make(Outbound, MISSION, COLUMN - 1), NONE, frame.BASE_PORT), _home, *_sound),
    every(then.next.plays_any(Base, Host), is_true_base(NEW_BASE), _home, then.port == 0),
)
_order = choice(then.next.halted, every(then.next.plays(None), then.port == 0), _errands)
obeys = Definition("obeys orders", (r, s), ~then.faults, then.degree == 2, _order)

_inside = implies(then.resident, then.degree == 4, then.plays(None))
SETTLED_INSIDE = every(WIDE, s >= 0, _inside, put(APART, t=s))
_agree = implies(
    every(then.acts, acts(q, s)),
    implies(~then.next.halted, together(r, q, s)),
    implies(every(then.next.halted, halted(q, s + 1), together(r, q, s)), r == q),
    implies(CREWMATES, put(MISSION, r=q) == MISSION),
)
FREE, OBEY, AGREE = "the boundary is free", "each robot has an order", "the orders agree"
_orders = {FREE: SETTLED_INSIDE, OBEY: implies(then.acts, obeys(then)), AGREE: _agree}
ORDERS = invariant("the corner gives orders", (s,), _orders)
ORDER = ORDERS[OBEY], obeys, MOVE(t=s)

_waits = implies(every(me.acts, KNOWS_BASE), me.next.same_as(me), ~me.faults)
CALM = invariant("the corner is calm", (t,), {"all wait": _waits})
WAITS, _stirs = CALM["all wait"], series(a, t, every(a > s, ~CALM.holds(a)))
leg = Definition("leg", (s, t), ORDERS.holds(s), s < t, ~_stirs.anyone)
"""The leg that began in round s + 1 has lasted through round t."""
end = Definition("end", (s, t), choice(_stirs.anyone, _stirs.first, t))

with Lemma("a leg has lasted through all earlier rounds") as LEG:
    given(leg(s, t))
    shows(ORDERS.holds(s), WIDE, s >= 0, s < t)
    shows(implies(every(s < k, k <= t), leg(s, k), implies(k < t, CALM.holds(k))))
    by(leg, at(leg, t=k), includes(_stirs, k), includes(_stirs, put(_stirs.first, t=k)))
    by(ORDERS[FREE])
SO_FAR = LEG(k=t - 1)

with Lemma("a leg lasts until the corner stirs") as END:
    given(ORDERS.holds(s), s < t)
    shows(leg(s, end(s, t)), s < end(s, t), end(s, t) <= t)
    shows(implies(end(s, t) < t, ~CALM.holds(end(s, t))))
    by(end, at(leg, t=end(s, t)), includes(_stirs, put(_stirs.first, t=end(s, t))))

with Lemma("those who get no errand stay as they are", induction=t) as STAYS:
    shows(implies(every(leg(s, t), TO_STAY), me.same_as(then.next)))
    by(SO_FAR, before(WAITS, MOVE))


@proves("every errand was ordered", induction=t)
def errands(steps: Steps) -> None:
    given(leg(s, t), me.active)
    shows(then.acts, ~then.next.halted, LATE, implies(FILLING, TO_FILL), implies(TRAVELS, IS_SENT))
    by(SO_FAR, ORDER, before(WAITS, frame.stays_late(steps), MOVES))


def lasts(name: str, premise: Term, limit: Term, *using: Using) -> Lemma:
    """A leg lasts through all rounds t that are within a limit.

    `using` shows that r waits in round t + 1, if that is within the limit and r knows the base.
    """
    with Lemma(f"the corner is calm {name}") as calm:
        given(premise, leg(s, t), put(limit, t=t + 1))
        establishes(CALM, t)
        by(using)
    with Lemma(f"the leg lasts {name}") as lasting:
        shows(implies(every(premise, ORDERS.holds(s), s < t, limit), leg(s, t)))
        by(END, calm(t=end(s, t)))
    return lasting

"""Stage 3 is a row of legs. Each begins with a round in which the corner gives orders to all.

It lasts for as long as those who are on the corner merely wait. What the others do meanwhile
is the same in both algorithms, and depends on nothing but the orders.
"""

from collections.abc import Sequence
from functools import cache

from reference.parts.boundary import Hop
from reference.parts.walker import Walker
from reference.unoriented.column import Base, Outbound
from reference.unoriented.dispersal import Filling, Host, Measuring
from smt_models.proofs.dispersal.frame import (
    BASE_PORT,
    COLUMNS,
    HOMEWARD,
    is_column,
    is_home,
    lies_at,
    node_of,
)
from smt_models.proofs.dispersal.roles import (
    base_of,
    crowd,
    fills,
    is_late,
    is_resident,
    knows_base,
    stays_late,
    travels,
)
from smt_models.proofs.motion import MOVE, same_state
from smt_models.proofs.walking import WIDE
from smt_models.tactics.clauses import establish
from smt_models.tactics.lemmas import Invariant, Using, lemma
from smt_models.tactics.rewriting import boxed, make, substitute
from smt_models.tactics.sets import includes
from smt_models.tactics.steps import Steps, plays
from smt_models.trusted.counting import Series, series
from smt_models.trusted.kernel import Fact, define
from smt_models.trusted.run import (
    MOVES,
    a,
    acts,
    degree_at,
    faults,
    halted,
    heading,
    k,
    leaves_by,
    memory,
    q,
    r,
    s,
    t,
    together,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER, is_active
from smt_models.trusted.values import NONE, part


def is_sent(robot: Operand, time: Operand) -> Term:
    return every(acts(robot, time), plays(robot, time + 1, Walker, Outbound))


def mission_of(robot: Operand, time: Operand, *field: str) -> Term:
    """That with which it is sent in round `time + 1`."""
    return part(memory(robot, time + 1), Walker, "errand", Outbound, "mission", *field)


def column_of(robot: Operand, time: Operand) -> Term:
    return mission_of(robot, time, "column")


def is_true_base(base: Term) -> Term:
    return every(part(base, "port") == BASE_PORT, part(base, "columns") == COLUMNS)


def _walks(errand: Term, fallback: Operand, port: Operand) -> Term:
    walker = boxed(make(Walker, errand, make(Hop, 1, fallback, False)))
    return every(memory(r, s + 1) == walker, leaves_by(r, s) == port)


def _sent() -> Term:
    mission, column = mission_of(r, s), column_of(r, s)
    return every(
        _walks(make(Outbound, mission, column - 1), NONE, BASE_PORT),
        is_home(r, s),
        is_column(column),
        is_true_base(part(mission, "base")),
        part(mission, "vacancies") == 0,
    )


# The orders that a robot may get in round s + 1.
_measures = every(
    _walks(make(Measuring, 0), NONE, 1),
    lies_at(node_of(r, s), COLUMNS + 1, 0),
    heading(r, s, 1) == HOMEWARD,
)
_fills = every(_walks(make(Filling), 2, 1), crowd(s).size - crowd(s).below(r) < PERIMETER)
_stays = every(
    some(plays(r, s + 1, Base), plays(r, s + 1, Host)),
    is_true_base(base_of(r, s + 1)),
    is_home(r, s),
    leaves_by(r, s) == 0,
)
_settles = every(plays(r, s + 1, None), leaves_by(r, s) == 0)
obeys_orders, OBEYS_ORDERS = define(
    "obeys orders",
    (r, s),
    every(
        ~faults(r, s),
        degree_at(r, s) == 2,
        choice(halted(r, s + 1), _settles, some(_measures, _fills, _sent(), _stays)),
    ),
)


def are_apart(time: Term) -> Term:
    """Of r and q: no two robots have settled on one node."""
    both = every(is_resident(r, time), is_resident(q, time), together(r, q, time))
    return implies(both, r == q)


SETTLED_INSIDE = every(
    WIDE, s >= 0, implies(is_resident(r, s), degree_at(r, s) == 4, plays(r, s, None)), are_apart(s)
)
_agree = every(is_sent(r, s), is_sent(q, s), column_of(r, s) == column_of(q, s))
ORDERS = Invariant(
    "the corner gives orders",
    (s,),
    {
        "the boundary is free": ((r, q), SETTLED_INSIDE),
        "each robot has an order": ((r,), implies(acts(r, s), obeys_orders(r, s))),
        "the orders agree": (
            (r, q),
            implies(
                every(acts(r, s), acts(q, s)),
                implies(~halted(r, s + 1), together(r, q, s)),
                implies(every(halted(r, s + 1), halted(q, s + 1), together(r, q, s)), r == q),
                implies(_agree, mission_of(r, s) == mission_of(q, s)),
            ),
        ),
    },
)


def order(robot: Operand, time: Operand) -> Using:
    own = ORDERS.use("each robot has an order", time, robot)
    return [own, OBEYS_ORDERS(robot, time), MOVE(robot, time)]


_waits = implies(every(acts(r, t), knows_base(r, t)), same_state(r, t + 1, r, t), ~faults(r, t))
CALM = Invariant("the corner is calm", (t,), {"all wait": ((r,), _waits)})


def _stirs(time: Term) -> Series:
    return series(a, time, every(a > s, ~CALM.holds(a)))


leg, _LEG = define("leg", (s, t), every(ORDERS.holds(s), s < t, ~_stirs(t).anyone))
"""The leg that began in round s + 1 has lasted through round t."""
end, _END = define("end", (s, t), choice(_stirs(t).anyone, _stirs(t).first, t))

LEG = lemma(
    "a leg has lasted through all earlier rounds",
    (s, t, k),
    implies(
        leg(s, t),
        ORDERS.holds(s),
        WIDE,
        s >= 0,
        s < t,
        implies(every(s < k, k <= t), leg(s, k), implies(k < t, CALM.holds(k))),
    ),
    [_LEG(s, t), _LEG(s, k), includes(_stirs(t), k), includes(_stirs(t), _stirs(k).first)],
    ORDERS.use("the boundary is free", s, r, r),
)
END = lemma(
    "a leg lasts until the corner stirs",
    (s, t),
    implies(
        every(ORDERS.holds(s), s < t),
        leg(s, end(s, t)),
        s < end(s, t),
        end(s, t) <= t,
        implies(end(s, t) < t, ~CALM.holds(end(s, t))),
    ),
    [_END(s, t), _LEG(s, end(s, t)), includes(_stirs(t), _stirs(end(s, t)).first)],
)
STAYS = lemma(
    "those who get no errand stay as they are",
    (r, s, t),
    implies(every(leg(s, t), knows_base(r, s + 1)), same_state(r, t, r, s + 1)),
    [LEG(s, t, t - 1), CALM.use("all wait", t - 1, r), MOVE(r, t - 1)],
    measure=t,
    smaller=[(r, s, t - 1)],
)


@cache
def errands(steps: Steps) -> Fact:
    goal = implies(
        every(leg(s, t), is_active(r, t)),
        acts(r, s),
        ~halted(r, s + 1),
        is_late(r, t),
        implies(fills(r, t), fills(r, s + 1)),
        implies(travels(r, t), is_sent(r, s)),
    )
    using = LEG(s, t, t - 1), CALM.use("all wait", t - 1, r), stays_late(steps)(r, t - 1)
    return lemma(
        "every errand was ordered",
        (r, s, t),
        goal,
        using,
        order(r, s),
        MOVES(r, t - 1),
        measure=t,
        smaller=[(r, s, t - 1)],
    )


def lasts(
    name: str, variables: Sequence[Term], given: Term, began: Term, within: Term, *using: Using
) -> Fact:
    """Then for t: a leg lasts through all rounds t that are `within` a limit.

    `using` shows that r waits in round t + 1, if that is within the limit and r knows the base.
    """
    both, goes_on = (*variables, t), every(given, leg(began, t), substitute(within, {t: t + 1}))
    calm = establish(f"the corner is calm {name}", both, goes_on, CALM, (t,), {}, using)
    goal = implies(every(given, ORDERS.holds(began), began < t, within), leg(began, t))
    return lemma(
        f"the leg lasts {name}", both, goal, END(began, t), calm(*variables, end(began, t))
    )

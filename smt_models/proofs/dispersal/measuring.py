"""On a rectangle the robots walk one side, and so learn the columns and reach the base."""

from functools import cache

from reference.parts.walker import Walker
from reference.unoriented.column import Base
from reference.unoriented.dispersal import Measuring
from smt_models.proofs.dispersal.frame import (
    BASE_PORT,
    COLUMNS,
    HOMEWARD,
    goal_of,
    is_home,
    lies_at,
    node_of,
    stride,
)
from smt_models.proofs.dispersal.legs import CALM, LEG, ORDERS, leg, order
from smt_models.proofs.dispersal.roles import is_measuring
from smt_models.proofs.motion import MOVE
from smt_models.proofs.walking import (
    HOPPING,
    WALK_BY,
    WALK_ON,
    WIDE,
    course,
    hopping,
    keeps_walking,
    rounds_of,
)
from smt_models.tactics.lemmas import by_cases, lemma
from smt_models.tactics.rewriting import boxed, make
from smt_models.tactics.steps import Steps
from smt_models.trusted.kernel import Fact, define
from smt_models.trusted.run import PORTS, acts, entry, faults, halted, live, memory, r, s, t
from smt_models.trusted.terms import choice, every, implies
from smt_models.trusted.values import part

FRESH_BASE = boxed(make(Base, BASE_PORT, COLUMNS, 0))
_count = part(memory(r, t), Walker, "errand", Measuring, "columns")
_walks = every(
    hopping(r, t),
    is_measuring(r, t),
    _count >= 0,
    _count <= COLUMNS,
    lies_at(goal_of(r, t), COLUMNS - _count, 0),
    course(r, t) == HOMEWARD,
    t == s + 3 * _count + rounds_of(r, t),
)
_arrived = every(memory(r, t) == FRESH_BASE, is_home(r, t))
measures, MEASURES = define(
    "measures", (r, s, t), every(~halted(r, t), choice(t > s + 3 * COLUMNS + 3, _arrived, _walks))
)

_here = node_of(r, t)
_sets_out = lemma(
    "a robot sets out to measure",
    (r, s),
    implies(
        every(ORDERS.holds(s), WIDE, acts(r, s), is_measuring(r, s + 1)), measures(r, s, s + 1)
    ),
    [order(r, s), MEASURES(r, s, s + 1), WALK_BY(r, s, 1), stride(node_of(r, s), HOMEWARD)],
)


@cache
def measuring(steps: Steps) -> Fact:
    done = every(is_measuring(r, t), rounds_of(r, t) == 3)
    hop = [steps(r, t, Walker, Measuring), WALK_ON(r, t, entry(r, t)), MOVE(r, t)]
    hop += [stride(_here, course(r, t + 1)), PORTS(*_here, entry(r, t))]
    goes_on = by_cases(
        "a robot goes on measuring",
        (r, s, t),
        implies(
            every(WIDE, CALM.holds(t), acts(r, t), measures(r, s, t)),
            measures(r, s, t + 1),
            ~faults(r, t),
        ),
        {"after a hop": (done, hop)},
        [MEASURES(r, s, t), MEASURES(r, s, t + 1), HOPPING(r, t)],
        [keeps_walking(steps)(r, t), CALM.use("all wait", t, r)],
    )
    goal = implies(
        every(leg(s, t), live(r, t), acts(r, s), is_measuring(r, s + 1)),
        measures(r, s, t),
        ~faults(r, t - 1),
    )
    using = LEG(s, t, t - 1), _sets_out(r, s), goes_on(r, s, t - 1), MEASURES(r, s, t - 1)
    return lemma(
        "the columns are counted rightly",
        (r, s, t),
        goal,
        using,
        order(r, s),
        measure=t,
        smaller=[(r, s, t - 1)],
    )

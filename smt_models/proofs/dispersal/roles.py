"""The late roles, those of Stage 3. Nobody plays one before it, or gives them up but to settle."""

from functools import cache

from reference.parts.team import Anchor, Explorer
from reference.parts.walker import Walker
from reference.unoriented.column import Base, Homebound, InColumn, Outbound, Reporter
from reference.unoriented.corners import Crossing, Retracer, ToCorner, Waiting
from reference.unoriented.dispersal import Filling, Host, Measuring
from reference.unoriented.gathering import Marching, Seeking, Stayer
from smt_models.proofs.motion import SIZES
from smt_models.proofs.walking import WIDE
from smt_models.tactics.arithmetic import GROWS, ONE_MORE, UNITS
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.steps import Steps, plays
from smt_models.trusted.counting import Series, times
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import (
    GRID,
    HEIGHT,
    LOG,
    LONG,
    MOVES,
    START,
    WIDTH,
    acts,
    halted,
    live,
    memory,
    q,
    r,
    robots,
    t,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import deadlines
from smt_models.trusted.values import is_a, part


def is_measuring(robot: Operand, time: Operand) -> Term:
    return plays(robot, time, Walker, Measuring)


def fills(robot: Operand, time: Operand) -> Term:
    return plays(robot, time, Walker, Filling)


def knows_base(robot: Operand, time: Operand) -> Term:
    return some(*(plays(robot, time, role) for role in (Base, Host, Reporter)))


def _is_on_errand(robot: Operand, time: Operand, errand: type) -> Term:
    return some(*(plays(robot, time, role, errand) for role in (Explorer, Anchor)))


def travels(robot: Operand, time: Operand) -> Term:
    """It is on the way to its column, in it, or on the way home."""
    walks = (plays(robot, time, Walker, errand) for errand in (Outbound, InColumn, Homebound))
    return some(*walks, plays(robot, time, InColumn), _is_on_errand(robot, time, InColumn))


def is_late(robot: Operand, time: Operand) -> Term:
    return some(*(role(robot, time) for role in (is_measuring, fills, knows_base, travels)))


def _is_early(robot: Operand, time: Operand) -> Term:
    return some(
        *(plays(robot, time, role) for role in (None, Crossing, Retracer, Waiting, Stayer)),
        *(plays(robot, time, Walker, errand) for errand in (ToCorner, Seeking, Marching)),
        _is_on_errand(robot, time, Crossing),
    )


def base_of(robot: Operand, time: Operand) -> Term:
    held = memory(robot, time)
    kept = choice(is_a(held, Host), part(held, Host, "base"), part(held, Reporter, "mission.base"))
    return choice(is_a(held, Base), part(held, Base), kept)


def is_resident(robot: Operand, time: Operand) -> Term:
    return every(live(robot, time), halted(robot, time))


def crowd(time: Operand) -> Series:
    return robots(acts(q, time))


def fillers(time: Operand) -> Series:
    return robots(every(live(q, time), fills(q, time)))


def gathering_end(steps: Steps) -> Term:
    return deadlines(steps.algorithm)[1]


TIMETABLE = lemma(
    "the sums of the timetable",
    (),
    every(
        WIDTH >= 2,
        HEIGHT >= 2,
        LOG >= 2,
        times(18 * LONG, 4 * LOG + 2) == times(18 * LONG, 4 * LOG + 1) + 18 * LONG,
        times(18 * LONG, 4 * LOG + 1) >= 0,
    ),
    [SIZES(), ONE_MORE(18 * LONG, 4 * LOG + 1), GROWS(18 * LONG, 0, 4 * LOG + 1), UNITS(18 * LONG)],
)


@cache
def not_yet(steps: Steps) -> Fact:
    goal = implies(every(WIDE, t >= 0, t <= gathering_end(steps)), _is_early(r, t))
    using = START(r), MOVES(r, t - 1), steps.whole(r, t - 1), TIMETABLE()
    return lemma(
        "nobody begins Stage 3 early", (r, t), goal, using, measure=t, smaller=[(r, t - 1)]
    )


@cache
def stays_late(steps: Steps) -> Fact:
    goal = implies(
        every(WIDE, acts(r, t), is_late(r, t)),
        some(is_late(r, t + 1), every(halted(r, t + 1), plays(r, t + 1, None))),
        implies(
            ~knows_base(r, t), *(implies(role(r, t + 1), role(r, t)) for role in (fills, travels))
        ),
    )
    return lemma("only the corner gives out errands", (r, t), goal, steps.whole(r, t), GRID())

"""The deadlines and lemmas of `unoriented-two-waves`, on grids more than two wide."""

from reference.two_waves.crossing import Prober
from reference.two_waves.roles import Base, Resident
from smt_models.trusted.counting import ID_LIMIT, series
from smt_models.trusted.run import (
    HEIGHT,
    LOG,
    LONG,
    WIDTH,
    degree_at,
    halted,
    live,
    memory,
    p,
    q,
    r,
    t,
    together,
    x,
    y,
)
from smt_models.trusted.terms import Term, every, implies, some
from smt_models.trusted.values import is_a, part

CORNERS = 42 * LONG + 9 * LOG
CENTRE = CORNERS + 20 * LONG + 9 * LOG
GATHERING = CENTRE + 136 * LOG + 68
BASE = GATHERING + 24 * LONG + 9 * LOG
FIRST_WAVE = BASE + 78 * LONG + 18 * LOG
SECOND_WAVE = FIRST_WAVE + 78 * LONG + 18 * LOG
FILLING = SECOND_WAVE + 39 * LONG + 9 * LOG


def is_roaming(robot: Term) -> Term:
    """After round t it is live, and has neither settled nor become a resident."""
    return every(live(robot, t), ~halted(robot, t), ~is_a(memory(robot, t), Resident))


def _company(robot: Term) -> Term:
    return series(p, ID_LIMIT, every(live(p, t), together(p, robot, t))).size


def lemmas() -> dict[str, Term]:
    held, roams = memory(r, t), is_roaming(r)
    middles = (2 * x(r, t) + 1 - WIDTH, 2 * y(r, t) + 1 - HEIGHT)
    central = every(*(every(off >= -1, off <= 1) for off in middles))
    crowds = (every(live(one, t), _company(one) >= 2) for one in (r, q))
    waits = every(degree_at(r, t) == 2, is_a(held, Base))
    probes = every(t >= 0, live(r, t), is_a(held, Prober))
    return {
        "few-setbacks": implies(probes, part(held, Prober, "course.setbacks") <= LOG),
        "reach-corner": implies(every(roams, t == CORNERS), waits),
        "centre": implies(every(roams, t == CENTRE), central),
        "one-crowd": implies(every(t == GATHERING, *crowds), together(r, q, t)),
        "one-corner": implies(every(roams, is_roaming(q), t == BASE), waits, together(r, q, t)),
        "wave-returns": implies(every(roams, some(t == FIRST_WAVE, t == SECOND_WAVE)), waits),
    }

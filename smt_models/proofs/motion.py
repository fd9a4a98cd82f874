"""What holds of every run, whatever the rule: robots stay on the grid and move along its edges."""

from functools import cache

from smt_models.tactics.arithmetic import (
    COMMUTES,
    GROWS,
    LOG_DOUBLES,
    LOG_GROWS,
    LOG_HALVES,
    LOG_RANGE,
    UNITS,
)
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.sets import sized
from smt_models.tactics.steps import Steps, plays
from smt_models.trusted.bits import ID_BITS
from smt_models.trusted.counting import bit_length, times
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import (
    ALL_ROBOTS,
    DIRECTIONS,
    GRID,
    HEIGHT,
    LOG,
    LONG,
    MOVES,
    NODES,
    PORTS,
    ROOM,
    SHORT,
    START,
    WAYS,
    WIDTH,
    a,
    acts,
    b,
    direction,
    east_by,
    entry,
    halted,
    heading,
    is_port,
    leads,
    leaves_by,
    memory,
    on_grid,
    opposite,
    port_towards,
    r,
    s,
    south_by,
    t,
    x,
    y,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some

PORT_NUMBERS = range(1, 5)

NODE = lemma(
    "the ports of a node are its edges",
    (a, b),
    implies(
        on_grid(a, b),
        *(
            implies(
                is_port(a, b, k),
                leads(a, b, direction(a, b, k)),
                port_towards(a, b, direction(a, b, k)) == k,
            )
            for k in PORT_NUMBERS
        ),
        *(
            implies(
                leads(a, b, d),
                is_port(a, b, port_towards(a, b, d)),
                direction(a, b, port_towards(a, b, d)) == d,
            )
            for d in DIRECTIONS
        ),
    ),
    [PORTS(a, b, k) for k in PORT_NUMBERS],
    [WAYS(a, b, d) for d in DIRECTIONS],
)


def ports_at(robot: Operand, time: Operand) -> Using:
    """The whole table of a node's ports. Where one port matters, `PORTS` is much cheaper."""
    return NODE(x(robot, time), y(robot, time))


def is_placed(robot: Operand, time: Operand) -> Term:
    node, came_by = (x(robot, time), y(robot, time)), entry(robot, time)
    back = direction(*node, came_by)
    return every(
        on_grid(*node), some(came_by == 0, every(is_port(*node, came_by), leads(*node, back)))
    )


def same_state(robot: Operand, time: Operand, other: Operand, later: Operand) -> Term:
    return every(
        *(facet(robot, time) == facet(other, later) for facet in (x, y, entry, memory, halted))
    )


SIZES = lemma(
    "sizes and their logarithms",
    (),
    every(
        WIDTH >= 2,
        HEIGHT >= 2,
        times(WIDTH, HEIGHT) == NODES,
        NODES >= 2 * LONG,
        implies(SHORT == 2, NODES == 2 * LONG),
        ALL_ROBOTS.size >= 0,
        ALL_ROBOTS.size <= NODES,
        LOG >= 2,
        ID_BITS <= LOG + 1,
        bit_length(LONG) <= LOG,
    ),
    GRID(),
    ROOM(),
    sized(ALL_ROBOTS),
    COMMUTES(SHORT, LONG),
    UNITS(LONG),
    GROWS(LONG, 2, SHORT),
    LOG_DOUBLES(ALL_ROBOTS.size, NODES - 1),
    LOG_GROWS(LONG, NODES - 1),
    LOG_RANGE(1),
    LOG_HALVES(1, NODES - 1),
)

_moves = every(acts(r, t), is_port(x(r, t), y(r, t), leaves_by(r, t)))
_way = heading(r, t, leaves_by(r, t))
_one_round = lemma(
    "a move follows an edge",
    (r, t),
    implies(
        every(t >= 0, is_placed(r, t)),
        is_placed(r, t + 1),
        implies(
            _moves,
            leads(x(r, t), y(r, t), _way),
            entry(r, t + 1) != 0,
            heading(r, t + 1, entry(r, t + 1)) == opposite(_way),
        ),
    ),
    MOVES(r, t),
    PORTS(x(r, t), y(r, t), leaves_by(r, t)),
    WAYS(x(r, t + 1), y(r, t + 1), opposite(_way)),
)
PLACED = lemma(
    "robots stay on the grid",
    (r, t),
    implies(t >= 0, is_placed(r, t)),
    START(r),
    _one_round(r, t - 1),
    measure=t,
    smaller=[(r, t - 1)],
)
MOVE = lemma(
    "one round of one robot",
    (r, t),
    implies(
        t >= 0,
        WIDTH >= 2,
        HEIGHT >= 2,
        NODES >= 4,
        is_placed(r, t),
        is_placed(r, t + 1),
        implies(~acts(r, t), same_state(r, t + 1, r, t)),
        choice(
            _moves,
            every(
                leads(x(r, t), y(r, t), _way),
                x(r, t + 1) == x(r, t) + east_by(_way),
                y(r, t + 1) == y(r, t) + south_by(_way),
                entry(r, t + 1) != 0,
                heading(r, t + 1, entry(r, t + 1)) == opposite(_way),
            ),
            every(*(facet(r, t + 1) == facet(r, t) for facet in (x, y, entry))),
        ),
    ),
    SIZES(),
    MOVES(r, t),
    PLACED(r, t),
    _one_round(r, t),
)
FROZEN = lemma(
    "a robot that has halted or crashed never changes",
    (r, t, s),
    implies(every(t >= 0, t <= s, ~acts(r, t)), same_state(r, s, r, t)),
    MOVES(r, s - 1),
    measure=s,
    smaller=[(r, t, s - 1)],
)


@cache
def settled_forget(steps: Steps) -> Fact:
    """For r and t: a robot that has halted remembers nothing."""
    goal = implies(every(t >= 0, halted(r, t)), plays(r, t, None))
    return lemma(
        "the settled remember nothing",
        (r, t),
        goal,
        START(r),
        MOVES(r, t - 1),
        steps.whole(r, t - 1),
        measure=t,
        smaller=[(r, t - 1)],
    )

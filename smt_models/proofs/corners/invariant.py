"""Where each robot is during Stage 1, by its role, and how much time it has left."""

from functools import cache

from reference.parts.walker import Walker
from reference.unoriented.corners import Crossing, Retracer, ToCorner, Waiting
from reference.variants import UNORIENTED_FAULTY
from smt_models.proofs import walking
from smt_models.proofs.corners.line import distance, leads_back, line_of, on_line
from smt_models.proofs.motion import same_state
from smt_models.proofs.probing.contract import first_size
from smt_models.proofs.probing.terms import home_of, in_probe, is_member, is_on, started, team_of
from smt_models.tactics.lemmas import Invariant
from smt_models.tactics.rewriting import moved
from smt_models.tactics.steps import plays
from smt_models.trusted.counting import Series, bit_length
from smt_models.trusted.run import (
    HEIGHT,
    LOG,
    LONG,
    WIDTH,
    degree,
    degree_at,
    direction,
    east_by,
    entry,
    halted,
    heading,
    live,
    memory,
    on_grid,
    opposite,
    q,
    r,
    robots,
    south_by,
    t,
    together,
    x,
    y,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some, term_of
from smt_models.trusted.theorems import deadlines
from smt_models.trusted.values import EMPTY, is_a, part

_CREW = robots(every(live(q, t), together(q, r, 0)))


def crew(robot: Operand, time: Operand) -> Series:
    """The live robots that began where this one did."""
    return moved(_CREW, {r: robot, t: time})


def trail_of(robot: Operand, time: Operand) -> tuple[Term, Term, Term]:
    """A robot's trail and the node that it leads back from, if it crosses, probes or retraces."""
    held, line, here = memory(robot, time), line_of(robot), (x(robot, time), y(robot, time))
    options = (
        (part(held, Crossing, "trail"), here[0] - east_by(line), here[1] - south_by(line)),
        (part(held, Retracer, "trail"), *here),
        (part(team_of(robot, time, "errand"), Crossing, "trail"), *home_of(robot, time)),
    )
    ports, east, south = (
        choice(plays(robot, time, Crossing), one, choice(plays(robot, time, Retracer), two, three))
        for one, two, three in zip(*options, strict=True)
    )
    return ports, east, south


def is_teamed(robot: Operand, time: Operand) -> Term:
    return some(plays(robot, time, Crossing), in_probe(robot, time))


def _walks(limit: Term) -> Term:
    goal, way = (walking.bound_x(r, t), walking.bound_y(r, t)), walking.course(r, t)
    to_go = choice(
        way < 2,
        choice(way == 0, goal[0], HEIGHT - 1 - goal[1]),
        choice(way == 2, WIDTH - 1 - goal[0], goal[1]),
    )
    return every(
        walking.hopping(r, t),
        plays(r, t, Walker, ToCorner),
        on_grid(*goal),
        degree(*goal) < 4,
        walking.along(*goal, opposite(way)),
        way >= 0,
        way <= 3,
        t + 3 * (to_go + 1) - walking.rounds_of(r, t) < limit,
    )


@cache
def invariant(algorithm: str) -> Invariant:
    faulty, deadline = algorithm == UNORIENTED_FAULTY, deadlines(algorithm)[0]
    ports, *node = trail_of(r, t)
    hops = distance(r, *node)

    def has_time(time: Term, allowed: Term) -> Term:
        """A failed probe halves a crew, so it has time for as many as halvings are behind it."""
        return time <= allowed + (80 * (LOG - bit_length(crew(r, time).size - 1)) if faulty else 0)

    on_its_way = every(
        degree_at(r, 0) == 4,
        on_grid(*node),
        on_line(r, *node),
        degree(*node) == 4,
        leads_back(ports, r, (node[0], node[1])) if faulty else ports == EMPTY,
    )
    back = part(team_of(r, t, "back"), int)
    active = {
        None: t == 0,
        Crossing: every(
            on_its_way,
            entry(r, t) != 0,
            heading(r, t, entry(r, t)) == opposite(line_of(r)),
            has_time(t, 81 * hops + 1),
        ),
        Retracer: every(on_its_way, t + hops < deadline, term_of(faulty)),
        Walker: _walks(choice(degree_at(r, 0) < 4, 3 * LONG, deadline)),
        Waiting: degree_at(r, t) == 2,
    }
    probing = every(
        in_probe(r, t),
        on_its_way,
        hops >= 1,
        is_a(team_of(r, t, "errand"), Crossing),
        direction(*node, back) == opposite(line_of(r)),
        has_time(started(r, t), 81 * hops - 79),
        first_size(r, t) == crew(r, started(r, t)).size if faulty else True,
    )
    placed = choice(
        halted(r, t),
        every(is_on(r, t, (x(r, 0), y(r, 0))), degree_at(r, 0) == 4, plays(r, t, None)),
        some(probing, *(every(plays(r, t, role), where) for role, where in active.items())),
    )
    return Invariant(
        "Stage 1",
        (t,),
        {
            "each robot is on its way": ((r,), implies(live(r, t), placed)),
            "a crew stays together to its last robot": (
                (r, q),
                implies(
                    every(live(r, t), live(q, t), together(r, q, 0)),
                    implies(plays(r, t, Crossing), same_state(r, t, q, t)),
                    implies(in_probe(r, t), is_member(q, t, team_of(r, t))),
                    implies(some(halted(r, t), plays(r, t, Retracer)), r == q),
                    implies(is_teamed(r, t), crew(r, 1).size >= 2),
                ),
            ),
        },
    )

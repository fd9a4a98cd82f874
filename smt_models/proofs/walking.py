"""A boundary hop takes three rounds, and leads to the next node along the boundary or inward.

`bound_x`, `bound_y` and `course` give a walker's goal and its direction in every round of a hop,
so no other proof need look inside one. The grid is at least 3 wide, or 2x2.
"""

from functools import cache

from reference.parts.boundary import Hop, begin_hop
from reference.parts.walker import Walker
from smt_models.proofs.motion import MOVE, PLACED, ports_at
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.rewriting import make
from smt_models.tactics.steps import Asking, Steps, errand_of, plays
from smt_models.trusted.kernel import Fact, define
from smt_models.trusted.run import (
    EAST,
    HEIGHT,
    NORTH,
    SHORT,
    SOUTH,
    WEST,
    WIDTH,
    a,
    acts,
    b,
    degree,
    degree_at,
    direction,
    east_by,
    entry,
    faults,
    halted,
    heading,
    is_port,
    k,
    leads,
    leaves_by,
    memory,
    note,
    opposite,
    r,
    south_by,
    t,
    x,
    y,
)
from smt_models.trusted.terms import (
    Operand,
    Term,
    abbreviation,
    choice,
    every,
    implies,
    some,
)
from smt_models.trusted.theorems import PERIMETER
from smt_models.trusted.values import NONE, is_a, part

WIDE = some(SHORT >= 3, every(WIDTH == 2, HEIGHT == 2))

# The boundary as a ring: places count clockwise from the north-west corner.
place = abbreviation(
    "place",
    (a, b),
    choice(
        b == 0,
        a,
        choice(
            a == WIDTH - 1, a + b, choice(b == HEIGHT - 1, 2 * WIDTH - 2 - a + b, PERIMETER - b)
        ),
    ),
)
clockwise = abbreviation(
    "clockwise",
    (a, b),
    choice(
        every(b == 0, a < WIDTH - 1),
        EAST,
        choice(
            every(a == WIDTH - 1, b < HEIGHT - 1),
            SOUTH,
            choice(every(b == HEIGHT - 1, a > 0), WEST, NORTH),
        ),
    ),
)
anticlockwise = abbreviation(
    "anticlockwise",
    (a, b),
    choice(
        every(a == 0, b < HEIGHT - 1),
        SOUTH,
        choice(
            every(b == HEIGHT - 1, a < WIDTH - 1),
            EAST,
            choice(every(a == WIDTH - 1, b > 0), NORTH, WEST),
        ),
    ),
)
along = abbreviation("along", (a, b, k), some(k == clockwise(a, b), k == anticlockwise(a, b)))


def hop_of(robot: Operand, time: Operand) -> Term:
    return part(memory(robot, time), Walker, "hop")


def rounds_of(robot: Operand, time: Operand) -> Term:
    """How many of its hop's rounds are over: 1, 2, or 3 once it is done."""
    return part(hop_of(robot, time), "rounds")


_rounds, _fallback = rounds_of(r, t), part(hop_of(r, t), "fallback")
_inward, _back = part(hop_of(r, t), "inward"), heading(r, t, entry(r, t))
_astray = every(_rounds == 1, (degree_at(r, t) == 4) != _inward)
_retries = some(_astray, every(_rounds == 2, is_a(_fallback, int)))
_from = x(r, t) + choice(_astray, east_by(_back), 0), y(r, t) + choice(_astray, south_by(_back), 0)
_second = direction(*_from, part(_fallback, int))

course, _COURSE = define("course", (r, t), choice(_retries, _second, opposite(_back)))
bound_x, _BOUND_X = define(
    "bound_x", (r, t), choice(_retries, _from[0] + east_by(_second), x(r, t))
)
bound_y, _BOUND_Y = define(
    "bound_y", (r, t), choice(_retries, _from[1] + south_by(_second), y(r, t))
)
hopping, _HOPPING = define(
    "hopping",
    (r, t),
    every(
        plays(r, t, Walker),
        ~halted(r, t),
        t >= 0,
        _rounds >= 1,
        _rounds <= 3,
        entry(r, t) != 0,
        some(
            _fallback == NONE,
            every(is_a(_fallback, int), part(_fallback, int) >= 1, part(_fallback, int) <= 4),
        ),
        implies(_retries, is_a(_fallback, int), is_port(*_from, part(_fallback, int))),
        implies(_rounds > 1, ~_inward),
        implies(_rounds == 3, _fallback == NONE),
    ),
)


def _unfolded(robot: Operand, time: Operand) -> Using:
    return [fact(robot, time) for fact in (_COURSE, _BOUND_X, _BOUND_Y, _HOPPING)]


HOPPING = lemma(
    "a walker that is done is where it was bound",
    (r, t),
    implies(
        hopping(r, t),
        plays(r, t, Walker),
        ~halted(r, t),
        _rounds >= 1,
        _rounds <= 3,
        entry(r, t) != 0,
        some(
            _fallback == NONE,
            every(is_a(_fallback, int), part(_fallback, int) >= 1, part(_fallback, int) <= 4),
        ),
        implies(
            _rounds == 3,
            x(r, t) == bound_x(r, t),
            y(r, t) == bound_y(r, t),
            _back == opposite(course(r, t)),
            hop_of(r, t) == make(Hop, 3, NONE, False),
        ),
    ),
    _unfolded(r, t),
    PLACED(r, t),
)


def sets_off(robot: Operand, time: Operand) -> Term:
    """In round `time + 1` the robot has begun a hop to the neighbour in its `course`."""
    way, node = course(robot, time + 1), (x(robot, time), y(robot, time))
    return every(
        hopping(robot, time + 1),
        leads(*node, way),
        bound_x(robot, time + 1) == node[0] + east_by(way),
        bound_y(robot, time + 1) == node[1] + south_by(way),
    )


def _begins(hop: Term, port: Term) -> Term:
    return every(
        WIDE,
        acts(r, t),
        degree_at(r, t) < 4,
        ~halted(r, t + 1),
        plays(r, t + 1, Walker),
        hop_of(r, t + 1) == hop,
        leaves_by(r, t) == port,
    )


def _walk_on(back: Term | None, inward: bool) -> Term:
    asking = Asking(r, t)
    hop, port = asking.call(begin_hop, back, inward)
    return _begins(make(Hop, *hop.fields.values()), port)


_next = course(r, t + 1)
_geometry = [_unfolded(r, t + 1), MOVE(r, t), ports_at(r, t)]
_came_along = every(is_port(x(r, t), y(r, t), k), along(x(r, t), y(r, t), heading(r, t, k)))

WALK_BY = lemma(
    "a hop through a port along the boundary",
    (r, t, k),
    implies(
        every(_begins(make(Hop, 1, NONE, False), k), _came_along),
        sets_off(r, t),
        _next == heading(r, t, k),
    ),
    _geometry,
)
"""After `walk_by(errand, k)`."""
WALK_ANY_WAY = lemma(
    "a hop with no way to avoid",
    (r, t),
    implies(
        _walk_on(None, False),
        sets_off(r, t),
        along(x(r, t), y(r, t), _next),
        implies(degree_at(r, t) == 2, _next == heading(r, t, 1)),
    ),
    _geometry,
)
"""After `walk_on(errand, None)`."""
WALK_ON = lemma(
    "a hop away from a port",
    (r, t, k),
    implies(
        every(_walk_on(k, False), is_port(x(r, t), y(r, t), k)),
        sets_off(r, t),
        along(x(r, t), y(r, t), _next),
        _next != heading(r, t, k),
    ),
    _geometry,
)
"""After `walk_on(errand, k)`."""
WALK_IN = lemma(
    "a hop into the interior",
    (r, t, k),
    implies(
        every(_walk_on(k, True), _came_along, degree_at(r, t) == 3),
        sets_off(r, t),
        degree(bound_x(r, t + 1), bound_y(r, t + 1)) == 4,
    ),
    _geometry,
)
"""After `walk_on(errand, k, inward=True)`."""


@cache
def keeps_walking(steps: Steps) -> Fact:
    """For r and t: a hop that is not done goes on, to the same goal."""
    goal = implies(
        every(WIDE, acts(r, t), hopping(r, t), _rounds < 3),
        hopping(r, t + 1),
        ~halted(r, t + 1),
        plays(r, t + 1, Walker),
        ~faults(r, t),
        note(r, t) == NONE,
        rounds_of(r, t + 1) == _rounds + 1,
        errand_of(memory(r, t + 1), Walker) == errand_of(memory(r, t), Walker),
        *(facet(r, t + 1) == facet(r, t) for facet in (course, bound_x, bound_y)),
    )
    return lemma(
        "a hop goes on",
        (r, t),
        goal,
        _unfolded(r, t),
        _unfolded(r, t + 1),
        MOVE(r, t),
        steps(r, t, Walker),
    )

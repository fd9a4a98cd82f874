"""A group walks round the boundary and leaves a robot on each node, but never comes full circle."""

from functools import cache

from reference.parts.walker import Walker
from reference.rule import alike
from reference.unoriented.dispersal import Filling
from smt_models.proofs.dispersal.frame import Node, beside, goal_of, node_of
from smt_models.proofs.dispersal.legs import CALM, LEG, ORDERS, are_apart, errands, leg, order
from smt_models.proofs.dispersal.roles import crowd, fillers, fills, is_resident, stays_late
from smt_models.proofs.motion import FROZEN, MOVE
from smt_models.proofs.walking import (
    HOPPING,
    WALK_ANY_WAY,
    WALK_ON,
    WIDE,
    along,
    anticlockwise,
    clockwise,
    course,
    hopping,
    keeps_walking,
    place,
    rounds_of,
    sets_off,
)
from smt_models.tactics.lemmas import Using, by_cases, lemma
from smt_models.tactics.rewriting import substitute
from smt_models.tactics.sets import includes, members, rises, unfold
from smt_models.tactics.steps import Asking, Steps, plays
from smt_models.tactics.subsets import subset
from smt_models.trusted.counting import ID_LIMIT
from smt_models.trusted.kernel import Fact, define
from smt_models.trusted.run import (
    GRID,
    MOVES,
    PORTS,
    a,
    acts,
    b,
    degree,
    degree_at,
    direction,
    entry,
    faults,
    halted,
    k,
    leaves_by,
    live,
    on_grid,
    opposite,
    p,
    q,
    r,
    s,
    t,
)
from smt_models.trusted.terms import Term, choice, every, implies, some
from smt_models.trusted.theorems import PERIMETER

_corner = node_of(crowd(s).first, s)
_turns_right = direction(*_corner, 1) == clockwise(*_corner)
_gone = choice(_turns_right, place(a, b) - place(*_corner), place(*_corner) - place(a, b))
lap, _LAP = define("lap", (s, a, b), choice(_gone < 0, _gone + PERIMETER, _gone))
"""How far a boundary node is from the corner that gave orders in round s + 1."""
onward, _ONWARD = define(
    "onward", (s, a, b), choice(_turns_right, clockwise(a, b), anticlockwise(a, b))
)


def _comes_round(node: Node, way: Term) -> Term:
    back = opposite(way)
    return every(on_grid(*node), degree(*node) < 4, along(*node, back), back != onward(s, *node))


_next = beside((a, b), k)
_on_corner = every(WIDE, on_grid(*_corner), degree(*_corner) == 2)
_ROUND = lemma(
    "each hop round the boundary is one node further",
    (s, a, b, k),
    implies(
        every(_on_corner, on_grid(a, b), degree(a, b) < 4, k == onward(s, a, b)),
        along(a, b, k),
        _comes_round(_next, k),
        implies(lap(s, a, b) + 1 < PERIMETER, lap(s, *_next) == lap(s, a, b) + 1),
    ),
    [[_LAP(s, *node), _ONWARD(s, *node)] for node in ((a, b), _next)],
)
_FROM_CORNER = lemma(
    "the lap begins by port 1",
    (s,),
    implies(_on_corner, lap(s, *_corner) == 0, onward(s, *_corner) == direction(*_corner, 1)),
    [_LAP(s, *_corner), _ONWARD(s, *_corner), PORTS(*_corner, 1)],
)

# Each hop leaves one robot behind, so the lap and the group together never outgrow the boundary.
_goal = lap(s, *goal_of(r, t))
goes_round, GOES_ROUND = define(
    "goes round",
    (r, s, t),
    every(
        hopping(r, t),
        fills(r, t),
        _on_corner,
        _comes_round(goal_of(r, t), course(r, t)),
        _goal >= 1,
        t + 3 == s + 3 * _goal + rounds_of(r, t),
        _goal + fillers(t).size <= PERIMETER,
    ),
)

_lowest, _last = fillers(s + 1).first, k - 1
_ranked = lemma(
    "only the higher ranks fill",
    (s, k),
    implies(
        every(ORDERS.holds(s), k <= ID_LIMIT, fillers(s + 1).anyone),
        fillers(s + 1).below(k)
        <= choice(k > _lowest, crowd(s).below(k) - crowd(s).below(_lowest), 0),
    ),
    [unfold(fillers(s + 1), k), unfold(crowd(s), k), includes(fillers(s + 1), _last)],
    [ORDERS.use("the boundary is free", s, _last, _last), MOVES(_last, s)],
    measure=k,
    smaller=[(s, k - 1)],
)
_sets_out = lemma(
    "a group sets out round the boundary",
    (r, s),
    implies(
        every(ORDERS.holds(s), WIDE, acts(r, s), fills(r, s + 1)),
        goes_round(r, s, s + 1),
        ~halted(r, s + 1),
        ~faults(r, s),
        lap(s, *node_of(r, s)) == 0,
    ),
    [order(r, s), order(_lowest, s), ORDERS.use("the boundary is free", s, _lowest, r)],
    [includes(fillers(s + 1), r), _ranked(s, ID_LIMIT)],
    [includes(crowd(s), r), ORDERS.use("the orders agree", s, r, crowd(s).first)],
    [GOES_ROUND(r, s, s + 1), WALK_ANY_WAY(r, s), _FROM_CORNER(s)],
    _ROUND(s, *_corner, course(r, s + 1)),
)


_asking = Asking(r, t)
_here, _group = node_of(r, t), _asking.those(_asking.call(alike, _asking.me))
_arrived = every(WIDE, acts(r, t), goes_round(r, s, t), rounds_of(r, t) == 3)
_has_settled = every(
    plays(r, t, None), degree_at(r, t) < 4, lap(s, *_here) >= 1, s + 3 * lap(s, *_here) < t
)


@cache
def _hop(steps: Steps) -> Fact:
    walks_on = every(
        fills(r, t + 1),
        sets_off(r, t),
        rounds_of(r, t + 1) == 1,
        course(r, t + 1) == onward(s, *_here),
    )
    goal = implies(
        _arrived,
        ~faults(r, t),
        halted(r, t + 1) == (r == _group.first),
        choice(halted(r, t + 1), every(plays(r, t + 1, None), leaves_by(r, t) == 0), walks_on),
    )
    return lemma(
        "the least robot settles and the others walk on",
        (r, s, t),
        goal,
        [steps(r, t, Walker, Filling), members(_group, r), GOES_ROUND(r, s, t), HOPPING(r, t)],
        [WALK_ON(r, t, entry(r, t)), MOVE(r, t), _ONWARD(s, *_here)],
    )


def _settles(steps: Steps) -> Fact:
    first = _group.first
    goal = implies(_arrived, fills(first, t), ~fills(first, t + 1))
    using = steps(first, t, Walker, Filling), members(_group, r), GOES_ROUND(r, s, t)
    return lemma("one of the group settles", (r, s, t), goal, using, GRID(), MOVE(r, t))


@cache
def filling(steps: Steps) -> Fact:
    fewer = subset(
        "nobody joins those who fill",
        (s, t),
        every(leg(s, t + 1), s < t),
        p,
        fillers(t + 1),
        fillers(t),
        [LEG(s, t + 1, t), errands(steps)(p, s, t), stays_late(steps)(p, t)],
        [CALM.use("all wait", t, p), MOVES(p, t)],
    )
    first = _group.first
    state = choice(halted(r, t), _has_settled, goes_round(r, s, t))
    rests = every(halted(r, t + 1), substitute(_has_settled, {t: t + 1}))
    goes_on = by_cases(
        "a group goes on round the boundary",
        (r, s, t),
        implies(
            every(leg(s, t + 1), s < t, acts(r, t), goes_round(r, s, t)),
            some(rests, every(~halted(r, t + 1), goes_round(r, s, t + 1))),
            ~faults(r, t),
        ),
        {
            "after a hop": (
                rounds_of(r, t) == 3,
                [
                    [
                        _hop(steps)(r, s, t),
                        _settles(steps)(r, s, t),
                        _ROUND(s, *_here, course(r, t + 1)),
                    ],
                    [
                        MOVE(r, t),
                        includes(_group, r),
                        rises(fillers(t + 1), r, ID_LIMIT),
                        rises(fillers(t + 1), 0, r),
                    ],
                ],
            )
        },
        [
            GOES_ROUND(r, s, t),
            GOES_ROUND(r, s, t + 1),
            HOPPING(r, t),
            LEG(s, t + 1, t),
            fewer(s, t, first),
        ],
        keeps_walking(steps)(r, t),
    )
    goal = implies(
        every(leg(s, t), live(r, t), acts(r, s), fills(r, s + 1)),
        state,
        implies(acts(r, t - 1), ~faults(r, t - 1)),
    )
    return lemma(
        "the boundary has room for those who fill it",
        (r, s, t),
        goal,
        [LEG(s, t, t - 1), _sets_out(r, s), goes_on(r, s, t - 1), MOVE(r, t - 1)],
        measure=t,
        smaller=[(r, s, t - 1)],
    )


def takes_boundary(robot: Term, time: Term) -> Term:
    return every(acts(robot, time), some(halted(robot, time + 1), fills(robot, time + 1)))


@cache
def boundary_apart(steps: Steps) -> Fact:
    def each(robot: Term) -> Using:
        return [
            [filling(steps)(robot, s, t - 1), GOES_ROUND(robot, s, t - 1), HOPPING(robot, t - 1)],
            [MOVE(robot, t - 1), PORTS(*node_of(robot, t - 1), entry(robot, t - 1))],
            [
                _hop(steps)(robot, s, t - 1),
                keeps_walking(steps)(robot, t - 1),
                _ONWARD(s, *node_of(robot, t - 1)),
            ],
        ]

    both = every(leg(s, t), *(every(acts(one, s), fills(one, s + 1)) for one in (r, q)))
    on_the_way = lemma(
        "one robot settles on each node of the lap",
        (r, q, s, t),
        implies(both, are_apart(t)),
        [LEG(s, t, t - 1), _sets_out(r, s), each(r), each(q)],
        measure=t,
        smaller=[(r, q, s, t - 1)],
    )
    return lemma(
        "robots settle apart on the boundary",
        (r, q, s, t),
        implies(
            every(leg(s, t), takes_boundary(r, s), is_resident(r, t)),
            degree_at(r, t) < 4,
            implies(takes_boundary(q, s), are_apart(t)),
        ),
        [LEG(s, t, t), on_the_way(r, q, s, t)],
        [
            [order(one, s), FROZEN(one, s + 1, t), filling(steps)(one, s, t), _sets_out(one, s)]
            for one in (r, q)
        ],
        [ORDERS.use("the orders agree", s, *pair) for pair in ((r, q), (q, r))],
    )

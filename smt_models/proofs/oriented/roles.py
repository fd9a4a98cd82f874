"""What is true of a robot in each role, up to the end of the gathering, on a grid 3 or more wide.

Each clause says where the robot is, that what it remembers is true, and that it has time left.
"""

from collections.abc import Mapping

from reference.grid import Sides
from reference.oriented.algorithm import Centred, Settler, Spiller
from reference.oriented.approach import (
    Cornered,
    Crosser,
    Groper,
    Homer,
    Keeper,
    Scout,
    Skirter,
    Strayer,
    Surveyor,
)
from reference.variants import ORIENTED
from smt_models.proofs.motion import MOVE
from smt_models.proofs.oriented.compass import (
    AHEAD,
    BACK,
    BREADTH,
    FLANKS,
    GONE,
    LENGTH,
    NODE_NOW,
    Node,
    bearings_at,
    by_way,
    forward_port,
    is_turn,
    skirts,
    veer,
)
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.rewriting import boxed, make
from smt_models.tactics.steps import Role, Steps, plays
from smt_models.trusted.kernel import define
from smt_models.trusted.run import (
    HEIGHT,
    KNOWS_SIZE,
    LONG,
    SHORT,
    WIDTH,
    degree,
    degree_at,
    direction,
    entry,
    halted,
    is_port,
    leads,
    memory,
    on_grid,
    opposite,
    r,
    t,
)
from smt_models.trusted.terms import FALSE, TRUE, Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import ODD, SURVEY, deadlines
from smt_models.trusted.values import NONE, is_a, part

WIDE = SHORT >= 3
CORNERS, GATHERED, LAST = deadlines(ORIENTED)
CENTRE = CORNERS + LONG
SIDES = make(Sides, SHORT, LONG)
_degree = degree_at(r, t)


def my(role: type, field: str) -> Term:
    return part(memory(r, t), role, field)


def name_of(role: Role) -> str:
    return role.__name__ if role else "beginner"


class Roles:
    """A clause for each role that robot r may play after round t. Each is opaque until `opened`."""

    def __init__(self, name: str, clauses: Mapping[Role, Term]) -> None:
        self._defined = {}
        for role, clause in clauses.items():
            moved = entry(r, t) != 0 if role else TRUE
            meaning = every(plays(r, t, role), ~halted(r, t), moved, clause)
            self._defined[role] = define(f"{name} as {name_of(role)}", (r, t), meaning)
        self.roles = tuple(clauses)
        own = [self.holds(r, t, role) == plays(r, t, role) for role in clauses]
        has_moved = some(plays(r, t, None), entry(r, t) != 0)
        goal = implies(self.holds(r, t), ~halted(r, t), has_moved, *own)
        self.sorts = lemma(f"a {name} robot meets its own clause", (r, t), goal, self.opened(r, t))

    def holds(self, robot: Operand, time: Operand, *roles: Role) -> Term:
        """The clause of one of these roles holds; if none is given, of any."""
        return some(*(self._defined[role][0](robot, time) for role in roles or self.roles))

    def opened(self, robot: Operand, time: Operand, *roles: Role) -> Using:
        return [self._defined[role][1](robot, time) for role in roles or self.roles]

    def case(self, steps: Steps, role: Role, *using: Using) -> tuple[Term, Using]:
        """For `by_cases`: r plays this role in round t + 1."""
        return plays(r, t, role), [steps(r, t, role), MOVE(r, t), self.opened(r, t, role), using]


def shifted(node: Node, way: Term, hops: Operand) -> Node:
    return node[0] + by_way(way, 0 - hops, 0, hops, 0), node[1] + by_way(way, 0, hops, 0, 0 - hops)


def _arrives(hops: Term, gathered: Term) -> Term:
    """After so many more hops there is a round left to take up its corner."""
    return choice(gathered, every(ODD, t > CENTRE, t + hops < GATHERED), t + hops < CORNERS)


def _reaches_corner(hops: Operand, gathered: Term = FALSE) -> Term:
    """These hops lead to a corner, and leave time for the survey if there is one."""
    return _arrives(hops + choice(SURVEY == 0, 0, WIDTH + HEIGHT - 2), gathered)


def _crosses(gathered: Term) -> Term:
    """It is clear of both flanks, and has time to go on and then along a side to either."""
    return every(*(every(flank > 0, _reaches_corner(AHEAD + flank, gathered)) for flank in FLANKS))


def _groper() -> Term:
    """It is inside by its third hop: if one turn leads straight on, the other leads inward."""
    turn, on_side = my(Groper, "turn"), some(*(flank == 0 for flank in FLANKS))
    along = every(on_side, t <= 2, t < GONE, implies(t == 2, ~skirts(turn)))
    return every(is_turn(turn), t >= 1, choice(_degree == 4, every(GONE == 1, t <= 3), along))


_home, LOOKS, FOUND, AWAY = (my(Scout, field) for field in ("home", "looks", "inward", "away"))
_post = shifted(NODE_NOW, BACK, choice(AWAY, 1, 0))
"""The node from which a scout looks."""
_noted_home = every(is_a(_home, int), is_port(*_post, part(_home, int)))
KNOWS_HOME = choice(LOOKS == 0, every(_home == NONE, ~AWAY), _noted_home)


def _scout() -> Term:
    """Its first look finds the interior just if its corner's port 1 is not the forward one."""
    homeward = direction(*_post, choice(LOOKS == 0, entry(r, t), part(_home, int)))
    corner, looked = shifted(_post, homeward, 1), choice(AWAY, opposite(BACK), BACK)
    at_once = leads(*_post, veer(homeward, 1))
    first = choice(at_once, veer(homeward, 1), opposite(homeward))
    second = every(LOOKS == 2, ~KNOWS_SIZE, ~at_once, looked == veer(homeward, -1))
    return every(
        KNOWS_HOME,
        leads(*_post, homeward),
        degree(*corner) == 2,
        direction(*corner, 1) == opposite(homeward),
        some(LOOKS == 0, every(LOOKS == 1, looked == first), second),
        choice(every(~AWAY, LOOKS > 0, some(at_once, second)), boxed(LOOKS), NONE) == FOUND,
        _reaches_corner(choice(KNOWS_SIZE, 3, 5) - 2 * LOOKS + choice(AWAY, 1, 0)),
    )


def _surveyor() -> Term:
    first = my(Surveyor, "first")
    return every(
        skirts(1),
        my(Surveyor, "counted") == GONE + 1,
        some(first == NONE, first == boxed(BREADTH)),
        _arrives(AHEAD + choice(first == NONE, BREADTH - 1, 0), my(Surveyor, "gathered")),
    )


_turn, _along, _inward = (my(Settler, field) for field in ("turn", "along", "inward"))
_inwards = choice(_degree == 4, opposite(BACK), veer(BACK, 0 - _turn))
_goal = shifted(shifted(NODE_NOW, opposite(BACK), _along), _inwards, _inward)
(goal_x, _GOAL_X), (goal_y, _GOAL_Y) = (define("goal", (r, t), axis) for axis in _goal)
on_its_way, _ON_ITS_WAY = define(
    "on_its_way",
    (r, t),
    every(
        plays(r, t, Settler),
        entry(r, t) != 0,
        is_turn(_turn),
        _along >= 0,
        _inward >= 0,
        on_grid(*_goal),
        choice(_degree == 4, _along == 0, some(skirts(_turn), _along + _inward == 0)),
    ),
)
"""A settler's remaining hops lead to a node, its goal."""


def way_of(robot: Operand, time: Operand) -> Using:
    return [fact(robot, time) for fact in (_GOAL_X, _GOAL_Y, _ON_ITS_WAY)]


def hops_left(robot: Operand, time: Operand) -> Term:
    settler = part(memory(robot, time), Settler)
    return part(settler, "along") + part(settler, "inward")


def _follows_boundary(role: type) -> Term:
    return every(is_turn(my(role, "turn")), skirts(my(role, "turn")))


def _knows_corner(role: type) -> Term:
    return every(_degree == 2, my(role, "bearings") == bearings_at(NODE_NOW))


def is_centre(node: Node) -> Term:
    return every(ODD, t > CORNERS, node[0] == WIDTH // 2, node[1] == HEIGHT // 2)


SOUND = Roles(
    "sound",
    {
        None: t == 0,
        Crosser: _crosses(my(Crosser, "gathered")),
        Groper: _groper(),
        Strayer: every(is_turn(my(Strayer, "turn")), AHEAD == 0, _crosses(FALSE)),
        Skirter: every(_follows_boundary(Skirter), _reaches_corner(AHEAD, my(Skirter, "gathered"))),
        Scout: _scout(),
        Homer: every(
            _degree == 2, my(Homer, "forward") == boxed(forward_port(NODE_NOW)), _reaches_corner(0)
        ),
        Surveyor: _surveyor(),
        Cornered: every(_knows_corner(Cornered), t <= CORNERS),
        Settler: every(
            on_its_way(r, t),
            is_centre((goal_x(r, t), goal_y(r, t))),
            my(Settler, "centre_of") == boxed(SIDES),
            hops_left(r, t) >= 0,
            t + hops_left(r, t) < CENTRE,
        ),
        Centred: every(is_centre(NODE_NOW), my(Centred, "sides") == SIDES, t <= CENTRE),
        Spiller: every(
            _follows_boundary(Spiller),
            my(Spiller, "walking") == LENGTH,
            my(Spiller, "other") == BREADTH,
            ~ODD,
            t > CORNERS,
        ),
        Keeper: every(_knows_corner(Keeper), t > choice(ODD, CENTRE, CORNERS)),
    },
)

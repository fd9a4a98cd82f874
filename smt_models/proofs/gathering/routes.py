"""Walks from corner to corner. Outside this file, a place is only the number of a corner."""

from smt_models.proofs import walking
from smt_models.proofs.motion import NODE, PLACED
from smt_models.proofs.walking import DONE, HOPPING, HOPS_ON, WALK_BY, WIDE, by_way, course, hopping
from smt_models.tactics.instances import Definition, after, at, both, of, on
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.states import c, d, me, you
from smt_models.trusted import run
from smt_models.trusted.run import EAST, HEIGHT, LONG, NORTH, SOUTH, WEST, WIDTH, a, b, q, r, t
from smt_models.trusted.terms import Term, abbreviation, choice, every, implies, some, variable
from smt_models.trusted.theorems import PERIMETER

start, port, sides = map(variable, ("start", "port", "sides"))
CORNERS, LAP = range(4), 3 * PERIMETER


def modulo_4(number: Term) -> Term:
    """For a number from -4 to 7."""
    return choice(number < 0, number + 4, choice(number > 3, number - 4, number))


def is_corner(number: Term) -> Term:
    return every(number >= 0, number <= 3)


_numbered = choice(b == 0, choice(a == 0, 0, 1), choice(a == 0, 3, 2))
corner = Definition("corner", (a, b), choice(run.degree(a, b) != 2, -1, _numbered))
"""Corners count clockwise from 0 in the north-west. Any other node gives -1."""
HERE = corner(me.node)
_node = choice(some(c == 1, c == 2), WIDTH - 1, 0), choice(c >= 2, HEIGHT - 1, 0)
_rightward = Definition(
    "turns clockwise", (c,), run.direction(*_node, 1) == walking.clockwise(*_node)
)
offset = abbreviation("offset", (c, d), modulo_4(choice(_rightward(c), d - c, c - d)))
"""How many sides lead from corner c to corner d, starting by port 1."""

with Lemma("a number names one corner") as CORNER:
    given(t >= 0)
    shows(HERE <= 3, (HERE >= 0) == (me.degree == 2))
    shows(implies(HERE >= 0, me.is_on(you.node) == (corner(you.node) == HERE)))
    by(both(on(me.node, corner), PLACED))

# The side that a walker is on: where it began, its sense, and the hops to the walker's goal.
_x, _y = walking.goal_of(me)
_east, _west, _south, _north = (course(me) == way for way in (EAST, WEST, SOUTH, NORTH))
_level, _upright = some(_east, _west), some(_south, _north)
_last_level = choice(_y == 0, choice(_east, 0, 1), choice(_east, 3, 2))
_last = choice(_level, _last_level, choice(_x == 0, choice(_south, 0, 3), choice(_south, 1, 2)))
_clockwise = choice(_level, _east == (_y == 0), _north == (_x == 0))
_gone = by_way(course(me), WIDTH - 1 - _x, _y, _x, HEIGHT - 1 - _y)
_on_row, _on_column = some(_y == 0, _y == HEIGHT - 1), some(_x == 0, _x == WIDTH - 1)
_on_side = some(every(_level, _on_row), every(_upright, _on_column))
_odd_side = choice(some(sides == 1, sides == 3), choice(_level, HEIGHT - 1, WIDTH - 1), 0)
_hops = choice(sides >= 2, WIDTH + HEIGHT - 2, 0) + _odd_side + _gone

_began = choice(_clockwise, _last - sides, _last + sides)
origin = Definition("origin", (r, t, sides), modulo_4(_began))
ORIGIN = origin(me, sides)
_walker = WIDE, start >= 0, hopping(me), is_corner(sides), run.on_grid(_x, _y), _on_side
_paced = _gone >= 1, t == start + 3 * (_hops - 1) + me.rounds
_sense = _clockwise == (_rightward(ORIGIN) == (port == 1))
walks = Definition("walks", (r, t, sides, start, port), *_walker, *_paced, _sense)
WALKS = walks(me, sides, start, port)
"""It keeps pace with a robot that left `origin` by `port` after round `start`, `sides` ago."""

leaves = Definition("leaves", (r, t, port), walking.walks_by(port))
follows = Definition("follows", (r, q, t), me.is_on(you.node), walking.walks_on(you.entry))
hops_on = Definition("hops on", (r, t), HOPS_ON)
REACHED = sides + choice(HERE >= 0, 1, 0)
"""At the end of a hop: the count of sides, with a corner just reached."""

with Lemma("where a walk has come to") as ON_ROUTE:
    given(WALKS)
    shows(hopping(me), me.rounds <= 3, implies(DONE, me.entry != 0), is_corner(sides))
    shows(is_corner(ORIGIN), HERE <= 3, t > start, t <= start + LAP)
    shows(implies(sides <= 1, t < start + 6 * LONG))
    shows((t == start + LAP) == every(DONE, REACHED == 4))
    _counted = choice(port == 1, modulo_4(sides + 1), 3 - sides)
    shows(implies(every(DONE, HERE >= 0), offset(ORIGIN, HERE) == _counted))
    by(origin, walks, HOPPING, on(me.node, corner))

with Lemma("a walk begins on a corner") as SETS_OUT:
    given(leaves(me, port), HERE >= 0, some(port == 1, port == 2))
    shows(walks(me.next, 0, t, port), origin(me.next, 0) == HERE)
    by(leaves, WALK_BY(k=port), PLACED, on(me.node, NODE, corner), at(_rightward, c=HERE))
    by(at(origin, walks, t=t + 1, sides=0, start=t))

with Lemma("a walk goes on through a hop") as _IN_HOP:
    given(WALKS, hops_on(me))
    shows(walks(me.next, sides, start, port), origin(me.next, sides) == ORIGIN)
    by(hops_on, origin, walks, after(origin, walks))

_reached = put(REACHED, r=q)
with Lemma("r goes on with the walk of q") as FOLLOWING:
    given(put(WALKS, r=q), you.rounds == 3, follows(r, q, t), _reached < 4)
    shows(walks(me.next, _reached, start, port), origin(me.next, _reached) == origin(you, sides))
    by(follows, walking.WALK_ON(k=you.entry), of(q, HOPPING, PLACED, origin, walks))
    by(on(you.node, corner), at(origin, walks, t=t + 1, sides=_reached))

WALKING_ON = ON_ROUTE, _IN_HOP, FOLLOWING(q=r)
"""Where a walker is, and that it keeps to its walk."""

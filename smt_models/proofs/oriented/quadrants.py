"""With an even side, no corner keeps more robots than its quadrant holds, and each finds a corner.

A corner that turns a robot away has admitted its fill, counting those that crashed since. The
quadrants add up to the grid, so four such corners would have admitted every robot.
"""

from functools import cache

from reference.oriented.algorithm import Spiller
from reference.oriented.approach import Cornered, Keeper
from smt_models.proofs.motion import MOVE, PLACED, SIZES
from smt_models.proofs.oriented.approach import applicants, keepers, sound, turning
from smt_models.proofs.oriented.compass import (
    AHEAD,
    BACK,
    CORNER_PORTS,
    GONE,
    HAS_SENSE,
    NODE_NOW,
    PARITY,
    Node,
    is_at,
    is_level,
    runs_level,
)
from smt_models.proofs.oriented.roles import CORNERS, GATHERED, SOUND, WIDE, name_of, shifted
from smt_models.tactics.arithmetic import COMMUTES, DISTRIBUTES, GROWS, UNITS
from smt_models.tactics.lemmas import Using, by_cases, lemma
from smt_models.tactics.rewriting import moved
from smt_models.tactics.sets import at_most, members, rises, unfold
from smt_models.tactics.steps import Steps, plays
from smt_models.trusted.counting import ID_LIMIT, Series, times
from smt_models.trusted.kernel import Fact, define
from smt_models.trusted.run import (
    ALL_ROBOTS,
    GRID,
    HEIGHT,
    LONG,
    NODES,
    ROOM,
    SHORT,
    WIDTH,
    a,
    acts,
    b,
    degree,
    degree_at,
    is_robot,
    k,
    live,
    on_grid,
    q,
    r,
    robots,
    t,
    x,
    y,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some, term_of, total
from smt_models.trusted.theorems import ODD

_FOUR = [(term_of(across), term_of(down)) for across in (0, WIDTH - 1) for down in (0, HEIGHT - 1)]
_WIDER, _NARROWER, _TALLER, _FLATTER = (WIDTH + 1) // 2, WIDTH // 2, (HEIGHT + 1) // 2, HEIGHT // 2
_SPILLING = every(WIDE, ~ODD, t >= CORNERS, t < GATHERED)
_IS_CORNER = every(on_grid(a, b), degree(a, b) == 2)


def quadrant_of(corner: Node) -> Node:
    """Its width and its height."""
    level = runs_level(corner)
    return choice(level, _WIDER, _NARROWER), choice(level, _FLATTER, _TALLER)


def _capacity(corner: Node) -> Term:
    return times(*quadrant_of(corner))


def _kept(among: Term, node: Node, time: Operand) -> Series:
    keeps = every(plays(q, t, Keeper), x(q, t) == a, y(q, t) == b)
    return moved(robots(every(among, keeps)), {a: node[0], b: node[1], t: time})


def _ever_kept(node: Node, time: Operand) -> Series:
    return _kept(is_robot(q), node, time)


def still_kept(node: Node, time: Operand) -> Series:
    return _kept(live(q, t), node, time)


def _is_full(corner: Node, time: Operand) -> Term:
    return _ever_kept(corner, time).size >= _capacity(corner)


_ADD_UP = lemma(
    "the quadrants add up to the grid",
    (),
    implies(~ODD, total(map(_capacity, _FOUR)) == NODES),
    [SIZES(), PARITY(SHORT, LONG), COMMUTES(WIDTH, HEIGHT), DISTRIBUTES(HEIGHT, _WIDER, _NARROWER)],
    [[DISTRIBUTES(w, _TALLER, _FLATTER), COMMUTES(w, HEIGHT)] for w in (_WIDER, _NARROWER)],
)
LARGEST = lemma(
    "no quadrant exceeds the largest",
    (a, b),
    every(_capacity((a, b)) >= 0, _capacity((a, b)) <= times(_WIDER, _TALLER)),
    [GRID(), GROWS(_WIDER, _FLATTER, _TALLER), GROWS(_TALLER, _NARROWER, _WIDER)],
    [GROWS(_WIDER, 0, _FLATTER), GROWS(_NARROWER, 0, _TALLER)],
    [[COMMUTES(w, _TALLER), UNITS(w)] for w in (_WIDER, _NARROWER)],
)
_spills, _itself = every(is_robot(r), plays(r, t, Spiller)), robots(q == r)
_parts = [*(_ever_kept(corner, t) for corner in _FOUR), _itself]
_disjoint = at_most("a spiller is no keeper", (r, t), _spills, q, _parts, [ALL_ROBOTS], GRID())
_NOT_ALL_FULL = lemma(
    "while a robot spills, some corner is not full",
    (r, t),
    implies(every(~ODD, _spills), some(*(~_is_full(corner, t) for corner in _FOUR))),
    [_disjoint(r, t), members(_itself, r), _ADD_UP(), ROOM()],
)


@cache
def _admission(steps: Steps) -> Fact:
    """For r and t: who is a keeper after the round."""
    first, leader = applicants(steps).first, keepers(steps).first
    fits = applicants(steps).below(r) + keepers(steps).size < _capacity(NODE_NOW)
    goal = implies(
        every(_SPILLING, acts(r, t)),
        plays(r, t + 1, Keeper) == some(plays(r, t, Keeper), every(degree_at(r, t) == 2, fits)),
        implies(plays(r, t + 1, Keeper), x(r, t + 1) == x(r, t), y(r, t + 1) == y(r, t)),
        applicants(steps).has(r) != plays(r, t, Keeper),
    )
    applying = [
        sound(steps, first, t, Cornered, Spiller),
        [PLACED(first, t), HAS_SENSE(), COMMUTES(*quadrant_of(NODE_NOW))],
    ]
    using = {Cornered: applying, Spiller: applying, Keeper: sound(steps, leader, t, Keeper)}
    cases = {name_of(role): SOUND.case(steps, role, more) for role, more in using.items()}
    rest: Using = [SOUND.opened(r, t), PLACED(r, t), GRID()]
    return by_cases("a corner admits those that fit", (r, t), goal, cases, sound(steps, r, t), rest)


@cache
def _one_round(steps: Steps) -> Fact:
    """For a, b, t and r: a corner keeps to its capacity, stays full, and refuses r only if full."""
    node, admission = (a, b), _admission(steps)
    there = {x(r, t): a, y(r, t): b}
    queue, staying = moved(applicants(steps), there), moved(keepers(steps), there)
    room = _capacity(node) - staying.size
    admitted = robots(every(queue.at(q), queue.below(q) < room))
    taken = choice(room < 0, 0, choice(queue.below(k) < room, queue.below(k), room))
    counted = lemma(
        "the lowest applicants fill the room",
        (a, b, t, k),
        admitted.below(k) == taken,
        [unfold(admitted, k), unfold(queue, k), rises(queue, 0, k - 1)],
        measure=k,
        smaller=[(a, b, t, k - 1)],
    )
    given = every(_SPILLING, _IS_CORNER)
    each = [admission(q, t), MOVE(q, t), sound(steps, q, t)]
    ever, still = ([kept(node, time) for time in (t, t + 1)] for kept in (_ever_kept, still_kept))
    sums = {
        "a keeper stays one": ([ever[0]], [ever[1]]),
        "the admitted become keepers": ([staying, admitted], [ever[1]]),
        "only the admitted become keepers": ([still[1]], [staying, admitted]),
        "the keepers that act are alive": ([staying], [still[0]]),
    }
    refused = every(acts(r, t), x(r, t) == a, y(r, t) == b, ~plays(r, t + 1, Keeper))
    return lemma(
        "a round on a corner",
        (a, b, t, r),
        implies(
            given,
            implies(still[0].size <= _capacity(node), still[1].size <= _capacity(node)),
            implies(some(_is_full(node, t), refused), _is_full(node, t + 1)),
        ),
        [at_most(name, (a, b, t), given, q, *sides, each)(a, b, t) for name, sides in sums.items()],
        [counted(a, b, t, ID_LIMIT), admission(r, t), rises(queue, r, ID_LIMIT)],
    )


@cache
def within_capacity(steps: Steps) -> Fact:
    """For a, b and t: the live keepers of a corner fit its quadrant."""
    kept, before = still_kept((a, b), t), every(WIDE, t == CORNERS)
    known = sound(steps, q, t, Keeper), GRID()
    none_yet = at_most("no corner keeps a robot early", (a, b, t), before, q, [kept], [], known)
    given = every(WIDE, ~ODD, _IS_CORNER, t >= CORNERS, t <= GATHERED)
    return lemma(
        "no quadrant overflows",
        (a, b, t),
        implies(given, kept.size <= _capacity((a, b))),
        [none_yet(a, b, t), LARGEST(a, b), _one_round(steps)(a, b, t - 1, 0)],
        measure=t,
        smaller=[(a, b, t - 1)],
    )


def _has_time() -> Term:
    """A spiller has had a side's time for each of the full corners in a row behind it."""
    last = shifted(NODE_NOW, BACK, GONE)
    far = WIDTH - 1 - last[0], HEIGHT - 1 - last[1]
    before = choice(is_level(BACK), last[0], far[0]), choice(is_level(BACK), far[1], last[1])
    sides = choice(_full(*before, t), choice(_full(*far, t), 3 * LONG, 2 * LONG), LONG)
    return every(_full(*last, t), t + AHEAD < CORNERS + sides)


_full, _FULL = define("full", (a, b, t), _is_full((a, b), t))
_in_time, _IN_TIME = define("in_time", (r, t), _has_time())


@cache
def _all_are_kept(steps: Steps) -> Fact:
    """For r and t: when the gathering ends every robot is a keeper, whatever the sides."""
    spills = every(_SPILLING, acts(r, t), plays(r, t + 1, Spiller))
    fills = [implies(some(_full(*c, t), is_at(NODE_NOW, c)), _full(*c, t + 1)) for c in _FOUR]
    filling = lemma(
        "corners fill up, but never all four",
        (r, t),
        implies(spills, *fills, some(*(~_full(*c, t + 1) for c in _FOUR))),
        [[_FULL(*c, t), _FULL(*c, t + 1), _one_round(steps)(*c, t, r)] for c in _FOUR],
        _NOT_ALL_FULL(r, t + 1),
    )
    timing = [filling(r, t), _IN_TIME(r, t), _IN_TIME(r, t + 1)]
    using = {Cornered: CORNER_PORTS, Spiller: turning(Spiller)}
    step = by_cases(
        "a spiller keeps its time",
        (r, t),
        implies(every(spills, implies(plays(r, t, Spiller), _in_time(r, t))), _in_time(r, t + 1)),
        {name_of(role): SOUND.case(steps, role, more, timing) for role, more in using.items()},
        sound(steps, r, t),
        [_admission(steps)(r, t), GRID()],
    )
    alive = every(WIDE, live(r, t))
    always = lemma(
        "spillers keep their time",
        (r, t),
        implies(every(alive, t >= 0, t <= GATHERED, plays(r, t, Spiller)), _in_time(r, t)),
        [step(r, t - 1), sound(steps, r, t, Spiller), sound(steps, r, t - 1)],
        measure=t,
        smaller=[(r, t - 1)],
    )
    return lemma(
        "every robot finds its corner in time",
        (r, t),
        implies(every(alive, t == GATHERED), SOUND.holds(r, t, Keeper)),
        [always(r, t), _IN_TIME(r, t), sound(steps, r, t, *SOUND.roles), PLACED(r, t), GRID()],
    )


def is_keeping(steps: Steps, robot: Term) -> Using:
    """If t is the gathering's last round, the robot is a keeper, on a corner that it knows."""
    return [_all_are_kept(steps)(robot, t), SOUND.opened(robot, t, Keeper), PLACED(robot, t)]

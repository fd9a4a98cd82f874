"""After the gathering each keeper walks to the cell of its rank, which is no other robot's."""

from functools import cache

from attrs import frozen

from reference.oriented.algorithm import Settler
from reference.oriented.approach import Keeper
from reference.oriented.geometry import cell_of
from smt_models.proofs.motion import MOVE, SIZES
from smt_models.proofs.oriented.approach import keepers, lawful, settler_walks, sound
from smt_models.proofs.oriented.centre import in_step
from smt_models.proofs.oriented.compass import CORNER_PORTS, NODE_NOW, Node, is_at, is_level
from smt_models.proofs.oriented.quadrants import (
    is_keeping,
    quadrant_of,
    still_kept,
    within_capacity,
)
from smt_models.proofs.oriented.roles import (
    GATHERED,
    LAST,
    WIDE,
    goal_x,
    goal_y,
    hops_left,
    on_its_way,
    way_of,
)
from smt_models.tactics.arithmetic import COMMUTES, DIVIDES, GROWS, UNITS
from smt_models.tactics.lemmas import lemma
from smt_models.tactics.sets import at_most, rises
from smt_models.tactics.steps import Asking, Steps, plays
from smt_models.trusted.counting import ID_LIMIT, quotient, times
from smt_models.trusted.kernel import Fact, define
from smt_models.trusted.run import (
    ALL_ROBOTS,
    HEIGHT,
    MOVES,
    WIDTH,
    acts,
    halted,
    heading,
    live,
    memory,
    q,
    r,
    t,
    together,
    x,
    y,
)
from smt_models.trusted.terms import Term, choice, every, implies, variable
from smt_models.trusted.theorems import ODD, SQUARE
from smt_models.trusted.values import NONE, part

_rank, _count, _columns, _rows = map(variable, ("rank", "count", "columns", "rows"))


def _cell(rank: Term, count: Term, columns: Term) -> Node:
    column, depth = Asking(r, t).call(cell_of, rank, count, columns)
    return column, depth


_column, _depth = _cell(_rank, _count, _columns)
_quota = quotient(_count + _columns - 1, _columns)
_CELLS_FIT = lemma(
    "a cell lies within the columns and the rows",
    (_rank, _count, _columns, _rows),
    implies(
        every(_rank >= 0, _rank < _count, _columns > 0, _count <= times(_columns, _rows)),
        every(_quota > 0, _column >= 0, _column < _columns, _depth >= 0, _depth < _rows),
    ),
    [DIVIDES(_count + _columns - 1, _columns), DIVIDES(_rank, _quota), COMMUTES(_quota, _columns)],
    [GROWS(_columns, _rows, _quota), GROWS(_columns, _quota, 0), UNITS(_columns)],
    [GROWS(_quota, _columns, _column), GROWS(_quota, _column, 0), UNITS(_quota)],
)

# The block of nodes that the corner of r fills. Its columns stand on the longer side.
_quadrant = quadrant_of(NODE_NOW)
_WIDE_BY, _TALL_BY = choice(ODD, WIDTH, _quadrant[0]), choice(ODD, HEIGHT, _quadrant[1])
_LEVEL = choice(SQUARE, is_level(heading(r, t, 1)), WIDTH > HEIGHT)
_COLUMNS, _ROWS = choice(_LEVEL, _WIDE_BY, _TALL_BY), choice(_LEVEL, _TALL_BY, _WIDE_BY)
_GATHERED = every(WIDE, t == GATHERED, live(r, t + 1))


def _roomy(steps: Steps) -> Fact:
    """For r and t: the keepers of its corner, itself among them, fit the block."""
    group = keepers(steps)
    larger = {"keepers are robots": ALL_ROBOTS, "keepers are alive": still_kept(NODE_NOW, t)}
    among = [at_most(name, (r, t), t >= 0, q, [group], [larger[name]])(r, t) for name in larger]
    return lemma(
        "the keepers of a corner fit its block",
        (r, t),
        implies(_GATHERED, group.has(r), group.size <= times(_COLUMNS, _ROWS)),
        [among, within_capacity(steps)(*NODE_NOW, t), COMMUTES(_WIDE_BY, _TALL_BY), SIZES()],
        is_keeping(steps, r),
    )


@frozen(eq=False)
class Settling:
    walks: Fact
    """For r and t: after the gathering a live robot has halted, or is on its way and has time."""
    apart: Fact
    """For r, q and t: two that have halted are on different nodes."""


@cache
def settling(steps: Steps) -> Settling:
    group = keepers(steps)
    column, depth = _cell(group.below(r), group.size, _COLUMNS)
    across, down = choice(_LEVEL, column, depth), choice(_LEVEL, depth, column)
    cell_x, x_is = define("cell_x", (r, t), choice(x(r, t) == 0, across, WIDTH - 1 - across))
    cell_y, y_is = define("cell_y", (r, t), choice(y(r, t) == 0, down, HEIGHT - 1 - down))

    inside = lemma(
        "a keeper's cell lies in its block",
        (r, t),
        implies(
            _GATHERED,
            quotient(group.size + _COLUMNS - 1, _COLUMNS) > 0,
            every(across >= 0, across < _WIDE_BY, down >= 0, down < _TALL_BY),
        ),
        [_roomy(steps)(r, t), rises(group, r, ID_LIMIT), rises(group, 0, r)],
        _CELLS_FIT(group.below(r), group.size, _COLUMNS, _ROWS),
    )

    def heads_for_cell(time: Term) -> Term:
        cell, held = (cell_x(r, GATHERED), cell_y(r, GATHERED)), memory(r, time)
        arrived = every(is_at((x(r, time), y(r, time)), cell), held == NONE)
        walking = every(
            every(plays(r, time, Settler), part(held, Settler, "centre_of") == NONE),
            every(on_its_way(r, time), is_at((goal_x(r, time), goal_y(r, time)), cell)),
            every(hops_left(r, time) >= 0, time + hops_left(r, time) < LAST),
        )
        so_far = implies(acts(r, time - 1), lawful(r, time - 1))
        return every(so_far, choice(halted(r, time), arrived, walking))

    sets_out = lemma(
        "a keeper sets out for its cell",
        (r, t),
        implies(_GATHERED, heads_for_cell(t + 1)),
        [steps(r, t, Keeper), MOVE(r, t), CORNER_PORTS, way_of(r, t + 1)],
        [
            is_keeping(steps, r),
            is_keeping(steps, group.first),
            inside(r, t),
            x_is(r, t),
            y_is(r, t),
        ],
    )
    walks = lemma(
        "settlers head for their cells",
        (r, t),
        implies(every(WIDE, live(r, t), t > GATHERED), heads_for_cell(t)),
        [sets_out(r, t - 1), settler_walks(steps)(r, t - 1), MOVES(r, t - 1)],
        measure=t,
        smaller=[(r, t - 1)],
    )
    shared = every(cell_x(r, t) == cell_x(q, t), cell_y(r, t) == cell_y(q, t))
    distinct = lemma(
        "no two keepers have one cell",
        (r, q, t),
        implies(every(_GATHERED, live(q, t + 1), shared), r == q),
        [[is_keeping(steps, one), inside(one, t), x_is(one, t), y_is(one, t)] for one in (r, q)],
        [in_step(steps)(r, q, t), rises(group, r, q), rises(group, q, r)],
    )
    halt = [every(live(one, t), halted(one, t)) for one in (r, q)]
    apart = lemma(
        "the settled are apart",
        (r, q, t),
        implies(every(WIDE, t >= 0, *halt, together(r, q, t)), r == q),
        [distinct(r, q, GATHERED), walks(r, t), walks(q, t), sound(steps, r, t)],
    )
    return Settling(walks, apart)

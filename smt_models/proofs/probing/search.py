"""An explorer stays on the tree of walks, and is home within 80 rounds, or 30 if two wide.

Its place in the tree is the directions of the walk that it is on. The last edge that it crossed,
outward or back, is the walk's edge number `level`.
"""

from collections.abc import Callable

from reference.parts.probe import DEPTH
from reference.parts.team import Explorer
from smt_models.proofs.motion import MOVE
from smt_models.proofs.probing.terms import (
    ENDS,
    OBEYS,
    begins,
    ends,
    first_exit,
    home_of,
    in_probe,
    is_on,
    is_over,
    probe_of,
    started,
    team_of,
)
from smt_models.tactics.lemmas import Using, by_cases, lemma
from smt_models.tactics.steps import plays
from smt_models.trusted.kernel import define, recurse
from smt_models.trusted.run import (
    PORTS,
    SHORT,
    START,
    WAYS,
    acts,
    direction,
    east_by,
    entry,
    faults,
    halted,
    heading,
    k,
    leads,
    leaves_by,
    live,
    note,
    on_grid,
    opposite,
    port_towards,
    r,
    south_by,
    t,
    x,
    y,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some, total
from smt_models.trusted.values import EMPTY, NONE, PUSH, tail

LEVELS = range(1, DEPTH + 1)


def is_at_level(robot: Operand, time: Operand, level: int) -> Term:
    rest, tests = probe_of(robot, time, "path"), []
    for _ in range(level - 1):
        tests.append(PUSH.made(rest))
        rest = tail(rest)
    return every(*tests, rest == EMPTY)


def _latest(again: Callable[..., Term]) -> Term:
    descends = some(*(every(k == level, is_at_level(r, t, level)) for level in LEVELS))
    went = heading(r, t - 1, leaves_by(r, t - 1))
    return choice(every(probe_of(r, t, "outward"), descends), went, again(r, t - 1, k))


way, _WAY = recurse("way", (r, t, k), t, _latest)
"""The direction of the edge of level k that the explorer last went out by."""


class Walk:
    """The nodes of an explorer's walk, and the ports at both ends of each edge, by level."""

    def __init__(self, robot: Operand, time: Operand) -> None:
        self.ways = {level: way(robot, time, level) for level in LEVELS}
        self.nodes = {0: home_of(robot, time)}
        self.down, self.up = {}, {}
        for level, towards in self.ways.items():
            east, south = self.nodes[level - 1]
            self.nodes[level] = east + east_by(towards), south + south_by(towards)
            self.down[level] = port_towards(east, south, towards)
            self.up[level] = port_towards(*self.nodes[level], opposite(towards))

    def edges(self, deepest: int) -> Using:
        return [
            [WAYS(*self.nodes[level - 1], towards), WAYS(*self.nodes[level], opposite(towards))]
            for level, towards in self.ways.items()
            if level <= deepest
        ]

    def most_moves(self, level: int, outward: Term, branches: int) -> Term:
        cost = {DEPTH: 2}
        for upper in reversed(LEVELS[:-1]):
            cost[upper] = 2 + branches * cost[upper + 1]
        elder = (
            cost[i] * (self.down[i] - choice(self.up[i - 1] < self.down[i], 2, 1))
            for i in range(2, level + 1)
        )
        return total(elder) + level + choice(outward, 0, cost[level] - 1)


def _on_tree(level: int) -> Term:
    walk, outward, moves = Walk(r, t), probe_of(r, t, "outward"), t - started(r, t) + 1
    path = EMPTY
    for upper in range(1, level):
        path = PUSH.make(walk.up[upper], path)
    return every(
        probe_of(r, t, "path") == path,
        *(leads(*walk.nodes[i - 1], walk.ways[i]) for i in range(1, level + 1)),
        *(walk.ways[i] != opposite(walk.ways[i - 1]) for i in range(2, level + 1)),
        choice(
            outward,
            every(is_on(r, t, walk.nodes[level]), entry(r, t) == walk.up[level]),
            every(is_on(r, t, walk.nodes[level - 1]), entry(r, t) == walk.down[level]),
        ),
        moves <= walk.most_moves(level, outward, 3),
        implies(SHORT == 2, moves <= walk.most_moves(level, outward, 2)),
    )


searching, SEARCHING = define(
    "searching",
    (r, t),
    every(
        on_grid(*home_of(r, t)),
        way(r, t, 1) == direction(*home_of(r, t), first_exit(team_of(r, t, "back"))),
        some(*(is_at_level(r, t, level) for level in LEVELS)),
        *(implies(is_at_level(r, t, level), _on_tree(level)) for level in LEVELS),
    ),
)


def ways_go_on(robot: Operand, time: Operand) -> Using:
    return [_WAY(robot, time + 1, level) for level in LEVELS]


def one_move(level: int) -> Using:
    """For r and t: what is needed to follow an explorer's move from this level."""
    here = x(r, t), y(r, t)
    return [
        [
            OBEYS.use("explorers search", r, t),
            ENDS(r, t),
            SEARCHING(r, t),
            MOVE(r, t),
            ways_go_on(r, t),
        ],
        [
            Walk(r, t).edges(level),
            PORTS(*here, leaves_by(r, t)),
            PORTS(x(r, t + 1), y(r, t + 1), entry(r, t + 1)),
        ],
    ]


def by_place(using: Callable[[int], Using]) -> dict[str, tuple[Term, Using]]:
    outward = probe_of(r, t, "outward")
    return {
        f"level {level}, {name}": (every(is_at_level(r, t, level), going), using(level))
        for level in LEVELS
        for name, going in (("outward", outward), ("back", ~outward))
    }


EXPLORES = every(OBEYS.holds(), acts(r, t), plays(r, t, Explorer), searching(r, t), ~ends(r, t))
_moves_on = by_cases(
    "an explorer stays on its tree",
    (r, t),
    implies(EXPLORES, searching(r, t + 1), ~faults(r, t), entry(r, t) != 0),
    by_place(lambda level: [one_move(level), SEARCHING(r, t + 1)]),
    rest=SEARCHING(r, t),
)
_sets_out = lemma(
    "an explorer sets out on its tree",
    (r, t),
    implies(
        every(
            OBEYS.holds(),
            acts(r, t),
            plays(r, t + 1, Explorer),
            ~every(in_probe(r, t), ~ends(r, t)),
        ),
        searching(r, t + 1),
    ),
    [OBEYS.use("probes begin at home", r, t), SEARCHING(r, t + 1), MOVE(r, t), ways_go_on(r, t)],
    [PORTS(x(r, t), y(r, t), leaves_by(r, t)), PORTS(x(r, t + 1), y(r, t + 1), entry(r, t + 1))],
)
_moves = t - started(r, t) + 1
_in_time = lemma(
    "a search is over in time, and at home",
    (r, t),
    implies(
        every(plays(r, t, Explorer), searching(r, t)),
        _moves + choice(is_over(r, t), 0, 1) <= choice(SHORT == 2, 30, 80),
        implies(is_over(r, t), is_on(r, t, home_of(r, t))),
    ),
    SEARCHING(r, t),
    Walk(r, t).edges(DEPTH),
)

_began = started(r, t)
_state = implies(
    every(OBEYS.holds(), t >= 0, live(r, t), in_probe(r, t)),
    ~halted(r, t),
    _began >= 1,
    _began <= t,
    begins(r, _began - 1),
    is_on(r, _began - 1, home_of(r, t)),
    team_of(r, _began) == team_of(r, t),
    plays(r, _began, Explorer) == plays(r, t, Explorer),
    choice(
        plays(r, t, Explorer), searching(r, t), every(is_on(r, t, home_of(r, t)), t < _began + 80)
    ),
)
_kept = lemma(
    "a probe that goes on keeps its team",
    (r, t),
    implies(
        every(
            OBEYS.holds(),
            acts(r, t),
            in_probe(r, t),
            ~ends(r, t),
            implies(plays(r, t, Explorer), searching(r, t)),
        ),
        in_probe(r, t + 1),
        ~halted(r, t + 1),
        ~faults(r, t),
        note(r, t) == NONE,
        team_of(r, t + 1) == team_of(r, t),
        plays(r, t + 1, Explorer) == plays(r, t, Explorer),
        choice(
            plays(r, t, Explorer),
            searching(r, t + 1),
            every(is_on(r, t + 1, (x(r, t), y(r, t))), t + 1 < _began + 80),
        ),
    ),
    [
        OBEYS.use("explorers search", r, t),
        OBEYS.use("anchors wait", r, t),
        _moves_on(r, t),
        ENDS(r, t),
        MOVE(r, t),
    ],
)
_history = lemma(
    "a probe is as it began",
    (r, t),
    _state,
    [START(r), MOVE(r, t - 1), _kept(r, t - 1), _sets_out(r, t - 1)],
    [
        OBEYS.use("probes begin at home", r, t - 1),
        OBEYS.use("the settled stay and forget", r, t - 1),
    ],
    measure=t,
    smaller=[(r, t - 1)],
)
PROBING = lemma(
    "a robot in a probe",
    (r, t),
    every(
        _state,
        implies(
            every(OBEYS.holds(), t >= 0, live(r, t), in_probe(r, t)),
            t + choice(ends(r, t), 0, 1) < _began + 80,
            implies(
                every(SHORT == 2, plays(r, t, Explorer)), t + choice(ends(r, t), 0, 1) < _began + 30
            ),
            implies(plays(r, t, Explorer), ends(r, t) == is_over(r, t)),
            implies(ends(r, t), is_on(r, t, home_of(r, t))),
        ),
    ),
    _history(r, t),
    _in_time(r, t),
    ENDS(r, t),
)
GOES_ON = lemma(
    "a probe goes on",
    (r, t),
    implies(
        every(OBEYS.holds(), acts(r, t), in_probe(r, t), ~ends(r, t)),
        in_probe(r, t + 1),
        ~halted(r, t + 1),
        ~faults(r, t),
        note(r, t) == NONE,
        team_of(r, t + 1) == team_of(r, t),
        plays(r, t + 1, Explorer) == plays(r, t, Explorer),
        implies(plays(r, t, Explorer), entry(r, t) != 0),
    ),
    _history(r, t),
    _kept(r, t),
    _moves_on(r, t),
)

"""The members of a team act as one: they search in step, and end together with one result."""

from reference.parts import team
from reference.parts.team import Anchor, Explorer
from reference.rule import alike
from smt_models.proofs.motion import FROZEN, MOVE, NODE, same_state
from smt_models.proofs.probing.closures import CLOSURES, GUARDED, SOUND, anchors, guarded
from smt_models.proofs.probing.search import GOES_ON, PROBING
from smt_models.proofs.probing.terms import (
    AHEAD,
    ENDS,
    MARKED,
    OBEYS,
    ahead,
    ends,
    home_of,
    in_probe,
    is_member,
    returned,
    started,
    team_of,
)
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.rewriting import moved
from smt_models.tactics.sets import includes, same_set
from smt_models.tactics.steps import Asking, plays
from smt_models.trusted.counting import Series
from smt_models.trusted.run import (
    MOVES,
    START,
    acts,
    degree,
    direction,
    entry,
    halted,
    is_port,
    live,
    memory,
    opposite,
    p,
    q,
    r,
    robots,
    t,
    together,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies
from smt_models.trusted.values import NONE, is_a, part

_alike = every(~halted(q, t), entry(q, t) == entry(r, t), memory(q, t) == memory(r, t))
_MATES = robots(
    every(
        live(q, t + 1),
        together(q, r, t),
        choice(in_probe(r, t), is_member(q, t, team_of(r, t)), _alike),
    )
)


def mates(robot: Operand, time: Operand) -> Series:
    """Those with whom it would begin a probe: its team's members here, or else all alike."""
    return moved(_MATES, {r: robot, t: time})


_asking = Asking(r, t)
_in_code = [
    (~in_probe(r, t), _asking.those(_asking.call(alike, _asking.me))),
    *(
        (
            plays(r, t, role),
            _asking.those(_asking.call(team.members_of, part(memory(r, t), role, "team"))),
        )
        for role in (Explorer, Anchor)
    ),
]
_links = [
    same_set("the rule counts a robot's mates", (r, t), case, p, _MATES, asked)
    for case, asked in _in_code
]


def in_code(robot: Operand, time: Operand) -> Using:
    """Ties `ends`, `ahead` and `mates` to the terms of the rule itself."""
    return [ENDS(robot, time), AHEAD(robot, time), [link(robot, time, robot) for link in _links]]


def _are_teamed(time: Term) -> Term:
    return every(
        OBEYS.holds(),
        t >= 0,
        live(r, time),
        live(q, time),
        in_probe(r, t),
        is_member(q, t, team_of(r, t)),
    )


def _came_by(robot: Term) -> Using:
    return [
        [
            START(robot),
            MOVES(robot, t - 1),
            MOVE(robot, t - 1),
            PROBING(robot, t - 1),
            PROBING(robot, t),
            GOES_ON(robot, t - 1),
        ],
        [
            OBEYS.use(clause, robot, t - 1)
            for clause in ("explorers search", "probes begin at home")
        ],
        MARKED(robot, t - 1),
    ]


IN_STEP = lemma(
    "the explorers of a team search in step",
    (r, q, t),
    implies(
        every(_are_teamed(t), plays(r, t, Explorer), plays(q, t, Explorer)), same_state(r, t, q, t)
    ),
    _came_by(r),
    _came_by(q),
    measure=t,
    smaller=[(r, q, t - 1)],
)
_home = returned(q, t).first
_anchors_follow = lemma(
    "anchors end with their explorers",
    (r, q, t),
    implies(
        every(_are_teamed(t + 1), plays(r, t, Explorer), plays(q, t, Anchor)),
        ends(r, t) == ends(q, t),
        implies(ends(r, t), ahead(r, t) == ahead(q, t)),
    ),
    [[PROBING(robot, t), ENDS(robot, t), AHEAD(robot, t)] for robot in (r, q)],
    [includes(returned(q, t), r), IN_STEP(r, _home, t)],
)
AS_ONE = lemma(
    "a team ends its probe as one",
    (r, q, t),
    implies(
        _are_teamed(t + 1),
        ends(r, t) == ends(q, t),
        implies(ends(r, t), together(r, q, t), ahead(r, t) == ahead(q, t)),
    ),
    [[PROBING(robot, t), ENDS(robot, t), AHEAD(robot, t)] for robot in (r, q)],
    [IN_STEP(r, q, t), _anchors_follow(r, q, t), _anchors_follow(q, r, t)],
)
_began = started(r, t)
NOBODY_LEAVES = lemma(
    "no member leaves a probe before the others",
    (r, q, t),
    implies(
        every(
            OBEYS.holds(),
            t >= 0,
            live(r, t),
            live(q, t),
            in_probe(r, t),
            is_member(q, _began, team_of(r, t)),
        ),
        is_member(q, t, team_of(r, t)),
        plays(q, t, Explorer) == plays(q, _began, Explorer),
    ),
    [
        PROBING(r, t),
        PROBING(r, t - 1),
        OBEYS.use("probes begin at home", r, t - 1),
        FROZEN(r, t - 1, t),
    ],
    [GOES_ON(r, t - 1), GOES_ON(q, t - 1), PROBING(q, t - 1), AS_ONE(r, q, t - 1)],
    measure=t,
    smaller=[(r, q, t - 1)],
)


def is_inside(robot: Operand, time: Operand) -> Term:
    """The probe is on an interior node that its team entered by a port."""
    home, back = home_of(robot, time), team_of(robot, time, "back")
    return every(degree(*home) == 4, is_a(back, int), is_port(*home, part(back, int)))


_node, _port = home_of(r, t), part(ahead(r, t), int)
is_straight = every(
    is_a(ahead(r, t), int),
    is_port(*_node, _port),
    direction(*_node, _port) == opposite(direction(*_node, part(team_of(r, t, "back"), int))),
)
EXPLORER_INFERS = lemma(
    "an explorer infers the port straight ahead, or nothing",
    (r, t),
    implies(
        every(SOUND, acts(r, t), plays(r, t, Explorer), ends(r, t), is_inside(r, t)),
        choice(ahead(r, t) == NONE, ~guarded(r, t), is_straight),
    ),
    PROBING(r, t),
    MOVE(r, t),
    CLOSURES(r, t),
    AHEAD(r, t),
    NODE(*_node),
)
_bringer, _label = returned(r, t).first, team_of(r, t, "label")
_other = every(
    live(q, t + 1), is_member(q, t, team_of(r, t)), plays(q, t, Explorer) != plays(r, t, Explorer)
)
INFERS = lemma(
    "a probe gives the port straight ahead, unless its marker or all its explorers have crashed",
    (r, q, t),
    implies(
        every(SOUND, acts(r, t), in_probe(r, t), ends(r, t), is_inside(r, t)),
        choice(
            ahead(r, t) == NONE,
            every(
                ~_other,
                implies(plays(r, t, Explorer), ~every(live(_label, t + 1), halted(_label, t))),
            ),
            is_straight,
        ),
    ),
    [
        AHEAD(r, t),
        PROBING(r, t),
        AS_ONE(r, _bringer, t),
        AS_ONE(r, q, t),
        PROBING(q, t),
        PROBING(_bringer, t),
    ],
    [[EXPLORER_INFERS(robot, t), GUARDED(robot, t)] for robot in (r, q, _bringer)],
    [includes(anchors(r, t), q), includes(anchors(q, t), r), includes(returned(r, t), q)],
)

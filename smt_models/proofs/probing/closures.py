"""An explorer's closures are the two flanks of its first edge, for as long as its marker lives."""

from reference.parts.probe import DEPTH
from reference.parts.team import Anchor, Explorer
from smt_models.proofs.motion import FROZEN
from smt_models.proofs.probing.search import (
    EXPLORES,
    GOES_ON,
    LEVELS,
    PROBING,
    SEARCHING,
    Walk,
    by_place,
    is_at_level,
    one_move,
    way,
)
from smt_models.proofs.probing.terms import (
    MARKED,
    OBEYS,
    ends,
    first_exit,
    home_of,
    is_on,
    marked,
    markers,
    probe_of,
    started,
    team_of,
)
from smt_models.tactics.lemmas import Invariant, Using, by_cases, lemma
from smt_models.tactics.rewriting import moved
from smt_models.tactics.sets import includes
from smt_models.tactics.steps import plays
from smt_models.trusted.bits import TUPLE_BITS_DEFINED, tuple_bits
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import define
from smt_models.trusted.run import (
    NORTH,
    START,
    WAYS,
    WEST,
    acts,
    direction,
    halted,
    leads,
    live,
    memory,
    opposite,
    port_towards,
    q,
    r,
    robots,
    t,
)
from smt_models.trusted.terms import FALSE, Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import probes_as
from smt_models.trusted.values import EMPTY, PUSH, tail

_label = team_of(r, t, "label")
_explorer = every(t >= 0, live(r, t), plays(r, t, Explorer))
LABELS = Invariant(
    "no label settles during its probe",
    (),
    {
        "it is a resident": (
            (r, t),
            implies(
                every(_explorer, live(_label, t), halted(_label, t)), halted(_label, started(r, t))
            ),
        )
    },
)
SOUND = every(OBEYS.holds(), LABELS.holds())
_ANCHORS = robots(every(live(q, t + 1), probes_as(Anchor, memory(q, t), team_of(r, t))))


def anchors(robot: Operand, time: Operand) -> Series:
    """The anchors of its team that live to see round `time + 1`."""
    return moved(_ANCHORS, {r: robot, t: time})


guarded, GUARDED = define(
    "guarded", (r, t), some(anchors(r, t).anyone, every(live(_label, t + 1), halted(_label, t)))
)
"""The marker lives to see round t + 1."""

_anchor, _marker = anchors(r, t).first, markers(r, t).first
SEES_MARKER = lemma(
    "an explorer sees its marker at home, and nowhere else",
    (r, t),
    implies(
        every(SOUND, _explorer), marked(r, t) == every(guarded(r, t), is_on(r, t, home_of(r, t)))
    ),
    [
        MARKED(r, t),
        GUARDED(r, t),
        includes(anchors(r, t), _marker),
        includes(markers(r, t), _anchor),
    ],
    [PROBING(robot, t) for robot in (r, _anchor, _marker)],
    [LABELS.use("it is a resident", r, t), FROZEN(_label, started(r, t), t)],
    OBEYS.use("the settled stay and forget", _label, started(r, t) - 1),
)
_survivor = anchors(r, t + 1).first
_was_guarded = lemma(
    "a marker that lives was there before",
    (r, t),
    implies(
        every(SOUND, acts(r, t), plays(r, t, Explorer), ~ends(r, t), guarded(r, t + 1)),
        guarded(r, t),
    ),
    [
        GUARDED(r, t),
        GUARDED(r, t + 1),
        includes(anchors(r, t), _survivor),
        PROBING(r, t),
        PROBING(_survivor, t + 1),
    ],
    [
        GOES_ON(r, t),
        GOES_ON(_survivor, t),
        OBEYS.use("probes begin at home", _survivor, t),
        FROZEN(_survivor, t, t + 1),
    ],
    [LABELS.use("it is a resident", r, t + 1), FROZEN(_label, started(r, t), t)],
)


def flanks(first: Term) -> tuple[Term, Term]:
    """The two directions at right angles to this one."""
    return choice(first == NORTH, WEST, first + 1), choice(first == WEST, NORTH, first - 1)


def _square(side: Term) -> dict[int, Term]:
    return {2: side, 3: opposite(way(r, t, 1)), 4: opposite(side)}


def _passed(side: Term) -> Term:
    """The search has finished the walk round the unit square on this side."""
    walk, square, beyond = Walk(r, t), _square(side), FALSE
    for level in reversed(LEVELS):
        if level < DEPTH:
            sooner = port_towards(*walk.nodes[level], square[level + 1]) < walk.down[level + 1]
            beyond = some(sooner, every(walk.ways[level + 1] == square[level + 1], beyond))
        beyond = choice(is_at_level(r, t, level), ~probe_of(r, t, "outward"), beyond)
    return every(leads(*home_of(r, t), side), beyond)


def _holds(closures: Term, sides: tuple[Term, Term], found: tuple[Term, Term], whole: Term) -> Term:
    """The closures are the ports of some of the sides `found`, once each; of all if `whole`."""
    left, right = (port_towards(*home_of(r, t), side) for side in sides)

    def only(*ports: Term) -> Term:
        return closures == (
            PUSH.make(ports[0], PUSH.make(ports[1], EMPTY) if ports[1:] else EMPTY)
            if ports
            else EMPTY
        )

    return some(
        every(only(), implies(whole, ~found[0], ~found[1])),
        every(only(left), found[0], implies(whole, ~found[1])),
        every(only(right), found[1], implies(whole, ~found[0])),
        every(some(only(left, right), only(right, left)), *found),
    )


_closures, _sides = probe_of(r, t, "closures"), flanks(way(r, t, 1))
noting, _NOTING = define(
    "noting",
    (r, t),
    _holds(_closures, _sides, (_passed(_sides[0]), _passed(_sides[1])), guarded(r, t)),
)


def _squares(level: int) -> Using:
    nodes = Walk(r, t).nodes
    corners = [
        WAYS(*nodes[i - 1], towards)
        for side in _sides
        for i, towards in _square(side).items()
        if i <= level + 1
    ]
    return [one_move(level), corners, _NOTING(r, t), _NOTING(r, t + 1)]


_sees = marked(r, t) == every(guarded(r, t), is_on(r, t, home_of(r, t)))
_notes_on = by_cases(
    "an explorer notes each walk that closes",
    (r, t),
    implies(
        every(EXPLORES, noting(r, t), _sees, implies(guarded(r, t + 1), guarded(r, t))),
        noting(r, t + 1),
    ),
    by_place(_squares),
    rest=SEARCHING(r, t),
)
_notes_nothing = lemma(
    "an explorer begins with no closure",
    (r, t),
    implies(
        every(probe_of(r, t, "outward"), is_at_level(r, t, 1), _closures == EMPTY), noting(r, t)
    ),
    _NOTING(r, t),
)
_noted = lemma(
    "an explorer has noted the walks behind it",
    (r, t),
    implies(every(SOUND, _explorer), noting(r, t)),
    [
        START(r),
        FROZEN(r, t - 1, t),
        PROBING(r, t - 1),
        PROBING(r, t),
        GOES_ON(r, t - 1),
        OBEYS.use("probes begin at home", r, t - 1),
    ],
    [_notes_nothing(r, t), _notes_on(r, t - 1), SEES_MARKER(r, t - 1), _was_guarded(r, t - 1)],
    measure=t,
    smaller=[(r, t - 1)],
)

_home = home_of(r, t)
_beside = flanks(direction(*_home, first_exit(team_of(r, t, "back"))))
CLOSURES = lemma(
    "a search that is over has found the flanks",
    (r, t),
    implies(
        every(SOUND, _explorer, ends(r, t)),
        _holds(
            _closures,
            _beside,
            (leads(*_home, _beside[0]), leads(*_home, _beside[1])),
            guarded(r, t),
        ),
    ),
    PROBING(r, t),
    SEARCHING(r, t),
    _noted(r, t),
    _NOTING(r, t),
)


def _suffixes(items: Term, count: int) -> Using:
    return [TUPLE_BITS_DEFINED(items), _suffixes(tail(items), count - 1)] if count >= 0 else []


_path = probe_of(r, t, "path")
PROBE_BITS = lemma(
    "a path and its closures are short",
    (r, t),
    implies(every(SOUND, _explorer), tuple_bits(_path) <= 13, tuple_bits(_closures) <= 9),
    [PROBING(r, t), SEARCHING(r, t), _noted(r, t), _NOTING(r, t), Walk(r, t).edges(DEPTH - 1)],
    [_suffixes(_path, DEPTH - 1), _suffixes(_closures, 2), [WAYS(*_home, side) for side in _sides]],
)

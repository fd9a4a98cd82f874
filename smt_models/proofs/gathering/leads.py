"""If each crowd keeps a stayer and a seeker to the end of an epoch, all march to one corner."""

from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Stayer
from smt_models.proofs.gathering.epoch import (
    ACTED,
    END,
    EPOCH,
    IN_EPOCH,
    MIDDLE,
    NEIGHBOURS,
    NOTICES,
    carried,
    doing,
    guide,
    held,
    informant,
    seeks,
    sides_of,
)
from smt_models.proofs.gathering.routes import (
    CORNERS,
    FOLLOWING,
    ON_ROUTE,
    SETS_OUT,
    c,
    corner,
    modulo_4,
    offset,
    start,
    walking_on,
    walks,
)
from smt_models.proofs.gathering.shapes import (
    BACK,
    BEGINS,
    MARCHING,
    SAME_GROUP,
    SPLITS,
    TOURING,
    crowded,
    group,
    home,
    in_tour,
    label,
    on_tour,
    party,
)
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.rewriting import moved, substitute
from smt_models.tactics.sets import sized
from smt_models.tactics.steps import plays
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import define, least
from smt_models.trusted.run import acts, halted, live, q, r, robots, t
from smt_models.trusted.terms import Operand, Term, every, implies, term_of
from smt_models.trusted.theorems import is_active
from smt_models.trusted.values import part


def half(place: Operand, stays: bool, until: Term = start + 1) -> Series:
    """The stayers or the seekers of a crowd, without those that have crashed by round `until`."""
    stayer = plays(q, start + 1, Stayer)
    member = every(acts(q, start), home(q) == c, stayer if stays else ~stayer, live(q, until))
    return moved(robots(member), {c: place})


def keeps_both(place: Operand) -> Term:
    return implies(crowded(place), half(place, True, END).anyone, half(place, False, END).anyone)


_intact, INTACT = define("intact", (start,), every(*map(keeps_both, CORNERS)))
_chief, _CHIEF = least("chief", (start,), c, term_of(4), crowded(c), [label(c)])
intact, chief = _intact(start), _chief(start)
"""The chief is the crowd with the least label."""
_given, _least = every(IN_EPOCH, intact, crowded(chief)), label(chief)

LEAST_LABEL = lemma(
    "only the chief has the least label",
    (start, c),
    implies(crowded(c), crowded(chief), implies(c != chief, _least < label(c))),
    [_CHIEF(start, c), sized(group(c)), sized(group(chief))],
)
LASTS = lemma(
    "no robot halts in an epoch",
    (start, r, t),
    implies(every(IN_EPOCH, acts(r, start), live(r, t), start <= t, t <= END), ~halted(r, t)),
    [TOURING(start, r, t), MARCHING(start, r, t)],
    measure=t - start,
    smaller=[(start, r, t - 1)],
)


def _survivor(place: Operand, stays: bool) -> Term:
    return half(place, stays, END).first


_keeper, _finder = _survivor(c, True), _survivor(c, False)
_SURVIVE = lemma(
    "a crowd that is intact has a stayer at home and a seeker on tour",
    (start, c, t),
    implies(
        every(IN_EPOCH, intact, crowded(c), start < t, t <= BACK),
        every(acts(_keeper, t), plays(_keeper, t, Stayer), corner(_keeper, t) == c),
        every(acts(_finder, t), seeks(_finder, t), party(_finder, t) == c),
        walks(*on_tour(_finder, t)),
    ),
    [INTACT(start), BEGINS(start, _keeper)],
    [[LASTS(start, robot, t), in_tour(robot, t)] for robot in (_keeper, _finder)],
)


def _round(time: Term) -> Using:
    """Round `time + 1` of robot r, and what it knows of those it asks."""
    others = (r, guide(r, time), informant(r, time))
    return [
        [EPOCH.use("fits", start), BEGINS(start, r), NEIGHBOURS(start, r, time)],
        [[TOURING(start, other, time), ACTED(other, time)] for other in others],
        [ON_ROUTE(*on_tour(others[1], time)), LEAST_LABEL(start, corner(r, time))],
        doing(r, time, "meets", "waits", "hops"),
    ]


_heard, _where = (part(carried(r, t), field) for field in ("robot", "corner"))
_ahead = offset(party(r, t), chief)
_knows = implies(
    every(_given, start < t, t <= BACK, acts(r, t - 1), seeks(r, t)),
    _heard >= _least,
    (_heard == _least) == (_ahead <= sides_of(r, t)),
    implies(_heard == _least, _where == modulo_4(_ahead - sides_of(r, t))),
)
_own_label = lemma(
    "a seeker sets out with its own label",
    (start, r),
    substitute(_knows, {t: start + 1}),
    [BEGINS(start, r), SPLITS(start, r), SAME_GROUP(start, r, r), LEAST_LABEL(start, home(r))],
    [doing(r, start, "splits"), SETS_OUT(r, start, 1)],
)
_SEEKERS_KNOW = lemma(
    "a seeker that has passed the chief knows the way there",
    (start, r, t),
    _knows,
    [_own_label(start, r), _round(t - 1), walking_on(*on_tour(r, t - 1))],
    FOLLOWING(r, *on_tour(guide(r, t - 1), t - 1)),
    [_SURVIVE(start, chief, t - 1), NOTICES(r, _survivor(chief, True), t - 1)],
    measure=t - start,
    smaller=[(start, r, t - 1), (start, guide(r, t - 1), t - 1)],
)

_scout = _survivor(chief, False)
_COLLECTS = lemma(
    "the chief's seekers leave no lone robot behind",
    (start, r, t),
    implies(
        every(_given, start < t, t <= MIDDLE, acts(r, t - 1), plays(r, t, Waiting)),
        t <= BACK,
        sides_of(_scout, t) < offset(chief, home(r)),
    ),
    [_round(t - 1), TOURING(start, r, t), NOTICES(r, _scout, t - 1), ON_ROUTE(*on_tour(r, t - 1))],
    [_SURVIVE(start, chief, time) for time in (t - 1, t)],
    [ON_ROUTE(*on_tour(_scout, t - 1)), NEIGHBOURS(start, _scout, t - 1)],
    [doing(_scout, t - 1, "splits", "meets", "hops"), in_tour(guide(_scout, t - 1), t - 1)],
    [BEGINS(start, _scout), SPLITS(start, _scout), INTACT(start)],
    measure=t - start,
    smaller=[(start, r, t - 1)],
)

_bearer = _survivor(corner(r, t - 1), False)
_STAYERS_KNOW = lemma(
    "once the seekers are home, each stayer knows the way to the chief",
    (start, r, t),
    implies(
        every(_given, t > BACK, t <= MIDDLE, acts(r, t - 1)),
        plays(r, t, Stayer),
        part(held(r, t), "corner") == offset(corner(r, t), chief),
    ),
    [_round(t - 1), ON_ROUTE(*on_tour(r, t - 1)), _SEEKERS_KNOW(start, guide(r, t - 1), t - 1)],
    _COLLECTS(start, r, t),
    [_SURVIVE(start, corner(r, t - 1), t - 1), ON_ROUTE(*on_tour(_bearer, t - 1))],
    NOTICES(r, _bearer, t - 1),
    measure=t - BACK,
    smaller=[(start, r, t - 1)],
)
GATHERS = lemma(
    "an intact epoch brings all to the chief",
    (start, r),
    implies(every(_given, is_active(r, END)), corner(r, END) == chief),
    [EPOCH.use("fits", start), ACTED(r, END), MARCHING(start, r, END)],
    NEIGHBOURS(start, r, MIDDLE),
    [
        [_STAYERS_KNOW(start, robot, MIDDLE), ACTED(robot, MIDDLE)]
        for robot in (r, informant(r, MIDDLE))
    ],
)

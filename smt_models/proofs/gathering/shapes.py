"""Where each robot is in each round of an epoch, and in which role, whoever crashes."""

from reference.parts.walker import Walker
from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Lead, Marching, Stayer
from smt_models.proofs.gathering.epoch import (
    ACTED,
    END,
    EPOCH,
    IN_EPOCH,
    MIDDLE,
    NEIGHBOURS,
    aim,
    calm,
    carried,
    company,
    doing,
    guide,
    hears,
    held,
    informant,
    met,
    seeks,
    sides_left,
    sides_of,
    way_to,
)
from smt_models.proofs.gathering.routes import (
    CORNER,
    FOLLOWING,
    LAP,
    ON_ROUTE,
    SETS_OUT,
    c,
    corner,
    offset,
    origin,
    start,
    walking_on,
    walks,
)
from smt_models.proofs.motion import SIZES
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.rewriting import make, moved, substitute
from smt_models.tactics.sets import includes, same_set, sized
from smt_models.tactics.steps import plays
from smt_models.trusted.counting import Series
from smt_models.trusted.run import acts, q, r, robots, t
from smt_models.trusted.terms import Operand, Term, every, implies, some
from smt_models.trusted.values import part

BACK = start + LAP
"""After this round all seekers are home, and in the next they become stayers."""


def group(place: Operand) -> Series:
    """The robots that begin the epoch on this corner."""
    # A literal place would make a family of its own, so it goes in afterwards.
    return moved(robots(every(acts(q, start), corner(q, start) == c)), {c: place})


def crowded(place: Operand) -> Term:
    return every(place >= 0, place <= 3, group(place).size >= 2)


def label(place: Operand) -> Term:
    return group(place).first


def home(robot: Operand) -> Term:
    return corner(robot, start)


def party(seeker: Operand, time: Operand) -> Term:
    """The corner that a seeker will come back to. For one that was collected, it is not its own."""
    return origin(seeker, time, sides_of(seeker, time))


def on_tour(seeker: Operand, time: Operand) -> tuple[Operand, ...]:
    """The arguments of `walks`."""
    return seeker, time, sides_of(seeker, time), start, 1


BEGINS = lemma(
    "an epoch begins with all waiting on corners",
    (start, r),
    implies(
        every(IN_EPOCH, acts(r, start)),
        every(plays(r, start, Waiting), home(r) >= 0, home(r) <= 3, BACK < MIDDLE, start < BACK),
    ),
    [EPOCH.use("rests", start, r, r), CORNER(r, r, start), SIZES()],
)
_begun = every(IN_EPOCH, acts(r, start))
SAME_GROUP = same_set(
    "a robot's company is its group",
    (start, r),
    _begun,
    q,
    company(r, start),
    group(home(r)),
    [BEGINS(start, r), BEGINS(start, q), CORNER(r, q, start), doing(q, start, "forgets")],
)
SPLITS = lemma(
    "no seeker or stayer is left from the last epoch",
    (start, r),
    implies(
        _begun, ~met(r, start), ~hears(r, start), group(home(r)).anyone, group(home(r)).size > 0
    ),
    [NEIGHBOURS(start, r, start), BEGINS(start, guide(r, start))],
    BEGINS(start, informant(r, start)),
    [includes(group(home(r)), r), sized(group(home(r)))],
)


def _in_range(lead: Term) -> Term:
    return every(part(lead, "corner") >= 0, part(lead, "corner") <= 3)


def _based_on(place: Term) -> Term:
    return every(crowded(place), implies(crowded(home(r)), place == home(r)))


_here, _stayed = corner(r, t), plays(r, start + 1, Stayer)
_lone = every(plays(r, t, Waiting), ~_stayed, _here == home(r), ~crowded(_here))
_stayer = every(
    plays(r, t, Stayer),
    _based_on(_here),
    _in_range(held(r, t)),
    implies(t <= BACK, _stayed, held(r, t) == make(Lead, label(_here), 0)),
)
_seeker = every(
    every(seeks(r, t), ~_stayed, walks(*on_tour(r, t))),
    _based_on(party(r, t)),
    _in_range(carried(r, t)),
)
_touring = implies(
    every(IN_EPOCH, start < t, t <= MIDDLE, acts(r, t - 1)),
    acts(r, start),
    calm(r, t - 1),
    some(_lone, _stayer, _seeker),
)
_others = (r, guide(r, t - 1), informant(r, t - 1))
_first_round = lemma(
    "a crowd splits into stayers and seekers",
    (start, r),
    substitute(_touring, {t: start + 1}),
    [BEGINS(start, r), SPLITS(start, r), SAME_GROUP(start, r, r)],
    [doing(r, start, "splits"), SETS_OUT(r, start, 1)],
)
TOURING = lemma(
    "in a tour each robot is alone, a stayer or a seeker",
    (start, r, t),
    _touring,
    [_first_round(start, r), BEGINS(start, r), NEIGHBOURS(start, r, t - 1)],
    [ACTED(other, t - 1) for other in _others],
    [EPOCH.use("fits", start), doing(r, t - 1, "meets", "waits", "hops")],
    [walking_on(*on_tour(r, t - 1)), ON_ROUTE(*on_tour(_others[1], t - 1))],
    FOLLOWING(r, *on_tour(_others[1], t - 1)),
    measure=t - start,
    smaller=[(start, other, t - 1) for other in _others],
)


def in_tour(robot: Operand, time: Operand) -> Using:
    """The role and place of an active robot."""
    return [TOURING(start, robot, time), ACTED(robot, time), ON_ROUTE(*on_tour(robot, time))]


def aim_of(robot: Operand) -> Term:
    return substitute(aim, {r: robot, t: MIDDLE})


_base = corner(r, MIDDLE)
HALFWAY = lemma(
    "no seeker is out when the marches begin",
    (start, r),
    implies(
        every(IN_EPOCH, acts(r, MIDDLE)),
        some(plays(r, MIDDLE, Waiting), plays(r, MIDDLE, Stayer)),
        every(
            acts(r, start), ~met(r, MIDDLE), _base >= 0, _base <= 3, aim_of(r) >= 0, aim_of(r) <= 3
        ),
        implies(crowded(home(r)), _base == home(r)),
    ),
    [EPOCH.use("fits", start), BEGINS(start, r), NEIGHBOURS(start, r, MIDDLE)],
    [in_tour(other, MIDDLE) for other in (r, guide(r, MIDDLE), informant(r, MIDDLE))],
)

_sides, _port = way_to(aim_of(r))


def on_march(time: Term) -> tuple[Operand, ...]:
    """The arguments of `walks`, for robot r."""
    return r, time, _sides - sides_left(r, time), MIDDLE, _port


_arrived = every(plays(r, t, Waiting), _here >= 0, _here <= 3, offset(_base, _here) == aim_of(r))
_marcher = every(
    every(
        plays(r, t, Walker, Marching), sides_left(r, t) >= 1, sides_left(r, t) <= _sides, t < END
    ),
    walks(*on_march(t)),
    origin(*on_march(t)[:3]) == _base,
)
MARCHING = lemma(
    "in a march each robot is on its way or has arrived",
    (start, r, t),
    implies(
        every(IN_EPOCH, t > MIDDLE, t <= END, acts(r, t - 1)),
        acts(r, MIDDLE),
        calm(r, t - 1),
        some(_arrived, _marcher),
    ),
    [EPOCH.use("fits", start), HALFWAY(start, r), NEIGHBOURS(start, r, t - 1)],
    [ACTED(other, t - 1) for other in _others[:2]],
    [doing(r, t - 1, "waits", "marches", "hops"), SETS_OUT(r, t - 1, _port)],
    [walking_on(*on_march(t - 1)), ON_ROUTE(*on_march(t))],
    measure=t - MIDDLE,
    smaller=[(start, other, t - 1) for other in _others[:2]],
)

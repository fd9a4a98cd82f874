"""One epoch, as both algorithms play it: the corners split, seekers tour, and the corners march.

`EPOCH` restates the rule in terms of corners and walks, for the epoch after round `start`. It says
nothing of how many robots seek, so what follows from it holds of both algorithms.
"""

from reference.parts.walker import Walker
from reference.unoriented.corners import Waiting
from reference.unoriented.gathering import Lead, Marching, Seeking, Stayer
from reference.variants import REPAIRED, UNORIENTED_FAULTY
from smt_models.proofs.gathering.routes import (
    CORNER,
    corner,
    follows,
    goes_on,
    leaves,
    sides_reached,
    start,
)
from smt_models.proofs.handover import at_rest
from smt_models.proofs.walking import WIDE, hopping, rounds_of
from smt_models.tactics.lemmas import Invariant, Using, lemma
from smt_models.tactics.rewriting import make, moved
from smt_models.tactics.sets import includes
from smt_models.tactics.steps import Steps, errand_of, plays
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import define
from smt_models.trusted.run import LONG, MOVES, acts, entry, faults, halted, memory, q, r, t
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some
from smt_models.trusted.theorems import is_active
from smt_models.trusted.values import part

LENGTH = 18 * LONG
MIDDLE, END = start + 12 * LONG, start + LENGTH
"""The last rounds of the tour and of the march."""


def held(robot: Operand, time: Operand) -> Term:
    return part(memory(robot, time), Stayer, "lead")


def carried(robot: Operand, time: Operand) -> Term:
    return part(errand_of(memory(robot, time), Walker), Seeking, "lead")


def sides_of(robot: Operand, time: Operand) -> Term:
    return part(errand_of(memory(robot, time), Walker), Seeking, "sides")


def sides_left(robot: Operand, time: Operand) -> Term:
    return part(errand_of(memory(robot, time), Walker), Marching, "sides_left")


def seeks(robot: Operand, time: Operand) -> Term:
    return plays(robot, time, Walker, Seeking)


def tours(robot: Operand, time: Operand) -> Term:
    return every(seeks(robot, time), rounds_of(robot, time) == 3)


def calm(robot: Operand, time: Operand) -> Term:
    """In round `time + 1` it neither halts nor breaks a rule."""
    return every(~halted(robot, time + 1), ~faults(robot, time))


# What robot r asks of its node. Both algorithms ask the same.
_CODE = Steps(UNORIENTED_FAULTY, REPAIRED)
_touring, _stayers = (
    _CODE.asked(r, t, "_meet", "is_touring"),
    _CODE.asked(r, t, "_set_off", "anyone"),
)
_by_lead = _CODE.asked(r, t, "_set_off", "first")
_as_seeker, _as_collected = (question.answer for question in _CODE.questions("_listen", "first"))


def company(robot: Operand, time: Operand) -> Series:
    """The waiting robots and the stayers on its node."""
    return moved(_CODE.asked(r, t, "_send_seekers", "count"), {r: robot, t: time})


met, _MET = define("met", (r, t), _touring.anyone)
guide, _GUIDE = define("guide", (r, t), _touring.first)
"""The first seeker on the node, if it `met` any."""
_guide = guide(r, t)
_homecoming = sides_reached(_guide, t, sides_of(_guide, t)) == 4
hears, _HEARS = define("hears", (r, t), _stayers.anyone)
informant, _INFORMANT = define(
    "informant",
    (r, t),
    choice(
        every(met(r, t), ~_homecoming),
        choice(seeks(r, t), _as_seeker.first, _as_collected.first),
        _by_lead.first,
    ),
)
"""The stayer whose lead counts, if it `hears` any."""
_told = held(informant(r, t), t)
aim = choice(hears(r, t), part(_told, "corner"), 0)
"""When it is time to march: the offset of the corner to march to."""


def asking(robot: Operand, time: Operand) -> Using:
    return [fact(robot, time) for fact in (_MET, _GUIDE, _HEARS, _INFORMANT)]


def _better(lead: Term) -> Term:
    (mine, here), (other, there) = ((part(x, "robot"), part(x, "corner")) for x in (lead, _told))
    wins = some(other < mine, every(other == mine, there < here))
    return choice(every(hears(r, t), wins), _told, lead)


def _brought(seeker: Term) -> Term:
    lead = carried(seeker, t)
    passed = choice(corner(seeker, t) >= 0, (part(lead, "corner") - 1) % 4, part(lead, "corner"))
    return make(Lead, part(lead, "robot"), passed)


def _tours_with(seeker: Term) -> Term:
    # A stayer's own corner is the same whichever way one counts.
    plain = implies(hears(r, t), corner(r, t) >= 0, part(_told, "corner") == 0)
    return every(
        seeks(r, t + 1),
        follows(r, seeker, t),
        sides_of(r, t + 1) == sides_reached(seeker, t, sides_of(seeker, t)),
        implies(plain, carried(r, t + 1) == _better(_brought(seeker))),
    )


def way_to(offset: Term) -> tuple[Term, Term]:
    """How many sides a march takes, and by which port."""
    return choice(offset == 3, 1, offset), choice(offset == 3, 2, 1)


_stays = corner(r, t + 1) == corner(r, t)
_keeps = every(_stays, memory(r, t + 1) == memory(r, t))
_waits = every(_stays, plays(r, t + 1, Waiting))
_resting = some(plays(r, t, Waiting), plays(r, t, Stayer))

_meeting = choice(
    _homecoming,
    every(_stays, plays(r, t + 1, Stayer), held(r, t + 1) == _better(_brought(_guide))),
    choice(plays(r, t, Stayer), _keeps, choice(seeks(r, t), _tours_with(r), _tours_with(_guide))),
)
_own = make(Lead, company(r, t).first, 0)
_splitting = choice(
    company(r, t).size == 1,
    _keeps,
    some(
        every(_stays, plays(r, t + 1, Stayer), held(r, t + 1) == _own),
        every(seeks(r, t + 1), leaves(r, t, 1), carried(r, t + 1) == _own, sides_of(r, t + 1) == 0),
    ),
)


def _marches(left: Term, hop: Term) -> Term:
    return every(plays(r, t + 1, Walker, Marching), sides_left(r, t + 1) == left, hop)


_setting_off = choice(aim == 0, _waits, _marches(way_to(aim)[0], leaves(r, t, way_to(aim)[1])))
_left = sides_left(r, t) - choice(corner(r, t) >= 0, 1, 0)
_marching = choice(_left == 0, _waits, _marches(_left, follows(r, r, t)))
_hopping = every(
    goes_on(r, t),
    plays(r, t + 1, Walker),
    errand_of(memory(r, t + 1), Walker) == errand_of(memory(r, t), Walker),
)
_moved = every(entry(_guide, t) != 0, implies(seeks(r, t), entry(r, t) != 0))
_alone = every(_resting, ~met(r, t), corner(r, t) >= 0)

SITUATIONS = {
    "splits": (every(_alone, t == start, plays(r, t, Waiting), ~hears(r, t)), _splitting),
    "meets": (every(some(_resting, tours(r, t)), met(r, t), _moved), _meeting),
    "waits": (every(_alone, t != start), choice(t == MIDDLE, _setting_off, _keeps)),
    "marches": (
        every(plays(r, t, Walker, Marching), rounds_of(r, t) == 3, entry(r, t) != 0),
        _marching,
    ),
    "hops": (every(hopping(r, t), rounds_of(r, t) < 3), _hopping),
}
EPOCH = Invariant(
    "epoch",
    (start,),
    {
        "fits": ((), every(WIDE, start >= 0)),
        "rests": ((r, q), at_rest(start)),
        "forgets": ((r, t), implies(every(t >= 0, halted(r, t)), plays(r, t, None))),
        **{
            name: ((r, t), implies(every(acts(r, t), t >= start, t < END, case), calm(r, t), step))
            for name, (case, step) in SITUATIONS.items()
        },
    },
)
IN_EPOCH = EPOCH.holds(start)


def doing(robot: Operand, time: Operand, *situations: str) -> Using:
    return [EPOCH.use(name, start, robot, time) for name in situations]


ACTED = lemma(
    "an active robot has acted",
    (r, t),
    implies(every(t >= 1, is_active(r, t)), acts(r, t - 1)),
    MOVES(r, t - 1),
)


def _beside(other: Term) -> Term:
    return every(acts(other, t), corner(other, t) == corner(r, t))


_sets = (_touring, _stayers, _by_lead, _as_seeker, _as_collected)
NEIGHBOURS = lemma(
    "a guide and an informant are on the node",
    (start, r, t),
    implies(
        every(IN_EPOCH, t >= 0),
        implies(met(r, t), _beside(_guide), tours(_guide, t)),
        implies(hears(r, t), _beside(informant(r, t)), plays(informant(r, t), t, Stayer)),
        implies(every(acts(r, t), tours(r, t)), met(r, t)),
        implies(every(acts(r, t), plays(r, t, Stayer)), hears(r, t)),
    ),
    [asking(r, t), doing(_guide, t, "forgets"), doing(informant(r, t), t, "forgets")],
    [includes(group, other) for group in _sets for other in (r, _stayers.first)],
)
NOTICES = lemma(
    "robots on one corner notice each other",
    (r, q, t),
    implies(
        every(_beside(q), corner(r, t) >= 0),
        implies(tours(q, t), met(r, t)),
        implies(plays(q, t, Stayer), hears(r, t)),
        implies(~met(r, t), hears(r, t) == hears(q, t), informant(r, t) == informant(q, t)),
    ),
    [asking(r, t), asking(q, t), CORNER(r, q, t), includes(_touring, q), includes(_stayers, q)],
)

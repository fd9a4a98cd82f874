"""What the ladder's rule does, in terms that do not depend on the algorithm around it.

The variable `lead` is the last round in which a robot may still be on its way to the ladder.
"""

from reference.parts.ladder import Rambler
from reference.parts.probe import rail_port
from reference.parts.team import Explorer, Inference
from smt_models.proofs.motion import SIZES
from smt_models.proofs.probing.closures import SOUND
from smt_models.proofs.probing.rule import sound
from smt_models.proofs.probing.terms import (
    ENDS,
    MARKED,
    ends,
    first_exit,
    is_on,
    marked,
    probe_of,
    started,
    team_of,
)
from smt_models.tactics.lemmas import Invariant, Using, lemma
from smt_models.tactics.rewriting import boxed, make, moved, substitute
from smt_models.tactics.sets import includes, members, sized
from smt_models.tactics.steps import Asking, Steps, plays
from smt_models.trusted.counting import Series
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import (
    GRID,
    MOVES,
    SHORT,
    START,
    acts,
    degree_at,
    entry,
    faults,
    halted,
    is_port,
    leaves_by,
    live,
    note,
    q,
    r,
    robots,
    t,
    together,
    x,
    y,
)
from smt_models.trusted.terms import Operand, Term, choice, every, implies, some, variable
from smt_models.trusted.theorems import two_wide
from smt_models.trusted.values import NONE, is_a, part

lead = variable("lead")


def is_fresh(robot: Operand, time: Operand) -> Term:
    """It has yet to take a step on the ladder, or has settled."""
    return every(~plays(robot, time, Rambler), ~plays(robot, time, Explorer))


def is_searching(robot: Operand, time: Operand) -> Term:
    return every(plays(robot, time, Explorer), ~ends(robot, time))


def is_guided(robot: Operand, time: Operand) -> Term:
    """Of a robot that is not searching: it has just ended a probe whose marker lived."""
    return every(plays(robot, time, Explorer), marked(robot, time))


def back_of(robot: Operand, time: Operand) -> Term:
    """The port by which it came to the node that it is on or probes, or None."""
    walked = choice(plays(robot, time, Rambler), boxed(entry(robot, time)), NONE)
    return choice(plays(robot, time, Explorer), team_of(robot, time, "back"), walked)


def is_host(other: Operand, robot: Operand, time: Operand) -> Term:
    """The other is the resident of the node that the robot leaves in round `time + 1`."""
    node = x(robot, time), y(robot, time)
    return every(live(other, time + 1), halted(other, time + 1), is_on(other, time + 1, node))


def hosts(robot: Operand, time: Operand) -> Series:
    return moved(robots(is_host(q, r, t)), {r: robot, t: time})


_back = back_of(r, t)
_found = Asking(r, t).term(rail_port, _back, probe_of(r, t, "closures"))
_rail = choice(is_guided(r, t), _found, NONE)
_quiet = note(r, t) == NONE
_inferred = boxed(make(Inference, part(_back, int), leaves_by(r, t)))
_follows_rail = every(
    plays(r, t + 1, Rambler),
    boxed(leaves_by(r, t)) == _rail,
    choice(_back == NONE, _quiet, note(r, t) == _inferred),
)
_rounds_corner = every(plays(r, t + 1, Rambler), leaves_by(r, t) == first_exit(_back), _quiet)
begins_probe = every(
    plays(r, t + 1, Explorer),
    started(r, t + 1) == t + 1,
    back_of(r, t + 1) == _back,
    is_a(team_of(r, t + 1, "errand"), Rambler),
    is_host(team_of(r, t + 1, "label"), r, t),
)
_probes = every(begins_probe, leaves_by(r, t) == first_exit(_back), _quiet)
_leaves = every(
    hosts(r, t).anyone,
    choice(_rail != NONE, _follows_rail, choice(degree_at(r, t) == 2, _rounds_corner, _probes)),
    implies(is_port(x(r, t), y(r, t), leaves_by(r, t)), ~faults(r, t)),
)
stays_fresh = every(
    is_fresh(r, t), is_fresh(r, t + 1), ~halted(r, t + 1), t < lead, _quiet, ~faults(r, t)
)
"""In round t + 1 robot r is still on its way to the ladder."""
_known = every(
    some(_back == NONE, is_a(_back, int)), implies(plays(r, t, Rambler), entry(r, t) != 0)
)
_settles = every(plays(r, t + 1, None), _quiet, ~faults(r, t))
_moves_on = implies(
    every(acts(r, t), ~is_searching(r, t), _known),
    some(stays_fresh, choice(halted(r, t + 1), _settles, _leaves)),
)
CLIMBS = Invariant("the rule is the ladder's", (lead,), {"the ready move on": ((r, t), _moves_on)})
ON_LADDER = every(SHORT == 2, lead >= 0, SOUND, CLIMBS.holds(lead))


def _groups(steps: Steps) -> list[Series]:
    """The settled and the ready on the node of r, as the rule asks for them."""
    return [steps.asked(r, t, "_move_on", who) for who in ("is_settled", "is_ready")]


def climbs(steps: Steps, last: Term, early: Using) -> Fact:
    """On a grid two wide `ON_LADDER` holds, with `last` for `lead`.

    `early` must show `stays_fresh` of r, if it acts in any role but the ladder's own.
    """
    given = two_wide(steps.algorithm)
    settled, ready = _groups(steps)
    host = choice(settled.anyone, settled.first, ready.first)
    moves_on = lemma(
        "a ready robot settles, or leaves a resident behind",
        (r, t),
        implies(given, CLIMBS.clause("the ready move on", last)),
        [steps.whole(r, t), MOVES(r, t), early, ENDS(r, t), MARKED(r, t), SIZES()],
        [steps.whole(ready.first, t), MOVES(host, t), includes(hosts(r, t), host)],
        [includes(settled, ready.first), includes(ready, r), sized(ready)],
    )
    proofs = {"the ready move on": moves_on}
    obeyed = CLIMBS.established("the rule climbs as it should", (), given, (last,), proofs)
    goal = implies(given, substitute(ON_LADDER, {lead: last}))
    return lemma("a grid two wide is a ladder", (), goal, obeyed(), sound(steps)(), GRID())


def settle_apart(steps: Steps, early: Using) -> Fact:
    """For r, q and t: on a grid two wide no two live robots have halted on one node."""
    given = every(two_wide(steps.algorithm), t >= 0)
    settled, ready = _groups(steps)
    first = lemma(
        "only the least ready robot settles, and only on a free node",
        (r, t),
        implies(
            every(given, acts(r, t), halted(r, t + 1)),
            every(~settled.anyone, ready.first == r, is_on(r, t + 1, (x(r, t), y(r, t)))),
        ),
        [steps.whole(r, t), MOVES(r, t), early, members(ready, r)],
    )
    both = [every(live(robot, t), halted(robot, t)) for robot in (r, q)]
    return lemma(
        "the settled are apart",
        (r, q, t),
        implies(every(given, *both, together(r, q, t)), r == q),
        [[first(one, t - 1), MOVES(one, t - 1)] for one in (r, q)],
        [includes(moved(settled, {r: one, t: t - 1}), other) for one, other in ((r, q), (q, r))],
        START(r),
        measure=t,
        smaller=[(r, q, t - 1)],
    )

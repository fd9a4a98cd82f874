"""On a grid two wide a robot gropes to a corner, finds no interior, and takes the ladder."""

from functools import cache

from reference.oriented.approach import Groper, Homer, Narrow, Scout
from reference.parts.ladder import Rambler
from reference.parts.team import Explorer
from reference.variants import ORIENTED
from smt_models.proofs.ladder.rule import lead, stays_fresh
from smt_models.proofs.motion import SIZES
from smt_models.proofs.oriented.compass import (
    AHEAD,
    BACK,
    LENGTH,
    NODE_NOW,
    TURNS,
    is_turn,
    reach,
    skirts,
    veer,
)
from smt_models.proofs.oriented.roles import AWAY, FOUND, KNOWS_HOME, LOOKS, Roles, my, name_of
from smt_models.tactics.lemmas import by_cases, lemma
from smt_models.tactics.rewriting import substitute
from smt_models.tactics.steps import Steps, plays
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import LONG, MOVES, SHORT, START, acts, halted, live, memory, r, t
from smt_models.trusted.terms import Term, choice, every, implies, some
from smt_models.trusted.theorems import held_bits, most_bits
from smt_models.trusted.values import NONE

LEAD = 6 * LONG
"""By this round every robot has come to the ladder."""


def _groper() -> Term:
    """Its turns alternate, so at least every other hop is lengthwise, all in one direction."""
    turn = my(Groper, "turn")
    lengthwise = 2 * AHEAD + choice(skirts(turn), 0, 1)
    hops = choice(LENGTH > 2, lengthwise, 2 * reach(*NODE_NOW, veer(BACK, turn)))
    return every(is_turn(turn), LONG > 2, t + hops <= 2 * LONG)


_looking = every(KNOWS_HOME, LOOKS >= 0, LOOKS <= 2, FOUND == NONE)
_EARLY = Roles(
    "early",
    {
        None: t == 0,
        Groper: _groper(),
        Scout: every(_looking, t + choice(AWAY, 1, 0) <= 2 * LONG + 1 + 2 * LOOKS),
        Homer: every(my(Homer, "forward") == NONE, t <= 2 * LONG + 6),
    },
)
_CLIMBING = some(halted(r, t), *(plays(r, t, role) for role in (Narrow, Rambler, Explorer)))


@cache
def comes_to_ladder(steps: Steps) -> Fact:
    """For r and t: a robot not yet on the ladder is in time for it, and remembers little."""
    next_round = every(
        substitute(stays_fresh, {lead: LEAD}),
        held_bits(ORIENTED, memory(r, t + 1)) <= most_bits(ORIENTED),
    )
    then = some(_EARLY.holds(r, t + 1), plays(r, t + 1, Narrow))
    using = _EARLY.opened(r, t + 1), SIZES(), TURNS(r, t, my(Groper, "turn"))
    step = by_cases(
        "a robot makes for the ladder",
        (r, t),
        implies(every(SHORT == 2, acts(r, t), _EARLY.holds(r, t)), next_round, then),
        {name_of(role): _EARLY.case(steps, role, using) for role in _EARLY.roles},
        _EARLY.sorts(r, t),
    )
    always = lemma(
        "a robot is early or on the ladder",
        (r, t),
        implies(every(SHORT == 2, t >= 0, live(r, t)), some(_EARLY.holds(r, t), _CLIMBING)),
        [START(r), _EARLY.opened(r, t, None), step(r, t - 1), MOVES(r, t - 1)],
        [steps(r, t - 1, role) for role in (Narrow, Rambler, Explorer)],
        measure=t,
        smaller=[(r, t - 1)],
    )
    goal = implies(every(SHORT == 2, acts(r, t), ~_CLIMBING), next_round)
    return lemma("robots come to the ladder in time", (r, t), goal, always(r, t), step(r, t))

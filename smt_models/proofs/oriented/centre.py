"""With both sides odd, all robots leave the centre in one state, and so come to one corner."""

from functools import cache

from reference.oriented.algorithm import Centred
from reference.oriented.approach import Crosser, Keeper, Skirter, Surveyor
from smt_models.proofs.motion import PLACED, same_state
from smt_models.proofs.oriented.approach import keepers, sound
from smt_models.proofs.oriented.compass import NODE_NOW
from smt_models.proofs.oriented.roles import CENTRE, GATHERED, SOUND, WIDE, is_centre, name_of
from smt_models.tactics.lemmas import Using, by_cases, lemma
from smt_models.tactics.steps import Steps, plays
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import GRID, MOVES, live, q, r, t
from smt_models.trusted.terms import choice, every, implies
from smt_models.trusted.theorems import ODD


@cache
def centred(steps: Steps) -> Fact:
    """For r and t: all wait in the centre in the last round of that stage."""
    return lemma(
        "all reach the centre in time",
        (r, t),
        implies(
            every(WIDE, ODD, live(r, t), t == CENTRE), is_centre(NODE_NOW), plays(r, t, Centred)
        ),
        [sound(steps, r, t, *SOUND.roles), PLACED(r, t)],
    )


@cache
def in_step(steps: Steps) -> Fact:
    """For r, q and t: from the centre on, any two robots are in the same state."""
    both, leader = every(WIDE, ODD, live(r, t), live(q, t)), keepers(steps).first
    waiting = [[centred(steps)(one, t), sound(steps, one, t, Centred)] for one in (r, q)]
    using: dict[type, Using] = {Centred: waiting, Keeper: sound(steps, leader, t, Keeper)}
    cases = {
        name_of(role): SOUND.case(steps, role, steps(q, t, role), using.get(role, []))
        for role in (Centred, Crosser, Skirter, Surveyor, Keeper)
    }
    alike = choice(t == CENTRE, plays(r, t, Centred), every(t > CENTRE, same_state(r, t, q, t)))
    given = every(both, live(r, t + 1), live(q, t + 1), t < GATHERED, alike)
    step = by_cases(
        "like robots move alike",
        (r, q, t),
        implies(given, same_state(r, t + 1, q, t + 1)),
        cases,
        [sound(steps, r, t), MOVES(r, t), MOVES(q, t), GRID()],
        [SOUND.opened(r, t), PLACED(r, t)],
    )
    return lemma(
        "the gathered keep together",
        (r, q, t),
        implies(every(both, t > CENTRE, t <= GATHERED), same_state(r, t, q, t)),
        [step(r, q, t - 1), centred(steps)(r, t - 1), GRID()],
        measure=t,
        smaller=[(r, q, t - 1)],
    )

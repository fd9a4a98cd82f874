"""What Stage 2 adds to the theorems."""

from reference.variants import UNORIENTED_FAULTY
from smt_models.proofs.gathering.epoch import END, IN_EPOCH, LENGTH
from smt_models.proofs.gathering.progress import GATHERED
from smt_models.proofs.gathering.routes import CORNER, ON_ROUTE, start
from smt_models.proofs.gathering.schedule import after, epochs
from smt_models.proofs.gathering.shapes import HALFWAY, MARCHING, TOURING, on_march, on_tour
from smt_models.proofs.gathering.succession import (
    APART,
    RESTS,
    follow_on,
    with_crashes,
    without_crashes,
)
from smt_models.proofs.gathering.weights import LIGHT
from smt_models.proofs.handover import Stage, at_rest
from smt_models.proofs.motion import SIZES
from smt_models.proofs.walking import HOPPING
from smt_models.tactics.arithmetic import DIVIDES, GROWS, ONE_MORE, UNITS
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.steps import Steps
from smt_models.trusted.counting import quotient
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import p, q, r, t
from smt_models.trusted.terms import every, implies
from smt_models.trusted.theorems import VARIABLES, deadlines, statements, two_wide


def _in_each_round(steps: Steps, each_epoch: Fact, name: str, *using: Using) -> Fact:
    """A statement about round t + 1, from what is known of the epoch after round `start`."""
    claim = statements(steps.algorithm)[name]
    first, last, _ = deadlines(steps.algorithm)
    within = every(~two_wide(steps.algorithm), IN_EPOCH, start <= t, t < END)
    in_one = lemma(f"{name} in an epoch", (start, *VARIABLES), implies(within, claim), using)
    over = quotient(t - first, LENGTH)
    began = after(steps, over)
    return lemma(
        f"{name} while gathering",
        VARIABLES,
        implies(every(~two_wide(steps.algorithm), t >= first, t < last), claim),
        [in_one(began, *VARIABLES), each_epoch(began, over), SIZES(), DIVIDES(t - first, LENGTH)],
        [UNITS(LENGTH), GROWS(LENGTH, over, 0), GROWS(LENGTH, epochs(steps), over)],
    )


def gathering_stage(steps: Steps, cornered: Stage) -> Stage:
    """From rest at the end of Stage 1, to rest on one corner."""
    algorithm, each_epoch = steps.algorithm, follow_on(steps, cornered)
    argument = with_crashes if algorithm == UNORIENTED_FAULTY else without_crashes
    gathers = argument(steps, each_epoch)
    end, last = deadlines(algorithm)[1], epochs(steps) - 1
    began = end - LENGTH
    final = [SIZES(), UNITS(LENGTH), ONE_MORE(LENGTH, last), GROWS(LENGTH, 0, last)]
    rests = lemma(
        "the gathering ends at rest",
        (r, q),
        implies(~two_wide(algorithm), at_rest(end)),
        [final, each_epoch(began, last), RESTS(began, r, q)],
    )
    one_corner = lemma(
        "the robots have gathered",
        VARIABLES,
        statements(algorithm)["one-corner"],
        [final, gathers(began, last), GATHERED.use("one crowd", t, r, q, p), LIGHT(t, r, q, p)],
        [rests(r, r), rests(p, p), CORNER(r, q, t), CORNER(r, p, t), CORNER(p, p, t)],
    )
    shape = [TOURING(start, r, t + 1), MARCHING(start, r, t + 1)]
    walk = [ON_ROUTE(*on_tour(r, t + 1)), ON_ROUTE(*on_march(t + 1)), HOPPING(r, t + 1)]
    rounds: dict[str, Using] = {
        "legal-moves": shape,
        "dispersion": APART(start, r, q, t + 1),
        "memory-bound": [SIZES(), shape, walk, HALFWAY(start, r)],
    }
    facts = {name: _in_each_round(steps, each_epoch, name, using) for name, using in rounds.items()}
    return Stage({**facts, "one-corner": one_corner}, rests)

"""On a grid two wide, every scout has found that out after seven rounds."""

from reference.unoriented.survey import TwoWide
from smt_models.proofs.ladder.perimeter import STAYS_FRESH
from smt_models.proofs.motion import MOVE, SIZES
from smt_models.proofs.probing.contract import ladder_roles
from smt_models.tactics.instances import before
from smt_models.tactics.lemmas import Using
from smt_models.tactics.rewriting import put
from smt_models.tactics.script import Lemma, by, given, shows
from smt_models.tactics.states import me
from smt_models.tactics.steps import Steps
from smt_models.trusted.run import KNOWS_SIZE, MOVES, t
from smt_models.trusted.terms import choice, every, implies, some
from smt_models.trusted.theorems import two_wide

from .looking import LOOKING, SCOUTS

LEAD = choice(KNOWS_SIZE, 0, 7)


def scouts_first(steps: Steps) -> Using:
    narrow = two_wide(steps.algorithm)
    with Lemma("a robot remembers something once it has acted") as begun:
        shows(implies(every(narrow, t > 0, me.active), ~me.plays(None)))
        by(before(MOVES, steps.narrow, ladder_roles(steps)))
    with Lemma("a scout is on its way to the ladder") as scouting:
        given(narrow, ~KNOWS_SIZE, me.acts, some(me.plays(None), SCOUTS))
        shows(put(STAYS_FRESH, lead=LEAD), steps.statements["memory-bound"])
        by(begun, steps.narrow, MOVE, LOOKING, SIZES)
    return [scouting, ladder_roles(steps), steps(TwoWide)]

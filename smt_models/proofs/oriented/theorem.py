"""The statements about Algorithm 1, on every grid."""

from functools import cache

from reference.variants import ORIENTED
from smt_models.proofs.ladder.stage import facts_after
from smt_models.proofs.motion import PLACED
from smt_models.proofs.oriented.approach import sound
from smt_models.proofs.oriented.cells import settling
from smt_models.proofs.oriented.centre import centred, in_step
from smt_models.proofs.oriented.compass import NODE_NOW
from smt_models.proofs.oriented.memory import remembers_little
from smt_models.proofs.oriented.narrow import LEAD, comes_to_ladder
from smt_models.proofs.oriented.quadrants import LARGEST, is_keeping, still_kept, within_capacity
from smt_models.proofs.oriented.roles import GATHERED, SOUND, WIDE
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.sets import at_most
from smt_models.tactics.steps import Steps
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import GRID, q, r, robots, t, together
from smt_models.trusted.terms import every
from smt_models.trusted.theorems import VARIABLES, is_active, statements


def _company(steps: Steps) -> Using:
    company = robots(every(is_active(q, t), together(q, r, t)))
    given, kept = every(WIDE, t == GATHERED), still_kept(NODE_NOW, t)
    known = is_keeping(steps, q)
    fewer = at_most("all on a corner are its keepers", (r, t), given, q, [company], [kept], known)
    return [fewer(r, t), within_capacity(steps)(*NODE_NOW, t), LARGEST(*NODE_NOW)]


@cache
def oriented_facts(steps: Steps) -> dict[str, Fact]:
    """All of `statements` but `until` and `probe-cost`."""
    walks = settling(steps).walks
    next_round = [sound(steps, r, t + 1), walks(r, t + 1)]
    keeper = is_keeping(steps, r)
    wide: dict[str, Using] = {
        "legal-moves": next_round,
        "dispersion": settling(steps).apart(r, q, t + 1),
        "round-bound": walks(r, t),
        "memory-bound": remembers_little(steps)(r, t + 1),
        "port-inference": next_round,
        "probe-succeeds": next_round,
        "reach-corner": [sound(steps, r, t, *SOUND.roles), PLACED(r, t)],
        "quadrants": [keeper, _company(steps)],
        "centre": centred(steps)(r, t),
        "one-corner": [keeper, in_step(steps)(r, q, t)],
    }
    ladder = facts_after(steps, LEAD, comes_to_ladder(steps)(r, t))
    narrow = {name: fact(*VARIABLES) for name, fact in ladder.items()}
    stated = statements(ORIENTED)
    return {
        name: lemma(name, VARIABLES, stated[name], using, narrow.get(name, []), GRID())
        for name, using in wide.items()
    }

"""The statements of the theorems on a grid two wide."""

from functools import cache

from reference.parts.team import Explorer
from smt_models.proofs.ladder.perimeter import REMEMBERS, ROUND
from smt_models.proofs.ladder.residents import SETTLES
from smt_models.proofs.ladder.rule import ON_LADDER, climbs, lead, settle_apart
from smt_models.proofs.motion import SIZES
from smt_models.proofs.probing.closures import GUARDED, PROBE_BITS, SEES_MARKER
from smt_models.proofs.probing.rule import ladder_roles
from smt_models.proofs.probing.search import PROBING
from smt_models.proofs.probing.terms import started
from smt_models.tactics.arithmetic import log_of_multiple
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.steps import Steps, plays
from smt_models.trusted.bits import integer_bits
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import GRID, LOG, LONG, NODES, live, p, q, r, t
from smt_models.trusted.terms import Term, every, implies, term_of
from smt_models.trusted.theorems import VARIABLES, statements, two_wide

_started = started(r, t)
_START_BITS = lemma(
    "the round in which a probe began takes few bits",
    (lead, r, t),
    implies(
        every(ON_LADDER, lead <= 6 * LONG, t >= 0, live(r, t), plays(r, t, Explorer)),
        integer_bits(_started) <= LOG + 6,
    ),
    [SETTLES(lead, r, t), PROBING(r, t), log_of_multiple(6)(_started, NODES - 1), SIZES()],
)


def facts_after(steps: Steps, last: Term, early: Using) -> dict[str, Fact]:
    """The ladder's statements, if the robots come to it by round `last`.

    `early` must show `stays_fresh` and the memory bound, of r, if it acts in round t + 1 in any
    role but the ladder's own.
    """
    ladder, one_round = climbs(steps, last, early)(), ROUND(last, r, t)
    explorer = [fact(last, r, t + 1) for fact in (REMEMBERS, _START_BITS)]
    no_anchors = [ladder_roles(steps)(robot, t) for robot in (r, p)]
    using: dict[str, Using] = {
        "legal-moves": one_round,
        "dispersion": settle_apart(steps, early)(r, q, t + 1),
        "round-bound": [SETTLES(last, r, t), GRID()],
        "memory-bound": [
            one_round,
            steps.whole(r, t),
            early,
            explorer,
            PROBE_BITS(r, t + 1),
            SIZES(),
        ],
        "port-inference": one_round,
        "probe-succeeds": [one_round, no_anchors, PROBING(r, t), SEES_MARKER(r, t), GUARDED(r, t)],
    }
    given, stated = two_wide(steps.algorithm), statements(steps.algorithm)
    return {
        name: lemma(f"{name} on the ladder", VARIABLES, implies(given, stated[name]), ladder, more)
        for name, more in using.items()
    }


@cache
def ladder_facts(steps: Steps) -> dict[str, Fact]:
    """Algorithms 2 and 3 are on the ladder from the start."""
    return facts_after(steps, term_of(0), ladder_roles(steps)(r, t))

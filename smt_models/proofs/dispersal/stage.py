"""The statements about Stage 3 of Algorithms 2 and 3."""

from reference.variants import UNORIENTED_FAULTY
from smt_models.proofs.dispersal.counted import count_then_fill
from smt_models.proofs.dispersal.halving import wave_by_wave
from smt_models.proofs.dispersal.roles import TIMETABLE, fillers, gathering_end, not_yet
from smt_models.proofs.dispersal.safety import safety
from smt_models.proofs.dispersal.waves import in_order
from smt_models.proofs.handover import Stage
from smt_models.tactics.lemmas import Using, lemma
from smt_models.tactics.sets import sized
from smt_models.tactics.steps import Steps
from smt_models.trusted.kernel import Fact
from smt_models.trusted.run import LOG, q, r, s, t
from smt_models.trusted.terms import TRUE, Term, every, implies
from smt_models.trusted.theorems import VARIABLES, statements, two_wide


def dispersal_facts(steps: Steps, gathered: Stage) -> dict[str, Fact]:
    """Each takes VARIABLES, and says nothing of a grid two wide.

    `legal-moves`, `dispersion` and `memory-bound` hold from the end of the gathering on.
    `round-bound`, `boundary-fits` and `wave-returns` hold throughout.
    """
    faulty, start = steps.algorithm == UNORIENTED_FAULTY, gathering_end(steps)
    safe = wave_by_wave(gathered) if faulty else count_then_fill(gathered)
    stated, wide = statements(steps.algorithm), ~two_wide(steps.algorithm)

    def proved(name: str, given: Term, time: Term, *using: Using) -> Fact:
        known = safe(r, q, s, time), safety(steps)[1](r, q, s, time), TIMETABLE()
        return lemma(f"{name} in Stage 3", VARIABLES, implies(given, stated[name]), known, using)

    found = {
        name: proved(name, every(wide, t >= start), t)
        for name in ("legal-moves", "dispersion", "memory-bound")
    }
    none_before = not_yet(steps)(fillers(t + 1).first, t + 1), sized(fillers(t + 1))
    found["boundary-fits"] = proved("boundary-fits", wide, t, none_before)
    found["round-bound"] = proved("round-bound", wide, t - 1, in_order((0, 2 * LOG)))
    if faulty:
        found["wave-returns"] = proved("wave-returns", TRUE, t - 1, in_order((0, s)))
    return found

"""The statements about Stage 3 of Algorithms 2 and 3."""

from smt_models.proofs.stages import Stage
from smt_models.proofs.walking import WIDE
from smt_models.tactics.arithmetic import multiples
from smt_models.tactics.instances import after, at, before
from smt_models.tactics.lemmas import Using
from smt_models.tactics.script import Lemma, by, shows
from smt_models.tactics.sets import sized
from smt_models.tactics.steps import Steps
from smt_models.trusted.run import LOG, s, t
from smt_models.trusted.terms import TRUE, every, implies
from smt_models.trusted.theorems import WAVE, two_wide

from .frame import FILLERS, TIMETABLE, gathering_end, not_yet
from .safety import is_safe, safety


def dispersal_stage(steps: Steps, legs: Using) -> Stage:
    """`legs` shows that each round after the gathering is safe."""
    wide, start = ~two_wide(steps.algorithm), gathering_end(steps)
    with Lemma("Stage 3 is safe") as always:
        shows(implies(every(WIDE, t >= start), is_safe(steps)))
        by(legs)
    stage, safe = (
        Stage("in Stage 3", steps, every(wide, t >= start)),
        at(always, safety(steps), TIMETABLE, k=s),
    )
    for name in ("legal-moves", "dispersion", "memory-bound"):
        stage.meets(name, safe)
    stage.meets(
        "boundary-fits", safe, after(not_yet(steps)(r=FILLERS.first), sized(FILLERS)), window=wide
    )
    stage.meets("round-bound", before(safe), multiples(WAVE, 2 * LOG), window=wide)
    if steps.faulty:
        stage.meets("wave-returns", before(safe), multiples(WAVE, s), window=TRUE)
    return stage
